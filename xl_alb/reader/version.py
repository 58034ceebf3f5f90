"""The workbook format's version, which stands in cell A1 of every input sheet that we write."""

import re

from xl_alb.reader.grid import Grid

FORMAT_VERSION = 1
FORMAT_MARK = f"xl-alb format {FORMAT_VERSION}"
_ANY_MARK = re.compile(r"xl-alb format (\d{1,9})", re.IGNORECASE)


def format_version(grid: Grid) -> int | None:
    """None for a planner's own sheet. Rows or columns may have been inserted before the mark."""
    texts = (value for row in grid.rows[:5] for value in row[:5] if isinstance(value, str))
    marks = (_ANY_MARK.fullmatch(text.strip()) for text in texts)
    return next((int(mark[1]) for mark in marks if mark), None)
