"""A table's rows as piles and a capacity."""

import re
from pathlib import Path

from hobbit_tui.errors import MissingCapacity
from hobbit_tui.figures import Exact, spell
from hobbit_tui.lairs import FixedLair, Tale
from hobbit_tui.rules import Pile
from hobbit_tui.storage import numbers
from hobbit_tui.storage.files import fault, missing_capacity
from hobbit_tui.storage.sheets import labels
from hobbit_tui.storage.sheets.amounts import is_amount, split_unit, unit_in
from hobbit_tui.storage.sheets.capacities import choose_capacity
from hobbit_tui.storage.sheets.columns import find_columns, likely_role
from hobbit_tui.storage.sheets.footers import TOTALS, doubtful_rows, ends_apart
from hobbit_tui.storage.sheets.labels import Claim, Stated
from hobbit_tui.storage.sheets.quantities import Quantities
from hobbit_tui.storage.sheets.table import Row, RowError, Table, column, named, trimmed
from hobbit_tui.text import clean, quote

_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_REMARK = re.compile(r"#(?!\d)|//")


def read_sheet(path: Path, table: Table, capacity: Exact | None, name: str) -> FixedLair:
    """`capacity` overrides one that the sheet gives, in a row of its own or in a column."""
    reader = _Reader(table)
    try:
        piles, capacity = reader.read(capacity)
    except ValueError as error:
        raise fault(path, str(error), error.line if isinstance(error, RowError) else None) from error
    if not capacity and any(pile.weight > 1 for pile in piles):
        missing = missing_capacity(path, "a row 'capacity,100' above the header")
        raise MissingCapacity(" ".join([str(missing), *reader.row_notes()]))
    lair = FixedLair(piles, capacity or 1, Tale(clean(name)))
    lair.notes = (*reader.notes, *reader.row_notes())
    return lair


class _Reader:
    def __init__(self, table: Table) -> None:
        self.table, self.header = table, table.header.cells
        self.columns: dict[str, int] = {}
        self.notes = list(table.notes)
        self.stated: list[Stated] = []
        self.skipped: list[Row] = []
        self.doubts: dict[str, list[Row]] = {}
        """Rows read as piles that may be something else, by the reason."""

    def read(self, capacity: Exact | None) -> tuple[list[Pile], Exact]:
        self._capacity_in_header()
        body = self._body()
        numbers.check_count(len(body))
        try:
            self.columns, notes = find_columns(self.header, body)
        except ValueError as error:
            raise RowError(str(error), self.table.header.line) from error
        self.notes += notes
        in_column = self._capacity_column(body)
        body = self._treasure(body)
        piles, weights, values = self._piles(body)
        numbers.check_piles(piles)
        self._check_footers(body, piles)
        if capacity is None:
            capacity, used = choose_capacity(self.stated + in_column, weights, min(pile.weight for pile in piles))
        else:
            used = [one for one in self.stated if (one.claim, one.figures) == (Claim.PLAIN, spell(capacity))]
        self._note_capacity(capacity, used)
        self.notes += filter(None, (weights.guess, values.guess))
        return piles, capacity

    def row_notes(self) -> list[str]:
        notes = [f"Read as treasure, though {reason}: {named(rows)}." for reason, rows in self.doubts.items()]
        return [*notes, f"Not used: {named(sorted(self.skipped))}."] if self.skipped else notes

    def _doubt(self, row: Row, reason: str) -> None:
        self.doubts.setdefault(reason, []).append(row)

    def _set_aside(self, row: Row) -> None:
        if stated := labels.stated_capacity(row) or labels.mentioned_capacity(row):
            self.stated.append(stated)
        else:
            self.skipped.append(row)

    def _capacity_in_header(self) -> None:
        """As in 'name,weight,value,,Capacity,20'."""
        for index, heading in enumerate(self.header[:100]):
            pair = self.header[index : index + 2]
            cells = pair if is_amount(pair[-1]) else [heading]
            stated = labels.stated_capacity(Row(self.table.header.line, cells))
            if not stated or not heading or not is_amount(stated.figures) or likely_role(heading) == "weight":
                continue
            if stated.claim >= Claim.SURE or likely_role(heading) == "capacity":
                self.stated.append(stated)
                self.header = trimmed([*self.header[:index], *[""] * len(cells), *self.header[index + len(cells) :]])
                return

    def _body(self) -> list[Row]:
        """Without titles, remarks and repeated headers, any of which may give the capacity; so may the margin."""
        body: list[Row] = []
        repeats: list[Row] = []
        above = header = self.table.header
        width = len(self.header)
        for row in self.table.rows:
            if row.line < header.line or row.prose or (row.cells[0][:1] == "#" and _is_remark(row)):
                self._set_aside(row)
            elif row.cells == header.cells:
                if body and (above.prose or (not _is_remark(above) and _is_title(above))):
                    raise RowError("a second table starts here. Keep one lair to a file, or join the tables.", row.line)
                repeats.append(row)
            elif len(row.cells) <= width:
                body.append(row)
            elif cells := self._without_margin(row):
                body.append(Row(row.line, cells))
            above = row
        if repeats:
            self.notes.append(f"All the piles make one lair, though the header is repeated: {named(repeats)}.")
        return body

    def _without_margin(self, row: Row) -> list[str]:
        width = len(self.header)
        if row.cells[width] and len(row.cells) > max(self.table.width, len(self.table.header.cells)):
            raise RowError(
                f"there are {len(row.cells)} cells under {width} headings. "
                f"Give each column a heading, and put quotes round a cell that holds {self.table.delimiter!r}.",
                row.line,
            )
        if stated := labels.stated_capacity(Row(row.line, row.cells[width:])):
            self.stated.append(stated)
            return trimmed(row.cells[:width])
        return row.cells

    def _column(self, body: list[Row], name: str) -> list[str]:
        return column(body, self.columns[name]) if name in self.columns else [""] * len(body)

    def _capacity_column(self, body: list[Row]) -> list[Stated]:
        """Never a plain claim, since it may be each pile's own limit."""
        if "capacity" not in self.columns:
            return []
        heading = self.header[self.columns["capacity"]]
        claim = Claim.SURE if labels.claim_of(heading) >= Claim.SURE else Claim.HINT
        lines = dict(zip(reversed(self._column(body, "capacity")), (row.line for row in reversed(body)), strict=True))
        return [
            Stated(Row(line, [cell]), figures, unit or unit_in(heading), claim, heading)
            for cell, line in lines.items()
            for figures, unit in [split_unit(cell)]
            if cell
        ]

    def _treasure(self, body: list[Row]) -> list[Row]:
        kept = []
        fields = [self._column(body, name) for name in ("name", "weight", "value", "capacity")]
        for row, name, weight, value, capacity in zip(body, *fields, strict=True):
            first = row.cells[0] or next(filter(None, row.cells))
            if not (name or weight or value):
                if not capacity or sum(map(bool, row.cells)) > 1:
                    self._set_aside(row)
            elif labels.may_be_label(name) or (first != name and labels.may_be_label(first)):
                whole = is_amount(weight) and (is_amount(value) or "value" not in self.columns)
                if self._is_pile(row, (name, first), whole=whole, alone=len(body) == 1):
                    kept.append(row)
            else:
                kept.append(row)
        return kept

    def _is_pile(self, row: Row, names: tuple[str, str], *, whole: bool, alone: bool) -> bool:
        """Takes any capacity that the row gives, and refuses totals. A `whole` row has all that a pile needs."""
        for label in filter(labels.may_be_label, dict.fromkeys(names)):
            sure = labels.claim_of(label) >= Claim.SURE
            stated = labels.stated_capacity(Row(row.line, row.cells[row.cells.index(label) :]))
            if stated and is_amount(stated.figures) and (sure or not whole):
                self.stated.append(stated._replace(row=row))
                return False
            if sure:
                raise RowError("a row that gives the capacity needs one number. If it is a pile, rename it.", row.line)
            if labels.names_total(label) and not alone:
                raise RowError(TOTALS, row.line)
            if labels.is_doubtful(label) or (stated and is_amount(stated.figures)):
                self._doubt(row, "named like a total or a capacity")
                break
        return True

    def _amounts(self, body: list[Row], field: str) -> tuple[Quantities, list[str]]:
        """A field's reader and its cells, each with its unit if another column gives that."""
        cells = self._column(body, field)
        if bare := f"{field} unit" in self.columns:
            units = self._column(body, f"{field} unit")
            cells = [
                f"{cell} {unit}".strip() if cell[-1:].isdigit() else cell
                for cell, unit in zip(cells, units, strict=True)
            ]
        if field not in self.columns:
            return Quantities(field, "", [], self.table), cells
        return Quantities(field, self.header[self.columns[field]], cells, self.table, bare=bare), cells

    def _piles(self, body: list[Row]) -> tuple[list[Pile], Quantities, Quantities]:
        (weights, hefts), (values, worths) = self._amounts(body, "weight"), self._amounts(body, "value")
        weights.sheet_marks = values.sheet_marks = weights.marks | values.marks
        valued = "value" in self.columns
        figures = [
            (weight := weights.read(heft, row.line), values.read(worth, row.line) if valued else weight)
            for row, heft, worth in zip(body, hefts, worths, strict=True)
        ]
        rows = enumerate(zip(body, figures, self._column(body, "name"), strict=True), 1)
        return [Pile(*pair, name and self._name(row, name), at) for at, (row, pair, name) in rows], weights, values

    def _name(self, row: Row, name: str) -> str:
        if name[0] == "'" and (name.lstrip("'").startswith(labels.FORMULA) or labels.is_label(name)):
            name = name[1:]
        elif _REMARK.match(name):
            self._doubt(row, "marked like a remark")
        return clean(name)

    def _check_footers(self, body: list[Row], piles: list[Pile]) -> None:
        for row, reason in doubtful_rows(body, piles):
            self._doubt(row, reason)
        if ends_apart(body) and not any(rows[-1] is body[-1] for rows in self.doubts.values()):
            self._doubt(body[-1], "set apart like a footer")

    def _note_capacity(self, capacity: Exact, used: list[Stated]) -> None:
        lines = {one.row.line for one in used if not one.heading}
        self.skipped += [one.row for one in self.stated if one.row.line not in lines]
        in_column = any(one.heading for one in used)
        if "capacity" in self.columns:
            heading = quote(self.header[self.columns["capacity"]])
            use = f"gives the capacity, {spell(capacity)}, and no pile's limit" if in_column else "is not used"
            self.notes.append(f"Column {heading} {use}: piles are endless, so any number may be taken.")
        if rows := [one.row for one in used if one.claim < Claim.PLAIN and not one.heading]:
            self.notes.append(f"The capacity {spell(capacity)} is from {named(rows)}; --capacity gives another.")


def _is_remark(row: Row) -> bool:
    first = row.cells[0]
    if not first.startswith("#") or _SPREADSHEET_ERROR.fullmatch(first):
        return False
    return not any(cell[:1].isdigit() or is_amount(cell) for cell in row.cells[1:])


def _is_title(row: Row) -> bool:
    """Whether the row would open a lair, and cannot be a pile."""
    stated = labels.stated_capacity(row)
    return not any(map(is_amount, row.cells)) or bool(stated and stated.claim >= Claim.SURE)
