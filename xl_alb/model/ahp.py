"""Goal weights from a judgment matrix: the analytic hierarchy process, by the power method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from xl_alb.messages import message
from xl_alb.problems import Cell, Problem, problem

Matrix = Sequence[Sequence[float]]

PAPER_JUDGMENTS = ((1.0, 7.0, 8.0), (1 / 7, 1.0, 2.0), (1 / 8, 1 / 2, 1.0))
RANDOM_INDEX = {3: 0.58, 4: 0.87, 5: 1.14, 6: 1.27, 7: 1.35, 8: 1.43, 9: 1.46, 10: 1.51}
CONSISTENCY_LIMIT = 0.1
PRECISION = 0.0001
MOST_STEPS = 1000
SCALE = (*(1 / n for n in range(9, 1, -1)), *(float(n) for n in range(1, 10)))
GOALS = ("model.goal_cycle_time", "model.goal_balance_loss", "model.goal_evenness")


@dataclass(frozen=True)
class PowerStep:
    """A row of the paper's Table 4: w, A·w, and A·w scaled to sum 1."""

    start: tuple[float, ...]
    product: tuple[float, ...]
    weights: tuple[float, ...]

    @property
    def changes(self) -> tuple[float, ...]:
        return tuple(abs(new - old) for new, old in zip(self.weights, self.start, strict=True))


@dataclass(frozen=True)
class Ahp:
    """The analysis of a positive reciprocal matrix of at most 10 goals."""

    matrix: tuple[tuple[float, ...], ...]
    steps: tuple[PowerStep, ...]
    weights: tuple[float, ...]
    lambda_max: float

    @property
    def consistency_index(self) -> float:
        size = len(self.matrix)
        return max(0.0, (self.lambda_max - size) / (size - 1)) if size > 2 else 0.0

    @property
    def random_index(self) -> float:
        return RANDOM_INDEX[len(self.matrix)] if len(self.matrix) > 2 else 0.0

    @property
    def consistency_ratio(self) -> float:
        return self.consistency_index / self.random_index if self.random_index else 0.0

    @property
    def consistent(self) -> bool:
        return self.consistency_ratio < CONSISTENCY_LIMIT


@dataclass(frozen=True)
class Repair:
    """A better value for the judgment in `row` and `column` (from 0), and the CR that it gives."""

    row: int
    column: int
    value: float
    consistency_ratio: float


def analyse(matrix: Matrix) -> Ahp:
    rows = tuple(tuple(float(value) for value in row) for row in matrix)
    weights = (1 / len(rows),) * len(rows)
    steps = []
    for _ in range(MOST_STEPS):
        product = _times(rows, weights)
        steps.append(PowerStep(weights, product, tuple(p / sum(product) for p in product)))
        weights = steps[-1].weights
        if max(steps[-1].changes) < PRECISION:
            break
    ratios = [p / w for p, w in zip(_times(rows, weights), weights, strict=True)]
    return Ahp(rows, tuple(steps), weights, sum(ratios) / len(rows))


def best_repair(matrix: Matrix) -> Repair:
    """The one change on the 1/9 to 9 scale that helps most.

    Among changes that make the matrix consistent, it prefers one that keeps the same goal
    winning, then the smallest. Where none is enough, it takes the lowest CR.
    """

    def rank(repair: Repair) -> tuple[bool, float, float, float]:
        old = matrix[repair.row][repair.column]
        step = round(abs(math.log(repair.value / old)), 9)
        if repair.consistency_ratio >= CONSISTENCY_LIMIT:
            return True, round(repair.consistency_ratio, 4), step, 0.0
        return False, (old - 1) * (repair.value - 1) < 0, step, repair.consistency_ratio

    judgments = combinations(range(len(matrix)), 2)
    return min((_try(matrix, *at, value) for at in judgments for value in SCALE), key=rank)


def consistency_warning(
    matrix: Matrix, cells: dict[tuple[int, int], Cell] | None = None
) -> Problem | None:
    """For the three goals: a warning with the judgment to change, if CR is 0.1 or more."""
    analysis = analyse(matrix)
    if analysis.consistent:
        return None
    repair = best_repair(matrix)
    return problem(
        "model.inconsistent",
        (cells or {}).get((repair.row, repair.column)),
        ratio=f"{analysis.consistency_ratio:.2f}",
        first=message(GOALS[repair.row]),
        second=message(GOALS[repair.column]),
        old=judgment_text(matrix[repair.row][repair.column]),
        new=judgment_text(repair.value),
        new_ratio=f"{repair.consistency_ratio:.3f}",
    )


def judgment_text(value: float) -> str:
    """7 as "7" and 1/7 as "1/7"."""
    return f"{value:.4g}" if value >= 1 else f"1/{1 / value:.4g}"


def _try(matrix: Matrix, row: int, column: int, value: float) -> Repair:
    changed = [list(values) for values in matrix]
    changed[row][column], changed[column][row] = value, 1 / value
    return Repair(row, column, value, analyse(changed).consistency_ratio)


def _times(matrix: Matrix, vector: Sequence[float]) -> tuple[float, ...]:
    return tuple(sum(a * w for a, w in zip(row, vector, strict=True)) for row in matrix)


PAPER_AHP = analyse(PAPER_JUDGMENTS)
