"""Random lines that are small enough for brute force."""

from itertools import combinations

from xl_alb import Line

WEIGHTS = [(0.7838, 0.1349, 0.0813), (1, 1, 8), (0, 0, 1), (1, 0, 0), (0, 5, 1), (0, 1, 0)]


def small_line(rng, most_tasks=7, constrained=0, current=0, most_time=None):
    """`constrained` and `current` are the highest station that a constraint or a task names."""
    tasks = [f"t{number}" for number in range(rng.randint(1, most_tasks))]
    top, per_unit = most_time or rng.choice([2, 9, 40, 3000]), rng.choice([1, 1, 10, 3])
    density = rng.choice([0, 0.15, 0.4, 0.8])
    pairs = [pair for pair in combinations(tasks, 2) if rng.random() < density]
    extras = _constraints(rng, tasks, constrained) if constrained else {}
    if current:
        stations = [rng.randint(1, current) for _ in tasks]
        stations = sorted(stations) if rng.random() < 0.8 else stations
        known = len(tasks) if rng.random() < 0.8 else rng.randint(1, len(tasks))
        extras["current_station"] = dict(zip(tasks[:known], stations, strict=False))
    rng.shuffle(tasks)
    return Line({task: rng.randint(0, top) / per_unit for task in tasks}, pairs, **extras)


def _constraints(rng, tasks, stations):
    def some(most):
        return rng.sample(tasks, min(len(tasks), rng.randint(0, most)))

    def windows():
        return {task: rng.randint(1, stations) for task in some(1)}

    return {
        "fixed_station": windows(),
        "earliest_station": windows(),
        "latest_station": windows(),
        "together": {label: some(2) for label in "ab"},
        "apart": {label: some(3) for label in "xy"},
    }
