"""The whole command on the example, against importing its two large libraries.

python benchmarks/startup.py [--runs 9]
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

XL_ALB = [sys.executable, "-m", "xl_alb"]
BASELINE = [sys.executable, "-c", "import numba, openpyxl"]
TARGET = 4


def seconds(command: list[str], folder: Path) -> float:
    started = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    runs = parser.parse_args().runs
    commands = {
        "import numba, openpyxl": BASELINE,
        "xl-alb solve": [*XL_ALB, "solve", "example.xlsx"],
        "xl-alb solve --method ga": [*XL_ALB, "solve", "example.xlsx", "--method", "ga"],
        "xl-alb check": [*XL_ALB, "check", "example.xlsx"],
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds([*XL_ALB, "template", "example.xlsx", "--example"], folder)
        seconds(commands["xl-alb solve"], folder)  # Compiles, if need be.
        # In turns, so that a busy moment hits all alike.
        rounds = [[seconds(command, folder) for command in commands.values()] for _ in range(runs)]
    medians = [statistics.median(column) for column in zip(*rounds, strict=True)]
    print(f"| Command | Median of {runs} | Ratio (target: at most {TARGET}) |\n|---|---|---|")
    for label, median in zip(commands, medians, strict=True):
        print(f"| `{label}` | {median:.2f} s | {median / medians[0]:.2f} |")


if __name__ == "__main__":
    main()
