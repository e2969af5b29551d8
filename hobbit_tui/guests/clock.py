"""The clock by which strategies are judged. It stands still while the game is suspended."""

from threading import Lock
from time import monotonic

GLANCE = 0.05
"""Seconds between looks at the clock, for whatever waits on a strategy."""
GRACE = 2.0
"""Seconds that a strategy's process has to end by itself, once it is asked to."""
_LONGEST_GAP = 0.5


class _Clock:
    """A stopped process is told nothing, but finds afterwards that nobody has looked at the clock for a while."""

    def __init__(self) -> None:
        self._turn = Lock()
        self._last_look = monotonic()
        self._seconds = 0.0

    def read(self) -> float:
        with self._turn:
            now = monotonic()
            gap = now - self._last_look
            self._last_look = now
            self._seconds += gap if gap <= _LONGEST_GAP else GLANCE
            return self._seconds


_CLOCK = _Clock()


def running_time() -> float:
    """Like `time.monotonic`, less any time spent suspended. It keeps time only while it is read every so often."""
    return _CLOCK.read()
