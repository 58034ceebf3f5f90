"""Precedence from all the places where it stands, added up."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from xl_alb.model.graph import loops
from xl_alb.problems import Cell
from xl_alb.reader.cells.ids import TaskIndex
from xl_alb.reader.cells.lists import ListReader
from xl_alb.reader.findings import Findings, fail
from xl_alb.reader.parts.link_tables import Link, PairTable, unheaded_pair_table
from xl_alb.reader.parts.matrix import Matrix, bare_matrix, find_matrix
from xl_alb.reader.parts.orders import order_headers
from xl_alb.reader.parts.tasks import Tasks
from xl_alb.reader.tables.id_columns import is_code
from xl_alb.reader.tables.view import View
from xl_alb.reader.vocabulary import meaning

MOST_PAIRS = 500_000
Source = PairTable | Matrix
Pairs = dict[tuple[str, str], Cell]


def find_sources(
    headed: dict[View, list[PairTable]], home: View, index: TaskIndex, findings: Findings
) -> list[Source]:
    """The pair tables and matrices of the tasks' own sheet, and of one other sheet."""
    found = {view: _on_sheet(view, tables, home, index) for view, tables in headed.items()}
    others = [view for view, sources in found.items() if sources and view is not home]
    # A sheet that shows itself only by its content never adds to one that says what it is.
    guessed = [view for view in others if _is_guess(view, found[view])]
    others = [view for view in others if view not in guessed] or others
    others = [view for view in others if not view.grid.hidden] or others
    if len(others) > 1:
        names = [f"“{view.grid.name}”" for view in others]
        cells = [found[view][0].cell for view in others]
        findings.error("two_link_sheets", *cells, sheets=names, first=others[0].grid.name)
        return []
    for view, sources in found.items():
        named = meaning("sheets", view.grid.name) == "precedence" and view is not home
        if named and not sources and len(view.rows) > 1 and not _is_spare(view):
            findings.error("links_unclear", view.entry(min(view.rows), 0).cell)
    for view in others:
        if view in guessed:
            first = found[view][0]
            kind = "matrix" if isinstance(first, Matrix) else "pairs"
            findings.warn(f"{kind}_by_content", first.cell)
    return [source for view in (home, *others) for source in found.get(view, ())]


def _on_sheet(view: View, tables: list[PairTable], home: View, index: TaskIndex) -> list[Source]:
    if not view.ours and (matrix := find_matrix(view, index) or bare_matrix(view, index)):
        return [matrix, *(table for table in tables if table.before != table.after)]
    named = view.ours or meaning("sheets", view.grid.name) == "precedence"
    # "From" and "To" also stand over shifts and routes, which name no tasks.
    kept = [table for table in tables if named or _names_tasks(table, index)]
    if kept and all(table.before != table.after for table in kept):
        return [*kept]
    unheaded = None if view.ours or view is home else unheaded_pair_table(view, index)
    return [unheaded] if unheaded and (not kept or unheaded.before != unheaded.after) else [*kept]


def _names_tasks(table: PairTable, index: TaskIndex) -> bool:
    trial = Findings()
    lists = ListReader(index, trial)
    entries = table.references()
    if table.before == table.after:
        return any(True for _ in table.links(index, trial))
    return 2 * sum(bool(lists.read(entry)) for entry in entries) >= len(entries)


def _is_guess(view: View, sources: list[Source]) -> bool:
    unheaded = sources[0].bare if isinstance(sources[0], Matrix) else sources[0].header is None
    return unheaded and meaning("sheets", view.grid.name) != "precedence"


def _is_spare(view: View) -> bool:
    return view.ours or view.grid.hidden or bool(order_headers(view))


def read_pairs(tasks: Tasks, sources: Sequence[Source], findings: Findings) -> Pairs:
    """Each distinct pair with the first cell that gives it. Loops are errors."""
    pairs: Pairs = {}
    for source in sources:
        if len(source.rows) > MOST_PAIRS:
            fail("too_many_pairs", source.cell, most=f"{MOST_PAIRS:,}")
    links = chain(
        _from_columns(tasks, findings), *(s.links(tasks.index, findings) for s in sources)
    )
    for count, (before, after, cell) in enumerate(links):
        if count >= MOST_PAIRS:
            fail("too_many_pairs", cell, most=f"{MOST_PAIRS:,}")
        if before == after:
            findings.error("own_predecessor", cell, task=before)
        else:
            pairs.setdefault((before, after), cell)
    for source in sources:
        kind = "used_matrix" if isinstance(source, Matrix) else "used_pairs"
        findings.note(kind, cell=str(source.cell))
    for loop in loops(tasks.index.ids, list(pairs)):
        cells = [pairs[loop[place - 1], task] for place, task in enumerate(loop)]
        findings.error("loop", *sorted(cells), loop=" → ".join([*loop, loop[0]]))
    tasks.cells |= {("precedence", pair): cell for pair, cell in pairs.items()}
    return pairs


def _from_columns(tasks: Tasks, findings: Findings) -> Iterator[Link]:
    """Row by row, so that the pairs keep their order when they are written back."""
    columns = tasks.layout.linking
    entries = [tasks.shared_entries(column) for column in columns]
    readers = [ListReader(tasks.index, findings, own) for own in entries]
    backward = [column in tasks.layout.all("predecessors") for column in columns]
    # "Pred 1" and "Pred 2" are one list. Columns with other headers should say the same.
    stems = [re.sub(r"[\W\d]", "", column.header.text) for column in columns]
    said: dict[str, set[tuple[str, str]]] = {stem: set() for stem in stems}
    owners = dict(zip(tasks.rows, tasks.ids, strict=True))
    continued = {row: owners[top] for row, top in tasks.layout.continued.items() if top in owners}
    for column, own in zip(columns, entries, strict=True):
        own.extend(tasks.layout.table.entries(column, continued))
    for place, task in enumerate([*tasks.ids, *continued.values()]):
        for own, reader, is_backward, stem in zip(entries, readers, backward, stems, strict=True):
            cell = own[place].cell
            for other in reader.read(own[place], task):
                pair = (other, task) if is_backward else (task, other)
                said[stem].add(pair)
                yield *pair, cell
    if len({frozenset(pairs) for stem, pairs in said.items() if stem}) > 1:
        labels = [column.label for column in columns]
        findings.warn("links_added", *(column.cell for column in columns), columns=labels)
    elif columns and _run_backwards(tasks, said[stems[0]]):
        findings.warn("links_backwards", columns[0].cell, column=columns[0].label)


def _run_backwards(tasks: Tasks, pairs: set[tuple[str, str]]) -> bool:
    """Headers such as "Following" are used both ways round, but a list seldom starts at the end."""
    ends = [(len(task), task) for task in (tasks.ids[0], tasks.ids[-1])]
    sorted_down = is_code(tasks.ids[0]) and ends[0] > ends[1]
    if len(pairs) < 3 or sorted_down or tasks.layout.table.view.ours:
        return False
    position = tasks.index.position
    return all(position[before] > position[after] for before, after in pairs)
