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

LINES_IN_A_ROW = 12
# Names are shown beside the ids while all of them together stay this short.
ROOM_FOR_NAMES = 900
# The chart takes what the table leaves of the page, within these bounds.
CHART_HEIGHTS = (168, 225)
TABLE_TOP = 44
ZOOMS, MOST_ON_A_PAGE = (1, 1.1, 1.2, 1.3), 1000
TILE_COLUMNS, TILE_GAP = 3, 5
# A tile's width times the type size that fills it.
TILE_ROOM = 340
TILE = Style(size=10, colour=styles.GREY, fill=styles.PALE_BLUE, align="center")
FIGURE = TILE.but(size=20, bold=True, colour=styles.NAVY)


def add_allocation(book: Workbook, facts: Facts) -> None:
    sheet = Sheet(book, facts, "results.allocation", widths_of(_columns(facts, LANDSCAPE_WIDTH)))
    add_verdict(sheet)
    if count := len(facts.plan._run.warnings):
        note = message("results.see_warnings", count=count, sheet=message("results.run"))
        sheet.put(1, 2, note, Style(size=8, colour=styles.GREY, align="right"), sheet.span - 1)
    # A wider sheet, printed a little smaller, may bring the whole plan onto one page.
    for zoom in (*ZOOMS, 1) if len(facts.order) <= MOST_ON_A_PAGE else (1,):
        columns = _columns(facts, LANDSCAPE_WIDTH * zoom)
        sheet.resize(widths_of(columns))
        rows = list(_rows(facts, columns, facts.new))
        spare = sheet.room_left() - _height(sheet, columns, rows)
        if spare >= CHART_HEIGHTS[0]:
            break
    _glance(
        sheet, columns, spare if CHART_HEIGHTS[0] <= spare <= CHART_HEIGHTS[1] else CHART_HEIGHTS[1]
    )
    _table(sheet, columns, rows)
    if facts.today:
        rows = list(_rows(facts, columns, facts.today))
        sheet.heading(message("results.today_heading"), _height(sheet, columns, rows))
        _table(sheet, columns, rows)
    sheet.finish()


def add_verdict(sheet: Sheet) -> None:
    plan = sheet.facts.plan
    sheet.say(verdict.result_sentence(plan), LEAD)
    ink = styles.GREEN if plan.proven else styles.GREY
    sheet.say(verdict.proof_sentence(plan), styles.PLAIN.but(colour=ink))


def _columns(facts: Facts, width: float) -> list[Column]:
    figures = [time_column(facts, "results.load", bold=True)]
    if facts.shared:
        figures.append(Column(message("results.operators"), 11, MIDDLE))
        figures.append(time_column(facts, "results.share"))
    figures += [time_column(facts, "results.idle"), Column("", 13, MIDDLE)]
    rest = round(width) - 10 - sum(column.width for column in figures)
    of_tasks = sum(len(label) + 2 for label in _labels(facts).values())
    of_times = sum(len(number_text(time)) + 2 for time in facts.line.times.values())
    for_tasks = round(rest * min(0.75, max(0.35, of_tasks / (of_tasks + of_times))))
    return [
        Column(message("results.station"), 10, LABEL),
        Column(message("results.tasks_in_order"), for_tasks),
        Column(facts.in_unit("results.task_times"), rest - for_tasks, TEXT.but(colour=styles.GREY)),
        *figures,
    ]


def _glance(sheet: Sheet, columns: Sequence[Column], height: float) -> None:
    """The load chart, with the three main figures beside it."""
    top, first = sheet.row, sheet.span - TILE_COLUMNS + 1
    for label, figure in _tiles(sheet.facts):
        sheet.gap(TILE_GAP)
        large = FIGURE.but(size=min(FIGURE.size, TILE_ROOM // printed_width(figure, sheet.lang)))
        for value, style, share in ((label, TILE, 0.32), (figure, large, 0.6), (None, TILE, 0.08)):
            sheet.put(sheet.row, first, value, style, TILE_COLUMNS)
            sheet.gap(share * (height / 3 - TILE_GAP))
    width = sum(column.width for column in columns[: first - 1]) * POINTS_PER_UNIT
    if chart := load_chart(sheet, width - 50):
        sheet.place(chart, range(top, sheet.row), range(1, first))
    else:
        note = message("results.too_many_bars", most=MOST_BARS)
        sheet.put(top + 2, 1, note, styles.NOTE, first - 1)
    sheet.gap()


def _tiles(facts: Facts) -> Iterator[tuple[Message, str]]:
    plan, line = facts.plan, facts.line
    yield message("results.cycle_time"), verdict.duration(line, plan.cycle_time).text(facts.lang)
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


def _height(sheet: Sheet, columns: Sequence[Column], rows: Sequence[list[Any]]) -> float:
    looks = looks_of(columns)
    return TABLE_TOP + sum(sheet.height_of(row, looks) for row in rows)


def _table(sheet: Sheet, columns: Sequence[Column], rows: Sequence[list[Any]]) -> None:
    plain, marked = looks_of(columns), looks_of(columns, fill=styles.PALE_RED)
    marked[-1] = marked[-1].but(bold=True, colour=styles.RED)
    sheet.header(columns)
    for row in rows:
        if sheet.keep_together(sheet.height_of(row, plain)):
            sheet.header(columns)
        sheet.add(row, marked if row[-1] else plain)


def _rows(facts: Facts, columns: Sequence[Column], staffed: Staffed) -> Iterator[list[Any]]:
    labels = _labels(facts)
    for index, tasks in enumerate(staffed.stations):
        figures: list[Any] = [staffed.loads[index]]
        if facts.shared:
            figures += [staffed.operators[index], staffed.shares[index]]
        figures += [
            staffed.idle_times[index],
            message("results.bottleneck") if staffed.is_bottleneck(index) else None,
        ]
        for lists in _lists(facts, labels, tasks, columns):
            yield [facts.station(index + 1), *lists, *figures]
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
