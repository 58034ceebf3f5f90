"""Rectangles of cells. Each call to Excel is slow, so it is asked about whole areas at once."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from xl_alb.problems import column_letters

Place = tuple[int, int]


class Area(NamedTuple):
    """Rows and columns count from 1, and both corners belong to the area."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, block: Any) -> "Area":
        top, left, (height, width) = block.row, block.column, block.shape
        return cls(top, left, top + height - 1, left + width - 1)

    @classmethod
    def around(cls, places: Sequence[Place]) -> "Area":
        rows, columns = zip(*places, strict=True)
        return cls(min(rows), min(columns), max(rows), max(columns))

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    def on(self, sheet: Any) -> Any:
        # By address: one call to Excel, where two corners take three.
        left, right = column_letters(self.left), column_letters(self.right)
        return sheet.range(f"{left}{self.top}:{right}{self.bottom}")

    def halves(self) -> tuple["Area", "Area"]:
        if self.height >= self.width:
            middle = self.top + self.height // 2
            return self._replace(bottom=middle - 1), self._replace(top=middle)
        middle = self.left + self.width // 2
        return self._replace(right=middle - 1), self._replace(left=middle)


def survey(places: Sequence[Place], ask: Callable[[Area], Any]) -> Iterator[tuple[Place, Any]]:
    """A property of each place. `ask` gives None, as Excel does, for an area that is mixed.

    Columns are parted before rows, because a column's cells are mostly alike.
    """
    if not places:
        return
    area = Area.around(places)
    answer = ask(area)
    if answer is not None or len(places) == 1:
        yield from ((place, answer) for place in places)
        return
    axis = 1 if area.width > 1 else 0
    middle = (area[axis] + area[axis + 2]) // 2
    yield from survey([place for place in places if place[axis] <= middle], ask)
    yield from survey([place for place in places if place[axis] > middle], ask)
