"""Putting our sheets into the planner's workbook without losing anything of theirs."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import count
from typing import Any

from xl_alb.addin import live, log
from xl_alb.addin.ribbon.excel import Excel
from xl_alb.messages import LANGUAGES, Message, catalogue, message, text

SHEET_CATALOGUES = ("results", "pictures", "adjust", "ribbon")
# What our sheet's name gains where the planner has a sheet of that name.
SUFFIX = re.compile(r" \(xl-alb( \d+)?\)$")
MOST_NAMES_TRIED = 20


class NotCopied(Exception):
    """The workbook is as it was."""


def place(
    excel: Excel, book: Any, content: bytes, replaces: Callable[[str], bool]
) -> list[Message]:
    """Add the sheets of `content`, then remove those of ours whose usual name `replaces` accepts.

    Shows the first new sheet, and returns what the planner must be told.
    """
    old = ours(book, replaces)
    # With events off, the workbook's own macros do not react to sheets that come and go.
    with excel.changed(screen_updating=False, display_alerts=False, enable_events=False):
        new = _copy_in(excel, book, content)
        notes = retire(excel, book, old)
        for name, sheet in new.items():
            _rename(book, sheet, _names_for(name))
    next(iter(new.values())).activate()
    return notes


def ours(book: Any, wanted: Callable[[str], bool]) -> list[Any]:
    """A result sheet that the planner has renamed or duplicated is theirs."""
    names = {sheet.name: SUFFIX.sub("", sheet.name) for sheet in book.sheets}
    # By name: on macOS, a sheet that was found by position changes when others are removed.
    alike = (book.sheets[n] for n, usual in names.items() if usual in _names() and wanted(usual))
    return [sheet for sheet in alike if live.is_result(sheet)]


def retire(excel: Excel, book: Any, sheets: list[Any]) -> list[Message]:
    notes, stuck = [], []
    for sheet in sheets:
        name = sheet.name
        try:
            if _adjusted_by_hand(sheet):
                usual = SUFFIX.sub("", name)
                kept = (
                    text("ribbon.kept_name", excel.lang, name=usual, number=n) for n in count(1)
                )
                _rename(book, sheet, kept)
                notes.append(message("ribbon.edits_kept", old=name, new=sheet.name))
            else:
                sheet.delete()
        except Exception:
            log.note_exception(f"removing the sheet {name}")
            stuck.append(name)
    return [*notes, message("ribbon.not_removed", sheets=stuck)] if stuck else notes


def spellings(key: str) -> set[str]:
    return {text(key, lang) for lang in LANGUAGES}


@cache
def _names() -> set[str]:
    """In a catalogue, a sheet's name is an entry NAME that has an entry NAME_title."""
    catalogues = (catalogue(lang, area) for lang in LANGUAGES for area in SHEET_CATALOGUES)
    return {entries[key] for entries in catalogues for key in entries if f"{key}_title" in entries}


def _copy_in(excel: Excel, book: Any, content: bytes) -> dict[str, Any]:
    """All the sheets or none, by the names that they should have."""
    before = {sheet.name for sheet in book.sheets}
    try:
        with excel.borrowed(lambda path: path.write_bytes(content)) as source:
            return {sheet.name: sheet.copy(after=book.sheets[-1]) for sheet in source.sheets}
    except Exception as error:
        log.note_exception("copying sheets")
        for name in {sheet.name for sheet in book.sheets} - before:
            if live.is_result(book.sheets[name]):
                book.sheets[name].delete()
        raise NotCopied from error


def _names_for(usual: str) -> Iterator[str]:
    yield usual
    yield f"{usual} (xl-alb)"
    yield from (f"{usual} (xl-alb {number})" for number in count(2))


def _rename(book: Any, sheet: Any, names: Iterator[str]) -> None:
    taken = {other.name.casefold() for other in book.sheets} - {sheet.name.casefold()}
    free = (name for name in names if name.casefold() not in taken)
    # xlwings does not list chart sheets, so a name that looks free may still be refused.
    for _ in range(MOST_NAMES_TRIED):
        with suppress(Exception):
            sheet.name = next(free)
            return
    sheet.name = next(free)


def _adjusted_by_hand(sheet: Any) -> bool:
    if SUFFIX.sub("", sheet.name) not in spellings("adjust.sheet"):
        return False
    grid = live.range_grid(sheet.used_range)
    headings = spellings("adjust.planned"), spellings("adjust.entry")
    for top, row in enumerate(grid.rows):
        planned, entry = ([at for at, v in enumerate(row) if v in words] for words in headings)
        if planned and entry:
            below = range(top + 1, len(grid.rows))
            return any(grid.value(r, planned[0]) != grid.value(r, entry[0]) for r in below)
    return False
