"""Piles in CSV and TSV, as spreadsheets and people save them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from hobbit_tui.errors import MissingCapacity
from hobbit_tui.figures import Exact, spell
from hobbit_tui.lairs import FixedLair, Tale
from hobbit_tui.rules import Pile
from hobbit_tui.storage import numbers
from hobbit_tui.storage.fields import ROLES, role
from hobbit_tui.storage.files import fault
from hobbit_tui.text import clean, nearest, quote

_PREAMBLE = 50
"""Rows that may stand above the header."""
_BLANKS = " \t\n\xa0\u2009\u200b\u202f\u3000\ufeff"
_FORMULA = ("=", "+", "-", "@")
_Line = tuple[int, list[str]]


def read_sheet(path: Path, text: str, capacity: Exact | None) -> FixedLair:
    """`capacity` overrides one given in the sheet, above the header or in a column."""
    if text.count("\n") > numbers.MOST_PILES:
        numbers.check_count(len(re.findall(r"^[^\w\n]*\w", text, re.MULTILINE)) - _PREAMBLE)
    delimiter, header_line, header = _find_header(path, text)
    lines = list(_lines(path, text, delimiter))
    body = [(line, cells) for line, cells in lines if line > header_line and cells != header and not _is_note(cells)]
    numbers.check_count(len(body))
    columns = _columns(path, header_line, header, body)
    mark = _decimal_mark(delimiter, body, [index for name, index in columns.items() if name != "name"])
    stated = [(line, raw) for line, cells in lines if line < header_line and (raw := _stated_capacity(cells))]
    piles: list[Pile] = []
    line = header_line
    try:
        for line, cells in body:
            if len(cells) > len(header):
                raise ValueError(
                    f"there are {len(cells)} cells under {len(header)} headings. "
                    f"Put quotes round a cell that holds {delimiter!r}."
                )
            row = {name: cells[index] if index < len(cells) else "" for name, index in columns.items()}
            name = row.get("name", "")
            name = name[1:] if name.startswith("'") and name.lstrip("'").startswith(_FORMULA) else name
            piles.append(numbers.parse_pile(len(piles) + 1, row["weight"], row.get("value"), name, mark))
            if row.get("capacity"):
                stated.append((line, row["capacity"]))
        if len(piles) > 1 and piles[-1].name.lower().rstrip(":") in ("total", "totals", "sum", "grand total"):
            raise ValueError("this looks like a row of totals, not a pile. Delete it, or give it another name.")
        capacities = set()
        for line, raw in stated if capacity is None else ():  # noqa: B007 (the handler reads `line`)
            capacities.add(numbers.parse_positive(raw, "capacity", mark))
            if len(capacities) > 1:
                raise ValueError("this capacity differs from the one above.")
    except ValueError as error:
        raise fault(path, str(error), line) from error
    capacity = capacity or next(iter(capacities), None)
    if capacity is None and any(pile.weight > 1 for pile in piles):
        cause = "gives no capacity. Add --capacity 100, or a row 'capacity,100' above the header."
        raise MissingCapacity(str(fault(path, cause)))
    return FixedLair(piles, capacity or 1, Tale(clean(path.stem)))


def _lines(path: Path, text: str, delimiter: str) -> Iterator[_Line]:
    """The rows that hold anything, trimmed, each with the line it starts on."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            cells = [cell.strip(_BLANKS) for cell in row]
            if reader.line_num > line and any(delimiter in cell.partition("\n")[2] for cell in cells):
                raise csv.Error("a quote opens here and swallows the rows below")
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(path, f"{error}.", line) from error


def _find_header(path: Path, text: str) -> tuple[str, int, list[str]]:
    """The delimiter and the row that name the most fields, weight among them."""
    top = text[:100_000]
    rows = [
        (
            delimiter,
            line,
            [cell.strip() for cell in next(csv.reader([raw], delimiter=delimiter, skipinitialspace=True))],
        )
        for line, raw in islice(((n, raw) for n, raw in enumerate(top.split("\n"), 1) if raw.strip()), _PREAMBLE)
        for delimiter in ",;\t|"
    ]
    if not rows:
        raise fault(path, "is empty.")

    def named(row: tuple[str, int, list[str]]) -> tuple[bool, int]:
        roles = {role(cell) for cell in row[2]} - {None}
        return "weight" in roles, len(roles)

    delimiter, line, _ = best = max(rows, key=named)
    if not named(best)[0]:
        typo = next((cell for cell in best[2] if not role(cell) and nearest(cell, ["weight"])), None)
        hint = f"Is {quote(typo)} a misspelling of weight?" if typo else "The header should be like: name,weight,value"
        raise fault(path, f"no column is headed weight. {hint}", line)
    if len(best[2]) == 1:  # one column: a comma can only be a decimal mark
        delimiter = ";"
    header = next((cells for at, cells in _lines(path, text, delimiter) if at == line), None)
    if header is None:
        raise fault(path, "a quote opens above the header and never closes.", line)
    return delimiter, line, header


def _columns(path: Path, line: int, header: list[str], body: list[_Line]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(header):
        name = role(heading)
        if name in columns and name != "name":
            raise fault(path, f"{quote(header[columns[name]])} and {quote(heading)} both give the {name}.", line)
        if name and (name not in columns or heading.lower() == name):
            columns[name] = index
    for index, heading in enumerate(header):
        if role(heading):
            continue
        meant = nearest(heading, [word for word in ROLES if ROLES[word] not in columns and len(word) > 3], 0.74)
        if meant:
            raise fault(path, f"unknown column {quote(heading)}. Did you mean '{meant}'?", line)
        numeric = any(index < len(cells) and cells[index][:1].isdigit() for _, cells in body[:20])
        if numeric and "value" not in columns and heading.lower() not in ("", "#", "id", "no", "index"):
            raise fault(path, f"unknown column {quote(heading)}. If it holds the values, head it 'value'.", line)
    return columns


def _decimal_mark(delimiter: str, body: list[_Line], columns: list[int]) -> str | None:
    """The mark that the sheet's own numbers show; else a point, unless semicolons hint at another locale."""
    marks = numbers.decimal_marks([cells[index] for _, cells in body for index in columns if index < len(cells)])
    if marks:
        return marks.pop() if len(marks) == 1 else None
    return None if delimiter == ";" else "."


def _is_note(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not any(cell[:1].isdigit() for cell in cells[1:])


def _stated_capacity(cells: list[str]) -> str | None:
    match = re.fullmatch(r"[#\s]*capacity\s*[:=,]*\s*(\S.*)", ",".join(filter(None, cells)), re.IGNORECASE)
    return match[1] if match and any(char.isdigit() for char in match[1]) else None


def sheet_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    """Rows as a sheet. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip("'").startswith(_FORMULA) else cell for cell in row]
        for row in rows
    )
    return out.getvalue()


def write_sheet(lair: FixedLair, delimiter: str) -> str:
    piles = [(pile.name, spell(pile.weight), spell(pile.value)) for pile in lair.piles]
    return sheet_text([("capacity", spell(lair.capacity)), ("name", "weight", "value"), *piles], delimiter)
