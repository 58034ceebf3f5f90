"""A plan's result and its proof in plain sentences, the same on every sheet and screen."""

import math
from collections.abc import Iterator

from xl_alb.messages import Message, message
from xl_alb.model import allocation
from xl_alb.model.check import TOLERANCE
from xl_alb.model.line import Line
from xl_alb.model.metrics import Metrics, measure
from xl_alb.model.plan import Plan


def duration(line: Line, time: float) -> Message:
    """A time with the line's unit: "717 s"."""
    if line.unit is None:
        return message("model.bare_time", time=float(time))
    return message("model.time", time=float(time), unit=message(f"model.unit_{line.unit}"))


def metrics_before(plan: Plan) -> Metrics | None:
    """The current allocation's metrics, if every task has a current station."""
    current = allocation.current_allocation(plan.line)
    if current is None:
        return None
    loads = allocation.station_loads(plan.line.times, current)
    return measure(loads, plan.weights, allocation.seconds_per_unit(plan.line))


def gap(plan: Plan) -> float:
    """How far the plan may be above the best possible, as a fraction of the lower bound."""
    if plan.proven:
        return 0.0
    reached = sum(plan.operators) if plan._run.counts_stations else plan.cycle_time
    return reached / plan.lower_bound - 1


def gap_text(fraction: float) -> str:
    """A percentage, rounded up so that "at most" stays true."""
    return f"{max(1, math.ceil(round(fraction * 1000, 6))) / 10:g}%"


def result_sentence(plan: Plan) -> Message:
    count, operators = len(plan.stations), sum(plan.operators)
    stations = message("model.stations", count=count)
    if operators > count:
        stations = message("model.with_operators", stations=stations, operators=operators)
    values = {
        "stations": stations,
        "time": duration(plan.line, plan.cycle_time),
        "rate": f"{plan.metrics.balance_rate:.1%}",
    }
    if (before := metrics_before(plan)) is None:
        return message("model.result", **values)
    return message(
        "model.result_against_current",
        **values,
        old_time=duration(plan.line, before.cycle_time),
        old_rate=f"{before.balance_rate:.1%}",
    )


def proof_sentence(plan: Plan) -> Message:
    settings = plan._run.settings
    scope: Message | str = ""
    if settings.max_moves is not None:
        scope = message("model.within_moves", count=settings.max_moves)
    percent = gap_text(gap(plan))
    if plan._run.counts_stations:
        return message(
            "model.proven_stations" if plan.proven else "model.gap_stations",
            things=message("model.operators_word" if settings.parallel else "model.stations_word"),
            takt=duration(plan.line, settings.takt or 0),
            bound=int(plan.lower_bound),
            gap=percent,
            scope=scope,
        )
    if plan.proven:
        key = "model.proven_cycle_time"
    else:
        key = "model.evenness_preferred" if plan.objective_proven else "model.gap_cycle_time"
    return message(
        key,
        stations=message("model.stations", count=len(plan.stations)),
        bound=duration(plan.line, plan.lower_bound),
        gap=percent,
        scope=scope,
    )


def is_overload(load: float, limit: float) -> bool:
    return load > limit * (1 + TOLERANCE)


def overload_sentences(plan: Plan) -> Iterator[Message]:
    """Where one product needs longer than the takt, or than the cycle time if there is no takt."""
    pace = plan._run.settings.takt or plan.cycle_time
    for product, loads in plan.product_loads.items():
        for station, (load, operators) in enumerate(zip(loads, plan.operators, strict=True), 1):
            if is_overload(load, pace * operators):
                yield message(
                    "model.product_overload",
                    product=product,
                    station=station,
                    load=duration(plan.line, load),
                    limit=duration(plan.line, pace * operators),
                )
