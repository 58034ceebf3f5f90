"""A single file, solved in this process with live progress."""

from collections.abc import Callable
from pathlib import Path

from xl_alb.batch.job import language_of, solve_bytes
from xl_alb.batch.order import Order
from xl_alb.batch.outcome import Outcome
from xl_alb.batch.request import Request
from xl_alb.batch.shelf import Shelf
from xl_alb.problems import PlanningError
from xl_alb.reader.files import read_file
from xl_alb.saving import check_replaceable
from xl_alb.watch import Watch


def balance_file(
    source: Path,
    request: Request,
    output: Path | None = None,
    folder: Path | None = None,
    watch_in: Callable[[str], Watch] = lambda lang: Watch(),
) -> Outcome:
    """Save the result as `output`, or else under its usual name in `folder` or by the input.

    `watch_in` gets the language, which is known only once the file is read.
    """
    content = b""
    try:
        content = read_file(source)
        shelf = Shelf([source], request.overwrite)
        if output:
            place = shelf.exactly(source, output)
        else:
            place = shelf.for_result(source, folder or source.parent)
        order = Order(source, content, request, shelf, place)
        if earlier := order.resumed():
            return earlier
        check_replaceable(place.path)
    except PlanningError as error:
        return Outcome.failure(source, error, language_of(content, source.name, request))
    return order.finished(solve_bytes(content, source.name, request, watch_in, threads=2))
