"""Ways to rank partial plans with the same idle time. No one of them suits every line.

Each is a penalty per task placed, never negative. All of them save the short tasks, which can fill
gaps, for later.
"""

from collections.abc import Sequence

import numpy as np

from xl_alb.solver.kernel import Floats, Ints
from xl_alb.solver.packing import Packing

# Weights of: any task, a short task, a middling task, and a task that is easy to pack.
TASTES = (
    (0.0, 0.03, 0.0, 0.0),
    (0.002, 0.0, 0.0, 0.0),
    (0.0, 0.0, 0.4, 0.0),
    (0.02, 0.0, 0.0, 0.0),
    (0.0, 0.01, 0.02, 0.3),
    (0.005, 0.0, 0.1, 0.0),
    (0.0, 0.01, 0.2, 0.7),
)
NOISE = 0.15


def penalties(
    time: Ints, cycle_time: int, packings: Sequence[Packing], taste: int, seed: int
) -> Floats:
    """After one turn through the tastes, seeded noise keeps the passes from repeating."""
    each, short, middling, easy = TASTES[taste % len(TASTES)]
    share = np.minimum(time / max(cycle_time, 1), 1.0)
    penalty = each + (short * np.sqrt(share) + middling * share) * (1 - share)
    if easy and packings:
        weight = max(packings, key=lambda packing: packing.stations).weight
        penalty += easy * (share - weight / (weight / np.maximum(share, 1e-9)).max())
    if taste >= len(TASTES):
        penalty *= np.random.default_rng([seed, taste]).uniform(1 - NOISE, 1 + NOISE, len(time))
    return np.maximum(penalty, 0.0) * cycle_time
