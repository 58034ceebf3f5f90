"""From files and grids of cells to a line and its settings."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from xl_alb.model.line import Line
from xl_alb.model.origin import Origin
from xl_alb.problems import InputError, problem
from xl_alb.reader.grid import RESULT_MARK, Book


def read_source(
    source: Any, *, sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> Line:
    from xl_alb.reader.files import load_book

    return read_book(load_book(Path(source)), sheet=sheet, columns=columns)


def read_book(
    book: Book, *, sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> Line:
    """Reads tables with the headers Task, Time, Predecessors and Current station."""
    for grid in book.grids:
        for top, header in enumerate(grid.rows[:5]):
            words = [str(value).split(" (")[0] for value in header]
            if "Task" in words and "Time" in words and grid.value(0, 0) != RESULT_MARK:
                rows: list[Any] = [dict(zip(words, r, strict=False)) for r in grid.rows[top + 1 :]]
                by_id = {str(row["Task"]): row for row in rows if row.get("Task")}
                lists = {t: str(row.get("Predecessors") or "") for t, row in by_id.items()}
                now = {t: row.get("Current station") for t, row in by_id.items()}
                return Line(
                    {task: float(row["Time"]) for task, row in by_id.items()},
                    [(p, t) for t, own in lists.items() for p in own.replace(",", " ").split()],
                    current_station={task: int(at) for task, at in now.items() if at},
                    _origin=Origin(file=book.name),
                )
    raise InputError(problem("model.no_tasks"))
