"""How long people's strategies are waited for, and whether anything is written meanwhile."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from threading import Event, Thread

from hobbit_tui.guests.clock import GLANCE, running_time
from hobbit_tui.solver import Cancelled, cancellable

LONG_THOUGHT = 2.0
"""Seconds after which a strategy that has not answered is named."""
SLOW_TOTAL, SLOW_MOVE = 5.0, 0.01
"""A strategy is named as slow once its moves have taken the first in all, and the second on average."""
LOAD_TIME = 5.0
"""The least time allowed for loading, however short a move must be: importing a library takes a while."""


@dataclass
class Patience:
    move_time: float | None = None
    """Seconds after which a strategy that has not answered fails."""
    quiet: bool = False
    """Whether the terminal is in other use, so that prints and notices must be dropped."""

    def write(self, text: str) -> None:
        if not self.quiet and sys.stderr:
            with suppress(OSError, ValueError):  # a closed stderr is no fault of the strategy
                sys.stderr.write(text)
                sys.stderr.flush()


PATIENCE = Patience()
"""One for the whole process, since a run may be on any thread."""


class Unanswered(Cancelled):
    """Work was cancelled while it waited for a strategy. The message names it, with its pile and line."""


@contextmanager
def cancelled_after(seconds: float) -> Iterator[None]:
    """Work in this block raises Cancelled once the time is up."""
    flag, done = Event(), Event()
    deadline = running_time() + seconds

    def watch() -> None:
        while running_time() < deadline:
            if done.wait(GLANCE):
                return
        flag.set()

    Thread(target=watch, daemon=True).start()
    try:
        with cancellable(flag):
            yield
    finally:
        done.set()
