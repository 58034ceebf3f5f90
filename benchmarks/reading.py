"""How reading grows with the tasks, and what files at or past the limits cost.

python benchmarks/reading.py

The peak memory is that of a fresh process, and needs Linux or macOS.
"""

import tempfile
import timeit
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from batch import save_inputs
from generated import random_case
from memory import with_peak_megabytes
from openpyxl import Workbook, load_workbook

import xl_alb
from xl_alb.problems import column_letters
from xl_alb.report.inputs import example_line

SIZES = (500, 1000, 2000, 5000, 20_000)
LETTERS = [column_letters(column) for column in range(1, 16_385)]
SHEET = "xl/worksheets/sheet1.xml"


def best_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=1, repeat=3))


def random_line(size: int) -> xl_alb.Line:
    case = random_case(size, "sparse")
    return xl_alb.Line(case.times, case.pairs)


def growth(folder: Path) -> None:
    print("| Tasks | xl_alb.read | Per task | openpyxl, loading alone |\n|---|---|---|---|")
    for line in (example_line(), *map(random_line, SIZES)):
        save_inputs(line, path := folder / "line.xlsx")
        assert xl_alb.read(path).times == line.times
        ours, peer = (best_seconds(partial(read, path)) for read in (xl_alb.read, load_workbook))
        size = len(line.times)
        print(f"| {size:,} | {ours:.3f} s | {ours / size * 1e6:.0f} µs | {peer:.3f} s |")


def rows(last: int, width: int, ending: str) -> Iterator[str]:
    for row in range(3, last + 1):
        cells = "".join(f'<c r="{letters}{row}" s="0"{ending}' for letters in LETTERS[:width])
        yield f'<row r="{row}">{cells}</row>'


def save_with_rows(source: Path, more: Iterable[str], path: Path) -> None:
    """A copy of `source` whose first sheet is one task and then `more`."""
    start = (
        '<worksheet><sheetData><row r="1"><c t="str"><v>Task</v></c><c t="str"><v>Time</v></c>'
        '</row><row r="2"><c t="str"><v>a</v></c><c><v>4</v></c></row>'
    )
    with ZipFile(source) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
        for name in set(old.namelist()) - {SHEET}:
            new.writestr(name, old.read(name))
        with new.open(SHEET, "w") as sheet:
            for pieces in ([start], more, ["</sheetData></worksheet>"]):
                sheet.writelines(piece.encode() for piece in pieces)


def attempt(path: Path) -> str:
    started = timeit.default_timer()
    try:
        xl_alb.read(path)
        verdict = "read"
    except xl_alb.InputError as error:
        verdict = f"refused ({error.problems[0].message.key})"
    took = timeit.default_timer() - started
    return f"{verdict} | {took:.1f} s"


def extremes(folder: Path) -> None:
    Workbook().save(blank := folder / "blank.xlsx")
    sheets = {
        "5 columns formatted to row 1,048,576": rows(1_048_576, 5, "/>"),
        "200 rows formatted to column XFD": rows(200, 16_384, "/>"),
        "3 million filled cells": rows(30_000, 100, "><v>1</v></c>"),
        "600 MB unpacked": (" " * 2**20 for _ in range(600)),
        "30,000 tasks": (
            f'<row><c t="str"><v>t{task}</v></c><c><v>4</v></c></row>' for task in range(30_000)
        ),
    }
    print("| Workbook | Outcome | Time | Peak memory |\n|---|---|---|---|")
    for label, more in sheets.items():
        save_with_rows(blank, more, path := folder / "extreme.xlsx")
        outcome, megabytes = with_peak_megabytes(partial(attempt, path))
        print(f"| {label} | {outcome} | {megabytes} MB |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        extremes(Path(name))
        print()
        growth(Path(name))
