"""Which rows of the table are tasks, as against totals, section headings and notes."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache

from xl_alb.reader.cells.durations import looks_like_time
from xl_alb.reader.cells.entry import Entry, value_text
from xl_alb.reader.cells.times import read_times
from xl_alb.reader.findings import Findings
from xl_alb.reader.grid import Value
from xl_alb.reader.tables.id_columns import is_code
from xl_alb.reader.tables.layout import Layout
from xl_alb.reader.tables.row_kinds import DOUBTFUL, NOTE, TASK, TOTAL, UNUSED, RowJudge
from xl_alb.reader.tables.summaries import RowSummary, sums_up
from xl_alb.reader.vocabulary import words


def task_rows(layout: Layout, findings: Findings) -> list[int]:
    """Rows that are left out are reported; those that look at all like tasks, with a warning."""
    _join_continued_rows(layout, findings)
    rows = _without_false_links(_summaries(layout), layout)
    judge = RowJudge(layout, rows, findings)
    kinds: dict[str, list[RowSummary]] = defaultdict(list)
    for place, row in enumerate(rows):
        kinds[judge.kind(place)].append(row)
    for row in kinds[DOUBTFUL][:10]:
        label = Entry(row.label or row.name or " ".join(row.others), layout.table.view.grid, 0, 0)
        findings.warn("row_left_out" if label.value else "time_left_out", row.cell, row=label.shown)
    findings.warn_of_all("more_left_out", [row.cell for row in kinds[DOUBTFUL][10:]])
    findings.warn_of_all("rows_unused", [row.cell for row in kinds[UNUSED]])
    if len(kinds[TOTAL]) == 1 and not judge.coded and not layout.linking:
        below = [row.cell for row in kinds[TASK] if row.number > kinds[TOTAL][0].number]
        findings.warn_of_all("below_total", below)
    if kinds[TASK]:
        ends = kinds[TASK][0].cell.address, kinds[TASK][-1].cell.address
        findings.note("used_rows", count=len(kinds[TASK]), first=ends[0], last=ends[1])
    if skipped := sorted(row.cell for row in (*kinds[TOTAL], *kinds[NOTE])):
        findings.note("rows_skipped", count=len(skipped), cells=[c.address for c in skipped[:20]])
    return [row.number for row in kinds[TASK]]


def _join_continued_rows(layout: Layout, findings: Findings) -> None:
    """A task may take a row for each link, with its other cells repeated or left blank."""
    view, links = layout.table.view, [column.index for column in layout.linking]
    if view.ours or not links or not layout.one("id"):
        return
    others = [column.index for column in layout.all(*layout.roles) if column.index not in links]
    first, cells = None, []
    seen: list[list[Value]] = []
    for row in layout.table.body:
        own, linked = ([view.value(row, n) for n in columns] for columns in (others, links))
        adds = any(linked) and linked not in seen and row - len(seen) == first
        if first is not None and adds and (own == cells or own.count(None) == len(own)):
            layout.continued[row] = first
            seen.append(linked)
        else:
            has_link = any(not view.entry(row, column).empty for column in links)
            first, cells, seen = row if has_link else None, own, [linked]
    findings.warn_of_all("rows_joined", [view.entry(n, links[0]).cell for n in layout.continued])


def _without_false_links(rows: list[RowSummary], layout: Layout) -> list[RowSummary]:
    """A total's unit or a signature may stand in the column of links."""
    labels = cache(lambda: {word for row in rows for word in words(row.label)[:1]})
    for place, row in enumerate(rows):
        worded = row.linked and not is_code(row.label)
        if worded and (sums_up(row.label) or (not row.timed and re.search("[:：]", row.label))):
            cells = (layout.table.view.value(row.number, c.index) for c in layout.linking)
            named = any(labels().intersection(words(value_text(value))) for value in cells)
            rows[place] = replace(row, linked=named)
    return rows


def _summaries(layout: Layout) -> list[RowSummary]:
    table, view = layout.table, layout.table.view
    label, name = layout.one("id") or layout.one("name"), layout.one("name")
    timed = [column.index for column in layout.timed]
    used = {column.index for column in layout.all(*layout.roles)}
    used -= {column.index for column in layout.all("order")}
    inside = {column.index for column in table.columns if column.index <= max(used)}
    apart = {layout.share_row, *layout.continued}
    numbers = [n for n in table.body if n not in apart and used & view.rows[n].keys()]
    first = table.entries(layout.timed[0], numbers)
    times = read_times(first, Findings(), layout.timed[0].header.unit).values
    anchor = next(c.index for c in (label, name, *layout.all(*layout.roles)) if c)
    linking, rows = layout.linking, []
    for number, time in zip(numbers, times, strict=True):
        values = view.rows[number]
        others = (v for c, v in values.items() if c in inside and c not in timed)
        rows.append(
            RowSummary(
                number,
                value_text(values.get(label.index)) if label else "",
                value_text(values.get(name.index)) if name else "",
                tuple(value for value in others if isinstance(value, str)),
                any(looks_like_time(values.get(column)) for column in timed),
                time,
                any(not view.entry(number, column.index).empty for column in linking),
                view.entry(number, anchor).cell,
            )
        )
    return rows
