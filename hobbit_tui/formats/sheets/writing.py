"""Rows and lairs as CSV or TSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from hobbit_tui.figures import spell
from hobbit_tui.formats.sheets.labels import FORMULA, needs_apostrophe
from hobbit_tui.lairs import FixedLair

HEADER = ("name", "weight", "value")


def sheet_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    """Rows as a sheet. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip("'").startswith(FORMULA) else cell for cell in row]
        for row in rows
    )
    return out.getvalue()


def write_sheet(lair: FixedLair, delimiter: str) -> str:
    """A pile named like a total or the capacity gets an apostrophe too, so that it reads back as a pile."""
    rows: list[Sequence[str]] = [("capacity", spell(lair.capacity)), HEADER]
    for pile in lair.piles:
        name = f"'{pile.name}" if needs_apostrophe(pile.name) else pile.name
        rows.append((name, spell(pile.weight), spell(pile.value)))
    return sheet_text(rows, delimiter)
