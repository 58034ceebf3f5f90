"""Ratings and allowances, typed as fractions or as percentages."""

from collections.abc import Sequence

from xl_alb.model.numbers import tidy
from xl_alb.reader.cells.entry import Entry
from xl_alb.reader.cells.numbers import is_percent, read_number
from xl_alb.reader.findings import Findings, fail

LOWEST_RATING = 0.3
HIGHEST_RATING = 3.0
# In a cell formatted as a percentage, 0.15 is typed as 0.15% and 15 is pasted as 1500%.
LOWEST_ALLOWANCE = 0.005
HIGHEST_ALLOWANCE = 2.0


def read_rating(entry: Entry) -> float:
    """1.02, "102%" and 102 are the same rating."""
    number = read_number(entry, _only_mark(entry))
    if is_percent(entry):
        if not LOWEST_RATING / 3 <= number <= HIGHEST_RATING * 3:
            fail("odd_percent", entry.cell, percent=tidy(100 * number))
        return tidy(number)
    for rating in (number, number / 100):
        if LOWEST_RATING <= rating <= HIGHEST_RATING:
            return tidy(rating)
    entry.fail("bad_rating")


def read_allowances(
    entries: Sequence[Entry], findings: Findings, in_percent: bool = False
) -> list[float | None]:
    """0.19, "19%" and 19 are the same allowance. `in_percent` is for a header that says "%"."""
    numbers = [
        None if e.empty else findings.attempt(read_number, e, _only_mark(e)) for e in entries
    ]
    bare = [(e, n) for e, n in zip(entries, numbers, strict=True) if n and not is_percent(e)]
    largest = max((number for _, number in bare), default=0)
    in_percent = largest >= 2 or (in_percent and largest >= 1)
    allowances = []
    for entry, number in zip(entries, numbers, strict=True):
        if number and not is_percent(entry):
            number = findings.attempt(_bare_allowance, entry, number, in_percent)
        elif number and number < 0:
            number = findings.attempt(entry.fail, "bad_allowance")
        elif number and not LOWEST_ALLOWANCE <= number <= HIGHEST_ALLOWANCE:
            findings.error("odd_percent", entry.cell, percent=tidy(100 * number))
        allowances.append(number and tidy(number))
    return allowances


def _bare_allowance(entry: Entry, number: float, in_percent: bool) -> float:
    # 1.19 may be a factor or a percentage, and so may 0.19 in a column that also holds 15.
    if not (1 <= number <= 100 if in_percent else LOWEST_ALLOWANCE <= number < 1):
        entry.fail("bad_allowance")
    return number / 100 if in_percent else number


def _only_mark(entry: Entry) -> str:
    """No rating or allowance runs into thousands, so any mark in it is the decimal one."""
    return "," if "," in str(entry.value) else "."
