"""Where things stand on the Adjust sheet, and the means to write formulas about them."""

from string import Formatter

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill

from xl_alb.messages import catalogue, message
from xl_alb.problems import column_letters
from xl_alb.report import styles
from xl_alb.report.page import Formula
from xl_alb.report.results.columns import task_columns, time_column
from xl_alb.report.results.facts import Facts
from xl_alb.report.results.sheet import (
    LABEL,
    LANDSCAPE_WIDTH,
    MIDDLE,
    WORKING,
    Column,
    Sheet,
    widths_of,
)

FIRST_ROW = 16


class Layout:
    """The task table and the station table side by side, from FIRST_ROW down.

    `column` maps a name to its column. Workings get hidden columns as they are first used.
    """

    def __init__(self, book: Workbook, facts: Facts) -> None:
        identity = task_columns(facts, 30)
        named = _task_columns(facts, identity[0].width) | _station_columns(facts)
        self.columns = [*identity, *named.values()]
        self.column = {"id": 1} | {name: at for at, name in enumerate(named, len(identity) + 1)}
        self.row = {task: row for row, task in enumerate(facts.order, FIRST_ROW)}
        self.sheet = Sheet(book, facts, "adjust.sheet", widths_of(self.columns, LANDSCAPE_WIDTH))

    def cell(self, name: str, row: int) -> str:
        return f"${self.letters(name)}{row}"

    def block(self, name: str, first: int, count: int) -> str:
        return f"${self.letters(name)}${first}:${self.letters(name)}${first + count - 1}"

    def tasks(self, name: str) -> str:
        return self.block(name, FIRST_ROW, len(self.row))

    def stations(self, name: str) -> str:
        return self.block(name, FIRST_ROW, len(self.sheet.facts.new.stations))

    def letters(self, name: str) -> str:
        if name not in self.column:
            self.column[name] = self.sheet.hidden_column()
        return column_letters(self.column[name])

    def work(self, name: str, row: int, value: str | float) -> str:
        """Write a working, a formula without its "=" or a number, and give its address."""
        address = self.cell(name, row)
        content = Formula(f"={value}") if isinstance(value, str) else value
        self.sheet.store(row, self.column[name], content, WORKING)
        return address

    def worded(self, key: str, **expressions: object) -> str:
        """A catalogue entry as part of a formula, with expressions in place of its values."""
        area, name = key.split(".")
        parts = []
        for words, field, _, _ in Formatter().parse(catalogue(self.sheet.lang, area)[name]):
            parts += ['"' + words.replace('"', '""') + '"'] if words else []
            parts += [str(expressions[field])] if field else []
        return "&".join(parts)


def first_of(cases: list[tuple[str, str]], otherwise: str = '""') -> Formula:
    """The result of the first case whose test holds."""
    tests = "".join(f"IF({test},{result}," for test, result in cases)
    return Formula(f"={tests}{otherwise}{')' * len(cases)}")


def highlight(sheet: Sheet, cells: str, test: str, ink: str, fill: str) -> None:
    look = {"font": Font(color=ink), "fill": PatternFill("solid", fgColor=fill, bgColor=fill)}
    sheet.sheet.conditional_formatting.add(cells, FormulaRule([test], **look))


def _task_columns(facts: Facts, id_width: float) -> dict[str, Column]:
    return {
        "time": time_column(facts, "results.time"),
        "planned": Column(message("adjust.planned"), 14, MIDDLE.but(colour=styles.GREY)),
        "entry": Column(message("adjust.entry"), 14, styles.INPUT.but(align="center", bold=True)),
        "check": Column(message("adjust.check"), 30 + id_width),
        "gap": Column("", 1.5, WORKING),
    }


def _station_columns(facts: Facts) -> dict[str, Column]:
    columns = {
        "station": Column(message("results.station"), 9, LABEL),
        "load": time_column(facts, "results.load", bold=True),
    }
    if facts.shared:
        columns["operators"] = Column(message("results.operators"), 11, MIDDLE)
        columns["share"] = time_column(facts, "results.share")
    return columns | {
        "idle": time_column(facts, "results.idle"),
        "remark": Column("", 16, MIDDLE.but(bold=True, colour=styles.RED)),
    }
