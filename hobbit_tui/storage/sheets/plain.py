"""Cutting text into cells: delimited, a Markdown table, or columns parted by spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

from hobbit_tui.storage import numbers
from hobbit_tui.storage.fields import role
from hobbit_tui.storage.files import fault
from hobbit_tui.storage.sheets.amounts import UNITS, is_amount
from hobbit_tui.storage.sheets.columns import header_rank, likely_role, missing_weight
from hobbit_tui.storage.sheets.labels import stated_capacity
from hobbit_tui.storage.sheets.table import PREAMBLE, Row, Table, trimmed
from hobbit_tui.text import plural

_FENCE = re.compile(r" {0,3}(```|~~~)[\w `~-]*")
_RULE = re.compile(r"(?=.*[-=─━═])[-=─-╿|:+\s]+|sep=.")
_WORD = re.compile(r'"[^"]*"|[(\[][^)\]]{1,20}[)\]](?!\S)|\S+')
_PARTED = re.compile(r"[0-9]+ +[0-9]+")
_SPILT = re.compile(r"\D{0,4}\d{1,3},\d{3}(\.\d+)?\D{0,6}")
_Line = tuple[int, str]


def split_text(path: Path, text: str) -> Table:
    """The table under the row that names the most fields, weight among them."""
    if text.count("\n") > numbers.MOST_PILES:
        numbers.check_count(len(re.findall(r"^[^\w\n]*\w", text, re.MULTILINE)) - PREAMBLE)
    text = re.sub("[│┃║]", "|", text) if re.search("^ *[│┃║]", text[:100_000], re.MULTILINE) else text
    top = list(islice(_lines(text[:100_000]), PREAMBLE))
    if not top:
        raise fault(path, "is empty.")
    splits = [
        (delimiter, line, trimmed(next(csv.reader([raw], delimiter=delimiter, skipinitialspace=True))))
        for line, raw in top
        for delimiter in ",;\t|"
    ]
    delimiter, line, cells = max(splits, key=lambda split: (header_rank(split[2]), _is_parted(split[2])))
    sure, width = header_rank(cells)[0], 0
    if (not sure or len(cells) == 1) and (spaced := _spaced_header(top, one_column=sure == 2)):
        delimiter, line = " ", spaced.line
        rows = list(_spaced(path, text, spaced))
    elif not sure:
        raise fault(path, missing_weight(cells), line)
    elif delimiter == "|" and _RULE.fullmatch("".join(text.split("\n", line + 1)[line : line + 1])):
        rows = list(_markdown(text, line))
    else:
        if len(cells) == 1 and not dict(top)[line].rstrip().endswith(delimiter):
            delimiter = ";"  # one column: a comma can only be a decimal mark
        width = len(next(csv.reader([dict(top)[line]], delimiter=delimiter, skipinitialspace=True)))
        rows = list(_delimited(path, text, delimiter, line))
    header = next((row for row in rows if row.line == line), None)
    if header is None:
        raise fault(path, "a quote opens above the header and never closes.", line)
    table = Table(header, [row for row in rows if row is not header], delimiter, width)
    if delimiter == ",":
        _check_commas(path, text, table)
    return _lined_up(text, table) if delimiter == "\t" and "\t\t" in text else table


def _check_commas(path: Path, text: str, table: Table) -> None:
    """An unquoted 1,500 spills into a column with no heading, or into a spare one and leaves a comma too many."""
    header = table.header.cells
    spare = not likely_role(header[-1]) and re.search(r"\d, *$", text, re.MULTILINE)
    if not spare and table.width == len(header):
        return
    lines = text.split("\n")
    for row in table.rows:
        extra = len(row.cells) - len(header)
        if row.line < table.header.line or extra not in (0, 1) or not _SPILT.fullmatch(",".join(row.cells[-2:])):
            continue
        width = len(next(csv.reader([lines[row.line - 1]], skipinitialspace=True)))
        if extra or (spare and width > table.width):
            cause = f"there are {max(width, len(row.cells))} cells under {len(header)} headings."
            raise fault(path, f"{cause} Put quotes round a number that holds ','.", row.line)


def _lined_up(text: str, table: Table) -> Table:
    """Tabs typed to line up the columns differ in number from row to row, and leave no heading without a cell."""
    header, lines = table.header, text.split("\n")
    headings = list(filter(None, header.cells))
    body = [row for row in table.rows if row.line > header.line]
    uneven = (row for row in body if sum(map(bool, row.cells)) != len(headings))
    if not header.cells[0] or not all(row.cells[0][:1] == "#" or stated_capacity(row) for row in uneven):
        return table
    full = [header, *(row for row in body if sum(map(bool, row.cells)) == len(headings))]
    if len({len(row.cells) for row in full}) == 1 or len({lines[row.line - 1].count("\t") for row in full}) == 1:
        return table
    rows = [row._replace(cells=list(filter(None, row.cells))) for row in table.rows]
    return Table(Row(header.line, headings), rows, "\t", notes=("A run of tabs is read as one.",))


def _is_parted(cells: list[str]) -> bool:
    """'|weight|' is better cut at the bars, but 'weight, kg' is one heading."""
    return len(cells) > 1 and not cells[0]


def _is_layout(raw: str) -> bool:
    return bool(_RULE.fullmatch(raw) or _FENCE.fullmatch(raw))


def _lines(text: str) -> Iterator[_Line]:
    """Those that say anything."""
    return ((line, raw) for line, raw in enumerate(text.split("\n"), 1) if raw.strip() and not _is_layout(raw))


def _fence_end(text: str, header: int) -> int:
    """The line that closes a Markdown fence round the header; failing that, one past the end."""
    lines = text.split("\n") if "```" in text or "~~~" in text else []
    fences = [line for line, raw in enumerate(lines, 1) if _FENCE.fullmatch(raw)]
    pairs = zip(fences[::2], fences[1::2], strict=False)
    return next((end for start, end in pairs if start < header < end), len(text) + 1)


def _delimited(path: Path, text: str, delimiter: str, header: int) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line, end = 1, _fence_end(text, header)
    try:
        for row in reader:
            cells = trimmed(row)
            if reader.line_num > line and any(_holds_rows(cell, delimiter) for cell in cells):
                raise csv.Error("a quote opens here and swallows the rows below")
            if cells and (cells[-1].isdigit() or not _is_layout("".join(cells))):
                yield Row(line, cells, line > end)
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(path, f"{error}.", line) from error


def _holds_rows(cell: str, delimiter: str) -> bool:
    below = cell.partition("\n")[2]
    return delimiter in below and any(
        is_amount(part.strip()) for part in below.replace("\n", delimiter).split(delimiter)
    )


def _markdown(text: str, header: int) -> Iterator[Row]:
    """Another table, under other headings, is prose."""
    lines = ["", *text.split("\n"), ""]
    headings, foreign = _barred(lines[header]), False
    for line, raw in _lines(text):
        cells = _barred(raw)
        if "|" in raw and not {"|", "+"} & set(lines[line - 1]) and _RULE.fullmatch(lines[line + 1]):
            foreign = cells != headings and not any(map(is_amount, cells))
        if cells:
            yield Row(line, cells, "|" not in raw or (foreign and line > header))


def _barred(raw: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", raw.strip().removeprefix("|"))
    bare = (re.sub(r"^(\*{1,3}|_{1,2}|`)(.+)\1$", r"\2", cell.strip()) for cell in cells)
    return trimmed(cell.replace("\\|", "|").replace("\\$", "$") for cell in bare)


def _spaced_header(top: list[_Line], *, one_column: bool) -> Row | None:
    """A header parted by spaces, which the rows below must bear out: 'Item weight' may be a single heading."""
    headers = []
    for at, ((line, raw), (_, below)) in enumerate(pairwise(top), 1):
        amounts = [text.strip() for _, text in top[at:] if is_amount(text.strip())]
        if one_column and is_amount(below.strip()) and not all(map(_PARTED.fullmatch, amounts)):
            continue
        under = _words(below)
        if raw.startswith("#") and len(under) < len(_words(raw)):  # as numpy writes a header
            raw = raw[1:]
        headers += [
            Row(line, cells)
            for cells in (_wide_cells(raw), _words(raw))
            if len(cells) > 1
            and (rank := header_rank(cells))[0]
            and rank[2]
            and any(map(is_amount, under))
            and (rank[1] > 1 or len(under) == len(cells))
        ]
    return max(headers, key=lambda row: header_rank(row.cells)[1], default=None)


def _wide_cells(raw: str) -> list[str]:
    return trimmed(cell.strip('"') for cell in re.split(r"\s{2,}|\t", raw.strip()))


def _words(raw: str, name: int | None = None) -> list[str]:
    """Words in quotes stay together, and so does a unit with its number or heading. Column `name` may start 'Gold'."""
    words: list[str] = []
    for word in _WORD.findall(raw):
        if not words:
            joins = False
        elif word[0] in "([" and word[-1] in ")]":
            joins = role(words[-1]) != "weight" or role(word[1:-1]) != "value"
        elif len(words) == name and (word.istitle() or word == "gold"):
            joins = False
        else:
            joins = word.lower() in UNITS and (words[-1][-1:].isdigit() or role(words[-1]) in ("weight", "value"))
        if joins:
            words[-1] += f" {word}"
        else:
            words.append(word.strip('"'))
    return words


def _spaced(path: Path, text: str, header: Row) -> Iterator[Row]:
    width, end = len(header.cells), _fence_end(text, header.line)
    name = next((index for index, cell in enumerate(header.cells) if likely_role(cell) == "name"), None)
    for line, raw in _lines(text):
        if line == header.line:
            yield header
        elif not header.line < line < end or raw.lstrip().startswith("# "):
            yield Row(line, [raw.strip()], prose=True)
        elif len(cells := _wide_cells(raw)) == width or len(cells := _words(raw, name)) == width:
            yield Row(line, trimmed(cells))
        elif stated_capacity(Row(line, [raw.strip()])) and sum(map(is_amount, cells)) == 1:
            yield Row(line, [raw.strip()], prose=True)
        else:
            parts = [] if name is None or len(cells) < width else cells[name : name + len(cells) - width + 1]
            if name is None or not parts or any(map(is_amount, parts)):
                cause = f"found {plural(len(cells), 'cell')} under {width} headings."
                raise fault(path, f"{cause} Fill each column, and put quotes round a cell that holds a space.", line)
            yield Row(line, [*cells[:name], " ".join(parts), *cells[name + len(parts) :]])
