"""An Excel made of openpyxl workbooks, behind the part of xlwings' interface that we use.

test_fake_excel.py holds every public member to xlwings' own signature. Values come out as COM
gives them on Windows: floats, times as fractions of a day, errors as None unless asked for.
"""

from datetime import datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.datetime import to_excel
from xl_alb.udfs import functions
from xlwings.conversion.standard import AdjustDimensionsStage

from xl_alb.addin.formulas.selection import Selection

SPILL_CODE = -2146826243
LARGEST_READ = 1_000_000


class ComError(Exception):
    pass


class App:
    def __init__(self):
        self._books, self._active, self._alerts, self._statuses = [], None, [], []
        self._state = {"status_bar": False}
        self._state |= dict.fromkeys(("screen_updating", "display_alerts", "enable_events"), True)
        self._copies_left, self._folder, self._calls = float("inf"), None, 0

    def _stated(name):
        def put(self, value):
            self._state[name] = value
            self._statuses += [value] if name == "status_bar" else []

        return property(lambda self: self._state[name], put)

    status_bar = _stated("status_bar")
    screen_updating = _stated("screen_updating")
    display_alerts = _stated("display_alerts")
    enable_events = _stated("enable_events")
    version = property(lambda self: "16.0")
    books = property(lambda self: Books(self))

    @property
    def api(self):
        picker = SimpleNamespace(
            Show=lambda: -1 if self._folder else 0,
            SelectedItems=SimpleNamespace(Item=lambda index: str(self._folder)),
        )
        count = SimpleNamespace(CountA=lambda api: float(len(api.filled())))
        return SimpleNamespace(FileDialog=lambda kind: picker, WorksheetFunction=count)

    def alert(self, prompt, title=None, buttons="ok", mode=None):
        self._alerts.append(prompt)

    def macro(self, name):
        return {"'xl-alb.xlam'!AlbDescribeFunctions": lambda: True}[name]

    def _add(self, workbook, name="Book1"):
        self._books.append(Book(self, workbook, name))
        self._active = self._books[-1]
        return self._active


class Books:
    def __init__(self, app):
        self._app = app

    def __iter__(self):
        return iter(list(self._app._books))

    active = property(lambda self: self._app._active)

    def open(self, fullname=None, *, read_only=None, add_to_mru=None):
        name = Path(fullname).name
        if name in [book.name for book in self]:
            raise ValueError("Cannot open two workbooks of one name")
        return self._app._add(openpyxl.load_workbook(fullname), name)


class Book:
    def __init__(self, app, workbook, name):
        self._app, self._name, self._protected, self._chart_sheets = app, name, False, []
        self._sheets = [Sheet(self, cells, cells.title) for cells in workbook.worksheets]
        self._active = self._sheets[0]

    name = property(lambda self: self._name)
    app = property(lambda self: self._app)
    sheets = property(lambda self: Sheets(self))

    def close(self):
        self._app._books.remove(self)
        self._app._active = self._app._books[-1] if self._app._books else None

    def _names(self):
        return [sheet.name for sheet in self._sheets]

    def _taken(self, name):
        return name.casefold() in [n.casefold() for n in (*self._names(), *self._chart_sheets)]

    def _change(self):
        if self._protected:
            raise ComError("The workbook is protected")


class Sheets:
    def __init__(self, book):
        self._book = book

    def __iter__(self):
        return iter(list(self._book._sheets))

    def __getitem__(self, key):
        return self._book._sheets[self._book._names().index(key) if isinstance(key, str) else key]

    active = property(lambda self: self._book._active)

    def add(self, name=None):
        self._book._sheets.insert(0, Sheet(self._book, openpyxl.Workbook().active, name))
        return self[0]


class Sheet:
    def __init__(self, book, cells, name):
        self._book, self._cells, self._name = book, cells, name

    book = property(lambda self: self._book)
    charts = property(lambda self: self._cells._charts)
    visible = property(lambda self: -1 if self._cells.sheet_state == "visible" else 0)
    used_range = property(lambda self: self.range(self._cells.dimensions))

    @property
    def name(self):
        return self._name

    @name.setter
    def name(self, value):
        self._book._change()
        if len(value) > 31 or (value != self._name and self._book._taken(value)):
            raise ComError("That name is already taken")
        self._name = value

    def range(self, cell1=None, cell2=None):
        self._book._app._calls += 1
        if isinstance(cell1, str):
            left, top, right, bottom = range_boundaries(cell1)
            return Range(self, top or 1, left, bottom or 1_048_576, right)
        return Range(self, *cell1, *(cell2 or cell1))

    def activate(self):
        self._book._active, self._book._app._active = self, self._book

    def delete(self):
        self._book._change()
        self._book._sheets.remove(self)

    def copy(self, before=None, after=None, name=None):
        book = after.book
        book._change()
        book._app._copies_left -= 1
        if book._app._copies_left < 0:
            raise ComError("Copy method of Worksheet class failed")
        names = (self.name, *(f"{self.name} ({number})" for number in range(2, 99)))
        copied = Sheet(book, self._cells, next(n for n in names if not book._taken(n)))
        book._sheets.insert(book._sheets.index(after) + 1, copied)
        return copied


class Range:
    def __init__(self, sheet, top, left, bottom, right, options=None):
        self._sheet, self._cells, self._options = sheet, sheet._cells, options or {}
        self._rows, self._columns = range(top, bottom + 1), range(left, right + 1)
        self._corners = top, left, bottom, right

    sheet = property(lambda self: self._sheet)
    row = property(lambda self: self._rows[0])
    column = property(lambda self: self._columns[0])
    shape = property(lambda self: (len(self._rows), len(self._columns)))
    api = property(lambda self: _RangeApi(self))

    @property
    def address(self):
        top, left, bottom, right = self._corners
        return f"${get_column_letter(left)}${top}:${get_column_letter(right)}${bottom}"

    def options(self, convert=None, **options):
        return Range(self._sheet, *self._corners, options)

    @property
    def value(self):
        context = SimpleNamespace(value=self._each(self._value))
        AdjustDimensionsStage(self._options)(context)
        return context.value

    @value.setter
    def value(self, data):
        for row, values in enumerate(data if isinstance(data, list) else [[data]], self.row):
            for column, value in enumerate(values, self.column):
                self._cells.cell(row, column).value = value

    formula_array = property()

    @formula_array.setter
    def formula_array(self, value):
        name, address = value.strip("=)").split("(")
        self.value = getattr(functions, name)(Selection("tasks", self._sheet.range(address)))

    @property
    def formula(self):
        return self._cells.cell(self.row, self.column).value

    @formula.setter
    def formula(self, value):
        self.value = {"=1/0": "#DIV/0!"}[value]

    @property
    def number_format(self):
        return _agreed(self._each(lambda cell: cell.number_format if cell else "General"))

    @number_format.setter
    def number_format(self, value):
        self._cells.cell(self.row, self.column).number_format = value

    @property
    def row_height(self):
        known = self._cells.row_dimensions
        return _agreed([[0.0 if r in known and known[r].hidden else 15.0 for r in self._rows]])

    @property
    def merge_cells(self):
        merged = {at for block in self._cells.merged_cells for at in block.cells}
        return _agreed([[(r, c) in merged for c in self._columns] for r in self._rows])

    @property
    def merge_area(self):
        blocks = (b for b in self._cells.merged_cells if (self.row, self.column) in b.cells)
        return self._sheet.range(next(blocks).coord)

    def _each(self, read):
        assert len(self._rows) * len(self._columns) <= LARGEST_READ, "Excel would run out of memory"
        return [[read(self._cells._cells.get((r, c))) for c in self._columns] for r in self._rows]

    def _value(self, cell):
        value = cell and cell.value
        if value == "#SPILL!":
            return SPILL_CODE
        if cell and cell.data_type == "e":
            return value if self._options.get("err_to_str") else None
        if isinstance(value, float) and "$" in cell.number_format:
            return round(Decimal(value), 4)
        return value if isinstance(value, datetime) else _stored(cell)


class _RangeApi:
    """The COM object on Windows, and appscript's on macOS."""

    def __init__(self, block):
        self.block = block
        self.string_value = SimpleNamespace(get=lambda: block._each(_shown))
        self.value2 = SimpleNamespace(get=lambda: self.Value2)

    Value2 = property(lambda self: self.block._each(_stored))

    def filled(self):
        block, cells = self.block, self.block._cells._cells.items()
        inside = (cell for (r, c), cell in cells if r in block._rows and c in block._columns)
        return [cell for cell in inside if cell.value is not None]


def _stored(cell):
    """Formulas have no result here, as if each gave an empty text."""
    value = cell.value if cell and cell.data_type != "f" else None
    if isinstance(value, datetime | time | timedelta):
        return float(to_excel(value))
    return float(value) if type(value) is int else value


def _shown(cell):
    return "" if _stored(cell) is None else str(cell.value)


def _agreed(rows):
    answers = {answer for row in rows for answer in row}
    return answers.pop() if len(answers) == 1 else None
