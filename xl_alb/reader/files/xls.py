"""Workbooks of Excel 97 to 2003, through xlrd."""

import math
import struct
from collections.abc import Iterator
from io import StringIO
from typing import Any, NamedTuple

import xlrd

from xl_alb.reader.files.limits import Budget, Refusal, damage_refused
from xl_alb.reader.files.serials import NumberFormat, number_format
from xl_alb.reader.files.sheet import Sheet
from xl_alb.reader.grid import Grid, Unreadable

# An .xlsx with a password is wrapped in the same container as an .xls.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_FORMULA, _BEGIN, _END = 0x0006, 0x0809, 0x000A
_CALCULATE_ON_LOAD = 0x2
_ZERO = bytes(8)
_EMPTY_TEXT = b"\x03\0\0\0\0\0\xff\xff"


class _Formula(NamedTuple):
    row: int
    column: int
    result: bytes
    flags: int


def load_xls(content: bytes) -> list[Grid]:
    with damage_refused():
        book = _open(content)
        formats = {i: number_format(i, _stored_code(book, i)) for i in book.format_map}
        styles = [formats.get(style.format_key, NumberFormat()) for style in book.xf_list]
        budget = Budget()
        sheets = [_sheet(book, index, styles, budget) for index in range(book.nsheets)]
        for index, formula in _never_calculated(book):
            sheets[index].put(formula.row, formula.column, Unreadable("=…", uncalculated=True))
        return [sheet.grid() for sheet in sheets]


def _open(content: bytes) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=content,
            logfile=StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED_PACKAGE in content:
            raise Refusal("encrypted") from error
        raise Refusal("other_format" if "find workbook" in str(error) else "damaged") from error


def _stored_code(book: Any, index: int) -> str | None:
    return book.format_map[index].format_str


def _sheet(book: Any, index: int, styles: list[NumberFormat], budget: Budget) -> Sheet:
    source = book.sheet_by_index(index)
    sheet = Sheet(source.name, budget, hidden=bool(source.visibility))
    sheet.merged += [(r, c, below - 1, right - 1) for r, below, c, right in source.merged_cells]
    sheet.hidden_rows.update(row for row, info in source.rowinfo_map.items() if info.hidden)
    for row in range(source.nrows):
        kinds, values = source.row_types(row), source.row_values(row)
        if values.count("") == len(values):
            continue
        for column, (kind, value) in enumerate(zip(kinds, values, strict=True)):
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) and math.isfinite(value):
                style = styles[source.cell_xf_index(row, column)]
                sheet.put(row, column, style.value(value, bool(book.datemode)), style.code)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                sheet.put(row, column, bool(value))
            elif isinstance(value, str):
                sheet.put(row, column, value)
            else:
                sheet.put(row, column, Unreadable(xlrd.error_text_from_code.get(value, "#NUM!")))
    book.unload_sheet(index)
    return sheet


def _never_calculated(book: Any) -> list[tuple[int, _Formula]]:
    """The format has no way to leave a result out, so writers put one placeholder in them all.

    That is 0 with a request to calculate on loading, or, from xlwt, which signs as "None",
    empty text.
    """
    formulas = [(n, formula) for n in range(book.nsheets) for formula in _formulas(book, n)]
    zeros = all(f.result == _ZERO and f.flags & _CALCULATE_ON_LOAD for _, f in formulas)
    blanks = book.user_name == "None" and all(f.result == _EMPTY_TEXT for _, f in formulas)
    return formulas if zeros or blanks else []


def _formulas(book: Any, index: int) -> Iterator[_Formula]:
    """xlrd does not say which cells are formulas, so this walks the sheet's records."""
    stream, position, depth = book.mem, book._sh_abs_posn[index], 0
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        if kind == _FORMULA:
            yield _Formula(*struct.unpack_from("<HH2x8sH", stream, position + 4))
        depth += (kind == _BEGIN) - (kind == _END)
        if not depth:
            return
        position += 4 + length
