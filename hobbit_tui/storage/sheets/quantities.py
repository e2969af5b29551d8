"""A column of weights or values: its one unit, and what its points and commas mean."""

import re
from collections.abc import Sequence

from hobbit_tui.figures import Exact, spell
from hobbit_tui.storage import numbers
from hobbit_tui.storage.sheets.amounts import MEASURES, may_mean, split_unit, unit_in
from hobbit_tui.storage.sheets.table import RowError, Table
from hobbit_tui.text import quote

_PLAIN = re.compile(r"[1-9][0-9]{0,17}")
_SPACED = re.compile(r"[0-9]+ [0-9]{3}")


class Quantities:
    def __init__(self, field: str, heading: str, cells: Sequence[str], table: Table, *, bare: bool = False) -> None:
        """`bare` cells were typed as plain numbers, and have their unit from another column."""
        self.field, self.table, self._bare = field, table, bare
        self.unit, self.unit_seen = unit_in(heading), False
        figures = [split_unit(cell)[0] for cell in cells if not cell.isdigit()]
        self.marks = numbers.decimal_marks(figures)
        """The decimal marks that this column shows beyond doubt."""
        self.sheet_marks = self.marks
        """Those that any column shows."""
        self.groupers = set(re.findall(r"\d([.,])\d{3}[.,]\d", " ".join(figures)))
        """The marks that part its thousands beyond doubt."""
        self.guess = ""
        """A note on the first number that might have meant another."""

    def read(self, cell: str, line: int) -> Exact:
        if _PLAIN.fullmatch(cell):
            return int(cell)
        if cell.startswith("="):
            cause = "is a formula with no saved result. Open the file in a spreadsheet and save it."
            raise RowError(f"{self.field} {quote(cell)} {cause}", line)
        figures, unit = split_unit(cell)
        if unit:
            if unit != self.unit and (self.unit_seen or not may_mean(self.unit, unit)):
                cause = f"is in {unit}, but its column is in {self.unit}. Use one unit."
                raise RowError(f"{self.field} {quote(cell)} {cause}", line)
            self.unit, self.unit_seen = unit, True
        return self.number(figures, self.field, line, money=bool(unit) and unit not in MEASURES and not self._bare)

    def number(self, figures: str, what: str, line: int, *, money: bool = False) -> Exact:
        """Only its own column can show that money has three decimals."""
        mark, meant = None, figures
        doubtful = len(self.table.header.cells) == 1 and bool(_SPACED.fullmatch(figures))
        if used := numbers.two_way_mark(figures):
            shown = self.marks or self.sheet_marks
            if shown and used not in shown and (money or used in self.groupers):
                meant, doubtful = figures.replace(used, ""), not self.marks
            elif self.marks == {used}:
                mark = used
            elif not money and (shown or (set() if self.table.delimiter == ";" else {"."})) == {used}:
                mark, doubtful = used, used == "," or self.table.delimiter != ","
        try:
            number = numbers.parse_value(meant, mark) if what == "value" else numbers.parse_positive(meant, what, mark)
        except ValueError as error:
            raise RowError(str(error), line) from error
        if doubtful and not self.guess:
            self.guess = f"The {what} {quote(figures)} on line {line} is read as {spell(number)}, and others likewise."
        return number
