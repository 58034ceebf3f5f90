"""CSV and its relatives, with whichever separator makes a table of the text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress, groupby, islice

from xl_alb.reader.files.limits import LAST_ROW, Budget, Refusal
from xl_alb.reader.files.sheet import Sheet
from xl_alb.reader.grid import Grid, Unreadable, Value

# On a tie the earlier wins: commas are the likeliest to be part of a value.
SEPARATORS = ("\t", ";", "|", ",", "，", "；")
SAMPLE_CHARACTERS = 100_000
SAMPLE_ROWS = 300
LONGEST_LINE = 1_000_000
_ERRORS = re.compile(r"#(NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!)")
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n?|\n)|[^\r\n]+")
_NUMBER = re.compile(r"\s*\d+([.,]\d+)?\s*")
_ONE_VALUE = re.compile(r"\d+ \d{3}([.,]\d+)?|([\d.,]+ ?[^\W\d]+\.? ?)+")
# Exports write ="007" to stop Excel from making a number of it.
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def load_delimited(text: str, name: str) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:SAMPLE_CHARACTERS])
    try:
        return _grid(text, name, separator, strict=True)
    except csv.Error:
        return _grid(text, name, separator, strict=False)


def _grid(text: str, name: str, separator: str, strict: bool) -> Grid:
    """Without `strict`, quotes may be out of place, as long as they swallow no later row."""
    sheet, row = Sheet(name, Budget()), -1
    try:
        for row, fields in enumerate(_records(text, separator, strict)):
            if row > LAST_ROW:
                raise Refusal("beyond_sheet")
            for column, field in compress(enumerate(fields), fields):
                if not strict and separator in field and ("\n" in field or "\r" in field):
                    raise Refusal("open_quote", row=row + 1)
                sheet.put(row, column, text_value(field))
    except csv.Error as error:
        if strict:
            raise
        raise Refusal("open_quote", row=row + 2) from error
    return sheet.grid(separator)


def _records(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _lines(text: str) -> Iterator[str]:
    for match in _LINE.finditer(text):
        if match.end() - match.start() > LONGEST_LINE:
            raise Refusal("beyond_sheet")
        yield match[0]


def text_value(field: str) -> Value:
    if field[:1] == "#" and _ERRORS.fullmatch(field.rstrip()):
        return Unreadable(field.rstrip())
    if field[:1] == "=" and (kept := _KEPT_AS_TEXT.fullmatch(field)):
        return kept[1]
    return field


def _separator(sample: str) -> str:
    lines = [line for line in sample.splitlines() if line.strip()]
    one_column = lines and "," not in lines[0] and all(map(_NUMBER.fullmatch, lines[1:]))
    if one_column and not any(separator in lines[0] for separator in SEPARATORS):
        return ";"  # Any comma is then a decimal mark.
    scores = {separator: _table_score(sample, separator) for separator in SEPARATORS}
    if _spaced(lines[:SAMPLE_ROWS]) and _table_score(sample, " ") > 2 * max(scores.values()):
        return " "
    return max(scores, key=scores.__getitem__) if any(scores.values()) else ","


def _spaced(lines: list[str]) -> bool:
    """Whether spaces part only columns, of which the last may be empty: not "1 min" or "1 250"."""
    widths = [len(line.split()) for line in lines]
    regular = len(lines) > 1 and widths[0] == max(widths) <= min(widths) + 1 and min(widths) > 1
    return regular and not any(_ONE_VALUE.fullmatch(line.strip()) for line in lines)


def _table_score(sample: str, separator: str) -> int:
    """How much the best block of consecutive split rows looks like a table.

    A row scores for being split, for having the usual width and for yielding a bare number.
    Title lines score little, and the wrong separator rarely splits the header.
    """
    rows = [row for row in islice(_records(sample, separator), SAMPLE_ROWS) if row]
    blocks = [list(block) for split, block in groupby(rows, lambda row: len(row) > 1) if split]
    return max(map(_block_score, blocks), default=0)


def _block_score(block: list[list[str]]) -> int:
    usual_width = max(Counter(map(len, block)).values())
    return len(block) + usual_width + sum(any(map(_NUMBER.fullmatch, row)) for row in block)
