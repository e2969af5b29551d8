"""Rows that are not piles: what their labels say."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hobbit_tui.storage.sheets.amounts import UNITS, split_unit, unit_in, words_of
from hobbit_tui.text import nearest


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FORMULA = ("=", "+", "-", "@")
_CAPACITY = _words("capacity kapazität kapazitaet capacité capacite capacidad capacidade capacità вместимость 容量")
_BOUND = _words("max maximum maximal limit allowed allowance")
_SACK = _words("sack knapsack rucksack backpack bag cap budget")
_LOAD = _words("weight size load mass")
_FILLER = _words("the of is in a my our s w c total carry carrying")
_TOTAL = _words(
    "total totals subtotal subtotals sum sums average avg mean median summe gesamt gesamtsumme zwischensumme "
    "insgesamt somme totale totaal totalt suma soma razem итого итог всего сумма 合计 合計 总计 小计 小計 σ"
)
_TOTAL_FILLER = _LOAD | _words("grand sub overall running all of the in item items pile piles value values price row")
_TELLING = _CAPACITY | _BOUND | _TOTAL | _words("min minimum count overall altogether")
_ANY_WORD = re.compile("|".join(sorted({word[:5] for word in _TELLING | _SACK} | {"apac"})))
_STATEMENT = re.compile(r"(\D{1,80}?)[\s:=,;]*([-+−]?[.]?\d.*)", re.DOTALL)


class Stated(NamedTuple):
    """A capacity as a row gives it. It is not `sure` under a label such as 'Bag', which may mean something else."""

    figures: str
    unit: str
    sure: bool = True


def may_be_label(name: str) -> bool:
    """A quick test that nearly all names of treasure fail."""
    return bool(_ANY_WORD.search(name[:80].lower()))


def _plain_words(label: str) -> list[str]:
    return [word for word in words_of(re.sub(r"\(.*?\)|\[.*?\]", "", label[:80])) if word not in UNITS]


def names_capacity(label: str) -> bool:
    """Whether a label can only mean the capacity: 'Max. capacity', 'Weight limit', 'Knapsack size'."""
    words = set(_plain_words(label)) - _FILLER
    others = words - _BOUND - _SACK - _LOAD
    if others:
        return len(others) == 1 and bool(others & _CAPACITY or nearest(others.pop(), ["capacity"], 0.85))
    return bool(words & _LOAD and words & (_BOUND | _SACK))


def hints_capacity(label: str) -> bool:
    words = _plain_words(label)
    return bool(words) and (set(words) <= _BOUND | _SACK | {"w", "c"} or words[-1] in _CAPACITY | {"limit"})


def stated_capacity(cells: Sequence[str]) -> Stated | None:
    """The capacity in a row such as 'Capacity,20' or '# Weight limit: 20 kg'."""
    match = _STATEMENT.fullmatch("\t".join(filter(None, cells))[:1000])
    if not match or not ((sure := names_capacity(match[1])) or hints_capacity(match[1])):
        return None
    figures, unit = split_unit(match[2].replace("\t", " | ") if re.search(r"\t\W*\d", match[2]) else match[2])
    return Stated(figures, unit or unit_in(match[1]), sure)


def names_total(label: str) -> bool:
    """Whether a label can only mean a summary of other rows: 'TOTAL:', 'Sum of all 3 items'."""
    words = {word for word in _plain_words(label) if not word.isdigit()} - _TOTAL_FILLER
    return bool(words) and words <= _TOTAL


def is_doubtful(name: str) -> bool:
    """Whether a name may be a label after all: 'Total for gems', 'Max'."""
    words = _plain_words(name)
    return bool(words) and not _TELLING.isdisjoint((words[0], words[-1]))


def is_label(name: str) -> bool:
    """Whether a pile of this name would be taken for a total or the capacity."""
    return (
        not name.lstrip("'").startswith(FORMULA) and may_be_label(name) and (names_total(name) or names_capacity(name))
    )
