"""Tolls, set from a ledger's exact odds."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from hobbit_tui.ledger import Ledger

_HIGHEST = 99
"""In percent. A toll never asks for the very best haul."""


class Toll(NamedTuple):
    share: Fraction
    """Of the best haul: a whole percentage."""
    wise: Fraction
    """The chance that SAGE pays it."""
    greedy: Fraction
    """The chance that always taking the richest load does."""


def set_toll(ledger: Ledger, least_chance: Fraction) -> Toll:
    """The highest toll that SAGE pays with at least that chance."""
    wise, greedy = _outcomes(ledger)
    highest_first = sorted(wise, reverse=True)
    chances = accumulate(wise[share] for share in highest_first)
    reached = next(share for share, chance in zip(highest_first, chances, strict=True) if chance >= least_chance)
    share = _rounded_down(reached)
    return Toll(share, _chance(wise, share), _chance(greedy, share))


def dragon_toll(ledger: Ledger, part: Fraction) -> Toll:
    """That part of the way from what greed gets to what SAGE is sure of."""
    wise, greedy = _outcomes(ledger)
    low, high = min(greedy), min(wise)
    share = _rounded_down(low + part * (high - low))
    return Toll(share, _chance(wise, share), _chance(greedy, share))


def _rounded_down(share: Fraction) -> Fraction:
    return Fraction(min(_HIGHEST, share * 100 // 1), 100)


def _chance(outcomes: dict[Fraction, Fraction], toll: Fraction) -> Fraction:
    return sum((chance for share, chance in outcomes.items() if share >= toll), Fraction(0))


@lru_cache(maxsize=1024)
def _outcomes(ledger: Ledger) -> tuple[dict[Fraction, Fraction], dict[Fraction, Fraction]]:
    solved = ledger.solved

    def wisest(met: int, loads: list[int]) -> int:
        return max(loads, key=solved.leaving[met].__getitem__)

    def richest(met: int, loads: list[int]) -> int:
        return loads[0]

    return _ends(ledger, wisest), _ends(ledger, richest)


def _ends(ledger: Ledger, choose: Callable[[int, list[int]], int]) -> dict[Fraction, Fraction]:
    """Every share that a way of choosing can end with, and its chance. Positions are as `Outlooks` has them."""
    solved = ledger.solved
    ends: Counter[int] = Counter()
    reached = Counter({(0, 0): solved.scale})  # as a multiple of 1 / scale, every chance is whole
    while reached:
        further: Counter[tuple[int, int]] = Counter()
        for (met, sack), reach in reached.items():
            cards = solved.dealt(met, sack)
            chance = reach // len(cards)
            for card in cards:
                if card is None:
                    ends[solved.at_door(met, sack)] += chance
                else:
                    onward = met | 1 << card
                    further[onward, choose(onward, solved.ranked(sack, card))] += chance
        reached = further
    return {Fraction(share, solved.scale): Fraction(chance, solved.scale) for share, chance in ends.items()}
