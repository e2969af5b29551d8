"""Which column holds which field, and what becomes of the others."""

import re
from collections.abc import Sequence

from hobbit_tui.storage.fields import ROLES, role
from hobbit_tui.storage.sheets.amounts import MEASURES, UNITS, is_amount, split_unit, words_of
from hobbit_tui.storage.sheets.labels import names_capacity
from hobbit_tui.storage.sheets.table import Row
from hobbit_tui.text import listed, nearest, plural, quote

_COUNT = re.compile(r"\b(counts?|quantity|qty|copies|stock|available|units|pieces|pcs|anzahl|menge|how many)\b")
_INDEX = ("", "id", "no", "nr", "index", "item id", "item no")
_DERIVED = {"total", "sum", "per", "ratio", "density", "rank", "max", "min", "cumulative", "class", "type", "date"}
_RATE = re.compile(rf"(?:/|\bper\b)\W*(?:100 ?)?({'|'.join(w for w in UNITS if UNITS[w] in MEASURES)}|weight)\b")


def likely_role(heading: str) -> str | None:
    """The field that a heading names among other words, as 'Sale price' and 'Weight in lbs' do."""
    if known := role(heading):
        return known
    words = words_of(heading)
    if len(heading) > 40 or "=" in heading or not words:
        return None
    if names_capacity(heading):
        return "capacity"
    roles = {ROLES[word] for word in words if word in ROLES and len(word) > 1} - {"capacity"}
    if len(roles) > 1:
        roles.discard("name")
    if _DERIVED.intersection(re.sub(r"per (item|unit|piece)", "", " ".join(words)).split()) or len(roles) != 1:
        return None
    return None if roles == {"name"} and "name" not in words else roles.pop()


def header_rank(cells: Sequence[str]) -> tuple[int, int]:
    """How much a row looks like the header: 2, 1 or 0 for a sure, likely or no weight; then the fields named."""
    sure = {role(cell) for cell in cells[:100]} - {None}
    if "weight" in sure:
        return 2, len(sure)
    likely = {likely_role(cell) for cell in cells[:100]} - {None}
    return int("weight" in likely), len(likely)


def missing_weight(cells: Sequence[str]) -> str:
    """Why the likeliest row is no header."""
    typo = next((cell for cell in cells[:100] if not role(cell) and nearest(cell, ["weight"])), None)
    hint = f"Is {quote(typo)} a misspelling of weight?" if typo else "The header should be like: name,weight,value"
    return f"no column is headed weight. {hint}"


def find_columns(header: list[str], body: Sequence[Row]) -> tuple[dict[str, int], list[str]]:
    """Each field's column, and notes on the rest. Raises ValueError where a field may be lost."""
    columns, notes = _named(header, body)
    if "value" in columns and _RATE.search(header[columns["value"]].lower()):
        raise ValueError(f"{quote(header[columns['value']])} is a rate. Give the value of one item, headed 'value'.")
    filled = {index for row in body for index, cell in enumerate(row.cells) if cell}
    unused = []
    for index, heading in enumerate(header):
        if index in columns.values() or not (heading or index in filled):
            continue
        if _COUNT.search(" ".join(words_of(heading))):
            notes.append(f"Column {quote(heading)} is not used: piles are endless, so any number may be taken.")
            continue
        if not role(heading):
            _check_unknown(heading, index, columns, body)
        unused.append(quote(heading) if heading else f"{index + 1} (no heading)")
    if unused:
        shown = listed([*unused[:12], plural(len(unused) - 12, "other")] if len(unused) > 12 else unused)
        worth = "" if "value" in columns else " With no value column, an item is worth its weight."
        notes.append(
            f"Column {shown} is not used.{worth}" if len(unused) == 1 else f"Columns {shown} are not used.{worth}"
        )
    return columns, notes


def _named(header: list[str], body: Sequence[Row]) -> tuple[dict[str, int], list[str]]:
    """A heading that is just a field's name goes before one that has it among other words."""
    columns: dict[str, int] = {}
    notes = []
    for meaning in (role, likely_role):
        settled = set(columns)
        for index, heading in enumerate(header):
            name = meaning(heading)
            if not name or name in settled:
                continue
            if meaning is likely_role and name == "value" and not re.search(r"\d", "".join(_cells(body, index))):
                continue
            if name in columns and name != "name":
                raise ValueError(f"{quote(header[columns[name]])} and {quote(heading)} both give the {name}.")
            if name not in columns or heading.lower() == name:
                columns[name] = index
    for name, index in columns.items():
        heading = header[index]
        bare = " ".join(word for word in words_of(heading) if word not in UNITS and word != "in")
        if name != "name" and not (role(heading) or role(bare) or names_capacity(heading)):
            notes.append(f"Column {quote(heading)} is read as the {name}.")
    return columns, notes


def _cells(body: Sequence[Row], index: int) -> list[str]:
    """A sample of a column."""
    return [row.cells[index] for row in body[:200] if index < len(row.cells)]


def _check_unknown(heading: str, index: int, columns: dict[str, int], body: Sequence[Row]) -> None:
    meant = nearest(heading, [word for word in ROLES if ROLES[word] not in columns and len(word) > 3], 0.74)
    if meant:
        raise ValueError(f"unknown column {quote(heading)}. Did you mean '{meant}'?")
    if "value" in columns:
        return
    numbered = " ".join(words_of(heading)) in _INDEX
    if any(is_amount(cell) and (split_unit(cell)[1] or not numbered) for cell in _cells(body, index)):
        what = f"unknown column {quote(heading)}" if heading else f"column {index + 1} has no heading"
        raise ValueError(f"{what}. If it holds the values, head it 'value'.")
