"""Why there is no plan: the fewest cells that cannot all be met, or that time ran out."""

from dataclasses import replace

from xl_alb.balancing.encoding import encode
from xl_alb.balancing.job import Answer, Job
from xl_alb.balancing.rules import GROUPS, Rule, rules_of
from xl_alb.messages import Message, message
from xl_alb.model.question import setting_cell, takt_cells
from xl_alb.model.settings import Settings
from xl_alb.model.verdict import duration
from xl_alb.problems import Cell, InputError, NoPlanFound, PlanningError, Problem, problem
from xl_alb.solver.bounds import most_operators
from xl_alb.solver.clock import Clock
from xl_alb.solver.descent import Descent
from xl_alb.solver.searcher import Limits, Searcher

MOST_RULES_SHOWN = 30
TRIAL_WORK = 3_000_000


def why_no_plan(job: Job, answer: Answer, clock: Clock) -> PlanningError:
    settings = job.settings
    rules = rules_of(job.encoded.line)
    job.state = message("solver.explaining")
    if not (answer.impossible or _impossible(job, settings, rules, clock)):
        key = "solver.none_in_time"
        if settings.method == "ga" or clock.interrupted:
            key = "solver.none_when_stopped" if clock.interrupted else "solver.none_by_ga"
        return NoPlanFound(problem(key, seconds=settings.time_limit), settings.lang)
    rules = _fewest_rules(job, settings, rules, clock)
    for relaxed in _relaxations(settings):
        if _impossible(job, replace(settings, **relaxed), rules, clock):
            settings = replace(settings, **relaxed)
    if not rules and settings.max_moves is None and answer.best is not None:
        return InputError(_takt_out_of_reach(job, answer.best.cycle_time), settings.lang)
    return InputError(_conflict(job, settings, rules), settings.lang)


def _impossible(job: Job, settings: Settings, rules: list[Rule], clock: Clock) -> bool:
    """True only with proof."""
    if clock.is_up():
        return False
    encoded = encode(job.encoded.line, settings, rules)
    instance = encoded.instance
    cycle_time = instance.total if encoded.takt is None else encoded.takt
    operators = settings.stations or most_operators(instance)
    limits = Limits(cycle_time, operators, instance.max_moves)
    searcher = Searcher(instance, settings.seed)
    descent = Descent(searcher, "cycle_time", limits, clock, most_work=TRIAL_WORK)
    return descent.run([], cycle_time).impossible


def _fewest_rules(job: Job, settings: Settings, rules: list[Rule], clock: Clock) -> list[Rule]:
    """Drop ever smaller runs of rules for as long as the rest stay impossible."""
    size = len(rules)
    while size and not clock.is_up():
        start = 0
        while start < len(rules):
            rest = rules[:start] + rules[start + size :]
            if _impossible(job, settings, rest, clock):
                rules = rest
            else:
                start += size
        size = min(size // 2, len(rules))
    return rules


def _relaxations(settings: Settings) -> list[dict]:
    no_takt = {"cycle_time": None, "available_time": None, "demand": None, "parallel": False}
    return [no_takt] * bool(settings.takt) + [{"max_moves": None}, {"stations": None}]


def _takt_out_of_reach(job: Job, shortest: int) -> Problem:
    line, settings = job.encoded.line, job.settings
    return problem(
        "solver.takt_out_of_reach",
        setting_cell(line, settings, "stations"),
        *takt_cells(line, settings),
        stations=message("model.stations", count=settings.stations),
        takt=duration(line, settings.takt or 0),
        shortest=job.shown(shortest),
    )


def _conflict(job: Job, settings: Settings, rules: list[Rule]) -> Problem:
    line = job.encoded.line
    cells: list[Cell | None] = []
    demands: list[Message] = []
    for kind, task, value in rules[:MOST_RULES_SHOWN]:
        cells.append(line._origin.cell(kind, task))
        where = {"label" if kind in GROUPS else "station": value}
        demands.append(message(f"solver.rule_{kind}", task=task, **where))
    if len(rules) > MOST_RULES_SHOWN:
        demands.append(message("solver.rule_more", count=len(rules) - MOST_RULES_SHOWN))
    if settings.stations:
        cells.append(setting_cell(line, settings, "stations"))
        demands.append(message("model.stations", count=settings.stations))
    if settings.takt:
        cells += takt_cells(line, settings)
        demands.append(message("solver.rule_takt", takt=duration(line, settings.takt)))
    if settings.max_moves is not None:
        cells.append(setting_cell(line, settings, "max_moves"))
        demands.append(message("solver.rule_moves", count=settings.max_moves))
    key = "solver.conflict_with_precedence" if line.precedence else "solver.conflict"
    return problem(key, *cells, demands=demands)
