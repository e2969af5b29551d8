"""The cells of an .xlsx workbook, as the CSV of each of its sheets would have them."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date, time, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from hobbit_tui.errors import TooLarge
from hobbit_tui.formats.files import MEGABYTE, fault
from hobbit_tui.formats.numbers import LEVEL_MEGABYTES, two_way_mark
from hobbit_tui.formats.sheets.amounts import unit_in
from hobbit_tui.formats.sheets.cells.archive import MOST_CELLS, unpack
from hobbit_tui.formats.sheets.grid import Grid, Row, trimmed
from hobbit_tui.formats.vocabulary import WORDS, words_of
from hobbit_tui.text import plural

_LITERAL = re.compile(r'"([^"]*)"|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].|\\(.)|([$¢£¥₠-₿]|/(?![?#0-9])[a-zA-Z]*)')
"""What a number format shows as it stands. The slash of a fraction is not that."""


class Sheet(NamedTuple):
    title: str
    grid: Grid


def cut_workbook(path: Path, data: bytes) -> list[Sheet]:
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
        self.cells -= len(cells)
        self.characters -= sum(map(len, cells))
        if self.cells < 0 or self.characters < 0:
            raise TooLarge(f"spans more than the limit of {MOST_CELLS:,} cells, or {LEVEL_MEGABYTES} MB of text.")


def _rows(worksheet: Any) -> Iterator[Any]:
    worksheet.reset_dimensions()  # programs often declare them wrongly
    yield from worksheet.iter_rows()


def _sheet(results: Any, formulas: Any, budget: _Budget) -> Sheet:
    rows = []
    zeros = []  # formulas whose saved result is 0, as some programs write for one that they never worked out
    for line, (saved, typed) in enumerate(zip(_rows(results), _rows(formulas), strict=True), 1):
        if not saved:
            continue
        cells = ["" if cell.value is None else _shown(cell) for cell in saved]
        for index in [index for index, cell in enumerate(typed) if cell.data_type == "f"]:
            if saved[index].value is None and saved[index].data_type != "str":
                cells[index] = str(getattr(typed[index].value, "text", typed[index].value))
            elif cells[index].partition(" ")[0] == "0":
                zeros.append(saved[index].coordinate)
        budget.spend(cells)
        if any(cells) and (cells := trimmed(cells)):
            rows.append(Row(line, cells))
    if not zeros:
        return Sheet(results.title, Grid(rows))
    note = (
        f"0 is the saved result of {plural(len(zeros), 'formula')}, first in {zeros[0]}. "
        "If that is wrong, recalculate the workbook in a spreadsheet and save it."
    )
    return Sheet(results.title, Grid(rows, notes=(note,)))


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
    """The unit in a number format such as `0 "kg"` or `[$€-407] 0.00`. A rate such as €/kg is kept whole."""
    literals = _LITERAL.findall(code[:200].split(";")[0])
    text = "".join(map("".join, literals)).strip()
    per = re.search(r"(?:/|\b(?:per|pro|je|par|por)\b)(.+)", text.lower())
    if per and not WORDS["of one item"].issuperset(words_of(per[1])):
        return text
    return unit_in(text[: per.start()] if per else text)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"  # all the digits that a spreadsheet keeps, so 0.1 + 0.2 is 0.3
    if isinstance(value, date | time | timedelta):
        return f"{str(value).removesuffix(' 00:00:00')} (a date or time)"
    return unescape(str(value)) if isinstance(value, str) else str(value)
