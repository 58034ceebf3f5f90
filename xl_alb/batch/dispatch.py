"""Handing files to an executor, and saving what comes back."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path

from xl_alb.batch.cluster import cluster
from xl_alb.batch.job import Solved, solve_bytes
from xl_alb.batch.order import Order
from xl_alb.batch.outcome import Outcome
from xl_alb.batch.request import Request
from xl_alb.batch.shelf import Place, Shelf
from xl_alb.batch.workers import LocalWorkers, core_count
from xl_alb.problems import InputError, PlanningError, problem
from xl_alb.reader.files import read_file
from xl_alb.watch import Watch

SECONDS_BETWEEN_LOOKS = 0.2

Answer = Future[Solved | PlanningError]
Report = Callable[[Outcome], None]


def dispatch(
    places: Mapping[Path, Place],
    request: Request,
    shelf: Shelf,
    report: Report,
    watch: Watch,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    orders = _orders(places, request, shelf, report)
    if (first := next(orders, None)) is None:
        return
    with cluster(scheduler) if scheduler else _this_machine(watch, jobs) as (executor, room):
        _run(chain([first], orders), executor, jobs or room, report, watch)


@contextmanager
def _this_machine(watch: Watch, jobs: int | None) -> Iterator[tuple[Executor, int]]:
    from xl_alb.balancing import warm_up

    # Otherwise each worker would compile the kernels for itself.
    warm_up(watch)
    count = jobs or core_count()
    with LocalWorkers(count) as workers:
        yield workers, count


def _orders(
    places: Mapping[Path, Place], request: Request, shelf: Shelf, report: Report
) -> Iterator[Order]:
    """The files that need a worker. Each is read only when one is free."""
    for source, place in places.items():
        try:
            order = Order(source, read_file(source), request, shelf, place)
        except InputError as error:
            report(Outcome.failure(source, error, request.lang))
            continue
        if earlier := order.resumed():
            report(earlier)
        else:
            yield order


def _run(
    orders: Iterator[Order], executor: Executor, room: int, report: Report, watch: Watch
) -> None:
    running: dict[Answer, Order] = {}
    answered: list[tuple[Answer, Order]] = []
    while True:
        # Workers get their next files first, so that none waits for our disk.
        for order in islice(orders, 0 if watch.stop.is_set() else room - len(running)):
            running[_submitted(executor, order)] = order
        for answer, order in answered:
            report(order.finished(_opened(answer)))
        if not running or watch.stop.is_set():
            return
        done, _ = wait(running, SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
        answered = [(answer, running.pop(answer)) for answer in done]


def _submitted(executor: Executor, order: Order) -> Answer:
    try:
        return executor.submit(solve_bytes, order.content, order.source.name, order.request)
    except Exception as error:
        refused: Answer = Future()
        refused.set_exception(error)
        return refused


def _opened(answer: Answer) -> Solved | PlanningError:
    try:
        return answer.result()
    except BrokenExecutor:
        return PlanningError(problem("batch.worker_died"))
    except Exception as error:
        detail = f"{type(error).__name__}: {error}"[:300].removesuffix(": ")
        return PlanningError(problem("batch.worker_failed", detail=detail))
