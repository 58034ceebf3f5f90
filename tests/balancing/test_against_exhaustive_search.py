"""Value, bound, weighted objective and moves, against brute force on seeded random lines."""

import os
import random

import pytest

from tests.exhaustive import all_plans
from tests.small_lines import WEIGHTS, small_line
from xl_alb import InputError, NoPlanFound, solve

SEEDS = range(int(os.environ.get("XL_ALB_TEST_SEEDS", "120")))
KINDS = {
    "plain": {},
    "constrained": {"constrained": 3},
    "current": {"current": 4},
    "both": {"constrained": 3, "current": 3},
}
each_kind = pytest.mark.parametrize("kind", KINDS)


def assert_best_objective(plan, plans):
    best = min(found.objective for found in plans)
    assert plan.metrics.objective == pytest.approx(best, rel=1e-9, abs=1e-9)
    assert plan.objective_proven
    ties = [found for found in plans if found.objective <= best * (1 + 1e-12) + 1e-12]
    assert len(plan.moves) == min(found.moves for found in ties)


def random_move_limit(rng, line):
    return rng.choice([None, 0, 1, 2, 3]) if line.current_station else None


def assert_impossible(line, **arguments):
    with pytest.raises(InputError, match="No plan exists"):
        solve(line, **arguments)


@each_kind
def test_stations_given(kind):
    for seed in SEEDS:
        rng = random.Random(seed)
        stations = rng.randint(1, 5)
        line = small_line(rng, 7 if stations < 4 else 5, **KINDS[kind])
        asked = {"weights": rng.choice(WEIGHTS), "max_moves": random_move_limit(rng, line)}
        plans = all_plans(line, stations, **asked)
        if not plans:
            assert_impossible(line, stations=stations, **asked)
            continue
        shortest = min(found.cycle_time for found in plans)
        quick = solve(line, stations=stations, smooth=False, **asked)
        assert quick.proven, seed
        assert quick.cycle_time == quick.lower_bound == pytest.approx(float(shortest))
        assert len(quick.moves) == min(f.moves for f in plans if f.cycle_time == shortest)
        plan = solve(line, stations=stations, **asked)
        assert len(plan.stations) == len(quick.stations) == stations
        assert plan.lower_bound == pytest.approx(float(shortest)), seed
        assert plan.proven == (plan.cycle_time == pytest.approx(float(shortest)))
        assert_best_objective(plan, plans)


@each_kind
@pytest.mark.parametrize("parallel", [False, True])
def test_cycle_time_given(kind, parallel):
    for seed in SEEDS:
        rng = random.Random(seed)
        line = small_line(rng, 5 if kind == "plain" else 4, **KINDS[kind])
        longest = max(*line.times.values(), 1)
        takt = round(longest * rng.uniform(*((0.3, 1.1) if parallel else (1, 2.5))) + 0.05, 1)
        asked = {"weights": rng.choice(WEIGHTS), "max_moves": random_move_limit(rng, line)}
        asked["parallel"] = parallel
        plans = []
        for stations in range(1, len(line.times) + 4):
            if not plans or stations <= min(found.operators for found in plans):
                plans += all_plans(line, stations, takt=takt, **asked) if stations < 8 else []
            if plans and stations >= len(line.times) and kind == "plain":
                break
        if not plans:
            assert_impossible(line, cycle_time=takt, **asked)
            continue
        fewest = min(found.operators for found in plans)
        plan = solve(line, cycle_time=takt, **asked)
        assert (sum(plan.operators), plan.lower_bound, plan.proven) == (fewest, fewest, True), seed
        assert_best_objective(plan, [found for found in plans if found.operators == fewest])


@pytest.mark.parametrize("kind", ["plain", "constrained"])
def test_the_genetic_algorithm_keeps_the_rules_and_claims_no_more_than_is_true(kind):
    ga, found_plans = {"population": 20, "generations": 10}, 0
    for seed in SEEDS:
        rng = random.Random(seed)
        line, stations = small_line(rng, 6, **KINDS[kind]), rng.randint(1, 4)
        plans = all_plans(line, stations)
        if not plans:
            assert_impossible(line, stations=stations, method="ga", ga=ga)
            continue
        try:
            plan = solve(line, stations=stations, method="ga", ga=ga)
        except NoPlanFound:
            assert kind == "constrained"
            continue
        shortest = float(min(found.cycle_time for found in plans))
        assert plan.lower_bound - 1e-9 <= shortest <= plan.cycle_time + 1e-9
        by_takt = solve(line, cycle_time=plan.cycle_time or 1, method="ga", ga=ga)
        assert by_takt.lower_bound <= stations
        found_plans += 1
    assert found_plans > len(SEEDS) / 3
