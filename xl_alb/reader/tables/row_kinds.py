"""Telling a task's row from a total, a note, or a row that is in doubt."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from xl_alb.problems import Cell
from xl_alb.reader.findings import Findings
from xl_alb.reader.tables.headers import split_unit
from xl_alb.reader.tables.id_columns import is_code
from xl_alb.reader.tables.layout import Layout
from xl_alb.reader.vocabulary import meaning, mentions, phrases, words

TASK, TOTAL, NOTE, DOUBTFUL = "task", "total", "note", "doubtful"


@dataclass(frozen=True)
class RowSummary:
    """`label` is the id, or with no id column the name. `others` is any other text in the row."""

    number: int
    label: str
    name: str
    others: tuple[str, ...]
    timed: bool
    time: float | None
    linked: bool
    cell: Cell


class RowJudge:
    """Goes down the rows in order, keeping the sums that a total row would repeat."""

    def __init__(self, layout: Layout, rows: list[RowSummary], findings: Findings) -> None:
        self.layout, self.rows, self.findings = layout, rows, findings
        self.ours = layout.table.view.ours
        self.labelled = bool(layout.one("id") or layout.one("name"))
        labels = [row.label for row in rows if row.timed and row.label]
        self.coded = 2 * sum(map(is_code, labels)) > len(labels)
        self.shapes = Counter(_shape(label) for label in labels if is_code(label))
        regular = (n for n, row in enumerate(rows) if row.timed and self._is_regular(row))
        self.last = max(regular, default=len(rows))
        self.sum = self.run = 0.0
        self.count = self.run_count = 0
        self.closed = False

    def kind(self, place: int) -> str:
        row = self.rows[place]
        gap = place > 0 and row.number > self.rows[place - 1].number + 1
        self.closed |= gap and place > self.last
        kind = self._with_time(place, row) if row.timed else self._without_time(place, row)
        if kind == TASK:
            self.sum, self.count = self.sum + (row.time or 0), self.count + 1
            self.run, self.run_count = self.run + (row.time or 0), self.run_count + 1
        else:
            self.run, self.run_count = 0.0, 0
            self.closed |= kind == TOTAL and place > self.last
        return kind

    def _is_regular(self, row: RowSummary) -> bool:
        if self.coded:
            return is_code(row.label)
        return (bool(row.label) or not self.labelled) and not any(map(_sums_up, self._texts(row)))

    def _texts(self, row: RowSummary) -> tuple[str, ...]:
        return (row.label,) if row.label else row.others

    def _repeats_sum(self, row: RowSummary, least: int) -> bool:
        sums = ((self.sum, self.count), (self.run, self.run_count))
        return any(n >= least and math.isclose(row.time or -1, s, rel_tol=1e-3) for s, n in sums)

    def _with_time(self, place: int, row: RowSummary) -> str:
        if row.linked and (row.label or not _sums_up(row.name)):
            return TASK
        if self.ours and row.label and not _sums_up(row.label):
            return TASK
        if self.ours and row.label:
            return TOTAL if self._repeats_sum(row, 2) and not row.name else TASK
        if self.coded and is_code(row.label):
            if self._repeats_sum(row, 2) and _sums_up(row.name):
                return TOTAL
            return DOUBTFUL if self._heads_its_steps(place) else TASK
        texts = self._texts(row)
        if any(map(_sums_up, texts)):
            self._check_total(place, row)
            return TOTAL if place > self.last or self._repeats_sum(row, 1) else DOUBTFUL
        if any(mentions(text, "rows", "total") for text in texts):
            if self._repeats_sum(row, 1):
                return TOTAL
            if self.coded and place > self.last:
                return DOUBTFUL
        if not self.labelled:
            return self._kept(row, place == self.last)
        if not row.label and not row.name and not row.others:
            if row.time == 0 or self._repeats_sum(row, 2):
                return TOTAL
            return DOUBTFUL if place > self.last else TASK
        if place > self.last and (self.closed or self._repeats_sum(row, 2)):
            return DOUBTFUL
        if row.label.endswith((":", "：")) or (not row.label and self._repeats_sum(row, 2)):
            return DOUBTFUL
        if self.coded and row.label and place > self.last:
            self.findings.warn("read_as_task", row.cell, row=row.label[:60])
        return self._kept(row, place == self.last)

    def _check_total(self, place: int, row: RowSummary) -> None:
        """The sheet's own total is a check on what was read."""
        grand = place == self.last + 1 and any(
            meaning("rows", t) == "total" for t in self._texts(row)
        )
        sums = (self.sum, self.run)
        if grand and row.time and not any(math.isclose(row.time, s, rel_tol=0.01) for s in sums):
            self.findings.warn("total_differs", row.cell, total=row.time, sum=self.sum)

    def _kept(self, row: RowSummary, last: bool) -> str:
        if last and self.count > 2 and math.isclose(row.time or -1, self.sum):
            self.findings.warn("may_be_total", row.cell)
        return TASK

    def _without_time(self, place: int, row: RowSummary) -> str:
        if row.linked or (self.ours and (row.label or row.name)):
            return TASK
        if not row.label or any(map(_sums_up, self._texts(row))):
            return DOUBTFUL if row.name and not _sums_up(row.name) and place < self.last else NOTE
        if row.number in self._merged_rows or (not row.name and is_station_heading(row.label)):
            return NOTE
        if self.coded:
            if not is_code(row.label) or self._heads_its_steps(place):
                return DOUBTFUL if row.name and place < self.last else NOTE
            # A form may come with its rows numbered in advance.
            unused = place > self.last and self.layout.one("name") and not row.name
            # A letter among numbers heads a section.
            alike = self.shapes[_shape(row.label)] or not row.label.isalpha()
            return TASK if alike and not unused else DOUBTFUL
        table = self.layout.table
        unnumbered = table.having("counter") and len(table.view.rows[row.number]) == 1
        if re.search("[:：]", row.label) or self.closed or unnumbered:
            return DOUBTFUL if place < self.last else NOTE
        return TASK

    def _heads_its_steps(self, place: int) -> bool:
        """Row 3 above 3.1 and 3.2, with no time or with the sum of theirs."""
        row, times = self.rows[place], []
        for later in range(place + 1, len(self.rows)):
            step = self.rows[later]
            if not step.label.startswith(row.label + "."):
                break
            if "." not in step.label[len(row.label) + 1 :]:
                times.append(step.time or 0)
        return len(times) > 1 and (not row.timed or math.isclose(row.time or -1, sum(times)))

    @cached_property
    def _merged_rows(self) -> set[int]:
        """Rows with a heading that is merged over the time column."""
        time = self.layout.timed[0].index
        return {
            top for top, left, _, right in self.layout.table.view.merged if left < time <= right
        }


def is_station_heading(text: str) -> bool:
    """True for "Station 3" and "工位3", also with more words after them."""
    first = words(text[:80])[:2]
    return len(first) == 2 and first[0] in phrases("parts", "station") and first[1].isdigit()


def _sums_up(text: str) -> bool:
    """Whether the text is the label of a total, or of a figure such as the takt."""
    if not text or text.isdigit():
        return False
    label = split_unit(text[:80])[0]
    figure = meaning("settings", label) in ("stations", "cycle_time", "available_time", "demand")
    return figure or meaning("rows", label.removesuffix(" time")) in ("total", "summary")


def _shape(label: str) -> str:
    return re.sub("[A-Za-z]+", "a", re.sub("[0-9]+", "9", label))
