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
_RULE = re.compile(r"(?=.*[-=─═])[-=─═|:+\s]+|sep=.")
_WORD = re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]{1,20}[)\]])?')
_Line = tuple[int, str]


def split_text(path: Path, text: str) -> Table:
    """The table under the row that names the most fields, weight among them."""
    if text.count("\n") > numbers.MOST_PILES:
        numbers.check_count(len(re.findall(r"^[^\w\n]*\w", text, re.MULTILINE)) - PREAMBLE)
    top = list(islice(_lines(text[:100_000]), PREAMBLE))
    if not top:
        raise fault(path, "is empty.")
    splits = [
        (delimiter, line, trimmed(next(csv.reader([raw], delimiter=delimiter, skipinitialspace=True))))
        for line, raw in top
        for delimiter in ",;\t|"
    ]
    delimiter, line, cells = max(splits, key=lambda split: (header_rank(split[2]), _is_parted(split[2])))
    sure = header_rank(cells)[0]
    if (not sure or len(cells) == 1) and (spaced := _spaced_header(top, one_column=sure == 2)):
        delimiter, line = " ", spaced.line
        rows = list(_spaced(path, text, spaced))
    elif not sure:
        raise fault(path, missing_weight(cells), line)
    elif delimiter == "|" and _RULE.fullmatch("".join(text.split("\n", line + 1)[line : line + 1])):
        rows = list(_markdown(text))
    else:
        if len(cells) == 1 and not dict(top)[line].rstrip().endswith(delimiter):
            delimiter = ";"  # one column: a comma can only be a decimal mark
        rows = list(_delimited(path, text, delimiter, line))
    header = next((row for row in rows if row.line == line), None)
    if header is None:
        raise fault(path, "a quote opens above the header and never closes.", line)
    return Table(header, [row for row in rows if row is not header], delimiter)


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
            if reader.line_num > line and any(delimiter in cell.partition("\n")[2] for cell in cells):
                raise csv.Error("a quote opens here and swallows the rows below")
            if cells and (cells[-1].isdigit() or not _is_layout("".join(cells))):
                yield Row(line, cells, line > end)
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(path, f"{error}.", line) from error


def _markdown(text: str) -> Iterator[Row]:
    for line, raw in _lines(text):
        cells = re.split(r"(?<!\\)\|", raw.strip().removeprefix("|"))
        bare = [re.sub(r"^(\*{1,3}|_{1,2}|`)(.+)\1$", r"\2", cell.strip()).replace("\\|", "|") for cell in cells]
        if kept := trimmed(bare):
            yield Row(line, kept, "|" not in raw)


def _spaced_header(top: list[_Line], *, one_column: bool) -> Row | None:
    """A header parted by spaces, which the row below must bear out: 'Item weight' may be a single heading."""
    headers = [
        Row(line, cells)
        for (line, raw), (_, below) in pairwise(top)
        for cells in (_wide_cells(raw), _words(raw))
        if len(cells) > 1
        and header_rank(cells)[0]
        and not any(map(is_amount, cells))
        and any(map(is_amount, _words(below)))
        and not (one_column and is_amount(below.strip()))
        and (header_rank(cells)[1] > 1 or len(_words(below)) == len(cells))
    ]
    return max(headers, key=lambda row: header_rank(row.cells)[1], default=None)


def _wide_cells(raw: str) -> list[str]:
    return trimmed(cell.strip('"') for cell in re.split(r"\s{2,}|\t", raw.strip()))


def _words(raw: str) -> list[str]:
    """Words in quotes stay together, and so does a unit with its number or heading."""
    words: list[str] = []
    for word in _WORD.findall(raw):
        if words and word.lower() in UNITS and (words[-1][-1:].isdigit() or role(words[-1]) in ("weight", "value")):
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
        elif len(cells := _wide_cells(raw)) == width or len(cells := _words(raw)) == width:
            yield Row(line, trimmed(cells))
        elif stated_capacity([raw]) and sum(map(is_amount, cells)) == 1:
            yield Row(line, [raw.strip()], prose=True)
        else:
            parts = [] if name is None or len(cells) < width else cells[name : name + len(cells) - width + 1]
            if name is None or not parts or any(map(is_amount, parts)):
                cause = f"found {plural(len(cells), 'cell')} under {width} headings."
                raise fault(path, f"{cause} Fill each column, and put quotes round a cell that holds a space.", line)
            yield Row(line, [*cells[:name], " ".join(parts), *cells[name + len(parts) :]])
