"""An executor on this machine's cores that outlives the death of any of its workers."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from typing import Any


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalWorkers(Executor):
    """Runs as many calls at once as it is given, and drops them when it is shut down.

    When a worker dies, a ProcessPoolExecutor fails every call that it holds. So each worker here
    is a pool of its own, and holds one call at a time.
    """

    def __init__(self) -> None:
        # Forking is unsafe under threads, and Windows cannot do it.
        self._context = get_context("spawn")
        self._lifeline, self._held_end = self._context.Pipe(duplex=False)
        self._latest: dict[ProcessPoolExecutor, Future[Any]] = {}

    def submit(self, call: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        idle = next((pool for pool, future in self._latest.items() if future.done()), None)
        pool = idle or ProcessPoolExecutor(1, self._context, _serve, (self._lifeline,))
        try:
            with _ctrl_c_held_back():
                self._latest[pool] = pool.submit(call, *args, **kwargs)
        except BrokenExecutor:
            del self._latest[pool]
            pool.shutdown()
            return self.submit(call, *args, **kwargs)
        return self._latest[pool]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._held_end.close()
        for pool in self._latest:
            pool.shutdown(wait)
        self._lifeline.close()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A new worker inherits this, so Ctrl-C cannot hit it in the middle of its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(lifeline: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()


def _end_with(lifeline: Any) -> None:
    """The pipe closes when the parent is done, interrupted or killed."""
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(0)
