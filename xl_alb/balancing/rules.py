"""A line's constraints, one per cell that the planner filled in."""

from typing import NamedTuple

from xl_alb.model.ids import TaskId
from xl_alb.model.line import Line

WINDOWS = ("fixed_station", "earliest_station", "latest_station")
GROUPS = ("together", "apart")


class Rule(NamedTuple):
    """`kind` is a field of `Line`, and `value` a station number or a label."""

    kind: str
    task: TaskId
    value: int | str


def rules_of(line: Line) -> list[Rule]:
    windows = [Rule(kind, *entry) for kind in WINDOWS for entry in getattr(line, kind).items()]
    return windows + [
        Rule(kind, task, label)
        for kind in GROUPS
        for label, tasks in getattr(line, kind).items()
        for task in tasks
    ]
