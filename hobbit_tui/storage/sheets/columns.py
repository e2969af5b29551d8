"""Which column holds which field, and what becomes of the others."""

import re
from collections.abc import Sequence

from hobbit_tui.storage.fields import ROLES, role
from hobbit_tui.storage.sheets.amounts import MEASURES, UNITS, is_amount, split_unit, unit_in, words_of
from hobbit_tui.storage.sheets.labels import Claim, claim_of
from hobbit_tui.storage.sheets.table import Row, column
from hobbit_tui.text import listed, nearest, plural, quote

_COUNT = re.compile(r"\b(counts?|quantity|qty|copies|stock|available|units|pieces|pcs|anzahl|menge|how many)\b")
_COUNT_FILLER = {"in", "of", "on", "hand", "no", "number", "max", "item", "items", "pile", "total"}
_FILLER = {"in", "of", "per", "each", "one", "item", "pile", "unit", "piece"}
_UNIT_HEADINGS = {"", "unit", "units", "uom", "currency", "einheit"}
_COUNTED = re.compile(r"\W?\d[\d.,]*\D*")
_INDEX = ("", "id", "no", "nr", "index", "item id", "item no")
_DERIVED = {"total", "sum", "per", "ratio", "density", "rank", "max", "min", "cumulative", "class", "type", "date"}
_MEASURE = "|".join(word for word in UNITS if UNITS[word] in MEASURES)
_RATE = re.compile(
    rf"(/|\b(per|pro|je|par)\b)\W*(\d+ ?|unit (of )?)?({_MEASURE}|weight|w|carat|dozen)\b"
    rf"|\b\d+ ?({_MEASURE})\b|\b(kg|kilo|gram|lb|oz)\b(?![^(\[]*[)\]])"
)


def likely_role(heading: str) -> str | None:
    """The field that a heading names among other words, as 'Sale price' and 'Weight in lbs' do."""
    if known := role(heading):
        return known
    words = words_of(heading)
    if len(heading) > 40 or "=" in heading or not words:
        return None
    if claim_of(heading) >= Claim.SURE:
        return "capacity"
    roles = {ROLES[word] for word in words if word in ROLES and len(word) > 1} - {"capacity"}
    if len(roles) > 1:
        roles.discard("name")
    if _DERIVED.intersection(re.sub(r"per (item|unit|piece)", "", " ".join(words)).split()) or len(roles) != 1:
        return None
    return None if roles == {"name"} and "name" not in words else roles.pop()


def header_rank(cells: Sequence[str]) -> tuple[int, int, bool]:
    """How much a row looks like the header: 2, 1 or 0 for a sure, likely or no weight; the fields named; no numbers."""
    for rank, meaning in ((2, role), (1, likely_role)):
        fields = {meaning(cell) for cell in cells[:100]} - {None}
        if "weight" in fields:
            return rank, len(fields), not any(map(is_amount, cells[:100]))
    return 0, len(fields), False


def missing_weight(cells: Sequence[str]) -> str:
    """Why the likeliest row is no header."""
    typo = next((cell for cell in cells[:100] if not role(cell) and nearest(cell, ["weight"])), None)
    hint = f"Is {quote(typo)} a misspelling of weight?" if typo else "The header should be like: name,weight,value"
    return f"no column is headed weight. {hint}"


def find_columns(header: list[str], body: Sequence[Row]) -> tuple[dict[str, int], list[str]]:
    """Each field's column, and notes on the rest. Raises ValueError where a field may be lost."""
    if len(header) > 2 and all(map(is_amount, header[1:])):
        raise ValueError("the piles run across the sheet. Give each a row, under a header like: name,weight,value")
    filled = {index for row in body for index, cell in enumerate(row.cells) if cell}
    header = [*header, *[""] * (max(filled, default=0) + 1 - len(header))]
    sample = body[:200]
    columns = _named(header, sample)
    notes = [
        note for name in ("weight", "value") if name in columns and (note := _reading(header, columns[name], name))
    ]
    worth = "" if "value" in columns else " With no value column, an item is worth its weight."
    unused = []
    for index, heading in enumerate(header):
        if index in columns.values() or not (heading or index in filled):
            continue
        cells = [cell for cell in column(sample, index) if cell]
        if (field := _units_of(header, index, columns, cells)) and f"{field} unit" not in columns:
            columns[f"{field} unit"] = index
            if field == "weight" and index != columns[field] + 1:
                notes.append(f"Column {quote(heading)} is read as the unit of the weight.")
        elif _is_count(heading, surely="value" not in columns):
            notes.append(f"Column {quote(heading)} is not used: piles are endless, so any number may be taken.{worth}")
        else:
            if not role(heading):
                _check_unknown(heading, index, columns, cells)
            unused.append(quote(heading) if heading else f"{index + 1} (no heading)")
    if unused:
        shown = listed([*unused[:12], plural(len(unused) - 12, "other")] if len(unused) > 12 else unused)
        notes.append(
            f"Column {shown} is not used.{worth}" if len(unused) == 1 else f"Columns {shown} are not used.{worth}"
        )
    return columns, notes


def _named(header: list[str], sample: Sequence[Row]) -> dict[str, int]:
    """A heading that is just a field's name goes before one that has it among other words, and numbers before text."""
    columns: dict[str, int] = {}
    for meaning in (role, likely_role):
        found: dict[str, list[int]] = {}
        for index, heading in enumerate(header):
            if (name := meaning(heading)) and name not in columns:
                found.setdefault(name, []).append(index)
        for name, indices in found.items():
            if name == "name":
                columns[name] = next((index for index in indices if header[index].lower() == name), indices[0])
                continue
            numeric = [index for index in indices if re.search(r"\d", "".join(column(sample, index)))]
            if len(chosen := numeric or indices) > 1:
                raise ValueError(f"{quote(header[chosen[0]])} and {quote(header[chosen[1]])} both give the {name}.")
            if numeric or meaning is role or name != "value":
                columns[name] = chosen[0]
    return columns


def _reading(header: list[str], index: int, name: str) -> str:
    """A note, if the heading holds more than the field and a unit. Rates, and totals beside a count, are refused."""
    heading = header[index]
    words = words_of(heading)
    remedy = f"Give the {name} of one item, headed '{name}'."
    if name == "value" and _RATE.search(heading.lower().replace("_", " ")):
        raise ValueError(f"{quote(heading)} is a rate. {remedy}")
    if {"total", "sum"}.intersection(words) and any(_is_count(other, surely=True) for other in header):
        raise ValueError(f"{quote(heading)} is for a whole pile. {remedy}")
    units = {word for word in words if word in UNITS and (UNITS[word] in MEASURES) == (name == "weight")}
    if all(ROLES.get(word) == name or word in units or word in _FILLER for word in words):
        return ""
    return f"Column {quote(heading)} is read as the {name} of one item."


def _is_count(heading: str, *, surely: bool) -> bool:
    """'Gold pieces' and 'Calorie count' are not `surely` counts."""
    rest, found = _COUNT.subn("", " ".join(words_of(heading)))
    return bool(found) and (not surely or _COUNT_FILLER.issuperset(rest.split()))


def _units_of(header: list[str], index: int, columns: dict[str, int], cells: Sequence[str]) -> str | None:
    """The field whose units a column holds. After a count they are that count's, and a price's make it a rate."""
    heading, units = header[index], {UNITS.get(cell.lower()) for cell in cells}
    if not units or None in units or _UNIT_HEADINGS.isdisjoint(words_of(heading) or [""]):
        return None
    if units.isdisjoint(MEASURES):
        return "value" if "value" in columns else None
    if any(ROLES.get(word) == "value" for word in words_of(heading)):
        raise ValueError(f"{quote(heading)} makes the value a rate. Give the value of one item, headed 'value'.")
    of_another = unit_in(header[columns["weight"]]) or _is_count(header[index - 1], surely=False)
    return None if of_another and index != columns["weight"] + 1 else "weight"


def _check_unknown(heading: str, index: int, columns: dict[str, int], cells: Sequence[str]) -> None:
    lacking = [
        word for word in ROLES if ROLES[word] not in columns and len(word) > 3 and word[0] == heading[:1].lower()
    ]
    if meant := nearest(heading, lacking, 0.8):
        raise ValueError(f"unknown column {quote(heading)}. Did you mean '{meant}'?")
    if "value" in columns or not cells:
        return
    if " ".join(words_of(heading)) in _INDEX and (heading or index < columns["weight"]):
        priced = any(split_unit(cell)[1] for cell in cells)
    else:
        priced = any(map(is_amount, cells)) or all(map(_COUNTED.fullmatch, cells))
    if priced:
        what = f"unknown column {quote(heading)}" if heading else f"column {index + 1} has no heading"
        raise ValueError(f"{what}. If it holds the values, head it 'value'.")
