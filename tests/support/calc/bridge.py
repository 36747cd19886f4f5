"""Answers one JSON request a line about a live Calc. It runs under the Python that has LibreOffice's `uno`."""

import json
import re
import sys
import tempfile
import time
import zipfile
from functools import cache
from importlib import import_module
from pathlib import Path

import uno
import unohelper
from com.sun.star.beans import NamedValue, PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.task import XJob

POINTS = 72 / 2540  # in a hundredth of a millimetre
DATE, LOGICAL, EVERYTHING, CONTENTS, RICH_TEXT = 2, 1024, 1023, 23, 512
SPARE = 10  # rows and columns past the last value, which may have formats
PRINT_TITLES = re.compile(rb'<definedName name="_xlnm.Print_Titles".*?</definedName>')
FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "ods": "calc8", "xls": "MS Excel 97", "pdf": "calc_pdf_Export"}


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def encryption(password):
    data = NamedValue("OOXPassword", password), NamedValue("CryptoType", "Standard")
    return {"EncryptionData": uno.Any("[]com.sun.star.beans.NamedValue", data)}


def _all_or_none(flags):
    """As Excel answers for a range: None for a mixture."""
    kinds = set(flags)
    return kinds.pop() if len(kinds) == 1 else None


def _without_print_titles(path, folder):
    """For each, Calc lays out the printed pages anew, which takes two thirds of the time to open our template."""
    copy = Path(tempfile.mkdtemp(dir=folder), Path(path).name)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(name, PRINT_TITLES.sub(b"", old.read(name)) if name == "xl/workbook.xml" else old.read(name))
    return str(copy)


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("LibreOffice did not start")


class Calc:
    def __init__(self, desktop):
        self.desktop, self.document, self.scratch = desktop, None, None
        self.copies = tempfile.TemporaryDirectory()

    def _load(self, path):
        options = properties(Hidden=True, MacroExecutionMode=0)
        return self.desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, options)

    def open(self, path):
        self.close()
        self.document = self._load(path)
        return self.document is not None

    def open_for_cells(self, path):
        return self.open(_without_print_titles(path, self.copies.name))

    def close(self):
        self.close_scratch()
        if self.document:
            self.document.close(True)
            self.document = None

    def open_scratch(self, path):
        """A second workbook, which can only be copied from. Returns its sheets."""
        self.scratch = self._load(_without_print_titles(path, self.copies.name))
        return list(self.scratch.Sheets.ElementNames)

    def close_scratch(self):
        if self.scratch:
            self.scratch.close(True)
            self.scratch = None

    def copy_sheet(self, source, name):
        """By Calc's own copy and paste. Unlike Excel's, it is slow on a whole sheet, and leaves columns as they are."""
        sheet = self.scratch.Sheets.getByName(source)
        (cursor := sheet.createCursor()).gotoEndOfUsedArea(False)
        *_, bottom, right = self._area(cursor)
        cells = sheet.getCellRangeByPosition(0, 0, right + SPARE, bottom + SPARE)
        self.scratch.CurrentController.select(cells)
        copied, view = self.scratch.CurrentController.getTransferable(), self.document.CurrentController
        active = view.ActiveSheet
        view.select(self._cells(name, [0, 0, 0, 0], True))
        view.insertTransferable(copied)
        view.setActiveSheet(active)
        self._cells(name, self._area(cells)).Columns.IsVisible = False
        for at in cells.queryVisibleCells().RangeAddresses:
            self._cells(name, [0, at.StartColumn, 0, at.EndColumn]).Columns.IsVisible = True

    def is_protected(self, name):
        return self._sheet(name).isProtected()

    def dates_from_1904(self):
        return self.document.NullDate.Year == 1904

    def save(self, path, password=None):
        options = {"FilterName": FILTERS[path.rsplit(".", 1)[1]]} | (encryption(password) if password else {})
        self.document.storeToURL(uno.systemPathToFileUrl(path), properties(**options))

    def calculate(self):
        self.document.calculateAll()

    def automatic(self, value=None):
        if value is not None:
            self.document.enableAutomaticCalculation(value)
        return self.document.isAutomaticCalculationEnabled()

    def macros(self):
        libraries = self.document.BasicLibraries
        return [module for name in libraries.ElementNames for module in libraries.getByName(name).ElementNames]

    def sheets(self):
        return list(self.document.Sheets.ElementNames)

    def _sheet(self, name):
        return self.document.Sheets.getByName(name)

    def _cells(self, name, area, changing=False):
        sheet, (top, left, bottom, right) = self._sheet(name), area
        if changing and sheet.isProtected():
            raise PermissionError("the sheet is protected")
        return sheet.getCellRangeByPosition(left, top, right, bottom)

    def add_sheet(self, name, after, copy_of=None):
        if self.document.isProtected():
            raise PermissionError("the workbook is protected")
        position = self.sheets().index(after) + 1
        if copy_of:
            self.document.Sheets.copyByName(copy_of, name, position)
        else:
            self.document.Sheets.insertNewByName(name, position)

    def protect(self, name=None):
        (self._sheet(name) if name else self.document).protect("")

    def sheet_property(self, name, key, value=None):
        if value is None:
            return getattr(self._sheet(name), key)
        setattr(self._sheet(name), key, value)
        return None

    def buttons(self, name):
        found, page = [], self._sheet(name).DrawPage
        for form in page.Forms:
            for index, control in enumerate(form):
                found.append([control.Label, [event.ScriptCode for event in form.getScriptEvents(index)]])
        return found

    def charts(self, name):
        return list(self._sheet(name).Charts.ElementNames)

    def delete_chart(self, name, chart):
        self._sheet(name).Charts.removeByName(chart)

    def select(self, name, area=None):
        self.document.CurrentController.setActiveSheet(self._sheet(name))
        if area:
            self.document.CurrentController.select(self._cells(name, area))

    def selection(self):
        return self.document.CurrentController.Selection.AbsoluteName.replace("$", "")

    def used(self, name):
        cursor = self._sheet(name).createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return self._area(cursor)

    def _area(self, cells):
        at = cells.RangeAddress
        return [at.StartRow, at.StartColumn, at.EndRow, at.EndColumn]

    def last_filled(self, name, column):
        filled = self._sheet(name).Columns.getByIndex(column).queryContentCells(CONTENTS).RangeAddresses
        return max((at.EndRow for at in filled), default=0)

    def values(self, name, area):
        """As Excel for Windows gives them: dates as dates, times as day fractions, errors apart."""
        cells = self._cells(name, area)
        rows = [list(row) for row in cells.DataArray]
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is None:
                    row[c] = {"error": cells.getCellByPosition(c, r).String}
        if not any(isinstance(value, float) for row in rows for value in row):
            return rows
        kind_of = cache(lambda key: self.document.NumberFormats.getByKey(key).Type)
        shift = 1462 * self.dates_from_1904()
        for same in cells.UniqueCellFormatRanges:
            kind = kind_of(same.NumberFormat)
            for at in same.RangeAddresses if kind & (DATE | LOGICAL) else ():
                for r in range(at.StartRow - area[0], at.EndRow - area[0] + 1):
                    for c in range(at.StartColumn - area[1], at.EndColumn - area[1] + 1):
                        if isinstance(value := rows[r][c], float):
                            rows[r][c] = {"date": value + shift} if kind & DATE else bool(value)
        return rows

    def formulas(self, name, area):
        return [[text.removeprefix("'") for text in row] for row in self._cells(name, area).FormulaArray]

    def type_in(self, name, area, rows):
        """Like Excel, Calc reads each text as if it were typed."""
        self._cells(name, area, True).setFormulaArray(tuple(map(tuple, rows)))

    def clear(self, name, area):
        cells = self._cells(name, area, True)
        cells.clearContents(EVERYTHING - 128)  # 128 is the drawings, which Excel keeps
        cells.merge(False)
        formats = self._sheet(name).ConditionalFormats
        for each in formats.ConditionalFormats:
            formats.removeByID(each.ID)

    def get(self, name, area, key):
        return getattr(self._cells(name, area), key)

    def set(self, name, area, key, value):
        setattr(self._cells(name, area, True), key, value)

    def number_format(self, name, area):
        key = _all_or_none(same.NumberFormat for same in self._cells(name, area).UniqueCellFormatRanges)
        return None if key is None else self.document.NumberFormats.getByKey(key).FormatString

    def row_height(self, name, area):
        return self._cells(name, area).Rows.Height * POINTS

    def merge_area(self, name, area):
        cursor = self._sheet(name).createCursorByRange(self._cells(name, area))
        cursor.collapseToMergedArea()
        return self._area(cursor)

    def merged(self, name, area):
        """True, False, or None for a mixture."""
        if self.merge_area(name, area) == area and not self._cells(name, area).getIsMerged():
            return False
        return True if area[:2] == area[2:] else None

    def tables(self, name):
        index = self.sheets().index(name)
        ranges = map(self.document.DatabaseRanges.getByName, self.document.DatabaseRanges.ElementNames)
        return [[self._area(each.ReferredCells), each.TotalsRow] for each in ranges if each.DataArea.Sheet == index]

    def visible(self, name, area):
        found = self._cells(name, area).queryVisibleCells().RangeAddresses
        return [[at.StartRow, at.StartColumn, at.EndRow, at.EndColumn] for at in found]

    def bold(self, name, area):
        return _all_or_none(same.CharWeight > 100 for same in self._cells(name, area).UniqueCellFormatRanges)

    def struck(self, name, area, letter=None):
        """Of a range, or of one letter of a cell. Calc tells of the letters only cell by cell."""
        cells = self._cells(name, area)
        letters = [
            bool(run.CharStrikeout)
            for cell in cells.queryContentCells(RICH_TEXT).Cells
            for paragraph in cell
            for run in paragraph
            for _ in run.String
        ]
        if letter is not None:
            return letters[letter]
        if letters and area[:2] == area[2:]:
            return _all_or_none(letters)
        return _all_or_none([*letters, *(bool(same.CharStrikeout) for same in cells.UniqueCellFormatRanges)])


class Job(unohelper.Base, XJob):
    """Made inside LibreOffice. From outside, each new object would cost dozens of messages."""

    def __init__(self, context, script):
        sys.path.append(str(Path(script).parent))
        desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self._calc = import_module(Path(script).stem).Calc(desktop)

    def execute(self, request):
        method, *arguments = json.loads(request[0].Value)
        try:
            return json.dumps({"value": getattr(self._calc, method)(*arguments)})
        except Exception as error:
            return json.dumps({"error": f"{method}: {error!r}"})


g_ImplementationHelper = unohelper.ImplementationHelper()  # LibreOffice's loader looks for this name
g_ImplementationHelper.addImplementation(Job, "Job", ())


def main():
    """Hands each line to the class Calc of the script that was started."""
    context = connect(sys.argv[1])
    services = context.ServiceManager
    loader = services.createInstanceWithContext("com.sun.star.loader.Python", context)
    factory = loader.activate("Job", "", Path(__file__).as_uri(), None)
    job = factory.createInstanceWithArgumentsAndContext((sys.argv[0],), context)
    for line in sys.stdin:
        if json.loads(line) == ["quit"]:  # from outside, or LibreOffice would end under the code that runs in it
            job.execute((NamedValue("request", '["close"]'),))
            services.createInstanceWithContext("com.sun.star.frame.Desktop", context).terminate()
            return
        print(job.execute((NamedValue("request", line),)), flush=True)


if __name__ == "__main__":
    main()
