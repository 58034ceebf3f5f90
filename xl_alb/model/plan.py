"""A balanced line, with what is proven about it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from xl_alb.model import allocation
from xl_alb.model.check import violations
from xl_alb.model.ids import TaskId
from xl_alb.model.line import Line
from xl_alb.model.metrics import Metrics, measure
from xl_alb.model.settings import Settings
from xl_alb.problems import Problem

if TYPE_CHECKING:
    import pandas as pd


class Move(NamedTuple):
    task: TaskId
    from_station: int
    to_station: int


class WhatIf(NamedTuple):
    """The shortest cycle time found for a station count.

    Without a plan, `cycle_time` and `balance_rate` are None and `proven` says that none exists.
    """

    stations: int
    cycle_time: float | None
    proven: bool
    balance_rate: float | None


@dataclass(frozen=True)
class Run:
    """How a plan came about.

    `settings` are those in force, with `stations` set unless the question was how many.
    `convergence` holds the genetic algorithm's best and mean objective per generation, and is
    empty where it did not run. `ended` is "done", "time_limit" or "interrupted".
    """

    settings: Settings = field(default_factory=Settings)
    warnings: tuple[Problem, ...] = ()
    convergence: tuple[tuple[float, float], ...] = ()
    seconds: float = 0.0
    ended: str = "done"

    @property
    def counts_stations(self) -> bool:
        """True when the question was the fewest stations for a takt."""
        return self.settings.stations is None


@dataclass(frozen=True, repr=False)
class Plan:
    """Task ids per station, in working order. No plan exists that has not passed the check.

    `lower_bound` is on the cycle time when the station count was given, and on the station count
    (operators, with parallel stations) when the cycle time was.
    """

    line: Line
    stations: list[list[TaskId]]
    lower_bound: float
    objective_proven: bool = False
    what_if: tuple[WhatIf, ...] = ()
    _run: Run = field(default_factory=Run, compare=False)

    def __post_init__(self) -> None:
        settings = self._run.settings
        broken = violations(
            self.line,
            self.stations,
            takt=settings.takt,
            parallel=settings.parallel,
            max_moves=settings.max_moves,
        )
        if broken:
            raise AssertionError(f"The plan failed its check: {broken[0].text()}")

    def __repr__(self) -> str:
        proof = "proven" if self.proven else f"lower bound {self.lower_bound:g}"
        return f"<Plan: {len(self.stations)} stations, cycle time {self.cycle_time:g}, {proof}>"

    @cached_property
    def loads(self) -> list[float]:
        return allocation.station_loads(self.line.times, self.stations)

    @cached_property
    def operators(self) -> list[int]:
        """Parallel copies of each station: all 1 unless parallel stations were asked for."""
        settings = self._run.settings
        if settings.parallel and settings.takt:
            return allocation.station_operators(self.line, self.stations, settings.takt)
        return [1] * len(self.stations)

    @property
    def weights(self) -> tuple[float, ...]:
        return self._run.settings.goal_weights

    @cached_property
    def metrics(self) -> Metrics:
        scale = allocation.seconds_per_unit(self.line)
        return measure(self.loads, self.weights, scale, self.operators)

    @property
    def cycle_time(self) -> float:
        """The largest station load, per operator."""
        return self.metrics.cycle_time

    @property
    def proven(self) -> bool:
        reached = sum(self.operators) if self._run.counts_stations else self.cycle_time
        return reached <= self.lower_bound

    @cached_property
    def moves(self) -> list[Move]:
        """The tasks that leave their current station."""
        new = allocation.station_numbers(self.stations)
        current = self.line.current_station
        return [Move(task, old, new[task]) for task, old in current.items() if old != new[task]]

    @cached_property
    def product_loads(self) -> dict[str, list[float]]:
        return {
            product: allocation.station_loads(times, self.stations)
            for product, times in self.line.product_times.items()
        }

    @property
    def warnings(self) -> list[str]:
        return [warning.text(self._run.settings.lang) for warning in self._run.warnings]

    def to_frame(self) -> "pd.DataFrame":
        """A row per task, in working order."""
        import pandas as pd

        line = self.line
        frame = pd.DataFrame(
            [
                (task, line.names.get(task, ""), number, position, line.times[task])
                for number, tasks in enumerate(self.stations, 1)
                for position, task in enumerate(tasks, 1)
            ],
            columns=["task", "name", "station", "position", "time"],
        )
        if line.current_station:
            frame["current_station"] = frame["task"].map(line.current_station).astype("Int64")
        return frame
