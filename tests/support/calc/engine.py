"""An xlwings engine over Calc. It has only members that xlwings's Windows and Mac back ends both have (a test holds
it to that), so code that runs here uses nothing else."""

import datetime as dt
import re
from types import SimpleNamespace

from openpyxl.utils.cell import get_column_letter, range_boundaries

EPOCH = dt.datetime(1899, 12, 30)
LAST_ROW, LAST_COLUMN = 1_048_575, 16_383


def _colour(value):
    return int(value.lstrip("#"), 16) if isinstance(value, str) else int.from_bytes(bytes(value), "big")


def _address(area):
    return f"${get_column_letter(area[1] + 1)}${area[0] + 1}:${get_column_letter(area[3] + 1)}${area[2] + 1}"


def _cell_property(key, convert=lambda value: value):
    def put(self, value):
        self._calc.set(*self._place, key, convert(value))

    return property(lambda self: self._calc.get(*self._place, key), put)


def _app_setting(name):
    def put(self, value):
        self._calc.calls += 1
        self._history.append((name, value))
        self._settings[name] = value

    return property(lambda self: self._settings[name], put)


class Engine:
    name, type = "excel", "desktop"

    def __init__(self, calc):
        self.apps = [App(calc, self)]

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        def clean(value):
            if not isinstance(value, dict):
                return empty_as if value == "" else value
            if "date" in value:
                return EPOCH + dt.timedelta(seconds=round(value["date"] * 86400))
            return value["error"] if err_to_str else None

        return [[clean(value) for value in row] for row in data]


class App:
    """Calc has no status bar or message box to drive from outside, so those are recorded."""

    pid, hwnd, version = 1, 1, "16.0"
    status_bar, screen_updating, display_alerts = map(_app_setting, ("status_bar", "screen_updating", "display_alerts"))

    def __init__(self, calc, engine):
        self._calc, self.engine, self.books = calc, engine, Books(self)
        self._settings = {"status_bar": False, "screen_updating": True, "display_alerts": True}
        self._history, self._alerts, self._macros = [], [], []

    @property
    def calculation(self):
        return "automatic" if self._calc.automatic() else "manual"

    @calculation.setter
    def calculation(self, value):
        self._calc.automatic(value == "automatic")

    def calculate(self):
        self._calc.calculate()

    def activate(self, steal_focus=False):
        self._calc.calls += 1

    def alert(self, prompt, title, buttons, mode, callback):
        self._alerts.append(prompt)
        return "no" if buttons == "yes_no" else "ok"

    def run(self, macro, args):
        self._calc.calls += 1
        self._macros.append((macro, args))


class Books:
    def __init__(self, app):
        self.app, self._open = app, []

    def open(self, fullname, *_, **__):
        """A workbook replaces the one before, but for a scratch file."""
        if re.search(r"/rotasched-[0-9a-f]{12}\.xlsx$", fullname):
            self._open.append(_Scratch(self.app, fullname))
        else:
            assert self.app._calc.open_for_cells(fullname)
            self._open = [Book(self.app, fullname)]
        return self._open[-1]

    def __iter__(self):
        return iter(self._open)

    def __call__(self, name):
        return {book.name.lower(): book for book in self._open}[name.lower()]


class Book:
    def __init__(self, app, fullname):
        self.app, self.fullname, self.name = app, fullname, fullname.rsplit("/", 1)[-1]
        self.api = SimpleNamespace(ReadOnly=False, Date1904=app._calc.dates_from_1904())
        self.sheets = Sheets(self)

    def activate(self):
        self.app._calc.calls += 1

    def close(self):
        self.app._calc.close()


class _Scratch:
    def __init__(self, app, fullname):
        self.app, self.name = app, fullname.rsplit("/", 1)[-1]
        self.sheets = [Sheet(self, name) for name in app._calc.open_scratch(fullname)]

    def close(self):
        self.app._calc.close_scratch()
        self.app.books._open.remove(self)


class Sheets:
    def __init__(self, book):
        self._book, self._calc = book, book.app._calc

    def __iter__(self):
        return (Sheet(self._book, name) for name in self._calc.sheets())

    def __len__(self):
        return len(self._calc.sheets())

    def __call__(self, key):
        names = self._calc.sheets()
        return Sheet(self._book, names[key - 1 if isinstance(key, int) else names.index(key)])

    def add(self, before, after, name):
        self._calc.add_sheet(name, after.name)
        return Sheet(self._book, name)


class Sheet:
    show_gridlines = True
    pivot_tables = ()  # the Excel in memory has these
    api = property(lambda self: SimpleNamespace(ProtectContents=self._calc.is_protected(self._name)))
    cells = property(lambda self: Range(self, [0, 0, LAST_ROW, LAST_COLUMN]))

    def __init__(self, book, name):
        self.book, self._name, self._calc = book, name, book.app._calc

    @property
    def name(self):
        return self._name

    @name.setter
    def name(self, value):
        self._calc.sheet_property(self._name, "Name", value)
        self._name = value

    @property
    def visible(self):
        return self._calc.sheet_property(self._name, "IsVisible")

    @visible.setter
    def visible(self, value):
        self._calc.sheet_property(self._name, "IsVisible", value)

    @property
    def used_range(self):
        return Range(self, self._calc.used(self._name))

    @property
    def charts(self):
        return [Chart(self, name) for name in self._calc.charts(self._name)]

    @property
    def tables(self):
        return [Table(self, *each) for each in self._calc.tables(self._name)]

    def range(self, first, second=None):
        if isinstance(first, str):
            left, top, right, bottom = range_boundaries(first)
            return Range(self, [top - 1, left - 1, bottom - 1, right - 1])
        corners = [
            each._area if isinstance(each, Range) else [each[0] - 1, each[1] - 1] for each in (first, second or first)
        ]
        return Range(self, [*corners[0][:2], *corners[1][-2:]])

    def activate(self):
        self._calc.select(self._name)

    def copy(self, before, after):
        self._calc.add_sheet(f"{self._name} (2)", after.name, self._name)


class Chart:
    def __init__(self, sheet, name):
        self._sheet, self.name = sheet, name

    def delete(self):
        self._sheet._calc.delete_chart(self._sheet.name, self.name)


class Table:
    def __init__(self, sheet, area, show_totals):
        self.show_totals, self.totals_row_range = show_totals, Range(sheet, [area[2], *area[1:]])


class _Cells:
    def __init__(self, sheet, area):
        self._sheet, self._area, self._calc, self._place = sheet, area, sheet._calc, (sheet.name, area)


class _RangeApi(_Cells):
    def Copy(self, Destination):
        assert self._area == Destination._area == [0, 0, LAST_ROW, LAST_COLUMN]
        self._calc.copy_sheet(self._sheet.name, Destination._sheet.name)

    def SpecialCells(self, Type):
        assert Type == 12
        return SimpleNamespace(Address=",".join(map(_address, self._calc.visible(*self._place))))


class Range(_Cells):
    api = property(lambda self: _RangeApi(self._sheet, self._area))
    address = property(lambda self: _address(self._area))
    number_format = property(lambda self: self._calc.number_format(*self._place))
    row_height = property(lambda self: self._calc.row_height(*self._place))
    sheet = property(lambda self: self._sheet)
    row = property(lambda self: self._area[0] + 1)
    column = property(lambda self: self._area[1] + 1)
    shape = property(lambda self: (self._area[2] - self._area[0] + 1, self._area[3] - self._area[1] + 1))
    font = property(lambda self: Font(self._sheet, self._area))
    merge_cells = property(lambda self: self._calc.merged(*self._place))
    merge_area = property(lambda self: Range(self._sheet, self._calc.merge_area(*self._place)))
    characters = property(lambda self: Characters(self))
    max_cells_per_read = max_cells_per_write = None

    def __call__(self, row, column):
        return self._sheet.range((self.row + row - 1, self.column + column - 1))

    def __len__(self):
        return self.shape[0] * self.shape[1]

    @property
    def raw_value(self):
        return self._calc.values(*self._place)

    @raw_value.setter
    def raw_value(self, data):
        def typed(value):
            if isinstance(value, str) and value.startswith("="):
                # Calc's API writes Sheet.A1, and has semicolons between arguments.
                return re.sub(r'"[^"]*"|[,!]', lambda found: {",": ";", "!": "."}.get(found[0], found[0]), value)
            return (value - EPOCH) / dt.timedelta(days=1) if isinstance(value, dt.datetime) else value

        rows = data if isinstance(data, list) else [[data] * self.shape[1]] * self.shape[0]
        self._calc.type_in(*self._place, [[typed(value) for value in row] for row in rows])

    @property
    def formula(self):
        return self._calc.formulas(*self._place)

    @property
    def color(self):
        value = self._calc.get(*self._place, "CellBackColor")
        return None if value == -1 else tuple(value.to_bytes(3, "big"))

    @color.setter
    def color(self, value):
        self._calc.set(*self._place, "CellBackColor", _colour(value))

    def end(self, direction):
        assert direction == "up"
        return self._sheet.range((self._calc.last_filled(self._sheet.name, self._area[1]) + 1, self.column))

    def get_special_cells(self, cell_type, value_type):
        assert cell_type == "visible"
        return [Range(self._sheet, area) for area in self._calc.visible(*self._place)]

    def clear(self):
        self._calc.clear(*self._place)

    def select(self):
        self._calc.select(*self._place)


class Characters:
    def __init__(self, cell, index=None):
        self._cell, self._index = cell, index

    def __getitem__(self, index):
        return Characters(self._cell, index)

    @property
    def font(self):
        return SimpleNamespace(
            api=SimpleNamespace(Strikethrough=self._cell._calc.struck(*self._cell._place, self._index))
        )


class Font(_Cells):
    api = property(lambda self: SimpleNamespace(Strikethrough=self._calc.struck(*self._place)))
    size = _cell_property("CharHeight")
    bold = _cell_property("CharWeight", lambda bold: 150 if bold else 100).getter(
        lambda self: self._calc.bold(*self._place)
    )
    color = _cell_property("CharColor", _colour)
