"""Which rows of the table are tasks, as against totals, section headings and notes."""

from xl_alb.reader.cells.durations import looks_like_time
from xl_alb.reader.cells.entry import Entry, value_text
from xl_alb.reader.cells.times import read_times
from xl_alb.reader.findings import Findings
from xl_alb.reader.tables.layout import Layout
from xl_alb.reader.tables.row_kinds import DOUBTFUL, NOTE, TASK, TOTAL, RowJudge, RowSummary


def task_rows(layout: Layout, findings: Findings) -> list[int]:
    """Rows that are left out are reported; those that look at all like tasks, with a warning."""
    rows = _summaries(layout)
    judge = RowJudge(layout, rows, findings)
    kinds: dict[str, list[RowSummary]] = {TASK: [], TOTAL: [], NOTE: [], DOUBTFUL: []}
    for place, row in enumerate(rows):
        kinds[judge.kind(place)].append(row)
    for row in kinds[DOUBTFUL][:10]:
        label = Entry(row.label or row.name or " ".join(row.others), layout.table.view.grid, 0, 0)
        findings.warn("row_left_out" if label.value else "time_left_out", row.cell, row=label.shown)
    findings.warn_of_all("more_left_out", [row.cell for row in kinds[DOUBTFUL][10:]])
    if kinds[TASK]:
        ends = kinds[TASK][0].cell.address, kinds[TASK][-1].cell.address
        findings.note("used_rows", count=len(kinds[TASK]), first=ends[0], last=ends[1])
    if skipped := sorted(row.cell for row in (*kinds[TOTAL], *kinds[NOTE])):
        findings.note("rows_skipped", count=len(skipped), cells=[c.address for c in skipped[:20]])
    return [row.number for row in kinds[TASK]]


def _summaries(layout: Layout) -> list[RowSummary]:
    table, view = layout.table, layout.table.view
    label, name = layout.one("id") or layout.one("name"), layout.one("name")
    timed = [column.index for column in layout.timed]
    used = {column.index for column in layout.all(*layout.roles)}
    used -= {column.index for column in layout.all("order")}
    inside = {column.index for column in table.columns if column.index <= max(used)}
    numbers = [n for n in table.body if n != layout.share_row and used & view.rows[n].keys()]
    first = table.entries(layout.timed[0], numbers)
    times = read_times(first, Findings(), layout.timed[0].header.unit).values
    rows = []
    for number, time in zip(numbers, times, strict=True):
        values = view.rows[number]
        anchor = next(c.index for c in (label, name, *layout.all(*layout.roles)) if c)
        others = (v for c, v in values.items() if c in inside and c not in timed)
        rows.append(
            RowSummary(
                number,
                value_text(values.get(label.index)) if label else "",
                value_text(values.get(name.index)) if name else "",
                tuple(value for value in others if isinstance(value, str)),
                any(looks_like_time(values.get(column)) for column in timed),
                time,
                any(not view.entry(number, column.index).empty for column in layout.linking),
                view.entry(number, anchor).cell,
            )
        )
    return rows
