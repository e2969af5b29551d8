"""Slow work off the UI thread.

Not Textual's workers: those hold up the exit until they end, and a user's strategy may never end.
"""

from collections import deque
from collections.abc import Callable
from functools import partial
from threading import Event, Lock, Thread
from typing import TypeVar

from textual.message_pump import MessagePump

from hobbit_tui.errors import HobbitError
from hobbit_tui.solver import Cancelled, cancellable

T = TypeVar("T")


class Jobs:
    """Runs a screen's jobs one after another, and hands each result back on the UI thread."""

    def __init__(self, owner: MessagePump, failed: Callable[[HobbitError], object]) -> None:
        self._owner, self._failed = owner, failed
        self._queue: deque[Callable[[], None]] = deque()
        self._turn = Lock()
        self._cancel = Event()
        self.pending = 0

    def submit(
        self,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[HobbitError], object] | None = None,
    ) -> None:
        cancel = self._cancel

        def deliver(outcome: Callable[[], object] | None) -> None:
            self.pending -= 1
            if outcome and not cancel.is_set():
                outcome()

        def job() -> None:
            outcome: Callable[[], object] | None = None
            try:
                with cancellable(cancel):
                    outcome = None if cancel.is_set() else partial(done, work())
            except Cancelled:
                pass
            except HobbitError as error:
                outcome = partial(failed or self._failed, error)
            except Exception as error:  # noqa: BLE001 (a bug: raised again where it ends the app properly)
                outcome = partial(_throw, error)
            if not cancel.is_set() or self._owner.is_running:
                self._owner.call_later(deliver, outcome)

        self.pending += 1
        self._queue.append(job)
        Thread(target=self._run_next, daemon=True).start()

    def cancel(self) -> None:
        """Stop every job submitted so far, and drop its result."""
        self._cancel.set()
        self._cancel = Event()

    def _run_next(self) -> None:
        with self._turn:
            self._queue.popleft()()


def _throw(error: Exception) -> None:
    raise error
