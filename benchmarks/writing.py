"""What the result workbook costs, beside pandas writing the bare table of tasks.

python benchmarks/writing.py
"""

import time
import timeit
from collections.abc import Callable
from functools import partial
from io import BytesIO

from generated import random_case

import xl_alb
from xl_alb.report.inputs import example_line
from xl_alb.report.workbook import result_bytes

SIZES = (300, 2000, 5000, 20_000)


def cpu_seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))


def random_plan(size: int) -> xl_alb.Plan:
    case = random_case(size, "sparse")
    line = xl_alb.Line(case.times, case.pairs)
    return xl_alb.solve(line, stations=case.stations, time_limit=1)


def bare_table(plan: xl_alb.Plan) -> None:
    plan.to_frame().to_excel(BytesIO(), engine="openpyxl")


def main() -> None:
    print("| Tasks | Whole workbook, CPU | Size | pandas, one table, CPU |\n|---|---|---|---|")
    for plan in (xl_alb.solve(example_line()), *map(random_plan, SIZES)):
        ours = cpu_seconds(partial(result_bytes, plan, "en"))
        peer = cpu_seconds(partial(bare_table, plan))
        size = len(result_bytes(plan, "en")) / 1000
        print(f"| {len(plan.line.times):,} | {ours:.2f} s | {size:,.0f} kB | {peer:.2f} s |")


if __name__ == "__main__":
    main()
