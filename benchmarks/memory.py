"""The peak memory of one piece of work, in a process of its own. Needs Linux or macOS."""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import TypeVar

Result = TypeVar("Result")


def with_peak_megabytes(work: Callable[[], Result]) -> tuple[Result, int]:
    # A spawned child would inherit our peak.
    with ProcessPoolExecutor(1, get_context("forkserver")) as fresh:
        return fresh.submit(_measured, work).result()


def _measured(work: Callable[[], Result]) -> tuple[Result, int]:
    result = work()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result, peak >> (20 if sys.platform == "darwin" else 10)
