"""The program in which one person's strategy runs. `process.py` is the other end.

Requests come pickled on stdin. Answers leave on stdout as lines of JSON, so that the game never unpickles what a
strategy made. In place of stderr comes a lifeline from the game: a byte on it asks for a stack dump among the
answers, and its closing means that the game is gone. All three are moved out of the strategy's way before it loads.
"""

import faulthandler
import io
import json
import os
import pickle
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from threading import Lock, Thread
from typing import Any, NoReturn

from hobbit_tui.errors import Unfit
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.strategies.faults import checked_move, dissect, file_of
from hobbit_tui.strategies.loading import load_class, words

_Send = Callable[[str, object], None]
_ledger = lru_cache(maxsize=4)(Ledger)  # solving one is slow, and run after run may have the same


def serve() -> NoReturn:
    requests, answers, lifeline = (os.dup(number) for number in range(3))
    nowhere = os.open(os.devnull, os.O_RDWR)
    for number in range(3):
        os.dup2(nowhere, number)
    faulthandler.enable(answers, all_threads=False)
    _guard(lifeline, requests, answers)
    reader, writer, turn, encode = (
        os.fdopen(requests, "rb"),
        os.fdopen(answers, "wb"),
        Lock(),
        json.JSONEncoder().encode,
    )

    def send(kind: str, content: object) -> None:
        line = f"{encode([kind, content])}\n".encode()
        with turn:
            writer.write(line)
            writer.flush()

    sys.stdin = io.TextIOWrapper(io.BufferedReader(_NoKeyboard()))
    sys.stdout, sys.stderr = prints = [
        io.TextIOWrapper(io.BufferedWriter(_Prints(send)), "utf-8", "backslashreplace", "\n", line_buffering=True)
        for _ in range(2)
    ]
    host = _Host()
    send("answer", None)
    try:
        while True:
            kind, content = host.answer(*pickle.load(reader))
            for stream in (*prints, sys.stdout, sys.stderr):
                with suppress(Exception):  # the strategy may have closed, detached or replaced it
                    stream.flush()
            send(kind, content)
    finally:
        os._exit(1)  # without waiting for any thread that the strategy started


def _guard(lifeline: int, requests: int, answers: int) -> None:
    """Listen to the lifeline. Where it can be, that is from another process, which no call into C can hold up."""
    if sys.platform == "win32":

        def listen() -> None:
            try:
                while os.read(lifeline, 1):
                    faulthandler.dump_traceback(answers)
            finally:
                os._exit(1)

        Thread(target=listen, daemon=True).start()
    else:
        faulthandler.register(signal.SIGUSR1, answers, all_threads=False)
        host = os.getpid()
        if not os.fork():
            try:
                os.close(requests)
                os.close(answers)
                while os.read(lifeline, 1):
                    os.kill(host, signal.SIGUSR1)
            finally:
                os.killpg(host, signal.SIGKILL)


class _NoKeyboard(io.RawIOBase):
    def readable(self) -> bool:
        return True

    def readinto(self, _: Any) -> int:
        raise EOFError("a strategy cannot read the keyboard (stdin)")


class _Prints(io.RawIOBase):
    def __init__(self, send: _Send) -> None:
        self._send = send

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def write(self, data: Any) -> int:
        self._send("print", bytes(data).decode(errors="replace"))
        return len(data)


class _Host:
    """Each public method but `answer` is a request."""

    def __init__(self) -> None:
        self._file: str | None = None

    def answer(self, request: str, *details: object) -> tuple[str, object]:
        try:
            return "answer", getattr(self, request)(*details)
        except Unfit as error:
            return "unfit", str(error)
        except BaseException as error:  # noqa: BLE001 (whatever a strategy raises is its own failure)
            return "fault", dissect(error, self._file)

    def load(self, paths: list[str], file: str | None, wanted: str, label: str) -> dict[str, object]:
        """Load the class `wanted` from a file, or else the entry point `wanted`, and describe it."""
        sys.path[:], sys.argv[:], self._file = paths, [file or wanted], file
        found = load_class(file, wanted, label)
        self._strategy, self._file = found, file or file_of(found)
        return {
            "class": found.__name__,
            "doc": str(found.__doc__ or ""),
            "file": self._file,
            "name": found.name,
            "rule": words(found.rule),
            "coin": found.coin,
            "needs_ledger": bool(found.needs_ledger),
            "guarantees": [(str(each.ratio), each.label, each.proportional_only) for each in found.guarantees],
        }

    def begin(self, face: str | None, ledger: tuple[Any, ...] | None, *position: Any) -> object:
        """Start a run, and make its first move."""
        self._pile = cache(Pile)  # so that a pile in the sack is the very one that was met
        self._thief = self._strategy()
        self._thief.face = face
        if ledger:
            self._thief.ledger = _ledger(*ledger)
        return self.move(*position)

    def move(self, capacity: Any, rows: list[tuple[tuple[Any, ...], int]], offered: tuple[Any, ...]) -> object:
        sack, pile = Sack(capacity, [(self._pile(*held), count) for held, count in rows]), self._pile(*offered)
        move = checked_move(self._thief.move(sack, pile))
        sack.after(pile, move)  # only whole numbers can be sent; the game checks the move again on its own sack
        return move.take, list(move.drop.items()), move.reason
