"""A progress bar that shows only on a terminal, and only once there is something to wait for."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from xl_alb.batch import Outcome
from xl_alb.cli.console import on_a_terminal, say, say_outcome
from xl_alb.messages import Message
from xl_alb.watch import Watch

QUIET_SECONDS = 0.5


class Progress:
    def __init__(self) -> None:
        self._lang = "en"
        self._bar: Any = None

    def watch_in(self, lang: str) -> Watch:
        self._lang = lang
        return Watch(progress=self._searching, notice=self._notice)

    def file_finished(self, outcome: Outcome, finished: int, total: int) -> None:
        with self._aside():
            say_outcome(outcome)
            say("")
        if self._shown(total=total, bar_format="{l_bar}{bar}| {n}/{total} [{elapsed}<{remaining}]"):
            self._bar.update(finished - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _searching(self, state: Message, used: float) -> None:
        if self._shown(total=1.0, delay=QUIET_SECONDS, bar_format="{desc} |{bar}| {elapsed}"):
            self._bar.set_description_str(state.text(self._lang), refresh=False)
            self._bar.update(min(used, 1.0) - self._bar.n)

    def _notice(self, notice: Message) -> None:
        with self._aside():
            say(notice.text(self._lang))

    def _shown(self, **looks: Any) -> bool:
        if self._bar is None and on_a_terminal():
            from tqdm import tqdm

            self._bar = tqdm(leave=False, dynamic_ncols=True, miniters=0, **looks)
        return self._bar is not None

    @contextmanager
    def _aside(self) -> Iterator[None]:
        if self._bar is None:
            yield
            return
        with self._bar.external_write_mode(self._bar.fp):
            yield
