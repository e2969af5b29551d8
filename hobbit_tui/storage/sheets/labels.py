"""Rows that are not piles: what their labels say."""

import re
from enum import IntEnum
from typing import NamedTuple

from hobbit_tui.storage.sheets.amounts import UNITS, is_amount, split_unit, unit_in, words_of
from hobbit_tui.storage.sheets.table import Row
from hobbit_tui.text import nearest


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FORMULA = ("=", "+", "-", "@")
_CAPACITY = _words("capacity kapazität kapazitaet capacité capacite capacidad capacidade capacità вместимость 容量")
_BOUND = _words("max maximum maximal limit allowed allowance")
_SACK = _words("sack knapsack rucksack backpack bag cap budget")
_LOAD = _words("weight size load mass")
_SPENT = _words("empty used unused remaining left spare")
_FILLER = _words("the of is in a my our thief w c total carry carrying")
_TOTAL = _words(
    "total totals subtotal subtotals sum sums average avg mean median summe gesamt gesamtsumme zwischensumme "
    "insgesamt somme totale totaal totalt suma razem итого итог всего сумма 合计 合計 总计 小计 小計"
)
_TOTAL_FILLER = _LOAD | _words("grand sub overall running all of the in item items pile piles value values price row")
_LOOSE_TOTAL = _words("soma σ overall altogether")
_RESULT = _words("min minimum count best answer optimal optimum solution result std stdev deviation variance packed")
_TELLING = _CAPACITY | _BOUND | _TOTAL | _LOOSE_TOTAL | _RESULT
_ANY_WORD = re.compile("|".join(sorted({word[:5] for word in _TELLING | _SACK} | {"apac"})))
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]|['’]s\b")
_STATEMENT = re.compile(r"(\D{1,80}?)([\s:=,;]*)([-+−]?[.]?\d.*)", re.DOTALL)
_AFTERWORD = re.compile(r"(?:\t|[.;,] | [(<←])\D*$")
_MENTION = re.compile(r"(capacity|holds?|carry)[\s:=*]+(?:of |is )?(\d++(?:[.,/ ]\d++)*+)(?!\t\d)\s?(\w*)")


class Claim(IntEnum):
    """How surely a label means the capacity."""

    NONE = 0
    ASIDE = 1
    """Of the sack, but not its capacity: 'Weight in sack'."""
    HINT = 2
    """'Bag', 'W', 'Truck capacity'."""
    SURE = 3
    """'Weight limit', 'Knapsack size'."""
    PLAIN = 4
    """'Capacity', 'Max. capacity (kg)'. Only this needs no note."""


class Stated(NamedTuple):
    """A capacity as a row gives it, or a cell under a `heading`."""

    row: Row
    figures: str
    unit: str
    claim: Claim
    heading: str = ""


def may_be_label(name: str) -> bool:
    """A quick test that nearly all names of treasure fail."""
    return bool(name and not name.isdigit() and name[0] != "'" and _ANY_WORD.search(name[:80].lower()))


def _plain_words(label: str) -> list[str]:
    """Without brackets and units. 'Gold' and 'L' are likelier part of a name."""
    return [word for word in words_of(_BRACKETS.sub("", label[:80])) if word not in UNITS or word in ("gold", "l")]


def claim_of(label: str) -> Claim:
    words, every = _plain_words(label), set(words_of(label))
    core = set(words) - _FILLER
    others = core - _BOUND - _SACK - _LOAD
    of_sack = core & (_SACK | _CAPACITY) and others <= _SPENT | _CAPACITY and not core & _BOUND
    if of_sack and (every & _SPENT or (not others and "in" in words[:-1])):
        return Claim.ASIDE
    if len(others) == 1 and others <= _CAPACITY:
        return Claim.PLAIN if every - {*words, *UNITS, "s"} <= _FILLER else Claim.SURE
    if len(others) == 1 and nearest(min(others), ["capacity"], 0.85):
        return Claim.SURE
    if others or not words:
        return Claim.HINT if _CAPACITY.intersection(words[-1:]) else Claim.NONE
    if (core & _LOAD and (core & _BOUND or words[-1] == "cap")) or ("size" in core and core & _SACK - {"cap"}):
        return Claim.SURE
    return Claim.HINT if core - _LOAD or set(words) <= {"w", "c"} else Claim.NONE


def stated_capacity(row: Row) -> Stated | None:
    """The capacity in a row such as 'Capacity,20' or '# Weight limit: 20 kg'. 'Knapsack 2' is only a title."""
    match = _STATEMENT.fullmatch("\t".join(filter(None, row.cells))[:1000].rstrip("*_`;."))
    if not match or not (claim := claim_of(match[1])):
        return None
    label, between, rest = match.groups()
    figures, unit = split_unit(rest.replace("\t", " | ") if re.search(r"\t\W*\d", rest) else rest)
    start = _AFTERWORD.sub("", rest).replace("\t", "|")
    if claim >= Claim.SURE and not is_amount(figures) and is_amount(start):
        (figures, unit), claim = split_unit(start), Claim.SURE
    titled = between == " " and not unit and set(_plain_words(label)) <= _SACK - {"budget", "cap"}
    if claim < Claim.SURE and (titled or not is_amount(figures)):
        return None
    return Stated(row, figures, unit or unit_in(label), claim)


def mentioned_capacity(row: Row) -> Stated | None:
    """The capacity in a sentence: 'The sack has a capacity of 20.', 'It holds 20 kg'."""
    found = _MENTION.findall("\t".join(filter(None, row.cells))[:1000].lower())
    if len(found) == 1 and (found[0][0] == "capacity" or found[0][2] in UNITS):
        return Stated(row, found[0][1], UNITS.get(found[0][2], ""), Claim.HINT)
    return None


def _says_only(label: str, known: frozenset[str]) -> bool:
    words = {word for word in _plain_words(label) if not word.isdigit()} - (_TOTAL_FILLER - known)
    return bool(words) and words <= known


def names_total(label: str) -> bool:
    """Whether a label can only mean a summary of other rows: 'TOTAL:', 'Sum of all 3 items'."""
    return _says_only(label, _TOTAL)


def may_name_total(label: str) -> bool:
    """Whether it does so if the figures bear it out: 'Σ', 'Overall'."""
    return _says_only(label, _LOOSE_TOTAL)


def is_doubtful(name: str) -> bool:
    """Whether a name may be a label after all: 'Total for gems', 'Best', 'In the sack'."""
    words = _plain_words(name)
    return not _TELLING.isdisjoint(words[:1] + words[-1:]) or (words != ["cap"] and bool(claim_of(name)))


def is_label(name: str) -> bool:
    """Whether a pile of this name might be taken for a total or the capacity."""
    bare = name.lstrip("'")
    if bare.startswith(FORMULA) or not may_be_label(bare):
        return False
    return names_total(bare) or may_name_total(bare) or claim_of(bare) >= Claim.SURE
