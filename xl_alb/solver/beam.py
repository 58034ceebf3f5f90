"""One pass of the beam search: station by station, keeping the most promising partial plans.

Each station is filled from the front or from the back of what is left. A pass that cuts nothing
off is exhaustive, so its failure is a proof (Blum 2011; Sewell and Jacobson 2012).
"""

from typing import NamedTuple

import numpy as np

from xl_alb.solver.bits import has, words_for
from xl_alb.solver.brief import Brief, Opening
from xl_alb.solver.candidates import OUT, Candidates, gather, new_candidates
from xl_alb.solver.frontier import CUT, WIDTH, Frontier, States, drain, new_frontier, new_states
from xl_alb.solver.kernel import Ints, clear, ints, kernel, step
from xl_alb.solver.loads import FINISH_PARENT, Parent, Walk, fill_station, new_walk
from xl_alb.solver.sides import Side

FORWARD, BACKWARD, BOTH_WAYS = range(3)
WAYS = (BOTH_WAYS, FORWARD, BACKWARD)
BYTES_PER_PASS = 300_000_000
STEPS_PER_STATE = 600
SAMPLED_STATES = 8


class Outcome(NamedTuple):
    """`work` counts steps: a measure of effort that is the same on every machine."""

    assignment: Ints | None
    exhaustive: bool
    work: int


class Trail(NamedTuple):
    """The states of all levels. Level i starts at row `start[i]`, and fills `station[i]`."""

    states: States
    start: Ints
    station: Ints
    assignment: Ints


def widest(size: int, operators: int) -> int:
    """The width beyond which memory, not the width, limits a pass."""
    return max(1, _rows(size) // (3 + min(operators, size) // 3))


def search(brief: Brief, sides: tuple[Side, Side], way: int, width: int, stop: Ints) -> Outcome:
    size, levels = brief.instance.size, brief.operators + 1
    words, kept = words_for(size) + 1, min(width, widest(size, brief.operators))
    rows = min(kept * levels, _rows(size) - 2 * kept) + levels
    trail = Trail(new_states(rows, words), ints(levels + 1), ints(levels), ints(size))
    frontier = new_frontier(kept, words)
    found = new_candidates(size, len(brief.capacity))
    walk = new_walk(size, brief.instance.label_count, words, stop)
    work = _search(brief, *sides, way, width, trail, frontier, found, walk)
    assignment = trail.assignment if walk.finish[FINISH_PARENT] >= 0 else None
    return Outcome(assignment, not frontier.status[CUT] and not stop[0], work)


def _rows(size: int) -> int:
    return BYTES_PER_PASS // (8 * (words_for(size) + 5))


@kernel
def _search(
    brief: Brief,
    front: Side,
    back: Side,
    way: int,
    width: int,
    trail: Trail,
    frontier: Frontier,
    found: Candidates,
    walk: Walk,
) -> int:
    _plant_root(brief, trail)
    first, last, work = 0, brief.operators - 1, 0
    per_state = STEPS_PER_STATE + 4 * len(trail.assignment)
    for level in range(brief.operators):
        start, end = trail.start[level], trail.start[level + 1]
        if start == end or walk.stop[0] or (walk.finish[FINISH_PARENT] >= 0 and not brief.even):
            break
        # A level may take three times its share of the rows that are left.
        levels_left = brief.operators - level
        spare_rows = len(trail.states.score) - end - levels_left
        room = 1 + min(spare_rows, 3 * spare_rows // levels_left)
        frontier.status[WIDTH] = min(len(frontier.heap), room)
        forward = way != BACKWARD
        if way == BOTH_WAYS and first < last:
            ahead, behind = 0.0, 0.0
            for row in range(start, end, max(8, (end - start) // SAMPLED_STATES)):
                for probe_front in (True, False):
                    side, station = (front, first) if probe_front else (back, last)
                    place = (station, first, last)
                    loads, steps = _expand(
                        brief,
                        side,
                        place,
                        trail.states,
                        row,
                        found,
                        walk,
                        frontier,
                        per_state,
                        True,
                    )
                    effort = loads + steps / per_state
                    effort *= 1000 if steps > per_state else 1
                    ahead += effort * probe_front
                    behind += effort * (not probe_front)
                    work += steps
            forward = ahead <= behind
        side, station = (front, first) if forward else (back, last)
        trail.station[level] = station
        budget = width * per_state
        for row in range(start, end):
            if walk.stop[0] or (walk.finish[FINISH_PARENT] >= 0 and not brief.even):
                break
            # While the pass can still be a proof, one state may use up half of what is left.
            sharing = end - row if frontier.status[CUT] else min(2, end - row)
            patience = max(budget // sharing, per_state // 2)
            place = (station, first, last)
            _, steps = _expand(
                brief, side, place, trail.states, row, found, walk, frontier, patience, False
            )
            budget, work = budget - steps, work + steps
        trail.start[level + 2] = end + drain(frontier, trail.states, end)
        first, last = first + forward, last - (not forward)
    if walk.finish[FINISH_PARENT] >= 0:
        _trace_back(trail, int(walk.finish[FINISH_PARENT]))
    return work


@step
def _plant_root(brief: Brief, trail: Trail) -> None:
    states = trail.states
    clear(states.key[0])
    states.key[0, -1] = brief.operators
    states.parent[0], states.moves[0], states.squares[0], states.score[0] = -1, 0, 0.0, 0.0
    for home in brief.instance.homes.items:
        states.moves[0] += brief.counts_moves and home >= brief.operators
    trail.start[1] = 1


@step
def _expand(
    brief: Brief,
    side: Side,
    place: tuple[int, int, int],
    states: States,
    row: int,
    found: Candidates,
    walk: Walk,
    frontier: Frontier,
    patience: int,
    only_count: bool,
) -> tuple[int, int]:
    """Fill one state's next station, for each number of operators that it could have."""
    key = states.key[row]
    parent = Parent(row, key, states.moves[row], states.squares[row], states.score[row])
    operators = np.int64(key[-1] & np.uint64(0xFFFFFFFF))
    loads = steps = 0
    for copies in brief.copies:
        if copies > operators:
            break
        opening = Opening(place[0], place[1], place[2], copies, operators - copies)
        rest = gather(brief, side, opening, key, found)
        steps += len(side.order) // 8 + 1
        if rest.candidates != OUT:
            more_loads, more_steps = fill_station(
                brief, side, opening, parent, rest, found, walk, frontier, patience, only_count
            )
            loads, steps = loads + more_loads, steps + more_steps
    return loads, steps


@step
def _trace_back(trail: Trail, row: int) -> None:
    """A task's station is the one filled by the last state on the way that lacks it."""
    level = 0
    while trail.start[level + 1] <= row:
        level += 1
    for task in range(len(trail.assignment)):
        trail.assignment[task] = -1
    while row >= 0:
        for task in range(len(trail.assignment)):
            if trail.assignment[task] < 0 and not has(trail.states.key[row], task):
                trail.assignment[task] = trail.station[level]
        row, level = trail.states.parent[row], level - 1
