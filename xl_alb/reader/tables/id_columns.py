"""Which columns hold the ids, the names and the links, by their headers and their content."""

import re
from itertools import islice, permutations

from xl_alb.model.graph import working_order
from xl_alb.reader.cells.durations import looks_like_time
from xl_alb.reader.cells.entry import Entry, value_text
from xl_alb.reader.cells.ids import TaskIndex
from xl_alb.reader.cells.lists import ListReader
from xl_alb.reader.findings import Findings, Trial
from xl_alb.reader.tables.headers import ID_ROLES, LINK_ROLES
from xl_alb.reader.tables.layout import Layout, refuse_two
from xl_alb.reader.tables.table import Column, Table
from xl_alb.reader.tables.time_columns import counts

SAMPLE = 200
MOST_CANDIDATES = 4
MOST_UNKNOWN_COLUMNS = 30
MOSTLY = 0.8
_CODE = re.compile(r"[A-Za-z]{1,2}|[A-Za-z_#./&-]{0,8}[0-9][A-Za-z0-9_#./&-]{0,20}")


def is_code(text: str) -> bool:
    """True for ids such as 7, B or PK-010/A, and False for words."""
    return _CODE.fullmatch(text) is not None


def assign_ids(layout: Layout, references: list[Entry], findings: Findings) -> None:
    """`references` are cells elsewhere in the workbook that name tasks."""
    table = layout.table
    if "id" not in layout.roles:
        for column in layout.linking:
            references = [*references, *_sample(table, column)]
        layout.roles["id"] = _id_column(layout, references, findings)
    if "name" not in layout.roles:
        names = layout.free("name") or layout.free("task")
        layout.roles["name"] = names[:1] or _unheaded_names(layout)


def assign_unheaded_links(layout: Layout, findings: Findings) -> None:
    """A column whose values name other rows' ids holds predecessors, whatever its header."""
    table, ids = layout.table, layout.one("id")
    if ids is None or table.view.ours:
        return
    index = _index(table, ids)
    for role in ("predecessors", "successors"):
        layout.roles[role] += _spilled(layout, layout.all(role), index)
    if layout.linking:
        _without_counts(layout, ids, index, findings)
        return
    candidates = layout.free(None, "before", "after", "relation")[:MOST_UNKNOWN_COLUMNS]
    found = {c: ahead for c in candidates if (ahead := _links(table, ids, c, index)) is not None}
    backward = [column for column, ahead in found.items() if ahead < 1]
    if len(backward) > 1 and not _is_spill(backward):
        refuse_two("predecessors", backward, findings)
    elif found and not backward:
        column = next(iter(found))
        findings.error("two_directions", column.cell, column=column.label, letters=column.letters)
    elif backward:
        findings.warn("links_by_content", backward[0].cell, column=backward[0].label)
    layout.roles["predecessors"] = backward or list(found)[:1]
    layout.roles["predecessors"] += _spilled(layout, backward, index)


def _without_counts(layout: Layout, ids: Column, index: TaskIndex, findings: Findings) -> None:
    """Beside the predecessors, a column of "Followers" may only say how many there are."""
    table = layout.table
    for role, opposite in permutations(LINK_ROLES):
        for column in layout.all(role) if layout.all(opposite) else ():
            texts = [value_text(value) for value in table.values(column)]
            counted = "0" in texts and all(map(str.isdigit, texts))
            if counted and len(layout.all(role)) == 1 and _links(table, ids, column, index) is None:
                findings.warn("links_are_counts", column.cell, column=column.label)
                layout.roles[role] = []


def _id_column(layout: Layout, references: list[Entry], findings: Findings) -> list[Column]:
    table = layout.table
    headed = [column for role in ID_ROLES for column in layout.free(role)][:MOST_CANDIDATES]
    if table.view.ours:
        return table.having("id", "task")[:1] or headed[:1]
    candidates = headed
    if not any(column.role in ("id", "task") for column in headed):
        candidates = [*headed, *_unheaded_ids(layout, bool(headed))]
    if len(candidates) < 2:
        return [c for c in candidates if references or _could_identify(layout, c)]
    scores = {column: _score(layout, column, references) for column in candidates}
    best = [column for column in candidates if scores[column] == max(scores.values())]
    if references and best[0].role in ("task", "name") and not scores[best[0]][2]:
        # Links may go by name, and the names are looked up too.
        best = [c for c in headed if scores[c][1] and scores[c][2]][:1] or best
    rivals = [column for column in best if column.role == best[0].role]
    if references and len({tuple(table.values(column)) for column in rivals}) > 1:
        refuse_two("id", rivals, findings)
    if not references and not _could_identify(layout, best[0]):
        return []
    return best[:1]


def _score(layout: Layout, column: Column, references: list[Entry]) -> tuple[int, bool, bool]:
    """The column that the links name is the id. With no links, it is one of distinct codes."""
    table = layout.table
    index = _index(table, column)
    named = sum(bool(_listed(entry, index)) for entry in references[:SAMPLE])
    if not references:
        named = _is_linked_to(layout, column)
    texts = [value_text(entry.value) for entry in _sample(table, column)]
    codes = sum(map(is_code, texts)) >= len(texts) / 2
    usable = _meant_as_ids(table, column) or _distinct(table, column)
    # A heading merged over several tasks leaves its column half empty.
    full = table.filled[column.index] >= MOSTLY * max(
        table.filled[c.index] for c in layout.timed or [column]
    )
    return named, usable and full, codes


def _could_identify(layout: Layout, column: Column) -> bool:
    """Names that repeat, such as "Tighten bolts", are no ids unless links need them to be."""
    table = layout.table
    if _meant_as_ids(table, column) or _distinct(table, column):
        return True
    return column.role == "task" and _is_linked_to(layout, column)


def _meant_as_ids(table: Table, column: Column) -> bool:
    """Codes, of which a few may repeat by mistake. Steps counted afresh in each group are not."""
    texts = [value_text(entry.value) for entry in _sample(table, column)]
    codes = sum(map(is_code, texts)) >= len(texts) / 2
    grouped = len(texts) - len(set(texts)) > max(1, len(texts) / 3)
    return column.role == "id" or (column.role == "task" and codes and not grouped)


def _is_linked_to(layout: Layout, column: Column) -> bool:
    others = [c for c in layout.free(None)[:MOST_UNKNOWN_COLUMNS] if c != column]
    index = _index(layout.table, column) if others else TaskIndex(())
    return any(_links(layout.table, column, other, index) is not None for other in others)


def _unheaded_ids(layout: Layout, headed: bool) -> list[Column]:
    """Distinct values: in the first column, or text. Beside known names, only if they help."""
    table = layout.table
    columns = layout.free(None)[:MOST_UNKNOWN_COLUMNS]
    if headed and not layout.linking:
        columns = [
            c for c in columns if c == table.columns[0] and c.header.text and counts(table, c)
        ]
    fullest = max(table.filled[column.index] for column in layout.timed or table.columns)
    found = []
    for column in columns:
        values = table.values(column)
        full = len(values) >= MOSTLY * fullest - 2
        numbers = sum(map(looks_like_time, values)) > len(values) / 2
        first = column == table.columns[0]
        if full and len(set(values)) >= MOSTLY * len(values) and (first or not numbers):
            found.append(column)
    return found[:MOST_CANDIDATES]


def _unheaded_names(layout: Layout) -> list[Column]:
    ids = layout.one("id")
    for column in layout.free(None) if ids and not layout.table.view.ours else ():
        texts = [value_text(entry.value) for entry in _sample(layout.table, column)]
        wordy = sum(bool(re.search(r"[^\W\d_]{3}|[\u3400-\u9fff]", text)) for text in texts)
        beside = ids is not None and column.index == ids.index + 1
        if beside and wordy >= MOSTLY * len(texts) and _distinct(layout.table, column):
            return [column]
    return []


def _links(table: Table, ids: Column, column: Column, index: TaskIndex) -> float | None:
    """The share of the column's links that point to later rows; None if it holds no links."""
    rows = [row for row in table.body if ids.index in table.view.rows[row]][: 5 * SAMPLE]
    owners = [value_text(entry.value) for entry in table.entries(ids, rows)]
    entries = table.entries(column, rows)
    lists = [[] if e.empty or e.value in (0, "0") else _listed(e, index) for e in entries]
    filled = [tasks for tasks in lists if tasks != []]
    # In any precedence graph some task comes first.
    if not filled or len(filled) == len(lists) or filled.count(None) > (1 - MOSTLY) * len(filled):
        return None
    pairs = [(t, owner) for owner, tasks in zip(owners, lists, strict=True) for t in tasks or ()]
    several = any(len(tasks or ()) > 1 for tasks in filled)
    if not several and all(task.isdigit() for task, _ in pairs):
        # Counts and station numbers also name tasks, but links are varied and never loop.
        varied = len({task for task, _ in pairs}) > len(pairs) / 2 and 3 * len(filled) >= len(lists)
        if not varied or len(working_order(index.ids, pairs)) < len(index.ids):
            return None
    return sum(index.position[task] > index.position[owner] for task, owner in pairs) / len(pairs)


def _spilled(layout: Layout, columns: list[Column], index: TaskIndex) -> list[Column]:
    """Columns with no header of their own that carry on a list, one id to a cell."""
    spilled: list[Column] = []
    for column in layout.free(None) if columns else ():
        follows = _is_spill([(spilled or columns)[-1], column])
        sample = _sample(layout.table, column) if follows else []
        if sample and sum(_listed(e, index) is not None for e in sample) > len(sample) / 2:
            spilled.append(column)
    return spilled


def _is_spill(columns: list[Column]) -> bool:
    """Neighbours under one header, or under numbered ones such as P1 and P2."""
    first, *stems = (column.header.text.rstrip("0123456789 ") for column in columns)
    adjacent = columns[-1].index - columns[0].index == len(columns) - 1
    return adjacent and all(
        not column.header.text or stem == first != ""
        for column, stem in zip(columns[1:], stems, strict=True)
    )


def _listed(entry: Entry, index: TaskIndex) -> list[str] | None:
    trial = Trial()
    tasks = ListReader(index, trial).read(entry)
    return None if trial.errors else tasks


def _index(table: Table, column: Column) -> TaskIndex:
    return TaskIndex(map(value_text, table.values(column)))


def _distinct(table: Table, column: Column) -> bool:
    """Among the rows that hold more than a label."""
    rows = (table.view.rows[row] for row in table.body)
    values = [row[column.index] for row in rows if column.index in row and len(row) > 1]
    return len(set(values)) == len(values)


def _sample(table: Table, column: Column) -> list[Entry]:
    entries = (table.view.entry(row, column.index) for row in table.body)
    return list(islice((entry for entry in entries if not entry.empty), SAMPLE))
