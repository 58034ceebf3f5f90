"""Writes the four templates again: python -m xl_alb.workbook_templates"""

from pathlib import Path

from xl_alb.messages import LANGUAGES
from xl_alb.report.inputs import write_template

for lang in LANGUAGES:
    for kind in ("blank", "example"):
        path = Path(__file__).with_name(f"{kind}-{lang}.xlsx")
        write_template(path, example=kind == "example", lang=lang)
