"""An .xlsx workbook, read as the CSV of one of its sheets would be."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date, time, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import load_workbook

from hobbit_tui.errors import BadFile, TooLarge
from hobbit_tui.figures import Exact
from hobbit_tui.lairs import FixedLair
from hobbit_tui.storage.files import MEGABYTE, check_instance, fault
from hobbit_tui.storage.instances import read_benchmark
from hobbit_tui.storage.numbers import LEVEL_MEGABYTES, two_way_mark
from hobbit_tui.storage.sheets.amounts import is_amount, unit_in
from hobbit_tui.storage.sheets.archive import unpack
from hobbit_tui.storage.sheets.columns import header_rank, missing_weight
from hobbit_tui.storage.sheets.piles import read_sheet
from hobbit_tui.storage.sheets.table import PREAMBLE, Row, Table, trimmed
from hobbit_tui.text import listed, plural, quote

MOST_CELLS = 2_000_000


class _Sheet(NamedTuple):
    title: str
    rows: list[Row]
    zeros: list[str]
    """Formulas whose saved result is 0, as some programs write for one that they never worked out."""

    def header(self) -> Row:
        return max(self.rows[:PREAMBLE], key=lambda row: header_rank(row.cells))

    def has_figures(self) -> bool:
        """Whether numbers stand under the header, as they do not on a sheet of instructions."""
        line = self.header().line
        return any(is_amount(cell) for row in self.rows if row.line > line for cell in row.cells)

    def table(self) -> Table:
        header = self.header()
        return Table(header, [row for row in self.rows if row is not header], width=MOST_CELLS)

    def text(self) -> str:
        lines = {row.line: "\t".join(row.cells).replace("\n", " ") for row in self.rows}
        return "\n".join(lines.get(line, "") for line in range(1, self.rows[-1].line + 1))


def read_workbook(path: Path, data: bytes, capacity: Exact | None, instance: int | None) -> FixedLair:
    """Each sheet with a weight column is a lair, and `instance` counts those from 1. Else it may be a benchmark."""
    sheets = [sheet for sheet in _sheets(path, data) if sheet.rows]
    if not sheets:
        raise fault(path, "is empty.")
    headed = [sheet for sheet in sheets if header_rank(sheet.header().cells)[0]]
    lairs = [sheet for sheet in headed if sheet.has_figures()] or headed
    sheet = lairs[check_instance(path, instance, len(lairs))] if lairs else sheets[0]
    place, choice = path, []
    if len(sheets) > 1:
        place = Path(f"{path}, sheet {quote(sheet.title)}")
        others = listed(quote(other.title) for other in sheets if other is not sheet)
        more = f" It holds {len(lairs)} lairs; choose with --instance N." if len(lairs) > 1 else ""
        choice = [f"Sheet {quote(sheet.title)} is read, and not {others}.{more}"]
    try:
        if lairs:
            lair: FixedLair | None = read_sheet(place, sheet.table(), capacity, path.stem)
        else:
            lair = read_benchmark(path, sheet.text(), capacity, instance)
    except BadFile as error:
        raise type(error)(" ".join([str(error), *choice])) from error
    if lair is None:
        raise fault(place, missing_weight(sheet.header().cells), sheet.header().line)
    lair.notes = (*choice, *lair.notes)
    if sheet.zeros:
        lair.notes += (
            f"0 is the saved result of {plural(len(sheet.zeros), 'formula')}, first in {sheet.zeros[0]}. "
            "If that is wrong, recalculate the workbook in a spreadsheet and save it.",
        )
    return lair


def _sheets(path: Path, data: bytes) -> list[_Sheet]:
    """Visible sheets first. The library gives either results or formulas, so the workbook is opened for each."""
    try:
        copy, budget = unpack(data), _Budget()
        with (
            warnings.catch_warnings(action="ignore"),
            closing(load_workbook(copy, read_only=True, data_only=True, keep_links=False)) as results,
            closing(load_workbook(copy, read_only=True, keep_links=False)) as formulas,
        ):
            pairs = zip(results.worksheets, formulas.worksheets, strict=True)
            return [_sheet(*pair, budget) for pair in sorted(pairs, key=lambda pair: pair[0].sheet_state != "visible")]
    except TooLarge:
        raise
    except Exception as error:  # a damaged workbook fails inside the library in any number of ways
        raise fault(path, "is damaged, or is not an .xlsx workbook. Save it as CSV or .xlsx.") from error


class _Budget:
    """A cell far to the right, or one long string used many times, costs much more than it takes in the file."""

    def __init__(self) -> None:
        self.cells, self.characters = MOST_CELLS, LEVEL_MEGABYTES * MEGABYTE

    def spend(self, cells: list[str]) -> None:
        self.cells -= len(cells) or 1
        self.characters -= sum(map(len, cells))
        if self.cells < 0 or self.characters < 0:
            raise TooLarge(f"spans more than the limit of {MOST_CELLS:,} cells, or {LEVEL_MEGABYTES} MB of text.")


def _rows(worksheet: Any) -> Iterator[Any]:
    worksheet.reset_dimensions()  # programs often declare them wrongly
    yield from worksheet.iter_rows()


def _sheet(results: Any, formulas: Any, budget: _Budget) -> _Sheet:
    sheet = _Sheet(results.title, [], [])
    for line, (saved, typed) in enumerate(zip(_rows(results), _rows(formulas), strict=True), 1):
        cells = ["" if cell.value is None else _shown(cell) for cell in saved]
        for index in [index for index, cell in enumerate(typed) if cell.data_type == "f"]:
            if saved[index].value is None and saved[index].data_type != "str":
                cells[index] = str(getattr(typed[index].value, "text", typed[index].value))
            elif cells[index].partition(" ")[0] == "0":
                sheet.zeros.append(saved[index].coordinate)
        budget.spend(cells)
        if any(cells) and (cells := trimmed(cells)):
            sheet.rows.append(Row(line, cells))
    return sheet


def _shown(cell: Any) -> str:
    """With the unit that its number format shows."""
    text = _text(cell.value)
    if type(cell.value) not in (int, float) or not cell.has_style:
        return text
    try:
        unit = _format_unit(cell.number_format)
    except IndexError:  # a style that the workbook lacks
        return text
    zero = "0" if two_way_mark(text) else ""  # 1.1250, unlike 1.125, cannot be thousands
    return f"{text}{zero} {unit}" if unit else text


@lru_cache(256)
def _format_unit(code: str) -> str:
    """The unit in a number format such as `0 "kg"` or `[$€-407] 0.00`."""
    literals = re.findall(r'"([^"]*)"|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].|\\(.)|([$¢£¥₠-₿])', code[:200].split(";")[0])
    return unit_in("".join(map("".join, literals)))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"  # all the digits that a spreadsheet keeps, so 0.1 + 0.2 is 0.3
    if isinstance(value, date | time | timedelta):
        return f"{str(value).removesuffix(' 00:00:00')} (a date or time)"
    return str(value)
