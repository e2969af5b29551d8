"""What watches the lifeline for `host.py`, since the host itself may be stuck in a strategy's move."""

import _thread
import faulthandler
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread
from time import monotonic, sleep

from hobbit_tui.guests.clock import GRACE

_MOMENT = 0.1
"""Seconds before the interruption, in which a host that is not stuck sees for itself that the game has hung up."""
_LAST_RESORT = GRACE + 0.5
"""Seconds from then to the kill. A game that is still there does that sooner, and says so."""

if sys.platform == "win32":
    _HANG_UP = signal.SIGINT

    def _start(lifeline: int, requests: int, answers: int) -> None:
        def watch() -> None:
            try:
                with suppress(OSError):
                    while os.read(lifeline, 1):
                        faulthandler.dump_traceback(answers)
                sleep(_MOMENT)
                _thread.interrupt_main(_HANG_UP)
                sleep(_LAST_RESORT)
            finally:
                os._exit(1)

        Thread(target=watch, daemon=True).start()

else:
    _HANG_UP = signal.SIGUSR2  # a strategy may have its own handler for SIGINT or SIGTERM

    def _start(lifeline: int, requests: int, answers: int) -> None:
        """In another process, which no call into C can hold up."""
        faulthandler.register(signal.SIGUSR1, answers, all_threads=False)
        host = os.getpid()
        if os.fork():
            return
        try:
            os.close(requests)
            os.close(answers)
            while os.read(lifeline, 1):
                os.kill(host, signal.SIGUSR1)
            _wait_for(host, _MOMENT)
            os.kill(host, _HANG_UP)
            _wait_for(host, _LAST_RESORT)
        finally:
            os.killpg(host, signal.SIGKILL)  # with whatever it has started, and this guard

    def _wait_for(parent: int, seconds: float) -> None:
        deadline = monotonic() + seconds
        while os.getppid() == parent and monotonic() < deadline:
            sleep(0.01)


@contextmanager
def guarded(lifeline: int, requests: int, answers: int) -> Iterator[None]:
    """When the lifeline closes, this block is interrupted as by Ctrl+C; after the grace, the process is killed."""
    signal.signal(_HANG_UP, _interrupt)
    try:
        _start(lifeline, requests, answers)
        yield
    finally:
        signal.signal(_HANG_UP, signal.SIG_IGN)  # nothing may cut the ending short


def _interrupt(*_: object) -> None:
    raise KeyboardInterrupt
