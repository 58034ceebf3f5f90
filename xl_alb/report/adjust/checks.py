"""The formula beside each task that says which rule its station breaks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from xl_alb.model import graph
from xl_alb.model.ids import TaskId
from xl_alb.report.adjust.layout import FIRST_ROW, Layout, first_of
from xl_alb.report.page import Formula

# A task's key is its station × KEY_BASE + its row, so one MAX or MIN finds both.
KEY_BASE = 10_000
MOST_ARGUMENTS = 255
Cases = Iterator[tuple[str, str]]


class Checks:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.line = layout, layout.sheet.facts.line
        self.before: dict[TaskId, list[int]] = defaultdict(list)
        self.after: dict[TaskId, list[int]] = defaultdict(list)
        for first, then in graph.without_implied(list(layout.row), self.line.precedence):
            self.before[then].append(layout.row[first])
            self.after[first].append(layout.row[then])
        self.grouped = {
            "together": self._add_groups("together", self.line.together, '<COUNTIF({},">0")'),
            "apart": self._add_groups("apart", self.line.apart, ">1"),
        }

    def add(self, task: TaskId) -> Formula:
        """Write the task's workings, and give the formula for its check."""
        layout, row = self.layout, self.layout.row[task]
        count = len(layout.sheet.facts.new.stations)
        # N turns text into 0, which matches no station.
        entry = self._in_row("entry", "ROW()")
        station = layout.work(
            "at", row, f"IFERROR(MATCH(N({entry}),{layout.stations('number')},0),0)"
        )
        if task in self.before or task in self.after:
            layout.work("key", row, f'IF({station}=0,"",{station}*{KEY_BASE}+ROW())')
        return first_of(
            [
                (f"{station}=0", layout.worded("adjust.invalid", most=count)),
                *self._precedence(task, station),
                *self._windows(task, station),
                *self._groups(task),
            ]
        )

    def _in_row(self, name: str, row: str) -> str:
        """A column's cell in that row. It keeps to the row when an entry is cut or dragged away."""
        with_margins = self.layout.block(name, FIRST_ROW - 1, len(self.layout.row) + 2)
        return f"INDEX({with_margins},{row}-ROW($A${FIRST_ROW - 2}))"

    def _precedence(self, task: TaskId, station: str) -> Cases:
        layout = self.layout
        for side, rows, function, broken in (
            ("before", self.before.get(task), "MAX", ">"),
            ("after", self.after.get(task), "MIN", "<"),
        ):
            if not rows:
                continue
            key = layout.work(side, layout.row[task], _over(function, layout.letters("key"), rows))
            other, name = f"INT({key}/{KEY_BASE})", self._in_row("id", f"MOD({key},{KEY_BASE})")
            words = layout.worded(f"adjust.broken_{side}", task=name, station=other)
            yield f"AND({key}>0,{other}{broken}{station})", words

    def _windows(self, task: TaskId, station: str) -> Cases:
        for kind, broken in (("fixed", "<>"), ("earliest", "<"), ("latest", ">")):
            if wanted := getattr(self.line, f"{kind}_station").get(task):
                words = self.layout.worded(f"adjust.broken_{kind}", station=wanted)
                yield f"{station}{broken}{wanted}", words

    def _groups(self, task: TaskId) -> Cases:
        layout = self.layout
        for kind, members in self.grouped.items():
            if task in members:
                rows, flags = (
                    f"${layout.letters(kind + n)}:${layout.letters(kind + n)}"
                    for n in ("_row", "_broken")
                )
                yield f"SUMIF({rows},ROW(),{flags})>0", layout.worded(f"adjust.broken_{kind}")

    def _add_groups(
        self, kind: str, groups: Mapping[str, Sequence[TaskId]], broken: str
    ) -> set[TaskId]:
        """List each group's members with their stations, and flag those that break its rule."""
        layout, row = self.layout, FIRST_ROW
        for members in groups.values():
            stations = layout.block(f"{kind}_at", row, len(members))
            for task in members:
                own = layout.cell("at", layout.row[task])
                layout.work(f"{kind}_row", row, f"ROW({own})")
                station = layout.work(f"{kind}_at", row, own)
                test = f"COUNTIF({stations},{station}){broken.format(stations)}"
                layout.work(f"{kind}_broken", row, f"IF({test},1,0)")
                row += 1
        return {task for members in groups.values() for task in members}


def _over(function: str, letters: str, rows: list[int]) -> str:
    """MAX or MIN over those rows of a column, with neighbouring rows as one range."""
    parts = []
    for _, entries in groupby(enumerate(sorted(rows)), key=lambda entry: entry[1] - entry[0]):
        run = [row for _, row in entries]
        parts.append(":".join(f"{letters}{row}" for row in dict.fromkeys((run[0], run[-1]))))
    if len(parts) > MOST_ARGUMENTS:
        chunks = (parts[at : at + MOST_ARGUMENTS] for at in range(0, len(parts), MOST_ARGUMENTS))
        parts = [f"{function}({','.join(chunk)})" for chunk in chunks]
    return f"{function}({','.join(parts)})"
