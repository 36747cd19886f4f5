"""Draws a page on an openpyxl worksheet."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache, partial
from io import BytesIO
from typing import Any
from weakref import WeakKeyDictionary
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.formatting.rule import ColorScaleRule, Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from ...sheets.grid import Area, address
from ...sheets.pages.page import HEAT, INK, LINE, Highlight, Page, Style, absolute
from ...wording import letters
from .package import Package
from .sheet_data import SheetData, storable

OPERATORS: dict[str, Any] = {"equal_to": "equal", "less_than": "lessThan", "greater_than": "greaterThan"}
# openpyxl is slow to make and to compare the parts of a style, so alike ones are one object.
THIN = Side("thin", color=f"FF{LINE}")
LINES = Border(left=THIN, right=THIN, top=THIN, bottom=THIN)
_alignment = cache(Alignment)
_KNOWN_LOOKS: WeakKeyDictionary[Any, dict[Style, int]] = WeakKeyDictionary()  # by workbook
_CELLS: WeakKeyDictionary[Any, SheetData] = WeakKeyDictionary()  # by sheet


def empty_workbook() -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "rotasched-xl"
    return workbook


def packed(workbook: Workbook) -> Package:
    """The only way to save what was drawn, since openpyxl knows nothing of the cells."""
    with ZipFile(file := BytesIO(), "w") as archive:
        ExcelWriter(workbook, archive).save()
    package = Package(file.getvalue())
    parts = package.worksheets()
    for sheet in filter(_CELLS.__contains__, workbook.worksheets):
        package.put(parts[sheet.title], _CELLS[sheet].put_into(package.read(parts[sheet.title])))
    return package


@cache
def solid(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=f"FF{colour}", end_color=f"FF{colour}")


def draw(workbook: Workbook, page: Page, painted: bool = False) -> Worksheet:
    """`painted` is for viewers that work nothing out: formulas become values, and highlights plain colours too."""
    page = page.as_values() if painted else page
    sheet: Worksheet = workbook.create_sheet(page.name)
    styles = _cell_styles(sheet, [*page.styles, *(page.painted_highlights() if painted else ())])
    _CELLS[sheet] = SheetData(sheet, page.rows, styles)
    for values in page.rows if painted else ():  # for the charts, which take their figures from the sheet
        sheet.append([storable(value) if isinstance(value, str) else value for value in values])
    for highlight in page.highlights:
        if highlight.area.bottom >= highlight.area.top:
            sheet.conditional_formatting.add(highlight.area.address, _rule(highlight))
    for area in page.heat_maps:
        scale = ColorScaleRule(start_type="min", start_color=f"FF{HEAT[0]}", end_type="max", end_color=f"FF{HEAT[1]}")  # type: ignore[no-untyped-call]
        sheet.conditional_formatting.add(area.address, scale)
    for area in page.merged:
        for row in range(area.top, area.bottom + 1):
            sheet.merged_cells.add(area._replace(top=row, bottom=row).address)
    for area, source in page.choices:
        choice = DataValidation(type="list", formula1=absolute(source), allow_blank=True, sqref=area.address)
        sheet.add_data_validation(choice)
    for first, last, width in page.widths:
        dimension = sheet.column_dimensions[letters(first)]
        dimension.min, dimension.max, dimension.width = first + 1, last + 1, width
    if page.hidden:
        dimension = sheet.column_dimensions[letters(page.hidden.start)]
        dimension.min, dimension.max, dimension.hidden = page.hidden.start + 1, page.hidden.stop, True
    for row, height in (page.wrapped_heights() | page.heights).items():
        sheet.row_dimensions[row + 1].height = height
    _set_up(sheet, page)
    return sheet


def _cell_styles(sheet: Worksheet, layers: Iterable[tuple[Area, Style]]) -> dict[int, list[int]]:
    """By row, the number of each cell's style in the workbook."""
    looks = [Style()]
    numbers: dict[Style, int] = {}
    rows: dict[int, list[int]] = {}  # each cell's place in `looks`; 0 where no style reaches

    def overlaid(style: Style, number: int) -> int:
        look = replace(looks[number], **{name: value for name, value in vars(style).items() if value is not None})
        if look not in numbers:
            numbers[look] = len(looks)
            looks.append(look)
        return numbers[look]

    overlay = cache(lambda style: cache(partial(overlaid, style)))
    for (top, left, bottom, right), style in layers:
        over = overlay(style)
        for row in range(top, bottom + 1):
            cells = rows.setdefault(row, [])
            cells += [0] * (right + 1 - len(cells))
            cells[left : right + 1] = map(over, cells[left : right + 1])
    # Setting a font, a fill and a border is slow, so each look is set once in a workbook.
    known = _KNOWN_LOOKS.setdefault(sheet.parent, {})
    styles = {0: 0}
    for number in sorted(set().union(*rows.values()) - {0}):
        if looks[number] not in known:
            known[looks[number]] = _added(sheet, looks[number])
        styles[number] = known[looks[number]]
    return {row: [styles[number] for number in cells] for row, cells in rows.items()}


def _added(sheet: Worksheet, style: Style) -> int:
    cell = Cell(sheet, 1, 1)
    cell.font = _font(style.size or 11, style.bold, style.colour or INK)
    cell.alignment = _alignment(horizontal=style.align, vertical=style.valign, wrap_text=style.wrap)
    if style.fill:
        cell.fill = solid(style.fill)
    if style.lines:
        cell.border = LINES
    if style.number_format:
        cell.number_format = style.number_format
    return cell.style_id


@cache
def _font(size: float, bold: bool | None, colour: str) -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=f"FF{colour}")


@cache
def _highlighted(colour: str, fill: str) -> DifferentialStyle:
    return DifferentialStyle(font=Font(color=f"FF{colour}"), fill=solid(fill))


def _rule(highlight: Highlight) -> Rule:
    look = _highlighted(highlight.colour, highlight.fill)
    if highlight.formula:
        return Rule("expression", dxf=look, formula=[highlight.formula], stopIfTrue=True)
    return Rule("cellIs", operator=OPERATORS[highlight.test], dxf=look, formula=[highlight.operand], stopIfTrue=True)


def _set_up(sheet: Worksheet, page: Page) -> None:
    rows, columns = page.frozen
    sheet.sheet_properties.tabColor = page.tab
    sheet.sheet_view.showGridLines = False
    sheet.sheet_view.tabSelected = None
    if rows or columns:
        sheet.freeze_panes = address(rows, columns)
    if rows:
        sheet.print_title_rows = f"1:{rows}"
    if columns:
        sheet.print_title_cols = f"A:{letters(columns - 1)}"
    sheet.page_setup.orientation = "landscape" if page.landscape else "portrait"
    sheet.page_setup.paperSize = 9  # A4; Excel scales it to Letter
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.7, footer=0.3)
    if sheet.oddFooter is not None:
        sheet.oddFooter.center.text = "&A, page &P of &N"
    if page.zoom:
        sheet.page_setup.scale = page.zoom
        for column in page.column_breaks:
            sheet.col_breaks.append(Break(id=column, max=1048575))
    else:
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToHeight = int(page.one_page)
