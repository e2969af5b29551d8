"""A table's rows as piles and a capacity."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from hobbit_tui.figures import Exact, spell
from hobbit_tui.lairs import FixedLair, Tale
from hobbit_tui.rules import Pile
from hobbit_tui.storage import numbers
from hobbit_tui.storage.files import fault, missing_capacity
from hobbit_tui.storage.sheets import labels
from hobbit_tui.storage.sheets.amounts import is_amount, split_unit, unit_in
from hobbit_tui.storage.sheets.columns import find_columns
from hobbit_tui.storage.sheets.labels import Stated
from hobbit_tui.storage.sheets.table import Row, Table
from hobbit_tui.text import clean, listed, plural, quote

_TOTALS = "this looks like a row of totals, not a pile. Delete it, or give it another name."
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_MOST_NAMED = 5


def read_sheet(path: Path, table: Table, capacity: Exact | None, name: str) -> FixedLair:
    """`capacity` overrides one that the sheet gives, in a row of its own or in a column."""
    return _Reader(path, table).read(capacity, name)


class _Reader:
    def __init__(self, path: Path, table: Table) -> None:
        self.path, self.table, self.header = path, table, table.header.cells
        self.line = table.header.line
        """The one in hand, for an error to name."""
        self.columns: dict[str, int] = {}
        self.notes: list[str] = []
        self.stated: list[tuple[Row, Stated]] = []
        self.skipped: list[Row] = []
        self.doubts: dict[str, list[Row]] = {}
        """Rows read as piles that may be something else, by the reason."""
        self.units: dict[str, str] = {}
        self.mark: str | None = None

    def read(self, capacity: Exact | None, title: str) -> FixedLair:
        body = [row for row in self.table.rows if not self._set_aside(row)]
        numbers.check_count(len(body))
        with self._naming_the_line():
            self.columns, self.notes = find_columns(self.header, body)
            self.units = {name: unit_in(self.header[index]) for name, index in self.columns.items()}
            self._capacity_in_header()
            body = [row for row in body if self._is_pile(row, alone=len(body) == 1)]
            self.mark = self._decimal_mark(body)
            piles = [self._pile(number, row) for number, row in enumerate(body, 1)]
        numbers.check_piles(piles)
        with self._naming_the_line():
            self._check_sums(body, piles)
            if capacity is None:
                capacity = self._capacity()
            else:
                self.skipped += [row for row, stated in self.stated if not stated.sure]
        if capacity is None and any(pile.weight > 1 for pile in piles):
            raise missing_capacity(self.path, "a row 'capacity,100' above the header")
        lair = FixedLair(piles, capacity or 1, Tale(clean(title)))
        self.notes += [f"Read as treasure, though {reason}: {_named(rows)}." for reason, rows in self.doubts.items()]
        if self.skipped:
            self.notes.append(f"Not used: {_named(sorted(self.skipped))}.")
        lair.notes = tuple(self.notes)
        return lair

    @contextmanager
    def _naming_the_line(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise fault(self.path, str(error), self.line) from error

    def _cell(self, row: Row, name: str) -> str:
        index = self.columns.get(name, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def _doubt(self, row: Row, reason: str) -> None:
        self.doubts.setdefault(reason, []).append(row)

    def _set_aside(self, row: Row) -> bool:
        """Takes titles, remarks and repeated headers, any of which may give the capacity."""
        if row.line > self.table.header.line and not row.prose and row.cells != self.header and not _is_remark(row):
            return False
        if stated := labels.stated_capacity(row.cells):
            self.stated.append((row, stated))
        else:
            self.skipped.append(row)
        return True

    def _capacity_in_header(self) -> None:
        """As in 'name,weight,value,,Capacity,20'."""
        index = self.columns.get("capacity", len(self.header))
        cells = self.header[index : index + 2]
        if cells and (stated := labels.stated_capacity(cells if is_amount(cells[-1]) else cells[:1])):
            self.stated.append((self.table.header, stated._replace(sure=True)))

    def _is_pile(self, row: Row, *, alone: bool) -> bool:
        """Takes any capacity that the row gives, and refuses totals."""
        self.line = row.line
        name, first = self._cell(row, "name"), row.cells[0] or next(filter(None, row.cells))
        for label in dict.fromkeys((name, first)):
            if label.isdigit() or label.startswith("'") or not labels.may_be_label(label):
                continue
            whole = all(is_amount(self._cell(row, field)) for field in ("weight", "value") if field in self.columns)
            stated = labels.stated_capacity(row.cells[row.cells.index(label) :])
            if stated and is_amount(stated.figures) and not (whole and not labels.names_capacity(label)):
                self.stated.append((row, stated))
                return False
            if labels.names_capacity(label):
                raise ValueError("a row that gives the capacity needs one number. If it is a pile, rename it.")
            if labels.names_total(label) and not alone:
                raise ValueError(_TOTALS)
            if labels.is_doubtful(label) or (stated and is_amount(stated.figures)):
                self._doubt(row, "named like a total or a capacity")
                break
        if raw := self._cell(row, "capacity"):
            figures, unit = split_unit(raw)
            self.stated.append((row, Stated(figures, unit or self.units["capacity"])))
            return sum(map(bool, row.cells)) > 1
        return True

    def _decimal_mark(self, body: list[Row]) -> str | None:
        """The mark that the sheet's own numbers show; else a point, unless semicolons hint at another locale."""
        cells = [split_unit(self._cell(row, name))[0] for name in self.columns if name != "name" for row in body]
        if marks := numbers.decimal_marks(cells):
            return marks.pop() if len(marks) == 1 else None
        return None if self.table.delimiter == ";" else "."

    def _pile(self, number: int, row: Row) -> Pile:
        self.line = row.line
        if len(row.cells) > len(self.header):
            raise ValueError(
                f"there are {len(row.cells)} cells under {len(self.header)} headings. "
                f"Give each column a heading, and put quotes round a cell that holds {self.table.delimiter!r}."
            )
        name = self._cell(row, "name")
        if name.startswith("'") and (name.lstrip("'").startswith(labels.FORMULA) or labels.is_label(name)):
            name = name[1:]
        elif re.match(r"#(?!\d)|//", name):
            self._doubt(row, "marked like a remark")
        value = self._figures(row, "value") if "value" in self.columns else None
        return numbers.parse_pile(number, self._figures(row, "weight"), value, name, self.mark)

    def _figures(self, row: Row, field: str) -> str:
        """The cell's number, without the unit that its whole column must share."""
        cell = self._cell(row, field)
        if cell.startswith("="):
            raise ValueError(
                f"{field} {quote(cell)} is a formula with no saved result. Open the file in a spreadsheet and save it."
            )
        figures, unit = split_unit(cell)
        if unit and unit != (usual := self.units[field] or unit):
            raise ValueError(f"{field} {quote(cell)} is in {unit}, but its column is in {usual}. Use one unit.")
        if unit:
            self.units[field] = unit
        return figures

    def _check_sums(self, body: list[Row], piles: list[Pile]) -> None:
        """Finds rows of totals by their figures: those of all the rows above, or of all the others."""
        named = sum(bool(pile.name) for pile in piles)
        totals = (sum(pile.weight for pile in piles), sum(pile.value for pile in piles))
        weight: Exact = 0
        value: Exact = 0
        for row, pile in zip(body, piles, strict=True):
            self.line = row.line
            of_above = pile.number > 2 and (pile.weight, pile.value) == (weight, value)
            if of_above or (len(piles) > 2 and (2 * pile.weight, 2 * pile.value) == totals):
                if not pile.name and named == len(piles) - 1:
                    raise ValueError("this row has no name and holds the totals of the others. Delete it, or name it.")
                self._doubt(row, "equal to the sum of other rows")
            elif named and not pile.name:
                self._doubt(row, "without a name")
            weight, value = weight + pile.weight, value + pile.value

    def _capacity(self) -> Exact | None:
        sure = [(row, stated) for row, stated in self.stated if stated.sure]
        unsure = [(row, stated) for row, stated in self.stated if not stated.sure]
        chosen = sure or [(row, stated) for row, stated in unsure if is_amount(stated.figures)][:1]
        self.skipped += [row for row, stated in unsure if sure or (row, stated) not in chosen]
        found: tuple[int, Exact] | None = None
        for row, stated in sorted(chosen):
            self.line = row.line
            amount = numbers.parse_positive(stated.figures, "capacity", self.mark)
            if stated.unit and (usual := self.units["weight"] or stated.unit) != stated.unit:
                raise ValueError(f"the capacity is in {stated.unit}, but the weights are in {usual}. Use one unit.")
            found = found or (row.line, amount)
            if amount != found[1]:
                raise ValueError(f"this capacity differs from the one on line {found[0]}. Choose with --capacity.")
            if not stated.sure:
                self.notes.append(f"The capacity {spell(amount)} is from {_named([row])}; --capacity gives another.")
        return found[1] if found else None


def _is_remark(row: Row) -> bool:
    first = row.cells[0]
    if not first.startswith("#") or _SPREADSHEET_ERROR.fullmatch(first):
        return False
    return not any(cell[:1].isdigit() or is_amount(cell) for cell in row.cells[1:])


def _named(rows: Sequence[Row]) -> str:
    shown = [f"line {row.line} ({quote(', '.join(filter(None, row.cells)))})" for row in rows[:_MOST_NAMED]]
    others = len(rows) - len(shown)
    return listed([*shown, f"{plural(others, 'other')} up to line {rows[-1].line}"] if others else shown)
