"""The result workbook: the result sheets, then the inputs as they were understood."""

from io import BytesIO
from os import PathLike
from pathlib import Path

from openpyxl import Workbook

from xl_alb.messages import text
from xl_alb.model import verdict
from xl_alb.model.plan import Plan
from xl_alb.model.settings import checked_setting
from xl_alb.problems import OutputError, problem
from xl_alb.reader.grid import RESULT_MARK
from xl_alb.report import inputs
from xl_alb.report.page import Page
from xl_alb.saving import save_atomically


def write_result(plan: Plan, path: str | PathLike[str], *, lang: str | None = None) -> None:
    lang = checked_setting("lang", plan._run.settings.lang if lang is None else lang)
    path = Path(path)
    if _is_same_file(path, plan.line._origin.file):
        raise OutputError(problem("results.own_input", path=str(path)), lang)
    save_atomically(result_bytes(plan, lang), path, lang)


def result_bytes(plan: Plan, lang: str, *, with_inputs: bool = True) -> bytes:
    """Without the inputs, every sheet can be copied alone into another workbook."""
    book = Workbook()
    book.remove(book.worksheets[0])
    page = Page(book, text("results.allocation", lang), lang)
    page.set_widths([14, 70, 12])
    page.put(1, 1, RESULT_MARK)
    page.put(2, 1, verdict.result_sentence(plan), span=3)
    for number, (tasks, load) in enumerate(zip(plan.stations, plan.loads, strict=True), 1):
        page.put_row(number + 3, [f"K{number}", ", ".join(map(str, tasks)), load])
    if with_inputs and hasattr(inputs, "add_input_sheets"):
        inputs.add_input_sheets(book, plan.line, plan._run.settings, lang)
    content = BytesIO()
    book.save(content)
    return content.getvalue()


def _is_same_file(path: Path, other: str) -> bool:
    try:
        return bool(other) and path.samefile(other)
    except (OSError, ValueError):
        return False
