"""After rows and columns are added, deleted, moved or sorted in LibreOffice, a formula is right or cannot tell."""

import datetime as dt
import re
import subprocess
from pathlib import Path

import books
import calc as libreoffice
import pytest
import wards

import rotasched_xl as rota
from rotasched_xl import limits
from rotasched_xl.sheets.pages.rotation import rotation_page
from rotasched_xl.sheets.pages.rotation_formulas import EDITED, RESHAPED
from rotasched_xl.sheets.pages.template import input_pages
from rotasched_xl.sheets.pages.template.hours import AT_LEAST, CANNOT_TELL, ROW_BY_ROW
from rotasched_xl.sheets.pages.template.rules import COLUMN

pytestmark = pytest.mark.usefixtures("shared_work")

RIGHT, UNTOLD = "right", "?"


class Menus(libreoffice.Calc):
    """A second line to the same LibreOffice."""

    def __init__(self, calc):
        python, _, pipe = calc._bridge.args
        script = Path(libreoffice.__file__).with_name("reshaping.py")
        self._bridge = subprocess.Popen(
            [python, script, pipe], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self.calls = 0


@pytest.fixture(scope="module")
def menus(calc):
    yield (line := Menus(calc))
    line._bridge.communicate(timeout=30)


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    problem = rota.Problem(wards.SHIFTS, {"E": [2] * 7, "N": [1] * 7}, names=["Ada", "Bo", "Cy", "Di"])
    weeks = ["E E E E E - -", "- - N N N N N", "E E - - L E E", "N N E E - - -"]
    path = tmp_path_factory.mktemp("reshaped") / "plan.xlsx"
    rota.write(rota.check(problem, rota.Rotation.from_weeks(weeks)), path)
    return path


@pytest.fixture
def after(calc, menus, plan):
    """Makes the edits to the plan as it was written."""

    def edit(*steps):
        menus.undo_all()
        if (on_rotation(menus), on_demand(menus)) != as_written:  # Undo does not bring every reference back
            calc.open_for_cells(str(plan))
        for name, *arguments in steps:
            getattr(menus, name)(*arguments)

    calc.open_for_cells(str(plan))
    as_written = on_rotation(menus), on_demand(menus)
    return edit


def typing(sheet, row, column, *values):
    return "type_in", sheet, [row, column, row, column + len(values) - 1], [values]


def on_rotation(menus):
    """The first line, and every figure that is shown, wherever they have got to."""
    rows = menus.shown("Rotation", [0, 0, 14, 22])
    header = next(row for row in rows if "Hours" in row)
    hours, panel = header.index("Hours"), header.index("Starts here") + 2
    figures = [cell for row in rows if row is not header for cell in row[hours - 1 : hours + 1]]
    figures += [cell for row in rows[2:] if row[panel] != "Cover" for cell in row[panel + 1 : panel + 8]]
    return header[panel], [cell for cell in figures if cell != "" and not str(cell).startswith(" ")]


R = "Rotation"
ROTATION_EDITS = {
    "a blank row between weeks": (RIGHT, ("insert", R, "Rows", 2)),
    "a blank row above the first week": (RIGHT, ("insert", R, "Rows", 1)),
    "a title": (RIGHT, ("insert", R, "Rows", 0), typing(R, 0, 0, "Ward 7")),
    "a note below": (RIGHT, typing(R, 8, 0, "ask Bo")),
    "a column in front": (RIGHT, ("insert", R, "Columns", 0)),
    "a column of remarks": (RIGHT, ("insert", R, "Columns", 8), typing(R, 1, 8, "E")),
    "a week appended": (UNTOLD, typing(R, 5, 0, 5, "E", "E")),
    "a week off appended": (UNTOLD, typing(R, 5, 0, 5)),
    "a week inserted, with no number": (UNTOLD, ("insert", R, "Rows", 2), typing(R, 2, 1, "E")),
    "the first week deleted": (UNTOLD, ("delete", R, "Rows", 1)),
    "the last week deleted": (UNTOLD, ("delete", R, "Rows", 4)),
    "the last week cleared": (UNTOLD, typing(R, 4, 0, *[""] * 8)),
    "a row of workings deleted": (UNTOLD, ("delete", R, "Rows", 12)),
    "a week moved": (UNTOLD, ("move", R, "Rows", 1, 4)),
    "weeks numbered anew": (UNTOLD, typing(R, 1, 0, 2), typing(R, 2, 0, 1)),
    "days pushed down": (UNTOLD, ("push_down", R, [2, 1, 2, 7])),
    "the table sorted": (UNTOLD, ("sort", R, [1, 0, 4, 10], 0)),
    "whole rows sorted": (UNTOLD, ("sort", R, [1, 0, 4, 200], 0)),
    "a day deleted": (UNTOLD, ("delete", R, "Columns", 7)),
    "Sunday put first": (UNTOLD, ("move", R, "Columns", 7, 1)),
    "days headed anew": (UNTOLD, typing(R, 0, 1, "Sun", *books.DAYS[:6])),
}


def test_rotation(menus, after):
    before, found = on_rotation(menus), {}
    assert before[0].startswith("As last checked")
    assert len(before[1]) == 4 * 2 + 1 + 3 * 7
    for name, (_, *steps) in ROTATION_EDITS.items():
        after(*steps)
        line, figures = now = on_rotation(menus)
        cannot_tell = line == RESHAPED and all(figure == "?" for figure in figures)
        found[name] = RIGHT if now == before else UNTOLD if cannot_tell else now
    assert found == {name: edit[0] for name, edit in ROTATION_EDITS.items()}
    after(("insert", R, "Rows", 0), ("insert", R, "Rows", 3), typing(R, 4, 1, "E"))
    line, figures = on_rotation(menus)
    assert (line, figures[2]) == (EDITED, before[1][2] + 1), "and the formulas still follow the days"


def test_a_week_given_to_another_team(calc, menus, tmp_path):
    rota.write(wards.checked(), path := tmp_path / "plan.xlsx")
    calc.open_for_cells(str(path))
    calc.type_in(R, [1, 0, 1, 0], [["Junior"]])
    assert on_rotation(menus)[0] == RESHAPED


def on_demand(menus):
    """The total, the hours for each person, and the words of the total."""
    rows = ([cell for cell in row if cell != ""] for row in menus.shown("Demand", [0, 0, 50, 6]))
    total, each, _ = (row for row in rows if row and str(row[0]).startswith("Total "))
    return total[1], each[1], total[2]


D, S = "Demand", "Shifts"
E, N = (wards.SHIFTS[index].paid_minutes / 60 for index in (0, 2))
HOURS, LATE = 14 * E + 7 * N, ("L", "", "'2")
MORE = HOURS + 2 * wards.SHIFTS[1].paid_minutes / 60
UNPAID = (14 * wards.SHIFTS[0].break_minutes + 7 * wards.SHIFTS[2].break_minutes) / 60
BREAKS = "type_in", S, [1, 4, 3, 4]
DEMAND_EDITS = {
    "a row at the top": (MORE, ("insert", D, "Rows", 1), typing(D, 1, 0, *LATE)),
    "a row in the gap above the totals": (MORE, typing(D, 13, 0, *LATE)),
    "a row right above the totals": (UNTOLD, ("insert", D, "Rows", 14), typing(D, 14, 0, *LATE)),
    "a row under the notes": (UNTOLD, typing(D, 22, 0, *LATE)),
    "a row past all room": (UNTOLD, ("insert", D, "Rows", 3, 30), typing(D, 40, 0, *LATE)),
    "the first row deleted": (7 * N, ("delete", D, "Rows", 1)),
    "the spare rows deleted": (HOURS, ("delete", D, "Rows", 4, 10)),
    "a row moved": (HOURS, ("move", D, "Rows", 1, 6)),
    "sorted": (HOURS, ("sort", D, [1, 0, 11, 29], 0)),
    "titles": (HOURS, ("insert", D, "Rows", 0), typing(D, 0, 0, "Ward 7"), ("insert", S, "Rows", 0, 2)),
    "a row of sums": (HOURS, typing(D, 4, 0, "Total", "", *[3] * 28)),
    "a second week below": (UNTOLD, typing(D, 4, 0, "E", "", 1)),
    "a shift by its name": (UNTOLD, typing(D, 4, 0, "Late", "", 1)),
    "Teams deleted": (HOURS, ("delete", D, "Columns", 1)),
    "Teams used for remarks": (UNTOLD, typing(D, 0, 1, "Notes"), typing(D, 1, 1, "ask Bo")),
    "the spare weeks deleted": (HOURS, ("delete", D, "Columns", 9, 21)),
    "a column before the days": (HOURS, ("insert", D, "Columns", 2), typing(D, 1, 2, 5)),
    "a column among the days": (UNTOLD, ("insert", D, "Columns", 9), typing(D, 1, 9, 14)),
    "a fifth week": (UNTOLD, typing(D, 0, 30, "Mon wk 5"), typing(D, 1, 30, 1)),
    "Mon-Fri": (UNTOLD, typing(D, 0, 2, "Mon-Fri"), typing(D, 1, 3, "", "", "", "")),
    "Break (h)": (HOURS + UNPAID - 21, typing(S, 0, 4, "Break (h)"), (*BREAKS, [[1]] * 3)),
    "half an hour": (HOURS + UNPAID - 10.5, typing(S, 0, 4, "break hours"), (*BREAKS, [[0.5], [0.5], ["'0:30"]])),
    "Break (min)": (HOURS, typing(S, 0, 4, "Break (min)")),
    "Break (paid)": (UNTOLD, typing(S, 0, 4, "Break (paid)")),
    "a further break": (UNTOLD, ("insert", S, "Columns", 5), typing(S, 0, 5, "Lunch"), typing(S, 1, 5, 30)),
    "Break deleted": (UNTOLD, ("delete", S, "Columns", 4)),
    "a column on Shifts": (HOURS, ("insert", S, "Columns", 2), typing(S, 0, 2, "Room")),
    "End before Start": (HOURS, ("move", S, "Columns", 3, 2)),
    "End headed Hours": (UNTOLD, typing(S, 0, 3, "Hours")),
    "Shifts sorted": (HOURS, ("sort", S, [1, 0, 3, 5], 0), ("insert", S, "Rows", 1)),
    "Settings sorted": (HOURS, ("sort", "Settings", [1, 0, 8, 2], 0, True)),
}


def test_demand(menus, after):
    found, wanted = {}, {}
    for name, (hours, *steps) in DEMAND_EDITS.items():
        after(typing(D, 2, 0, *[""] * 9), *steps)  # without the row of L, in which nobody is needed
        found[name] = on_demand(menus)
        wanted[name] = ("?", "?", CANNOT_TELL) if hours == UNTOLD else (hours, hours / 4, AT_LEAST)
    assert found == wanted
    after(typing("Settings", 1, 1, ""), ("insert", "People", "Rows", 1), typing("People", 1, 0, "Ed"))
    assert on_demand(menus)[1] == HOURS / 5


def test_rows_by_time_total_the_hours_that_they_ask_for(calc, menus, tmp_path):
    times = [(dt.time(8), dt.time(12, 30)), (dt.time(22), dt.time(2))]
    problem = rota.Problem(wards.SHIFTS, {}, people=7, demand_rows=[rota.DemandRow([2] * 7, times=t) for t in times])
    rota.new(path := tmp_path / "plan.xlsx", problem)
    assert f"Total hours | 119 | {ROW_BY_ROW}" in books.text(path, D)
    calc.open_for_cells(str(path))
    calc.calculate()
    assert on_demand(menus) == (119, 17, ROW_BY_ROW)
    calc.type_in(D, [1, 0, 1, 0], [["'9-5"]])
    assert on_demand(menus)[0] == "?"


def test_teams_stands_before_the_days_and_is_no_cause_for_a_note(tmp_path):
    rota.new(plan := tmp_path / "plan.xlsx", "dupont")
    assert books.rows(plan, D)[0][:9] == ["Shift", "Teams", *books.DAYS]
    assert books.run_json("check", plan)[1]["notes"] == []


def test_each_sentence_stays_with_its_rule(menus, after):
    def sentences():
        rows = menus.shown("Rules", [0, 0, 30, 15])
        rule, words = rows[0].index("Rule"), rows[0].index("In words")
        return {(row[rule], row[words]) for row in rows[1:] if row[words]}

    active = typing("Rules", 3, COLUMN["Mode"], "Hard", 2, 5), typing("Rules", 4, COLUMN["Mode"], "Soft", 3)
    after(*active)
    before = sentences()
    assert len(before) > 3
    for step in (
        ("insert", "Rules", "Rows", 1),
        ("insert", "Rules", "Columns", 4),
        ("move", "Rules", "Rows", 3, 8),
        ("move", "Rules", "Columns", COLUMN["Max"], COLUMN["Min"]),
        ("delete", "Rules", "Rows", 7),
        ("sort", "Rules", [1, 0, 12, len(COLUMN) - 1], 1),
    ):
        after(*active, step)
        assert sentences() == before, step


def test_with_the_most_shifts_no_formula_passes_the_limits_of_excel():
    starts = [dt.time(*divmod(28 * index, 60)) for index in range(limits.SHIFTS)]
    shifts = [rota.Shift(f"Shift number {index:07}", start, starts[index - 32]) for index, start in enumerate(starts)]
    all_day = rota.DemandRow([1] * 7, times=(dt.time(0), dt.time(23)))
    problem = rota.Problem(shifts, {}, people=1, demand_rows=[all_day])
    page = rotation_page(rota.check(problem, rota.Rotation(["-"] * 7)), False)
    texts = [
        cell.text
        for each in (page, *input_pages(problem))
        for row in each.rows
        for cell in row
        if hasattr(cell, "text")
    ]
    assert 3000 < max(map(len, texts)) < 8192
    assert max(text.count(",") for text in texts) < 255
    assert max(len(literal) for text in texts for literal in re.findall('"([^"]*)"', text)) <= 255


def test_an_added_rule_never_shows_the_sentence_of_another_after_a_sort(menus, after, plan):
    row = max(rule.row for rule in rota.read(plan).rules) + 1
    typed = [typing("Rules", row + n, COLUMN["Rule"], "Work block length", "Hard", "", 5 + n) for n in (0, 1)]
    words = [row, COLUMN["In words"], row + 1, COLUMN["In words"]]
    after(*typed)
    first, second = menus.shown("Rules", words)
    assert ("5" in first[0], "6" in second[0]) == (True, True)
    after(*typed, ("sort", "Rules", [row, 0, row + 1, len(COLUMN) - 1], COLUMN["Max"]))
    assert menus.shown("Rules", words) in ([second, first], [[""], [""]])
