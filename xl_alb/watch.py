"""How a caller follows a long job and ends it early."""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event

from xl_alb.messages import Message


@dataclass(frozen=True)
class Watch:
    """Callbacks run on the caller's thread.

    `progress` gets the state of the search and the share of the time limit used, a few times a
    second. `notice` gets what must be seen even without a progress bar, such as "compiling".
    Setting `stop`, like Ctrl-C, ends the search with the best plan so far.
    """

    progress: Callable[[Message, float], None] = lambda state, used: None
    notice: Callable[[Message], None] = lambda notice: None
    stop: Event = field(default_factory=Event)
