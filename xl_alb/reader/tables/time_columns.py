"""Which columns hold the times: a standard time, observations, or a time per product."""

import math
from itertools import islice

from xl_alb.model.line import SECONDS_PER_UNIT
from xl_alb.reader.cells.durations import looks_like_time
from xl_alb.reader.cells.entry import value_text
from xl_alb.reader.cells.times import read_times
from xl_alb.reader.findings import Findings
from xl_alb.reader.grid import Value
from xl_alb.reader.tables.headers import TIME_ROLES, split_unit
from xl_alb.reader.tables.layout import Layout, refuse_two
from xl_alb.reader.tables.table import Column, Table
from xl_alb.reader.vocabulary import meaning, mentions, words

SAMPLE = 200
# The seconds by which minutes, rounded to two decimals, can be off.
ROUNDED_MINUTES = 0.31
FACTORS = ("rating", "allowance")
# What a time under each header has yet to be multiplied by.
_LACKS = {"standard": (), "normal": ("allowance",)}


def assign_headed_times(layout: Layout, findings: Findings) -> None:
    table = layout.table
    chosen = "standard" in layout.roles
    _assign_products(layout)
    if "observation" not in layout.roles:
        layout.roles["observation"] = [] if chosen else _observations(layout, findings)
    if not chosen:
        layout.roles["standard"] = _time_column(layout, findings)
    time = layout.one("standard")
    if time and not table.view.ours and not layout.all("observation"):
        layout.factors = _LACKS.get(time.role or "", FACTORS)
        if layout.all(*layout.factors) and time.role not in ("observed", "normal"):
            findings.warn("factors_applied", time.cell, column=time.label)


def assign_unheaded_time(layout: Layout, findings: Findings) -> None:
    """With no known header, the time is the one column of numbers that is left."""
    table = layout.table
    if layout.timed:
        return
    if headed := table.having(*TIME_ROLES):
        layout.roles["standard"] = headed[:1]
        return
    candidates = [c for c in layout.free(None) if _numeric(table, c) and not counts(table, c)]
    candidates = candidates or [c for c in layout.free(None) if _numeric(table, c)]
    if len(candidates) > 1:
        refuse_two("standard", candidates, findings)
    elif candidates:
        findings.warn("time_by_content", candidates[0].cell, column=candidates[0].label)
    else:
        labels = [column.label for column in table.columns[:30]]
        findings.error("no_time_column", table.columns[0].cell, sheet=table.name, columns=labels)
    layout.roles["standard"] = candidates[:1]


def _assign_products(layout: Layout) -> None:
    """A row labelled "Demand share" marks each product's column with a number."""
    table = layout.table
    products = layout.free("product")
    if table.view.ours:
        layout.share_row = table.header_rows.start - 1
        shares = table.view.rows.get(layout.share_row, {})
        marked = [c for c in table.columns if _is_share(shares.get(c.index))]
        products = sorted({*products, *marked}, key=lambda column: column.index)
    for row in () if table.view.ours else _share_rows(table):
        free = layout.free(None, "product", "observation", *TIME_ROLES)
        marked = [c for c in free if _is_share(table.view.value(row, c.index))]
        if len(marked) > 1:
            layout.share_row = row
            products = sorted({*products, *marked}, key=lambda column: column.index)
            break
    layout.roles["product"] = [] if "standard" in layout.roles else products


def _is_share(value: Value) -> bool:
    return looks_like_time(value.rstrip("%％ ") if isinstance(value, str) else value)


def _share_rows(table: Table) -> list[int]:
    rows = list(table.view.rows)
    edge = [row for row in rows if row < table.header_rows.stop + 2][-10:] + rows[-10:]
    return [
        row
        for row in edge
        if row not in table.header_rows
        for value in table.view.rows[row].values()
        if isinstance(value, str)
        and (meaning("rows", value) == "share" or meaning("settings", value) == "demand")
    ]


def _observations(layout: Layout, findings: Findings) -> list[Column]:
    table = layout.table
    columns = [c for c in layout.free("observation") if table.view.ours or _numeric(table, c)]
    # A lone "Observations" beside a time says how many were made.
    if len(columns) == 1 and layout.free(*TIME_ROLES) and not columns[0].header.text[-1].isdigit():
        return []
    numbered = [column for column in layout.free(None) if column.header.text.isdigit()]
    counting = [column.header.text for column in numbered] == _numbers_to(len(numbered))
    timed = layout.free("standard", "time", "cycle")
    if not columns and not timed and counting and len(numbered) > 1:
        columns = numbered
    unnamed = [c for c in columns if not _says_observation(c)]
    if len(unnamed) > 1 and not timed:
        findings.warn("read_as_observations", unnamed[0].cell, count=len(columns))
    return columns


def _says_observation(column: Column) -> bool:
    label = [word for word in words(column.header.text) if not word.isdigit()]
    return any(meaning("columns", "".join(label[:length])) == "observation" for length in (1, 2))


def _time_column(layout: Layout, findings: Findings) -> list[Column]:
    table = layout.table
    if table.view.ours:
        return layout.free("standard", "time")[:1]
    columns = _time_candidates(layout)
    tiers = ([c for c in columns if c.role in tier] for tier in _preferences(layout, columns))
    best = next(filter(None, tiers), [])
    if not best:
        return [] if layout.timed else layout.free("takt")[:1]
    others = [column for column in columns if column not in best]
    rivals = [*best, *(c for c in others if _is_total(c) and best[0].role != "standard")]
    if not _same_times(table, rivals):
        refuse_two("standard", rivals, findings)
    for column in () if layout.all("observation", *FACTORS) else others:
        if column.role == "other_time" and not mentions(column.header.text, "parts", "spread"):
            findings.warn("time_not_used", column.cell, column=column.label, used=best[0].label)
    return best[:1]


def _time_candidates(layout: Layout) -> list[Column]:
    table = layout.table
    columns = [column for column in layout.free(*TIME_ROLES) if column.role != "takt"]
    columns = [column for column in columns if _numeric(table, column)] or columns
    fullest = max((table.filled[column.index] for column in columns), default=0)
    return [column for column in columns if not _per_station(table, column, fullest)] or columns


def _preferences(layout: Layout, columns: list[Column]) -> list[tuple[str, ...]]:
    """Kinds of header, best first. Those in one tuple are equally good, and so rivals."""
    if layout.all("observation"):
        # Beside observations a plain "Time" may be their mean, which still lacks the factors.
        return [("standard",)] if layout.all(*FACTORS) else [("standard",), ("time",)]
    if layout.all("product"):
        return []
    if layout.all(*FACTORS):
        return [("standard",), ("time", "cycle"), ("normal",), ("observed",), ("other_time",)]
    if any(column.role == "standard" for column in columns):
        # Cycle, normal and standard time are the steps of one calculation.
        derived = any(column.role == "normal" for column in columns)
        return [("standard",) if derived else ("standard", "time", "cycle")]
    return [("time", "cycle", "normal", "observed"), ("other_time",)]


def _is_total(column: Column) -> bool:
    return meaning("rows", split_unit(column.header.text)[0].removesuffix(" time")) == "total"


def _per_station(table: Table, column: Column, fullest: int) -> bool:
    """A takt repeated on every row, or a station's time on its first row, is no task's time."""
    values = table.values(column)
    constant = len(set(values)) == 1 and len(values) > 2
    loose = column.role in ("cycle", "other_time")
    return loose and (constant or len(values) < 0.6 * fullest)


def _same_times(table: Table, columns: list[Column]) -> bool:
    """Whether the columns agree, if only after converting their units."""
    if len(columns) < 2:
        return True
    units = all(column.header.unit for column in columns)
    seconds = []
    for column in columns:
        times = read_times(table.entries(column, table.body), Findings(), column.header.unit)
        scale = SECONDS_PER_UNIT[times.unit or "s"] if units else 1
        seconds.append([(value or 0) * scale for value in times.values])
    converted = units and len({column.header.unit for column in columns}) > 1
    return all(
        math.isclose(first, other, abs_tol=ROUNDED_MINUTES if converted else 0)
        for first, *others in zip(*seconds, strict=True)
        for other in others
    )


def _numeric(table: Table, column: Column) -> bool:
    entries = (table.view.entry(row, column.index) for row in table.body)
    values = [entry.value for entry in islice((e for e in entries if not e.empty), SAMPLE)]
    return 2 * sum(map(looks_like_time, values)) > len(values)


def counts(table: Table, column: Column) -> bool:
    """Whether the column's numbers are 1, 2, 3 and so on."""
    texts = [value_text(value) for value in table.values(column) if looks_like_time(value)]
    return bool(texts) and texts == _numbers_to(len(texts))


def _numbers_to(last: int) -> list[str]:
    return [str(number) for number in range(1, last + 1)]
