"""The Tables, filters and pivot tables that a user makes on our sheets outlive the next solve."""

import datetime as dt
import re
import shutil

import books
import openpyxl
import pytest
from books import FIGURE_4_2, parts, plain, rewrite, run, sheet_names
from packages import assert_valid
from user_tables import add_pivot_table, add_table, header_at, table_on

pytestmark = pytest.mark.usefixtures("shared_work")


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    """With no alternative and with one, which makes each later solve slower."""
    folder, settings = tmp_path_factory.mktemp("solved"), {"Start date": dt.date(2027, 3, 1)}
    paths = [plain(folder / f"{count}.xlsx", settings | {"Alternatives": count}) for count in (0, 1)]
    assert [run("solve", path, "--in-place")[0] for path in paths] == [0, 0]
    return paths


@pytest.fixture
def solved(originals, tmp_path):
    return shutil.copy(originals[0], tmp_path / "plan.xlsx")


def again(path, people=6):
    code, said, _ = run("solve", books.edited(path, {"Settings!B3": people}), "--in-place")
    assert code == 0
    assert_valid(path)
    return said


def kept(path):
    return [name for name in sheet_names(path) if "(" in name]


def test_a_table_on_rotation_follows_its_rows_with_its_totals(solved):
    add_table(solved, "Rotation", "Week", "Hours", totals="Hours")
    for people in (8, 5):
        again(solved, people)
        _, *weeks, totals = table_on(solved, "Rotation")
        assert [week[0] for week in weeks] == list(range(1, people + 1))
        assert [value for value in totals if value] == ["Summa", "=SUBTOTAL(109,Mine[Hours])"]
    assert kept(solved) == []
    assert run("check", solved)[0] == 0


def test_the_users_formula_reads_the_new_rows(calc, solved):
    again(add_table(solved, "Rotation", "Week", "Sun", mine="=SUM(Mine[Week])"), 8)
    calc.open_for_cells(str(solved))
    calc.calculate()
    assert calc.values("Own", [0, 0, 0, 0]) == [[36]]


def test_a_total_over_a_plain_range_follows_too(solved):
    books.edited(add_table(solved, "Rotation", "Week", "Hours", totals="Shifts"), {"Rotation!I8": "=SUM($I$2:$I$7)"})
    again(solved, 8)
    assert table_on(solved, "Rotation")[-1][8] == "=SUM(I2:I9)"


@pytest.mark.parametrize(
    ("sheet", "first", "grows"),
    [
        ("Collaboration", "Person", (2, 2)),
        ("Calendar", "Name", (2, 14)),
        ("Checks", "Row", (0, 0)),
        ("Coverage", "Shift", (0, 0)),
        ("Alternatives", "Week", (2, 0)),
    ],
)
def test_a_table_on_another_sheet_takes_the_new_rows_and_columns(originals, tmp_path, sheet, first, grows):
    solved = shutil.copy(originals[sheet == "Alternatives"], tmp_path / "plan.xlsx")
    before = table_on(add_table(solved, sheet, first), sheet)
    again(solved, 8)
    after = table_on(solved, sheet)
    assert (len(after) - len(before), len(after[0]) - len(before[0])) == grows
    assert (after[0][: len(before[0])], kept(solved)) == (before[0], [])


def test_a_column_is_dropped_only_if_nothing_cites_the_table(solved):
    again(add_table(solved, "Collaboration", "Person"), 5)
    assert table_on(solved, "Collaboration")[0] == ["Person", *"ABCDE"]
    books.edited(solved, {"Shifts!H1": "=SUM(Mine[E])"})
    assert "Table Mine on Collaboration could not be fitted" in again(solved, 4)
    assert table_on(solved, "Collaboration (previous)")[0] == ["Person", *"ABCDE"]
    assert not openpyxl.load_workbook(solved)["Collaboration"].tables


def test_a_table_with_a_column_of_the_users_own_is_kept_with_its_sheet(solved):
    corner = header_at(sheet := openpyxl.load_workbook(solved)["Checks"], "Row")
    beside = next(cell for cell in (corner.offset(0, n) for n in range(sheet.max_column + 1)) if cell.value is None)
    books.edited(solved, {f"Checks!{beside.coordinate}": "Asked", f"Checks!{beside.offset(1).coordinate}": "Kim"})
    assert '"Checks (previous)"' in again(add_table(solved, "Checks", "Row"))
    assert [row[-1] for row in table_on(solved, "Checks (previous)")[:2]] == ["Asked", "Kim"]
    assert "Checks (previous)" in books.text(solved, "Summary")


def test_a_table_goes_on_to_the_new_rotation_when_the_edited_one_is_kept(solved):
    books.edited(add_table(solved, "Rotation", "Week", "Hours", totals="Hours"), {"Rotation!B2": "E"})
    again(solved, 7)
    assert (kept(solved), len(table_on(solved, "Rotation"))) == (["Rotation (edited)"], 9)
    assert not openpyxl.load_workbook(solved)["Rotation (edited)"].tables


def test_a_table_on_a_typed_rotation_stays_with_it(tmp_path):
    path = add_table(plain(tmp_path / "plan.xlsx", Rotation=books.rotation_rows(FIGURE_4_2)), "Rotation", "Week")
    before = table_on(path, "Rotation")
    again(path)
    assert table_on(path, "Rotation (edited)") == before


@pytest.mark.parametrize(("sheet", "first"), [("Rotation", "Week"), ("Checks", "Row")])
def test_a_table_waits_out_a_result_with_no_rotation(solved, sheet, first):
    before = table_on(add_table(solved, sheet, first), sheet)
    assert run("solve", books.edited(solved, {"Rules!B2": "Hard", "Settings!B3": 4}), "--in-place")[0] == 1
    assert table_on(solved, sheet) == [before[0], [None] * len(before[0])]
    assert_valid(solved)
    again(solved)
    assert len(table_on(solved, sheet)) == len(before)


def test_a_slicer_keeps_its_table_its_column_and_its_place(solved):
    add_table(solved, "Rotation", "Week")
    slicer = b'<extLst><ext uri="{3A4CF648-6AED-40f4-86FF-DC5316D8AED3}"/></extLst></worksheet>'
    (name,) = [name for name, xml in parts(solved).items() if b"<tablePart " in xml]
    rewrite(solved, {name: lambda xml: xml.replace(b"</worksheet>", slicer)})
    ids = re.findall(rb' id="\d+"', parts(solved)["xl/tables/table1.xml"])
    run("solve", solved, "--in-place")
    assert re.findall(rb' id="\d+"', parts(solved)["xl/tables/table1.xml"]) == ids
    assert parts(solved)[name].endswith(b"</tableParts>" + slicer)


def test_a_filter_is_fitted_and_hides_no_new_row(solved):
    workbook = openpyxl.load_workbook(solved)
    workbook["Rotation"].auto_filter.ref = "A1:H7"
    workbook["Rotation"].auto_filter.add_filter_column(1, ["D"])
    workbook["Rotation"].row_dimensions[3].hidden = True
    workbook.save(solved)
    again(solved, 8)
    sheet = openpyxl.load_workbook(solved)["Rotation"]
    assert (sheet.auto_filter.ref, sheet.auto_filter.filterColumn[0].colId) == ("A1:H9", 1)
    assert not sheet.row_dimensions[3].hidden
    assert b"'Rotation'!$A$1:$H$9" in parts(solved)["xl/workbook.xml"]


def test_a_pivot_table_elsewhere_draws_on_the_new_rows(solved):
    again(add_pivot_table(solved, "Own", "A1:H7"), 8)
    cache = openpyxl.load_workbook(solved)["Own"]._pivots[0].cache
    assert (cache.cacheSource.worksheetSource.ref, cache.refreshOnLoad) == ("A1:H9", True)


def test_a_pivot_table_on_our_sheet_is_kept_with_it(solved):
    assert "pivot table on Summary" in again(add_pivot_table(solved, "Summary", "A1:H7"))
    workbook = openpyxl.load_workbook(solved)
    assert (len(workbook["Summary (previous)"]._pivots), workbook["Summary"]._pivots) == (1, [])
    assert "pivot table on Summary" in books.text(solved, "Summary")


def test_a_table_on_the_solved_copy_survives_solving_the_original_again(tmp_path):
    run("solve", path := plain(tmp_path / "plan.xlsx"))
    add_table(tmp_path / "plan.solved.xlsx", "Checks", "Row")
    assert "kept as plan.kept-1.solved.xlsx" in run("solve", path)[1]
