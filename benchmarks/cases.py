"""The public benchmark cases, read and checked without any of xl-alb's code."""

import csv
import random
import re
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Case:
    """One of `stations` and `cycle_time` is given. `best_known` is the value of the other."""

    name: str
    times: dict[str, int]
    pairs: list[tuple[str, str]]
    stations: int | None = None
    cycle_time: int | None = None
    best_known: int | None = None

    def value_of(self, plan: list[list[str]]) -> int:
        """The cycle time or station count of a plan, which must be valid."""
        place = {task: (k, i) for k, tasks in enumerate(plan) for i, task in enumerate(tasks)}
        longest = max(sum(self.times[task] for task in tasks) for tasks in plan)
        valid = (
            sorted(task for tasks in plan for task in tasks) == sorted(self.times)
            and all(place[before] < place[after] for before, after in self.pairs)
            and len(plan) <= (self.stations or len(plan))
            and longest <= (self.cycle_time or longest)
        )
        if not valid:
            raise AssertionError(f"{self.name}: the plan is not valid")
        return longest if self.stations else len(plan)

    def shuffled(self, seed: int) -> "Case":
        """The same line with its tasks renamed and its rows in another order."""
        rng = random.Random(seed)
        tasks = rng.sample(list(self.times), len(self.times))
        name = {task: f"job-{number}" for number, task in enumerate(tasks)}
        pairs = [(name[a], name[b]) for a, b in rng.sample(self.pairs, len(self.pairs))]
        return replace(self, times={name[t]: self.times[t] for t in tasks}, pairs=pairs)


def salbp1(folder: Path) -> list[Case]:
    return _scholl_cases(folder, "salbp1.csv", "cycle_time")


def salbp2(folder: Path) -> list[Case]:
    return _scholl_cases(folder, "salbp2.csv", "stations")


def otto(folder: Path, size: int) -> list[Case]:
    """`best_known` is what the C++ branch, bound and remember code reached in 10 s."""
    cases = []
    for row in _table(folder / "otto.csv"):
        text = (folder / "otto" / row["file"]).read_text()
        times = {task: int(t) for task, t in re.findall(r"^(\d+) (\d+)\s*$", text, re.MULTILINE)}
        pairs = re.findall(r"^(\d+),(\d+)\s*$", text.split("<precedence")[1], re.MULTILINE)
        cycle_time = int(text.split("<cycle time>")[1].split()[0])
        if len(times) == size:
            peer = int(row["peer_stations"])
            cases.append(Case(row["file"], times, pairs, None, cycle_time, peer))
    return cases


def _scholl_cases(folder: Path, table: str, given: str) -> list[Case]:
    cases = []
    for row in _table(folder / table):
        rows = (folder / "scholl" / row["graph"]).read_text("latin-1").splitlines()
        count = int(rows[0])
        times = {str(task): int(rows[task]) for task in range(1, count + 1)}
        found = (re.fullmatch(r"\s*(\d+)\s*,\s*(\d+)\s*", text) for text in rows[count + 1 :])
        pairs = [(pair[1], pair[2]) for pair in found if pair]
        case = Case(f"{row['graph']}/{row[given]}", times, pairs, best_known=int(row["best_known"]))
        cases.append(replace(case, **{given: int(row[given])}))
    return cases


def _table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))
