"""The independent check that every plan passes. It shares no code with the solver."""

import operator
from collections import Counter
from collections.abc import Iterator, Mapping

from xl_alb.model.allocation import Allocation, station_loads, station_numbers, station_operators
from xl_alb.model.ids import TaskId
from xl_alb.model.line import Line
from xl_alb.problems import Problem, problem

# Room for the rounding of very fine decimals, as a share of the line's total time.
TOLERANCE = 1e-10


def violations(
    line: Line,
    stations: Allocation,
    *,
    takt: float | None = None,
    parallel: bool = False,
    max_moves: int | None = None,
) -> list[Problem]:
    """Everything that the allocation breaks."""
    if wrong_tasks := list(_each_task_once(line, stations)):
        return wrong_tasks
    station_of = station_numbers(stations)
    found = [*_precedence(line, stations), *_windows(line, station_of), *_groups(line, station_of)]
    if takt is not None:
        found += _overloads(line, stations, takt, parallel)
    moved = sum(station_of[task] != now for task, now in line.current_station.items())
    if max_moves is not None and moved > max_moves:
        found.append(problem("model.broken_moves", moved=moved, most=max_moves))
    return found


def _each_task_once(line: Line, stations: Allocation) -> Iterator[Problem]:
    placed = Counter(task for tasks in stations for task in tasks)
    yield from (problem("model.unknown_task", task=t) for t in placed if t not in line.times)
    for task in line.times:
        if placed[task] != 1:
            yield problem("model.broken_placement", task=task, times=placed[task])


def _precedence(line: Line, stations: Allocation) -> Iterator[Problem]:
    place = {t: (k, i) for k, tasks in enumerate(stations, 1) for i, t in enumerate(tasks)}
    for before, after in line.precedence:
        if place[before] > place[after]:
            yield problem(
                "model.broken_precedence",
                before=before,
                after=after,
                before_station=place[before][0],
                after_station=place[after][0],
            )


def _windows(line: Line, station_of: Mapping[TaskId, int]) -> Iterator[Problem]:
    for key, windows, breaks in (
        ("model.broken_fixed", line.fixed_station, operator.ne),
        ("model.broken_earliest", line.earliest_station, operator.lt),
        ("model.broken_latest", line.latest_station, operator.gt),
    ):
        for task, wanted in windows.items():
            if breaks(station_of[task], wanted):
                yield problem(key, task=task, station=station_of[task], wanted=wanted)


def _groups(line: Line, station_of: Mapping[TaskId, int]) -> Iterator[Problem]:
    for label, tasks in line.together.items():
        if len({station_of[task] for task in tasks}) > 1:
            yield problem("model.broken_together", label=label, tasks=tasks)
    for label, tasks in line.apart.items():
        for station, count in Counter(station_of[task] for task in tasks).items():
            if count > 1:
                sharing = [task for task in tasks if station_of[task] == station]
                yield problem("model.broken_apart", label=label, tasks=sharing, station=station)


def _overloads(line: Line, stations: Allocation, takt: float, parallel: bool) -> Iterator[Problem]:
    operators = station_operators(line, stations, takt) if parallel else [1] * len(stations)
    room = TOLERANCE * line.total_time
    for index, load in enumerate(station_loads(line.times, stations)):
        capacity = float(takt * operators[index])
        if load > capacity + room:
            yield problem("model.broken_takt", station=index + 1, load=load, capacity=capacity)
