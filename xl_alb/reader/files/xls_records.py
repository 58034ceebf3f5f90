"""A quick walk over the records of an .xls file, for what xlrd does not tell or limit."""

import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

from xl_alb.reader.files.limits import Budget

_FORMULA, _BEGIN, _END, _ROW_OF_NUMBERS = 0x0006, 0x0809, 0x000A, 0x00BD
_SINGLE_VALUES = (_FORMULA, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E)
_BLANKS = (0x0201, 0x00BE)
_NO_KNOWN_KIND = b"\xff\x7f"
_HEADER = struct.Struct("<HH")
_FORMULA_FIELDS = struct.Struct("<HH2x8sH")


class Formula(NamedTuple):
    sheet: int
    row: int
    column: int
    result: bytes
    flags: int


def survey(book: Any) -> list[Formula]:
    """List the formulas, refuse too many cells, and hide the merely formatted ones from xlrd."""
    stream, budget, formulas = bytearray(book.mem), Budget(), []
    for sheet, start in enumerate(book._sh_abs_posn):
        for kind, position, length in _records(stream, start):
            budget.tags += 1
            if kind in _BLANKS:
                stream[position : position + 2] = _NO_KNOWN_KIND
            elif kind == _ROW_OF_NUMBERS:
                budget.cells += length // 6 - 1
            elif kind in _SINGLE_VALUES:
                budget.cells += 1
            if kind == _FORMULA:
                formulas.append(Formula(sheet, *_FORMULA_FIELDS.unpack_from(stream, position + 4)))
        budget.check()
    book.mem = bytes(stream)
    return formulas


def _records(stream: bytearray, position: int) -> Iterator[tuple[int, int, int]]:
    """Kind, position and length, to the end of the sheet. A chart in it has an end of its own."""
    depth = 0
    while position + 4 <= len(stream):
        kind, length = _HEADER.unpack_from(stream, position)
        yield kind, position, length
        depth += (kind == _BEGIN) - (kind == _END)
        if not depth:
            return
        position += 4 + length
