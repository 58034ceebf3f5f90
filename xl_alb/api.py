"""The public functions. Each imports its heavy libraries only when it is called."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING

from xl_alb.model.line import Line
from xl_alb.model.plan import Plan

if TYPE_CHECKING:
    import pandas as pd


def read(
    source: "str | PathLike[str] | pd.DataFrame",
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Line:
    """Read a line, and the settings that came with it, from a file or a table of tasks.

    Where several readings are possible, `sheet` and `columns` (such as {"time": "Duration"})
    choose one. Raises InputError, which lists every problem with its cell.
    """
    from xl_alb.reader import read_source

    return read_source(source, sheet=sheet, columns=columns)


def solve(
    line: Line,
    *,
    stations: int | None = None,
    cycle_time: float | None = None,
    weights: Sequence[float] | None = None,
    method: str | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    smooth: bool | None = None,
    ga: Mapping[str, float] | None = None,
    what_if: tuple[int, int] | None = None,
    max_moves: int | None = None,
    parallel: bool | None = None,
) -> Plan:
    """Balance a line: the shortest cycle time for `stations`, or the fewest for `cycle_time`.

    An argument left out takes its value from the line's workbook, or else its default: the
    paper's weights, method "auto", 10 seconds, seed 0 and smoothing on. Raises InputError where
    no plan can exist, and NoPlanFound where none was found in time.
    """
    from xl_alb.balancing import balance

    settings = line._settings.overridden(
        stations=stations,
        cycle_time=cycle_time,
        weights=weights,
        method=method,
        time_limit=time_limit,
        seed=seed,
        smooth=smooth,
        ga=ga,
        what_if=what_if,
        max_moves=max_moves,
        parallel=parallel,
    )
    return balance(line, settings)


def write(plan: Plan, path: "str | PathLike[str]", *, lang: str | None = None) -> None:
    """Write the result workbook, in `lang` ("en" or "zh") or else the language of the input."""
    from xl_alb.report.workbook import write_result

    write_result(plan, path, lang=lang)
