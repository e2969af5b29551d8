"""The program in which one person's strategy runs. `process.py` is the other end.

Requests come pickled on stdin. Answers leave on stdout as lines of JSON, so that the game never unpickles what a
strategy made. In place of stderr comes a lifeline from the game: a byte on it asks for a stack dump among the
answers, and its closing means that it is time to end. All three are moved out of the strategy's way before it loads.
"""

import faulthandler
import gc
import io
import json
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache
from threading import Lock
from typing import IO, Any

from hobbit_tui.errors import Unfit
from hobbit_tui.guests.faults import checked_move, dissect, file_of
from hobbit_tui.guests.guard import guarded
from hobbit_tui.guests.loading import load_class, words
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.strategies.base import prepare, wants_ledger

_Send = Callable[[str, object], None]


@lru_cache(maxsize=4)
def _ledger(sent: Ledger) -> Ledger:
    """The first that came of equal ones: solving one is slow, and run after run may have the same."""
    return sent


def serve() -> None:
    """Answer until the game hangs up. Python then ends as after any program: threads, `atexit`, open files."""
    requests, answers, lifeline = (os.dup(number) for number in range(3))
    nowhere = os.open(os.devnull, os.O_RDWR)
    for number in range(3):
        os.dup2(nowhere, number)
    faulthandler.enable(answers, all_threads=False)
    with suppress(EOFError, pickle.UnpicklingError, KeyboardInterrupt), guarded(lifeline, requests, answers):
        _converse(os.fdopen(requests, "rb"), os.fdopen(answers, "wb"))
    _flush_files()


def _converse(reader: IO[bytes], writer: IO[bytes]) -> None:
    turn, encode = Lock(), json.JSONEncoder().encode

    def send(kind: str, content: object) -> None:
        line = f"{encode([kind, content])}\n".encode()
        with turn, suppress(OSError):  # a print must not fail because the game has gone
            writer.write(line)
            writer.flush()

    sys.stdin = io.TextIOWrapper(io.BufferedReader(_NoKeyboard()))
    sys.stdout, sys.stderr = prints = [
        io.TextIOWrapper(io.BufferedWriter(_Prints(send)), "utf-8", "backslashreplace", "\n", line_buffering=True)
        for _ in range(2)
    ]
    host = _Host()
    send("answer", None)
    while True:
        kind, content = host.answer(*pickle.load(reader))
        _flush([*prints, sys.stdout, sys.stderr])
        send(kind, content)


def _flush_files() -> None:
    """Python does this last of all, and a thread or an `atexit` function may use up the grace before that."""
    buffered = (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)
    _flush([thing for thing in gc.get_objects() if type(thing) in buffered])


def _flush(streams: list[Any]) -> None:
    for stream in streams:
        with suppress(Exception):  # the strategy may have closed, detached or replaced it
            stream.flush()


def _pile(*fields: Any) -> Pile:
    *usual, cursed, single = fields
    return Pile(*usual, cursed=cursed, single=single)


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
            "needs_ledger": wants_ledger(found),
            "guarantees": [(str(each.ratio), each.label, each.proportional_only) for each in found.guarantees],
        }

    def begin(self, face: str | None, ledger: Ledger | None, *position: Any) -> object:
        """Start a run, and make its first move."""
        self._pile = cache(_pile)  # so that a pile in the sack is the very one that was met
        self._thief = self._strategy()
        prepare(self._thief, face, _ledger(ledger) if ledger else None)
        return self.move(*position)

    def move(self, capacity: Any, rows: list[tuple[tuple[Any, ...], int]], offered: tuple[Any, ...]) -> object:
        sack, pile = Sack(capacity, [(self._pile(*held), count) for held, count in rows]), self._pile(*offered)
        move = checked_move(self._thief.move(sack, pile))
        sack.after(pile, move)  # only whole numbers can be sent; the game checks the move again on its own sack
        return move.take, list(move.drop.items()), move.reason
