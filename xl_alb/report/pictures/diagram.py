"""The precedence diagram, coloured by station and drawn with Excel's own shapes."""

import math
from collections.abc import Iterator, Sequence

from openpyxl import Workbook

from xl_alb.messages import message, number_text, text
from xl_alb.model import graph
from xl_alb.model.ids import Pair, TaskId
from xl_alb.report import styles
from xl_alb.report.drawing.shapes import Arrow, Box, Figure, Point, Words
from xl_alb.report.fitting import (
    LINE_SPACING,
    POINTS_PER_UNIT,
    line_count,
    printed_width,
    shortened,
)
from xl_alb.report.pictures.colours import station_colour
from xl_alb.report.pictures.network import Kind, Node, assign_columns, lay_out_band
from xl_alb.report.results.facts import Facts
from xl_alb.report.results.sheet import LANDSCAPE_WIDTH, Sheet, left_out

MOST_TASKS = 500
MOST_ARROWS = 1500
ID_SIZE, DETAIL_SIZE = 8.5, 7
WIDEST_BOX = 92
ARROW_ROOM, ROW_GAP, TRACK_HEIGHT, STUB = 16, 5, 5, 9
WIDTH = LANDSCAPE_WIDTH * POINTS_PER_UNIT
TALLEST_BAND = 420
# Fewer tasks in a column make longer and lower bands.
COLUMN_LIMITS = (6, 3, 1)


def add_diagram(book: Workbook, facts: Facts) -> None:
    bands = _bands(facts) if len(facts.order) <= MOST_TASKS else None
    if bands is None:
        reason = message("pictures.diagram_too_large", most=MOST_TASKS)
        left_out(book, facts, "pictures.diagram", reason)
        return
    sheet = Sheet(book, facts, "pictures.diagram", [LANDSCAPE_WIDTH])
    key = "diagram_note" if len(bands) == 1 else "diagram_bands"
    sheet.say(message(f"pictures.{key if facts.line.precedence else 'no_precedence'}"), styles.NOTE)
    for band in bands:
        # Rows of their own height keep the figure from being stretched.
        count = math.ceil(band.size[1] / sheet.row_height)
        sheet.keep_together(band.size[1])
        rows = range(sheet.row, sheet.row + count)
        for row in rows:
            sheet.set_height(row, band.size[1] / count)
        sheet.place(band, rows, range(1, 2))
        sheet.put(rows[-1], 1, None, styles.Style(ruled=True))
        sheet.row = rows.stop
    sheet.finish(shrink=True)


class _Boxes:
    """The tasks' boxes, all of one size."""

    def __init__(self, facts: Facts) -> None:
        self.facts, lang = facts, facts.lang
        self.details = {
            task: f"{facts.station(station)} · {number_text(facts.line.times[task])}"
            for task, station in facts.station_of.items()
        }
        widest_id = max(printed_width(label, lang) for label in facts.ids.values())
        widest_detail = max(printed_width(detail, lang) for detail in self.details.values())
        for_ids = min(WIDEST_BOX, _points(widest_id, ID_SIZE) + 8)
        self.width = max(34, for_ids, _points(widest_detail, DETAIL_SIZE) + 6)
        room = (self.width - 7) / _points(1, ID_SIZE)
        self.labels = {
            task: shortened(label, room * 2.4, lang) for task, label in facts.ids.items()
        }
        lines = max(line_count(label, room, lang) for label in self.labels.values())
        echo = lines * ID_SIZE * LINE_SPACING[lang] + 3
        self.heights: dict[Kind, float] = {
            "task": echo + DETAIL_SIZE * LINE_SPACING[lang] + ROW_GAP,
            "echo": echo + ROW_GAP,
            "track": TRACK_HEIGHT,
        }

    def box(self, node: Node, left: Point) -> Box:
        """`left` is the middle of the box's left edge."""
        height, task = node.height - ROW_GAP, node.task
        corner, size = (left[0], left[1] - height / 2), (self.width, height)
        if node.kind == "echo":
            label = Words(self.labels[task], ID_SIZE, colour=styles.GREY)
            return Box(corner, size, [label], styles.WHITE, dashed=True)
        lines = [Words(self.labels[task], ID_SIZE, True), Words(self.details[task], DETAIL_SIZE)]
        return Box(corner, size, lines, station_colour(self.facts.station_of[task]))


def _points(width: float, size: float) -> float:
    return width * POINTS_PER_UNIT * size / 10


def _bands(facts: Facts) -> list[Figure] | None:
    """None where the arrows are too many to follow."""
    pairs = graph.without_implied(facts.order, facts.line.precedence)
    if len(pairs) > MOST_ARROWS:
        return None
    boxes = _Boxes(facts)
    for most in COLUMN_LIMITS:
        bands = list(_figures(boxes, assign_columns(facts.new.stations, pairs, most), pairs))
        if max(band.size[1] for band in bands) <= TALLEST_BAND:
            return bands
    return None


def _figures(boxes: _Boxes, column: dict[TaskId, int], pairs: Sequence[Pair]) -> Iterator[Figure]:
    total = max(column.values()) + 1
    fit = int((WIDTH + ARROW_ROOM - STUB - 4) // (boxes.width + ARROW_ROOM))
    # Every band but the first begins with a column of echoes.
    count = max(1, math.ceil((total - 1) / (fit - 1)))
    step = max(1, math.ceil((total - 1) / count))
    pitch = min(boxes.width + 4 * ARROW_ROOM, (WIDTH - boxes.width - STUB - 4) / step)
    title = text("pictures.diagram_title", boxes.facts.lang)
    for origin in range(0, max(1, total - 1), step):
        shown = range(origin + 1 if origin else 0, origin + step + 1)
        nodes = lay_out_band(column, pairs, shown, boxes.heights)
        places = {node: (2 + (node.column - origin) * pitch, node.y + ROW_GAP) for node in nodes}
        continued = {first for first, then in pairs if column[then] >= shown.stop}
        shapes: list[Box | Arrow] = [*_arrows(places, boxes.width, continued)]
        shapes += [boxes.box(node, places[node]) for node in nodes if node.kind != "track"]
        height = max(node.y + node.height / 2 for node in nodes) + 2 * ROW_GAP
        yield Figure(title, (WIDTH, height), shapes)


def _arrows(places: dict[Node, Point], width: float, continued: set[TaskId]) -> Iterator[Arrow]:
    for node, (x, y) in places.items():
        if node.kind == "task" and node.task in continued and not node.after:
            yield Arrow([(x + width, y), (x + width + STUB, y)], dashed=True)
        for follower in node.after:
            end_x, end_y = places[follower]
            # A straight last stretch lets the arrowhead point at the box.
            through = follower.kind == "track"
            ends = (
                [(end_x, end_y), (end_x + width, end_y)]
                if through
                else [(end_x - 4, end_y), (end_x, end_y)]
            )
            yield Arrow([(x + width, y), *ends], head=not through)
