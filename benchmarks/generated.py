"""Seeded random lines of any size."""

import random

from cases import Case

TASKS_PER_STATION = 8
# Predecessors per task, and how many rows back they may be.
SHAPES = {"sparse": (1, 1000), "dense": (40, 200)}


def random_case(size: int, shape: str, seed: int = 0) -> Case:
    rng = random.Random(seed)
    count, reach = SHAPES[shape]
    times = {str(task): rng.randint(50, 1500) for task in range(size)}
    pairs = []
    for task in range(1, size):
        earlier = range(max(0, task - reach), task)
        pairs += [(str(p), str(task)) for p in rng.sample(earlier, min(count, len(earlier)))]
    return Case(f"{size} tasks, {shape}", times, pairs, stations=size // TASKS_PER_STATION)
