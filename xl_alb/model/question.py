"""From settings to one well-posed question, with the warnings that go with it."""

from collections.abc import Iterator
from dataclasses import replace

from xl_alb.messages import message
from xl_alb.model.ahp import consistency_warning
from xl_alb.model.allocation import copies_needed, current_allocation
from xl_alb.model.check import violations
from xl_alb.model.line import Line
from xl_alb.model.settings import MOST_STATIONS, Settings
from xl_alb.model.verdict import duration
from xl_alb.problems import Cell, InputError, Problem, problem

MOST_BREAKS_SHOWN = 5
# Population times tasks, which sets the memory that the genetic algorithm takes.
MOST_GENES = 20_000_000


def review(line: Line, settings: Settings) -> tuple[Problem, ...]:
    """All warnings about the inputs. Raises InputError for what would stop any search."""
    if errors := [*_clashes(line, settings), *_tasks_beyond_takt(line, settings)]:
        raise InputError(errors, settings.lang)
    warnings = [*line._origin.warnings, *_weight_warnings(line, settings), *_broken_today(line)]
    if settings.method == "ga" and not settings.smooth:
        warnings.append(
            problem("question.ga_always_smooths", setting_cell(line, settings, "smooth"))
        )
    return tuple(warnings)


def pose(line: Line, settings: Settings) -> Settings:
    """The settings with a station count or a takt, taken from today's line if need be."""
    if settings.stations or settings.takt:
        return settings
    if line.current_station:
        return replace(settings, stations=max(line.current_station.values()))
    missing = problem("question.none", _setting(line, "stations"))
    raise InputError(missing, settings.lang)


def takt_cells(line: Line, settings: Settings) -> list[Cell | None]:
    """The cells that hold the takt, unless a flag or an argument has replaced it."""
    names = ("cycle_time",) if settings.cycle_time else ("available_time", "demand")
    return [setting_cell(line, settings, name) for name in names]


def setting_cell(line: Line, settings: Settings, name: str) -> Cell | None:
    typed = getattr(line._settings, name)
    return _setting(line, name) if typed is not None and typed == getattr(settings, name) else None


def _setting(line: Line, name: str) -> Cell | None:
    return line._origin.cell("settings", name)


def _clashes(line: Line, settings: Settings) -> Iterator[Problem]:
    def at(key: str, *names: str) -> Problem:
        return problem(key, *(setting_cell(line, settings, name) for name in names))

    if settings.max_moves is not None and not line.current_station:
        yield at("question.moves_without_current", "max_moves")
    if settings.parallel and (settings.stations or not settings.takt):
        yield at("question.parallel_needs_takt", "parallel", "stations")
    if settings.parallel and settings.what_if:
        yield at("question.parallel_with_what_if", "parallel", "what_if")
    if settings.method == "ga" and settings.parallel:
        yield at("question.ga_with_parallel", "method", "parallel")
    if settings.method == "ga" and settings.max_moves is not None:
        yield at("question.ga_with_moves", "method", "max_moves")
    if settings.ga.population * len(line.times) > MOST_GENES:
        cell = line._origin.cell("settings", "population")
        yield problem("question.population_too_large", cell, most=MOST_GENES // len(line.times))


def _tasks_beyond_takt(line: Line, settings: Settings) -> Iterator[Problem]:
    if not settings.takt or max(line.times.values()) <= settings.takt:
        return
    for task, time in line.times.items():
        if copies_needed(time, settings.takt) > (MOST_STATIONS if settings.parallel else 1):
            yield problem(
                "question.far_beyond_takt" if settings.parallel else "question.beyond_takt",
                line._origin.cell("times", task),
                task=task,
                time=duration(line, time),
                takt=duration(line, settings.takt),
            )


def _weight_warnings(line: Line, settings: Settings) -> Iterator[Problem]:
    if settings.weights:
        return
    if settings.judgments is None:
        yield Problem(message("question.paper_weights", weights=settings.goal_weights))
        return
    places = {at: line._origin.cell("judgments", at) for at in ((0, 1), (0, 2), (1, 2))}
    cells = {at: cell for at, cell in places.items() if cell}
    if warning := consistency_warning(settings.judgments, cells):
        yield warning


def _broken_today(line: Line) -> Iterator[Problem]:
    current = current_allocation(line)
    if current is None and line.current_station:
        new = [task for task in line.times if task not in line.current_station]
        cell = line._origin.cell("current_station", new[0])
        yield problem("question.partly_current", cell, count=len(new), task=new[0])
    broken = violations(line, current) if current else []
    for item in broken[:MOST_BREAKS_SHOWN]:
        yield problem("question.broken_today", rule=item.message)
    if len(broken) > MOST_BREAKS_SHOWN:
        yield problem("question.more_broken_today", count=len(broken) - MOST_BREAKS_SHOWN)
