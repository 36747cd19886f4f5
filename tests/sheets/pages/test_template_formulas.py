"""The formulas on the input sheets, in LibreOffice."""

import re

import books
import openpyxl
import pytest
import wards

import rotasched_xl as rota
from rotasched_xl.examples import example
from rotasched_xl.rules import CATALOGUE
from rotasched_xl.sheets.pages.template.rules import COLUMN, SPARE_RULES

pytestmark = pytest.mark.usefixtures("shared_work")

PROBLEMS = {
    "starter": example("starter").problem,
    "two weeks": rota.Problem(wards.SHIFTS, {"E": [1] * 7 + [3] * 7}, names=books.ODD_NAMES),
    "teams": wards.THREE_TEAMS,
    "fewest": wards.THREE_TEAMS.with_people(None, 1),
}


def totals(calc):
    rows = calc.values("Demand", calc.used("Demand"))
    return [next(value for value in row[1:] if value != "") for row in rows if row[0].startswith("Total")]


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_saved_result_is_what_recalculation_gives(calc, tmp_path, name):
    rota.new(path := tmp_path / "plan.xlsx", PROBLEMS[name])
    calc.open_for_cells(str(path))
    calc.calculate()
    saved, formulas = (openpyxl.load_workbook(path, data_only=only) for only in (True, False))
    for sheet in formulas:
        now = calc.values(sheet.title, [0, 0, sheet.max_row, sheet.max_column])
        cells = [cell for row in sheet for cell in row if cell.data_type == "f"]
        results = {
            c.coordinate: "" if (value := saved[sheet.title][c.coordinate].value) is None else value for c in cells
        }
        assert {c.coordinate: now[c.row - 1][c.column - 1] for c in cells} == pytest.approx(results), sheet.title
        assert bool(cells) == (sheet.title in ("Start", "Demand", "Rules", "Lists"))


def test_the_hours_of_demand_follow_the_cells(calc, tmp_path):
    rota.new(path := tmp_path / "plan.xlsx", rota.Problem(wards.SHIFTS, {"E": [2] * 7}, people=4))
    calc.open_for_cells(str(path))
    assert totals(calc) == [105, 26.25, 0]
    calc.type_in("Demand", [1, 2, 1, 4], [["'3+", "'12 to 14", "'1-4"]])
    assert totals(calc) == [180, 45, 0]
    calc.type_in("Shifts", [4, 0, 4, 4], [["'*", "", 2200, "'6:30", 30]])
    calc.type_in("Demand", [4, 0, 6, 2], [["'*", "", 1], ["'l, n", "", 2], ["'22:00-02:30", "", 2]])
    assert totals(calc) == [188, 47, 24]
    calc.type_in("Demand", [1, 9, 1, 9], [[0]])  # a second week, in which nobody is needed
    calc.type_in("Settings", [1, 1, 1, 1], [[""]])
    assert totals(calc) == [94, "?", 12]
    calc.type_in("People", [1, 0, 2, 0], [["Ada"], ["Bo"]])
    assert totals(calc) == [94, 47, 12]
    calc.type_in("Shifts", [1, 2, 1, 2], [["'7 am"]])
    assert totals(calc)[:2] == ["?", "?"], "what a formula cannot read gives no figure, and never a wrong one"


@pytest.mark.parametrize(
    "cells", [(None, None, None, ""), (1, None, 1, "N"), (None, 0, 4, "E L"), (2, 5.5, None, "=1"), (3, 3, 2, "*")]
)
def test_each_rules_sentence_follows_its_cells_on_its_own_row_and_on_a_spare_one(calc, tmp_path, cells):
    rota.new(path := tmp_path / "plan.xlsx", wards.THREE_TEAMS)
    rows = {rule.name: rule.row - 1 for rule in rota.read(path).rules}
    calc.open_for_cells(str(path))
    spare, teams = max(rows.values()) + SPARE_RULES, "Senior" if cells[0] else ""
    typed = ["soft", *("" if cell is None else cell for cell in cells[:3]), cells[3] and f"'{cells[3]}", "", teams]
    for name, kind in CATALOGUE.items():
        sentence = kind("Soft", *cells[:3], cells[3].split(), teams=teams).sentence()
        for row in (rows[name], spare):
            calc.type_in("Rules", [row, COLUMN["Rule"], row, COLUMN["Teams"]], [[name, *typed]])
            shown = calc.values("Rules", [row, COLUMN["Unit"], row, COLUMN["What it means"]])
            assert shown == [[kind.unit, kind.length_unit, sentence, kind.help]]
    calc.type_in("Rules", [1, COLUMN["Mode"], 1, COLUMN["Mode"]], [["Off"]])
    assert calc.values("Rules", [1, COLUMN["In words"], 1, COLUMN["In words"]]) == [[""]]


def test_formulas_that_lost_their_results_are_not_read_as_inputs(tmp_path):
    rota.new(path := tmp_path / "plan.xlsx")
    problem = rota.read(path)
    assert rota.read(books.edited(path, {})) == problem
    assert books.run_json("solve", path)[1]["notes"] == []


def test_start_links_to_each_sheet_that_it_names_and_the_tabs_tell_input_from_output(tmp_path):
    rota.write(wards.checked(), path := tmp_path / "plan.xlsx")
    workbook = openpyxl.load_workbook(path)
    links = {re.search(r"#'?(\w+)", cell.value)[1] for cell in workbook["Start"]["A"] if cell.data_type == "f"}
    inputs = {"Shifts", "Demand", "Rules", "Settings", "People", "Teams", "Fixed"}
    assert links == {*inputs, "Summary", "Rotation"}
    colours = [{workbook[name].sheet_properties.tabColor.rgb for name in names} for names in (inputs, links - inputs)]
    assert list(map(len, colours)) == [1, 1]
    assert colours[0] != colours[1]
