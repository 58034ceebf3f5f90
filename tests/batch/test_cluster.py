"""A real Dask scheduler and worker on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from tests.batch.lines import LOOP, chain, names
from xl_alb.batch import balance_files, cluster
from xl_alb.problems import PlanningError

pytest.importorskip("distributed")
PRIVATE = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def scheduler(tmp_path_factory):
    """It works in a folder of its own, where the client's relative paths lead nowhere."""
    home = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:
        for role in (["scheduler", "--port", "0"], ["worker", "--no-nanny", "--nthreads", "1"]):
            command = [sys.executable, "-m", "dask", *role, *PRIVATE, "--scheduler-file", "at.json"]
            process = subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
        yield address_in(home / "at.json"), home


def address_in(path):
    for _ in range(1200):
        with suppress(OSError, ValueError):
            return json.loads(path.read_text())["address"]
        time.sleep(0.05)
    pytest.fail("The scheduler did not start.")


def test_a_cluster_solves_files_that_it_cannot_see(scheduler, tmp_path, monkeypatch):
    address, home = scheduler
    monkeypatch.chdir(tmp_path)
    chain(Path("a.csv"))
    Path("b.csv").write_text(LOOP)
    chain(Path("c.csv"), last=10)
    a, b, c = balance_files(["."], scheduler=address).outcomes
    assert [outcome.result.record["cycle_time"] for outcome in (a, c)] == [7, 10]
    assert b.status == "bad_input"
    assert {"a.balanced.xlsx", "c.balanced.xlsx"} < set(names(tmp_path))
    assert not list(home.rglob("*.xlsx"))


def test_no_scheduler_at_the_address_is_a_sentence(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as silent, pytest.raises(PlanningError, match="No Dask scheduler"):
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        balance_files([chain(tmp_path / "a.csv")], scheduler=address)


def test_without_dask_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(PlanningError, match="pip install"):
        balance_files([chain(tmp_path / "a.csv")], scheduler="unused")
