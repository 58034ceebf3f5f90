"""The sheet for the wall: the result, the loads, and each station's tasks (Tables 1 and 7)."""

from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import Workbook

from xl_alb.messages import Message, message, number_text, text
from xl_alb.model import verdict
from xl_alb.model.allocation import output_per_hour
from xl_alb.model.ids import TaskId
from xl_alb.report import styles
from xl_alb.report.fitting import POINTS_PER_UNIT, printed_width
from xl_alb.report.results.columns import looks_of, time_column
from xl_alb.report.results.facts import Facts, Staffed
from xl_alb.report.results.load_chart import MOST_BARS, load_chart
from xl_alb.report.results.sheet import (
    LABEL,
    LANDSCAPE_WIDTH,
    LEAD,
    MIDDLE,
    TEXT,
    Column,
    Sheet,
    widths_of,
)
from xl_alb.report.styles import Style

LINES_IN_A_ROW = 8
# Names are shown beside the ids while all of them together stay this short.
ROOM_FOR_NAMES = 900
TILE_COLUMNS = 3
TILE = Style(size=9, colour=styles.GREY, fill=styles.PALE_BLUE, align="left", indent=1)
FIGURE = TILE.but(size=20, bold=True, colour=styles.NAVY)


def add_allocation(book: Workbook, facts: Facts) -> None:
    columns = _columns(facts)
    sheet = Sheet(book, facts, "results.allocation", widths_of(columns))
    add_verdict(sheet)
    if count := len(facts.plan._run.warnings):
        note = message("results.see_warnings", count=count, sheet=message("results.run"))
        sheet.put(1, 2, note, Style(size=8, colour=styles.GREY, align="right"), sheet.span - 1)
    _glance(sheet, columns)
    sheet.gap()
    _table(sheet, columns, facts.new)
    if facts.today:
        sheet.heading(message("results.today_heading"), 40 + 30 * len(facts.today.stations))
        _table(sheet, columns, facts.today)
    sheet.finish()


def add_verdict(sheet: Sheet) -> None:
    plan = sheet.facts.plan
    sheet.say(verdict.result_sentence(plan), LEAD)
    ink = styles.GREEN if plan.proven else styles.GREY
    sheet.say(verdict.proof_sentence(plan), styles.PLAIN.but(colour=ink))


def _columns(facts: Facts) -> list[Column]:
    figures = [time_column(facts, "results.load", bold=True)]
    if facts.shared:
        figures.append(Column(message("results.operators"), 11, MIDDLE))
        figures.append(time_column(facts, "results.share"))
    figures += [time_column(facts, "results.idle"), Column("", 13, MIDDLE)]
    rest = LANDSCAPE_WIDTH - 10 - sum(column.width for column in figures)
    long_labels = facts.names or any(len(label) > 4 for label in facts.ids.values())
    for_tasks = round(rest * (0.68 if long_labels else 0.5))
    return [
        Column(message("results.station"), 10, LABEL),
        Column(message("results.tasks_in_order"), for_tasks),
        Column(facts.in_unit("results.task_times"), rest - for_tasks, TEXT.but(colour=styles.GREY)),
        *figures,
    ]


def _glance(sheet: Sheet, columns: Sequence[Column]) -> None:
    """The load chart, with the three main figures beside it."""
    sheet.gap(4)
    top, first = sheet.row, sheet.span - TILE_COLUMNS + 1
    for label, figure in _tiles(sheet.facts):
        sheet.put(sheet.row, first, label, TILE, TILE_COLUMNS)
        sheet.put(sheet.row + 1, first, figure, FIGURE, TILE_COLUMNS)
        sheet.set_height(sheet.row + 1, 34)
        sheet.row += 2
        sheet.gap(4)
    width = sum(column.width for column in columns[: first - 1]) * POINTS_PER_UNIT
    if chart := load_chart(sheet, width - 50):
        sheet.place(chart, range(top, sheet.row), range(1, first))
    else:
        note = message("results.too_many_bars", most=MOST_BARS)
        sheet.put(top + 1, 1, note, styles.NOTE, first - 1)


def _tiles(facts: Facts) -> Iterator[tuple[Message, Message | str]]:
    plan, line = facts.plan, facts.line
    yield message("model.goal_cycle_time"), verdict.duration(line, plan.cycle_time)
    yield message("results.balance_rate"), f"{plan.metrics.balance_rate:.1%}"
    output = output_per_hour(line, plan.cycle_time)
    if facts.shared:
        yield message("results.operators"), str(sum(plan.operators))
    elif output and not plan._run.counts_stations:
        yield (
            message("results.output"),
            number_text(float(f"{output:.3g}" if output < 100 else round(output))),
        )
    else:
        yield message("results.stations"), str(len(plan.stations))


def _table(sheet: Sheet, columns: Sequence[Column], staffed: Staffed) -> None:
    facts = sheet.facts
    plain, marked = looks_of(columns), looks_of(columns, fill=styles.PALE_RED)
    marked[-1] = marked[-1].but(bold=True, colour=styles.RED)
    labels = _labels(facts)
    sheet.header(columns)
    for index, tasks in enumerate(staffed.stations):
        bottleneck = staffed.idle_times[index] == 0 and staffed.loads[index] > 0
        figures: list[Any] = [staffed.loads[index]]
        if facts.shared:
            figures += [staffed.operators[index], staffed.shares[index]]
        figures += [
            staffed.idle_times[index],
            message("results.bottleneck") if bottleneck else None,
        ]
        for lists in _lists(facts, labels, tasks, columns):
            values = [facts.station(index + 1), *lists, *figures]
            if sheet.keep_together(sheet.height_of(values, plain)):
                sheet.header(columns)
            sheet.add(values, marked if bottleneck else plain)
            figures = [None] * len(figures)


def _labels(facts: Facts) -> dict[TaskId, str]:
    if sum(printed_width(name, facts.lang) for name in facts.names.values()) > ROOM_FOR_NAMES:
        return facts.ids
    return facts.ids | {task: f"{facts.ids[task]} {name}" for task, name in facts.names.items()}


def _lists(
    facts: Facts, labels: dict[TaskId, str], tasks: Sequence[TaskId], columns: Sequence[Column]
) -> Iterator[tuple[str, str]]:
    """A station's tasks and times as text, in pieces that each fit one row."""
    if not tasks:
        yield text("results.no_tasks", facts.lang), ""
        return
    comma = ", " if labels is facts.ids or not facts.names else "; "
    pieces: list[list[tuple[str, str]]] = [[]]
    lines = 0.0
    for task in tasks:
        entry = labels[task], number_text(facts.line.times[task])
        needed = max(
            (printed_width(entry[n], facts.lang) + 2) / columns[n + 1].width for n in (0, 1)
        )
        if pieces[-1] and lines + needed > LINES_IN_A_ROW:
            pieces.append([])
            lines = 0.0
        pieces[-1].append(entry)
        lines += needed
    for piece in pieces:
        yield comma.join(label for label, _ in piece), ", ".join(time for _, time in piece)
