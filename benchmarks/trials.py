"""One timed, independently checked run of xl-alb on a case."""

import time
from typing import Any, NamedTuple

from cases import Case

import xl_alb


class Trial(NamedTuple):
    value: int
    proven: bool
    seconds: float
    bound: float = 0


def run_ours(case: Case, seconds: float, **options: Any) -> Trial:
    """The time covers building the line, solving, and the plan's own check."""
    started = time.perf_counter()
    line = xl_alb.Line(case.times, case.pairs)
    plan = xl_alb.solve(
        line, stations=case.stations, cycle_time=case.cycle_time, time_limit=seconds, **options
    )
    elapsed = time.perf_counter() - started
    value = case.value_of(plan.stations)
    if plan.lower_bound > min(value, case.best_known or value):
        raise AssertionError(f"{case.name}: the bound {plan.lower_bound} is above a known plan")
    return Trial(value, plan.proven, elapsed, plan.lower_bound)


def print_table(title: str, header: list[str], rows: list[list[Any]]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
