"""From a line and its settings to a checked plan."""

import time
from collections.abc import Iterator

from xl_alb.balancing import by_ga, by_search
from xl_alb.balancing.compiling import warm_up
from xl_alb.balancing.conflicts import why_no_plan
from xl_alb.balancing.encoding import encode
from xl_alb.balancing.job import Answer, Job
from xl_alb.balancing.supervision import supervised
from xl_alb.balancing.what_if import what_if_table
from xl_alb.model.allocation import Allocation, station_loads
from xl_alb.model.line import Line
from xl_alb.model.plan import Plan, Run, WhatIf
from xl_alb.model.question import pose, review
from xl_alb.model.settings import Settings
from xl_alb.problems import Problem, problem
from xl_alb.solver.clock import Clock
from xl_alb.watch import Watch

__all__ = ["balance", "warm_up"]

MAIN_SHARE_WITH_WHAT_IF = 0.5


def balance(line: Line, settings: Settings, watch: Watch | None = None, threads: int = 2) -> Plan:
    """The plan is the same for any number of threads. Compiling does not count as time used."""
    watch = watch or Watch()
    warnings = review(line, settings)
    settings = pose(line, settings)
    warm_up(watch)
    started = time.perf_counter()
    job = Job(encode(line, settings), settings, threads)
    # Reviewing the line and checking the plan take about as long as encoding it did.
    clock = Clock.lasting(settings.time_limit - 2 * (time.perf_counter() - started))
    answer, what_if = supervised(lambda: _search(job, clock), clock, watch, lambda: job.state)
    assert answer.best is not None
    stations = job.encoded.allocation(answer.best.assignment, settings.stations or 0)
    ended = "interrupted" if clock.interrupted else "time_limit" if clock.cut_short else "done"
    warnings += tuple(_search_warnings(job, answer, ended))
    run = Run(settings, warnings, answer.convergence, time.perf_counter() - started, ended)
    return Plan(
        line, stations, _bound(job, answer, stations), answer.objective_proven, what_if, run
    )


def _search(job: Job, clock: Clock) -> tuple[Answer, tuple[WhatIf, ...]]:
    settings = job.settings
    method = by_ga if settings.method == "ga" else by_search
    share = clock.share(MAIN_SHARE_WITH_WHAT_IF) if settings.what_if else clock
    if settings.stations:
        answer = method.for_stations(job, settings.stations, share)
    else:
        answer = method.for_takt(job, share)
    if answer.best is None or answer.best.cycle_time > job.ceiling:
        raise why_no_plan(job, answer, clock)
    return answer, what_if_table(job, answer.best, clock) if settings.what_if else ()


def _bound(job: Job, answer: Answer, stations: Allocation) -> float:
    if not job.settings.stations:
        return answer.bound
    if answer.best is not None and answer.best.cycle_time <= answer.bound:
        # The same sum as the plan's own, so that float noise cannot hide a proof.
        return max(station_loads(job.encoded.line.times, stations))
    return job.encoded.scale.time(answer.bound)


def _search_warnings(job: Job, answer: Answer, ended: str) -> Iterator[Problem]:
    if job.encoded.scale.rounded:
        yield problem("solver.rounded", tick=job.shown(1))
    nothing_lost = answer.objective_proven and not job.settings.what_if
    if ended != "done" and not nothing_lost:
        yield problem(f"solver.ended_{ended}", seconds=job.settings.time_limit)
