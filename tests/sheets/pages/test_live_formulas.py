"""The formulas on Rotation: their saved results, and what LibreOffice makes of them after an edit."""

import datetime as dt
import re
from dataclasses import replace
from random import Random

import books
import openpyxl
import pytest
import wards
from books import sheet_names
from packages import assert_valid

import rotasched_xl as rota
from rotasched_xl import limits
from rotasched_xl.sheets.pages.rotation import rotation_page
from rotasched_xl.sheets.pages.rotation_formulas import EDITED, NO_CODE
from rotasched_xl.sheets.pages.rotation_layout import Layout

pytestmark = pytest.mark.usefixtures("shared_work")

ODD_CODES = ["*", "=1", "1", "?", "02", "<2", "É", 'a"b', "~", "TRUE"]
ODD = rota.Problem(
    [rota.Shift(code, dt.time(6), dt.time(8 + index), 20) for index, code in enumerate(ODD_CODES)],
    {code: [1, 0] * 7 for code in ODD_CODES[:5]},
    teams=[rota.Team("*", 2), rota.Team("=1", 1)],
    demand_rows=[
        rota.DemandRow([(1, 2)] * 14, ODD_CODES[3:], teams="*"),
        rota.DemandRow([(1, None), None] * 7, times=(dt.time(7), dt.time(14))),
    ],
)
PLAIN = rota.Problem(wards.SHIFTS, {"E": [2] * 7, "N": [1] * 7}, people=5)
PROBLEMS = {"plain": PLAIN, "teams": replace(wards.THREE_TEAMS, weeks_between=2), "odd codes": ODD}
PROBLEMS["duties"] = replace(
    PLAIN,
    shifts=[
        rota.Shift("E", dt.time(7), dt.time(19), gaps=[(dt.time(11), dt.time(15))]),
        rota.Shift("N", dt.time(22), dt.time(13), 30),
        rota.Shift("C", None, None, on_call=(dt.time(9), dt.time(9)), call_hours=2),
    ],
    demand_rows=[rota.DemandRow([(0, None)] * 7, "C"), rota.DemandRow([2] * 7, times=(dt.time(10), dt.time(13)))],
    week=rota.Week(4, dt.time(12)),
)


def at_random(problem, seed):
    choose = Random(seed).choices
    return rota.check(
        problem,
        {own.team: rota.Rotation(choose([*problem.shift, "-"], k=7 * own.cycle_weeks)) for own in problem.by_team},
    )


def figures(result):
    """The cells that must follow an edit, with what the plain checker gives for them."""
    at, page = Layout(result.problem, result.teams), rotation_page(result, False, live=False)
    totals = at.days._replace(left=at.shifts, right=at.hours)
    areas = totals, at.averages, at.cover, at.cover._replace(left=at.gaps, right=at.gaps + 6)
    return {cell: page.value(*cell) for area in areas for cell in area.cells()}


def shown(calc, cells):
    rows = calc.values("Rotation", [0, 0, *map(max, zip(*cells))])
    return {(row, column): rows[row][column] for row, column in cells}


@pytest.mark.parametrize("name", PROBLEMS)
def test_recalculation_agrees_with_the_checker_before_and_after_edits(calc, tmp_path, name):
    before, after = (at_random(PROBLEMS[name], seed) for seed in (1, 2))
    rota.write(before, path := tmp_path / "plan.xlsx")
    assert_valid(path)
    saved, at = books.rows(path, "Rotation"), Layout(before.problem, before.teams)
    assert {(row, column): saved[row][column] for row, column in figures(before)} == pytest.approx(figures(before))
    formulas = openpyxl.load_workbook(path)["Rotation"]
    results = {
        (c.row - 1, c.column - 1): saved[c.row - 1][c.column - 1] for r in formulas for c in r if c.data_type == "f"
    }
    assert results.keys() >= figures(before).keys()

    calc.open_for_cells(str(path))
    calc.calculate()
    assert shown(calc, results) == pytest.approx(results)
    # As people type them: in any case, with stray spaces, and digits as numbers.
    typed = [
        [int(code) if code.isdigit() else "" if code == "-" else f"'{code.swapcase()} " for code in week]
        for team in after.teams
        for week in after.problem.week.divided(team.rotation.days)
    ]
    calc.type_in("Rotation", at.days, typed)
    assert shown(calc, figures(after)) == pytest.approx(figures(after))
    assert figures(after) != figures(before)
    calc.save(edited := tmp_path / "edited.xlsx")
    assert books.run("check", edited, "--in-place")[0] == after.exit_code
    assert sheet_names(edited) == sheet_names(path), "our formulas are no edits, whatever they show"


def test_the_first_line_says_when_the_days_were_edited(calc, tmp_path):
    rota.write(result := wards.checked(), path := tmp_path / "plan.xlsx")
    line = (0, Layout(result.problem, result.teams).panel)
    calc.open_for_cells(str(path))
    said = []
    for code in ("L", "zz", "e"):
        calc.type_in("Rotation", [1, 2, 1, 2], [[code]])
        said += shown(calc, [line]).values()
    assert said == [EDITED, NO_CODE, books.rows(path, "Rotation")[0][line[1]]]
    assert said[2].startswith("As last checked")


def test_no_formula_points_at_a_day_or_another_sheet_and_no_format_names_a_function(tmp_path):
    """A reference to a day would follow it when it is cut and pasted."""
    rota.write(wards.checked(), path := tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(path)["Rotation"]
    formulas = " ".join(cell.value for row in sheet for cell in row if cell.data_type == "f")
    assert "SUMPRODUCT" in formulas
    assert not re.search(r"!|\b[A-K]\$?\d", formulas)
    assert not any("(" in rule.formula[0] for each in sheet.conditional_formatting for rule in each.rules)
    (choice,) = sheet.data_validations.dataValidation
    assert (str(choice.sqref), [row[0].value for row in sheet[choice.formula1]]) == ("C2:I9", ["E", "L", "N", "-"])


@pytest.mark.parametrize(
    "cells",
    [{"Rotation!P30": '=""'}, {"Rotation!K2": "=J2*8"}, {"Rotation!K2": 40}, {"Rotation!N30": "ask Bo"}],
)
def test_a_formula_or_a_note_of_the_users_is_an_edit(tmp_path, cells):
    rota.write(wards.checked(), path := tmp_path / "plan.xlsx")
    books.run("check", books.edited(path, {"Rotation!C2": "l", "Rotation!F2": "-"}), "--in-place")
    assert "Rotation (edited)" not in sheet_names(path)
    books.run("check", books.edited(path, cells), "--in-place")
    assert "Rotation (edited)" in sheet_names(path)


@pytest.mark.parametrize("limit", ["LIVE_WEEKS", "LIVE_COVER_TERMS"])
def test_past_the_limits_the_same_figures_are_values(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    rota.write(result := wards.checked(), path := tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(path)["Rotation"]
    assert {(r, c): sheet.cell(r + 1, c + 1).value for r, c in figures(result)} == pytest.approx(figures(result))
    assert "follow an edit only on Check" in books.text(path, "Rotation")
