"""What only a process of its own can show."""

import json
import os
import subprocess
import sys

import pytest

from tests.batch.lines import chain, names

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and rlimits")

# Ctrl-C arrives as the search first reports its progress.
INTERRUPTED = """
import signal
from xl_alb.cli import main, progress
progress.Progress._searching = lambda *state: signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
main()
"""
# Kernels are loaded first, because compiling them writes files too.
SMALL_DISK = """
import resource
from xl_alb.balancing import warm_up
from xl_alb.cli import main
warm_up()
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
main()
"""


def python(folder, *arguments, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, env=os.environ | environment)


def test_check_loads_no_heavy_library(tmp_path):
    chain(tmp_path / "line.csv")
    done = python(tmp_path, "-X", "importtime", "-m", "xl_alb", "check", "line.csv")
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert (done.returncode, "click" in loaded) == (0, True)
    assert not loaded & {"numba", "pandas", "xlwings", "distributed"}


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_chinese_does_not_crash_a_western_console(tmp_path, encoding):
    chain(tmp_path / "产线.csv")
    command = ["-m", "xl_alb", "check", "产线.csv", "--lang", "zh"]
    done = python(tmp_path, *command, "--json", PYTHONIOENCODING=encoding)
    assert (done.returncode, json.loads(done.stdout)["file"]) == (0, "产线.csv")
    assert python(tmp_path, *command, "--help", PYTHONIOENCODING=encoding).returncode == 0


@posix_only
def test_ctrl_c_saves_the_best_plan_so_far(tmp_path):
    (tmp_path / "line.csv").write_text("Task,Time\n" + "".join(f"t{n},{n}\n" for n in range(40)))
    endless = ["--method", "ga", "--ga", "generations=1000000", "--time-limit", "600"]
    command = ["solve", "line.csv", "--stations", "7", *endless, "--json"]
    done = python(tmp_path, "-c", INTERRUPTED, *command)
    assert (done.returncode, len(json.loads(done.stdout)["stations"])) == (0, 7)
    assert names(tmp_path) == ["line.balanced.xlsx", "line.csv"]


@posix_only
def test_a_full_disk_is_a_sentence_and_leaves_nothing(tmp_path):
    chain(tmp_path / "line.csv")
    failed = python(tmp_path, "-c", SMALL_DISK, "solve", "line.csv")
    assert (failed.returncode, names(tmp_path)) == (1, ["line.csv"])
    assert b"disk is full" in failed.stderr
    assert b"Traceback" not in failed.stderr
