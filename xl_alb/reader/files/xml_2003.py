"""Excel's "XML Spreadsheet 2003"."""

import math
import re
from datetime import datetime

from xl_alb.reader.files.limits import Budget
from xl_alb.reader.files.serials import NumberFormat, number_format
from xl_alb.reader.files.sheet import Sheet
from xl_alb.reader.files.xml_stream import CHUNK, Attributes, Listener, parse
from xl_alb.reader.grid import Grid, Unreadable, Value

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>")
_DAY_ZERO = datetime(1899, 12, 31)
# The other named formats show a plain number, or belong to cells stored as dates.
_NAMED_FORMATS = {"Percent": "0.00%"}


def load_xml_2003(text: str) -> list[Grid]:
    # The text is decoded already, so the encoding that it declares no longer holds.
    declaration = _DECLARATION.match(text)
    starts = range(declaration.end() if declaration else 0, len(text), CHUNK // 4)
    budget = Budget()
    workbook = _Workbook(budget)
    parse((text[start : start + CHUNK // 4].encode() for start in starts), workbook, budget)
    return [sheet.grid() for sheet in workbook.sheets]


class _Workbook(Listener):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._budget = budget
        self._formats: dict[str, NumberFormat] = {}
        self._style = self._kind = ""
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value: Value = None
        self._in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        own = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        if tag == "Cell":
            self._cell, self._column = own, int(own.get("Index", self._column + 2)) - 1
            formula = own.get("Formula")
            self._value = Unreadable(formula, uncalculated=True) if formula else None
        elif tag in ("Data", "Visible"):
            self._kind = own.get("Type", "")
            self.text.clear()
        elif tag == "Row":
            self._row, self._column = int(own.get("Index", self._row + 2)) - 1, -1
            if own.get("Hidden") == "1":
                self.sheets[-1].hidden_rows.add(self._row)
            self._row += int(own.get("Span", 0))
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Worksheet":
            self.sheets.append(Sheet(own.get("Name", ""), self._budget))
            self._row = -1
        elif tag == "Style":
            self._style = own.get("ID", "")
        elif tag == "NumberFormat":
            self._formats[self._style] = _format(own.get("Format", ""))

    def end(self, tag: str) -> None:
        if tag == "Data" and not self._in_comment:
            stored = "".join(self.text)
            if stored or self._kind == "String":
                self._value = _value(self._kind, stored, self._number_format())
        elif tag == "Cell":
            self._end_cell()
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self.sheets[-1].hidden = "Hidden" in "".join(self.text)

    def _number_format(self) -> NumberFormat:
        return self._formats.get(self._cell.get("StyleID", ""), NumberFormat())

    def _end_cell(self) -> None:
        sheet, row, column = self.sheets[-1], self._row, self._column
        is_text = isinstance(self._value, str | Unreadable)
        sheet.put(row, column, self._value, None if is_text else self._number_format().code)
        down, across = (int(self._cell.get(way, 0)) for way in ("MergeDown", "MergeAcross"))
        if down or across:
            sheet.merge(row, column, row + down, column + across)
        self._column += across


def _format(stored: str) -> NumberFormat:
    if re.fullmatch(r"[A-Z][a-z]+([ /][A-Z][a-z]+)*", stored):
        return NumberFormat(_NAMED_FORMATS.get(stored))
    return number_format(0, stored)


def _value(kind: str, stored: str, style: NumberFormat) -> Value:
    if kind == "Error":
        return Unreadable(stored)
    if kind == "Boolean":
        return stored.strip() == "1"
    try:
        if kind == "Number" and math.isfinite(float(stored)):
            return style.value(float(stored), from_1904=False)
        if kind == "DateTime":
            moment = datetime.fromisoformat(stored.strip()).replace(tzinfo=None)
            if moment.year > 1900:
                return moment
            return moment - _DAY_ZERO if moment.date() > _DAY_ZERO.date() else moment.time()
    except ValueError:
        pass  # Exporters call anything a number.
    return stored
