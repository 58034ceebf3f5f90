"""The shortest cycle time for each of a range of station counts."""

from xl_alb.balancing import by_ga, by_search
from xl_alb.balancing.job import Answer, Job
from xl_alb.model.allocation import station_loads
from xl_alb.model.check import violations
from xl_alb.model.metrics import measure
from xl_alb.model.plan import WhatIf
from xl_alb.solver.clock import Clock
from xl_alb.solver.solution import Solution


def what_if_table(job: Job, main_plan: Solution, clock: Clock) -> tuple[WhatIf, ...]:
    """Each row gets an equal share of the time that earlier rows leave. The takt plays no part."""
    assert job.settings.what_if is not None
    low, high = job.settings.what_if
    rows, known = [], [main_plan]
    for stations in range(low, high + 1):
        share = clock.share(1 / (high + 1 - stations))
        if job.settings.method == "ga":
            answer = by_ga.for_stations(job, stations, share, ceiling=job.instance.total)
        else:
            descent = by_search.shorten(job, stations, share, known)
            answer = Answer(descent.best, descent.bound, descent.impossible)
        known = [main_plan, answer.best or main_plan]
        rows.append(_row(job, stations, answer))
    return tuple(rows)


def _row(job: Job, stations: int, answer: Answer) -> WhatIf:
    if answer.best is None:
        return WhatIf(stations, None, answer.impossible, None)
    line = job.encoded.line
    allocation = job.encoded.allocation(answer.best.assignment, stations)
    if broken := violations(line, allocation, max_moves=job.settings.max_moves):
        raise AssertionError(f"A what-if plan failed its check: {broken[0].text()}")
    metrics = measure(station_loads(line.times, allocation), job.settings.goal_weights)
    proven = answer.best.cycle_time <= answer.bound
    return WhatIf(stations, metrics.cycle_time, proven, metrics.balance_rate)
