"""An executor on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager

from xl_alb.problems import PlanningError, problem

SECONDS_TO_CONNECT = 10
SECONDS_TO_FIND_A_WORKER = 60


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor, and how many files to have under way so that no worker waits."""
    try:
        from distributed import Client
    except ImportError as error:
        raise PlanningError(problem("batch.no_dask")) from error
    with ExitStack() as stack:
        try:
            client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise PlanningError(problem("batch.no_scheduler", address=address)) from error
        stack.callback(client.close)
        try:
            client.wait_for_workers(1, timeout=SECONDS_TO_FIND_A_WORKER)
        except TimeoutError as error:
            raise PlanningError(problem("batch.no_workers", address=address)) from error
        yield client.get_executor(pure=False), 2 * sum(client.nthreads().values())
