"""Sheets for the shop floor: the yamazumi chart, the precedence diagram and the work cards."""

from openpyxl import Workbook

from xl_alb.report.pictures.cards import add_cards
from xl_alb.report.pictures.diagram import add_diagram
from xl_alb.report.pictures.yamazumi import add_yamazumi
from xl_alb.report.results.facts import Facts


def add_picture_sheets(book: Workbook, facts: Facts) -> None:
    add_yamazumi(book, facts)
    add_diagram(book, facts)
    add_cards(book, facts)
