"""The tables of a web page, one below the other on a single sheet, as Excel shows them."""

from html.parser import HTMLParser

from xl_alb.reader.files.delimited import text_value
from xl_alb.reader.files.limits import LAST_COLUMN, Budget, Refusal
from xl_alb.reader.files.sheet import Sheet
from xl_alb.reader.grid import Grid

# Python's HTML parser is many times slower than the one for XML.
MOST_HTML_TAGS = 600_000
_CELLS = ("td", "th")
_BREAKS = ("br", "p", "div", "li")


def load_html(text: str, name: str) -> list[Grid]:
    if text.count("<") > MOST_HTML_TAGS:
        raise Refusal("too_much")
    budget = Budget()
    tables = _Tables(Sheet(name, budget), budget)
    tables.feed(text)
    if tables.open_tables:
        raise Refusal("damaged")
    return [tables.sheet.grid()]


class _Tables(HTMLParser):
    def __init__(self, sheet: Sheet, budget: Budget) -> None:
        super().__init__()
        self.sheet = sheet
        self.open_tables = 0
        self._budget = budget
        self._row = self._column = -1
        self._text: list[str] | None = None
        self._exact: str | None = None
        # The last row that a cell above reaches down to, by column.
        self._covered: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in (*_CELLS, "tr", "table"):
            self._end_cell()  # End tags are optional.
        if tag == "table":
            self.open_tables += 1
            self._row += self._row >= 0
            self._covered.clear()
        elif tag == "tr":
            self._row, self._column = self._row + 1, -1
        elif tag in _CELLS:
            self._start_cell(dict(attrs))
        elif tag in _BREAKS and self._text:
            self._text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in (*_CELLS, "tr", "table"):
            self._end_cell()
        if tag == "table":
            self.open_tables = max(0, self.open_tables - 1)

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data.replace("\n", " "))

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        row = self._row = max(self._row, 0)
        column = self._column + 1
        while self._covered.get(column, -1) >= row:
            column += 1
        down, across = (_span(attributes.get(name)) for name in ("rowspan", "colspan"))
        self._budget.places += column - self._column + across
        self._budget.check()
        if down or across:
            self.sheet.merge(row, column, row + down, column + across)
        self._covered.update(dict.fromkeys(range(column, column + across + 1), row + down))
        self._column, self._text = column, []
        # Where the page shows a rounded number, Excel keeps the whole one here.
        self._exact = attributes.get("x:num")

    def _end_cell(self) -> None:
        if self._text is None:
            return
        lines = (" ".join(line.split()) for line in "".join(self._text).split("\n"))
        shown = "\n".join(filter(None, lines))
        is_plain = shown.replace(".", "").replace(",", "").isdecimal()
        self.sheet.put(self._row, self._column, text_value((is_plain and self._exact) or shown))
        self._text = None


def _span(given: str | None) -> int:
    """How many further rows or columns a cell takes."""
    return min(max(int(given), 1), LAST_COLUMN) - 1 if given and given.isdecimal() else 0
