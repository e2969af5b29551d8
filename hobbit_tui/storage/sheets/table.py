"""A sheet cut into cells, whatever file it came from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hobbit_tui.text import listed, plural, quote

PREAMBLE = 50
"""Rows that may stand above the header."""
_MOST_NAMED = 5
_BLANKS = " \t\n\xa0\u2009\u200b\u202f\u3000\ufeff"


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and with no empty ones at the end."""
    prose: bool = False
    """Whether the layout shows that it is outside the table."""


class Table(NamedTuple):
    header: Row
    rows: Sequence[Row]
    """All the others that hold anything, above the header too."""
    delimiter: str = ","
    width: int = 0
    """The columns that the file has room for, with a heading or without."""
    notes: tuple[str, ...] = ()


class RowError(ValueError):
    def __init__(self, cause: str, line: int) -> None:
        super().__init__(cause)
        self.line = line


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip(_BLANKS) for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def column(rows: Iterable[Row], index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


def named(rows: Sequence[Row]) -> str:
    """The rows' lines and text, for a note."""
    shown = [f"line {row.line} ({quote(', '.join(filter(None, row.cells)))})" for row in rows[:_MOST_NAMED]]
    others = len(rows) - len(shown)
    return listed([*shown, f"{plural(others, 'other')} up to line {rows[-1].line}"] if others else shown)
