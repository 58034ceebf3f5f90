"""Standard time from a time study."""

from dataclasses import dataclass
from statistics import median

from xl_alb.model.numbers import tidy


@dataclass(frozen=True)
class TimeStudy:
    """Stopwatch readings of one task, a rating such as 1.02 and an allowance such as 0.19."""

    observations: tuple[float, ...]
    rating: float = 1.0
    allowance: float = 0.0

    @property
    def standard_time(self) -> float:
        return tidy(median(self.observations) * self.rating * (1 + self.allowance))
