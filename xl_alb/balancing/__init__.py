"""From a line and its settings to a checked plan."""

import time

from xl_alb.balancing.encoding import encode
from xl_alb.balancing.supervision import supervised
from xl_alb.messages import message
from xl_alb.model.line import Line
from xl_alb.model.plan import Plan, Run
from xl_alb.model.question import pose, review
from xl_alb.model.settings import Settings
from xl_alb.solver.clock import Clock
from xl_alb.solver.decoding import filled, order_of
from xl_alb.solver.genetic import Evolution, Parameters
from xl_alb.solver.operators import Rate
from xl_alb.watch import Watch


def warm_up(watch: Watch | None = None) -> None:
    balance(Line({"a": 1}), Settings(stations=1, time_limit=1000))


def balance(line: Line, settings: Settings, watch: Watch | None = None, threads: int = 2) -> Plan:
    started = time.perf_counter()
    warnings = review(line, settings)
    settings = pose(line, settings)
    encoded = encode(line, settings)
    instance, ga = encoded.instance, settings.ga
    ceiling = encoded.takt or instance.total
    first = filled(instance, order_of(instance.earliest), ceiling)
    assert first is not None
    stations = settings.stations or int(first.max()) + 1
    parameters = Parameters(
        ga.population,
        ga.generations,
        ga.elite,
        Rate(ga.crossover, ga.crossover_min, ga.crossover_max),
        Rate(ga.mutation, ga.mutation_min, ga.mutation_max),
    )
    evolution = Evolution(instance, encoded.goal, stations, ceiling, parameters, settings.seed)
    clock = Clock.lasting(settings.time_limit)
    with clock.alarm() as stop:
        supervised(
            lambda: evolution.breed(ga.generations, stop),
            clock,
            watch or Watch(),
            lambda: message("model.stations", count=stations),
        )
    best = first if evolution.best is None else evolution.best
    bound = encoded.scale.time(max(int(instance.time.max()), -(-instance.total // stations)))
    if not settings.stations:
        bound = max(1, -(-instance.total // max(ceiling, 1)))
    run = Run(settings, warnings, tuple(evolution.convergence), time.perf_counter() - started)
    return Plan(line, encoded.allocation(best, stations), bound, _run=run)
