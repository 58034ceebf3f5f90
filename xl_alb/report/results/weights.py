"""The goals' weights, and the AHP working behind them (Tables 3 to 5)."""

from openpyxl import Workbook

from xl_alb.messages import message
from xl_alb.model.ahp import CONSISTENCY_LIMIT, GOALS, PRECISION, Ahp, judgment_text
from xl_alb.report import styles
from xl_alb.report.results.facts import Facts
from xl_alb.report.results.sheet import LABEL, LEAD, MIDDLE, TEXT, Column, Sheet

WIDTHS = (16, 19, 19, 19, 19, 13)
NAME = TEXT.but(bold=True)
FOUR_PLACES = MIDDLE.but(number_format="0.0000")
WEIGHT = FOUR_PLACES.but(bold=True, fill=styles.PALE_BLUE)


def add_weights(book: Workbook, facts: Facts) -> None:
    sheet = Sheet(book, facts, "results.weights", WIDTHS)
    weights, ahp = facts.plan.weights, facts.settings.ahp
    shares = {f"w{n}": f"{weight:.1%}" for n, weight in enumerate(weights, 1)}
    sheet.say(message("results.weights_lead", **shares), LEAD)
    source = "given" if ahp is None else "judged" if facts.settings.judgments else "paper"
    sheet.say(message(f"results.weights_{source}"))
    sheet.gap()
    goals = [message(goal) for goal in GOALS]
    compared = [Column(goal, 0, MIDDLE) for goal in goals] if ahp else []
    goal_column, weight = Column(message("results.goal"), 0), message("results.weight")
    sheet.header([goal_column, *compared, Column(weight, 0, MIDDLE)])
    for index, goal in enumerate(goals):
        judged = [judgment_text(value) for value in ahp.matrix[index]] if ahp else []
        sheet.add([goal, *judged, weights[index]], [NAME, *[MIDDLE] * len(judged), WEIGHT])
    if ahp:
        _consistency(sheet, ahp)
        _iterations(sheet, ahp)
    sheet.finish()


def _consistency(sheet: Sheet, ahp: Ahp) -> None:
    sheet.heading(message("results.consistency"))
    for symbol, value in (
        ("λmax", ahp.lambda_max),
        ("CI", ahp.consistency_index),
        ("RI", ahp.random_index),
        ("CR", ahp.consistency_ratio),
    ):
        key = "lambda" if symbol == "λmax" else symbol.lower()
        meaning = message(f"results.{key}_means")
        sheet.put(sheet.row, 3, meaning, TEXT.but(size=9, colour=styles.GREY), sheet.span - 2)
        sheet.add([symbol, value], [NAME, FOUR_PLACES])
    key, ink = ("consistent", styles.GREEN) if ahp.consistent else ("inconsistent", styles.RED)
    verdict = message(f"results.{key}", limit=CONSISTENCY_LIMIT)
    sheet.say(verdict, styles.PLAIN.but(bold=True, colour=ink))


def _iterations(sheet: Sheet, ahp: Ahp) -> None:
    sheet.heading(message("results.iterations"))
    sheet.say(message("results.iterations_note", precision=PRECISION), styles.NOTE)
    headings = ("w(p)", "A·w(p)", "w(p+1)", "|w(p+1) − w(p)|", message("results.largest_change"))
    sheet.header([Column(heading, 0, MIDDLE) for heading in ("p", *headings)])
    small = MIDDLE.but(size=8)
    for index, step in enumerate(ahp.steps):
        vectors = (step.start, step.product, step.weights, step.changes)
        shown = [", ".join(f"{value:.4f}" for value in vector) for vector in vectors]
        sheet.add([index, *shown, max(step.changes)], [LABEL, *[small] * 4, FOUR_PLACES])
