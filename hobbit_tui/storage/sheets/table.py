"""A sheet cut into cells, whatever file it came from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

PREAMBLE = 50
"""Rows that may stand above the header."""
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


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip(_BLANKS) for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept
