"""Telling a task's row from a total, a note, or a row that is in doubt."""

import math
import re
from collections import Counter
from functools import cached_property

from xl_alb.reader.findings import Findings
from xl_alb.reader.tables.id_columns import is_code
from xl_alb.reader.tables.layout import Layout
from xl_alb.reader.tables.summaries import (
    RowSummary,
    footer_start,
    is_station_heading,
    speaks_of_figure,
    summing_rows,
    sums_up,
)
from xl_alb.reader.vocabulary import meaning, mentions

TASK, TOTAL, NOTE, DOUBTFUL, UNUSED = "task", "total", "note", "doubtful", "unused"
# So many rows at the end with nothing but an id were numbered in advance, not forgotten.
SPARE_ROWS = 3


class RowJudge:
    """Goes down the rows in order, keeping the sums that a total row would repeat."""

    def __init__(self, layout: Layout, rows: list[RowSummary], findings: Findings) -> None:
        self.layout, self.rows, self.findings = layout, rows, findings
        self.ours = layout.table.view.ours
        self.labelled = bool(layout.one("id") or layout.one("name"))
        labels = [row.label for row in rows if row.timed and row.label]
        self.coded = 2 * sum(map(is_code, labels)) > len(labels)
        self.shapes = Counter(_shape(label) for label in labels if is_code(label))
        self.footer = len(rows) if self.ours else footer_start(rows, self.coded)
        above = rows[: self.footer]
        named = self.labelled and not (self.ours or self.coded or layout.linking)
        self.summing = summing_rows(above) if named else set()
        regular = (n for n, row in enumerate(above) if row.timed and self._is_regular(row))
        self.last = max(regular, default=len(rows))
        self.sum = self.run = 0.0
        self.count = self.run_count = 0
        self.closed = False

    def kind(self, place: int) -> str:
        row = self.rows[place]
        gap = place > 0 and row.number > self.rows[place - 1].number + 1
        self.closed |= gap and place > self.last
        if row.number in self.summing:
            kind = TOTAL if is_station_heading(row.label) else DOUBTFUL
        elif place >= self.footer:
            kind = self._in_footer(place, row)
        else:
            kind = self._with_time(place, row) if row.timed else self._without_time(place, row)
        if kind == TASK:
            self.sum, self.count = self.sum + (row.time or 0), self.count + 1
            self.run, self.run_count = self.run + (row.time or 0), self.run_count + 1
        else:
            self.run, self.run_count = 0.0, 0
            self.closed |= kind == TOTAL and place > self.last
        return kind

    def _in_footer(self, place: int, row: RowSummary) -> str:
        if not row.timed:
            return UNUSED if self.coded and row.label.isdigit() else NOTE
        self._check_total(place, row)
        spare = not row.texts and (row.time == 0 or self._repeats_sum(row, 2))
        figure = self._has_figures and any(map(speaks_of_figure, row.texts))
        return TOTAL if spare or figure or is_station_heading(row.label) else DOUBTFUL

    @cached_property
    def _has_figures(self) -> bool:
        """Whether the footer has a label that no task would have, or follows one."""
        return any(sums_up(text) for row in self.rows[self.footer - 1 :] for text in row.texts)

    def _is_regular(self, row: RowSummary) -> bool:
        if self.coded:
            return is_code(row.label)
        return (bool(row.label) or not self.labelled) and not any(map(sums_up, row.texts))

    def _repeats_sum(self, row: RowSummary, least: int) -> bool:
        sums = ((self.sum, self.count), (self.run, self.run_count))
        return any(n >= least and math.isclose(row.time or -1, s, rel_tol=1e-3) for s, n in sums)

    def _with_time(self, place: int, row: RowSummary) -> str:
        if row.linked and (row.label or not sums_up(row.name)):
            return TASK
        if self.ours and row.label and not sums_up(row.label):
            return TASK
        if self.ours and row.label:
            return TOTAL if self._repeats_sum(row, 2) and not row.name else TASK
        if self.coded and is_code(row.label):
            if self._repeats_sum(row, 2) and sums_up(row.name):
                return TOTAL
            return DOUBTFUL if self._heads_its_steps(place) else TASK
        texts = row.texts
        if any(map(sums_up, texts)):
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
        grand = place == self.last + 1 and any(meaning("rows", t) == "total" for t in row.texts)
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
        if not row.label or any(map(sums_up, row.texts)):
            return DOUBTFUL if row.name and not sums_up(row.name) and place < self.last else NOTE
        if row.number in self._merged_rows or (not row.name and is_station_heading(row.label)):
            return NOTE
        if self.coded:
            if not is_code(row.label) or self._heads_its_steps(place):
                return DOUBTFUL if row.name and place < self.last else NOTE
            # A form may come with its rows numbered in advance.
            form = self.layout.one("name") or len(self.rows) - self.last > SPARE_ROWS
            if place > self.last and form and not row.name:
                return UNUSED
            # A letter among numbers heads a section.
            alike = self.shapes[_shape(row.label)] or not row.label.isalpha()
            return TASK if alike else DOUBTFUL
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


def _shape(label: str) -> str:
    return re.sub("[A-Za-z]+", "a", re.sub("[0-9]+", "9", label))
