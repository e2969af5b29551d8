"""Checking what a strategy answers, and saying what went wrong."""

from pathlib import Path

from hobbit_tui.errors import IllegalMove
from hobbit_tui.rules import Move
from hobbit_tui.text import clean, shorten


def checked_move(answer: object) -> Move:
    """What `move` returned, with a reason that is safe to show. Raises IllegalMove if it is no Move."""
    if not isinstance(answer, Move) or not isinstance(answer.reason, str):
        raise IllegalMove(f"move() must return a Move with text as its reason, not {answer!r:.60}.")
    return answer if answer.reason.isprintable() else Move(answer.take, answer.drop, clean(answer.reason))


def describe_fault(error: BaseException, filename: str | None) -> str:
    """What went wrong, and on which line of `filename`."""
    if isinstance(error, IllegalMove):
        return f"illegal move. {clean(str(error))}"
    line, trace = None, error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == filename:
            line = trace.tb_lineno
        trace = trace.tb_next
    return f"{type(error).__name__}: {shorten(clean(str(error)), 200)}{describe_line(filename, line)}"


def describe_line(filename: str | None, line: int | None) -> str:
    """Words to end a sentence with, or none if the line is not known."""
    return f" ({clean(Path(filename).name)}, line {line})" if filename and line else ""


def file_of(strategy: object) -> str | None:
    """The file in which its `move` is written."""
    code = getattr(getattr(strategy, "move", None), "__code__", None)
    return code.co_filename if code else None
