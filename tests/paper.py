"""The paper's packing line (Table 1) and its published plan (Table 7), read without our reader."""

import csv
from pathlib import Path

from xl_alb import Line

TESTS = Path(__file__).parent
PACKING_LINE = TESTS.parent / "workbook_templates" / "packing-line.csv"


def _rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def packing_line(**changes):
    rows = _rows(PACKING_LINE)
    given = {
        "times": {row["Task"]: int(row["Time (s)"]) for row in rows},
        "precedence": [(p, row["Task"]) for row in rows for p in row["Predecessors"].split()],
        "current_station": {row["Task"]: int(row["Current station"]) for row in rows},
        "unit": "s",
    }
    return Line(**given | changes)


def table_7():
    rows = _rows(TESTS / "data" / "table7.csv")
    return [[row["Task"] for row in rows if row["Station"] == str(k)] for k in range(1, 9)]
