"""Run by wine_check.py on Windows Python. It stands where Excel's VBA would."""

import csv
import os
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

import pythoncom
from win32com.client import VARIANT

from xl_alb.addin import places
from xl_alb.addin.install import shortcut
from xl_alb.addin.install.builder import read_settings
from xl_alb.addin.server import connection

OMITTED = VARIANT(pythoncom.VT_ERROR, -2147352572)
# As the server receives it. pywin32 cannot send any error value but "omitted".
REF_ERROR = -2146826265


def command(*arguments):
    line = [sys.executable, "-X", "utf8", "-m", *arguments]
    done = subprocess.run(line, input="\n", capture_output=True, encoding="utf-8")
    print(f"> {' '.join(arguments)}\n{done.stdout}{done.stderr}", flush=True)
    return done


def example():
    source = (files("xl_alb.workbook_templates") / "packing-line.csv").read_text("utf-8")
    rows = csv.reader(source.splitlines())
    return [[float(cell) if cell.isdigit() else cell or None for cell in row] for row in rows]


def check_allocation(table, rows):
    """Against the task table itself, with none of the product's code."""
    stations = [row[1].split(", ") for row in table[1:] if row[2] != ""]
    order = [task for tasks in stations for task in tasks]
    times = {f"{row[0]:g}": row[1] for row in rows[1:]}
    assert len(stations) == 8 and sorted(order) == sorted(times)
    assert max(sum(times[task] for task in tasks) for tasks in stations) == 717
    for task, _, before, _ in rows[1:]:
        for other in (f"{before:g}" if isinstance(before, float) else before or "").split():
            assert order.index(other) < order.index(f"{task:g}")


def check_server(add_in):
    settings, rows = read_settings(add_in), example()
    print(settings["server"])
    with connection(settings) as server:

        def call(name, *arguments):
            answer = server.CallUDF("xl_alb.udfs.functions", name, arguments)
            print(
                name, *(answer if isinstance(answer, tuple) else [answer]), sep="\n  ", flush=True
            )
            return answer

        table = call("ALB_BALANCE", rows, 8.0, *[OMITTED] * 4)
        check_allocation(table, rows)
        assert "已证明" in table[2][-1]
        assert call("ALB_MIN_STATIONS", rows, 750.0, OMITTED, OMITTED) == 7
        assert "#REF!" in call("ALB_STANDARD_TIME", [[9.0, REF_ERROR]], OMITTED, OMITTED)
        server.Exec("from xl_alb.udfs import macros")
        # What Balance a folder does inside this windowless process.
        server.Exec(f"from xl_alb import batch; batch.balance_files([{str(Path.cwd())!r}])")
    assert Path("R&D 产线.balanced.xlsx").exists()


def main():
    print(sys.version, sys.executable, sep="\n")
    os.chdir(tempfile.mkdtemp())
    Path("R&D 产线.csv").write_text("Task,Time,Current station\na,4,1\nb,3,2\n")
    assert command("xl_alb", "install", "--lang", "zh").returncode == 0
    add_in = places.startup_folder() / places.ADD_IN_NAME
    assert len(shortcut.existing()) == 1

    report = command("xl_alb", "doctor", "--lang", "en").stdout
    assert report.count("[PROBLEM]") == 1 and "Excel was not found" in report

    # Excel's working folder is often the workbook's.
    Path("xlwings.py").write_text("raise SystemExit('planted')")
    check_server(add_in)
    Path("xlwings.py").unlink()
    Path("R&D 产线.balanced.xlsx").unlink()
    assert command("xl_alb.addin.drop", "R&D 产线.csv").returncode == 0

    assert command("xl_alb", "uninstall").returncode == 0
    assert not add_in.exists() and not shortcut.existing()
    print("All checks passed.")


main()
