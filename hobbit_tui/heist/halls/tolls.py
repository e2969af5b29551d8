"""Tolls, set from a ledger's exact odds."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack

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
    shares = (Fraction(percent, 100) for percent in range(_HIGHEST, -1, -1))
    share = next(share for share in shares if _chance(wise, share) >= least_chance)
    return Toll(share, _chance(wise, share), _chance(greedy, share))


def dragon_toll(ledger: Ledger, part: Fraction) -> Toll:
    """That part of the way from what greed gets to what SAGE is sure of."""
    wise, greedy = _outcomes(ledger)
    low, high = min(greedy), min(wise)
    share = Fraction(min(_HIGHEST, (low + part * (high - low)) * 100 // 1), 100)
    return Toll(share, _chance(wise, share), _chance(greedy, share))


def _chance(outcomes: dict[Fraction, Fraction], toll: Fraction) -> Fraction:
    return sum((chance for share, chance in outcomes.items() if share >= toll), Fraction(0))


@lru_cache(maxsize=1024)
def _outcomes(ledger: Ledger) -> tuple[dict[Fraction, Fraction], dict[Fraction, Fraction]]:
    return _ends(ledger, ledger.best_load), _ends(ledger, lambda sack, pile: ledger.loads(sack, pile)[0])


def _ends(ledger: Ledger, choose: Callable[[Sack, Pile], Sack]) -> dict[Fraction, Fraction]:
    """Every share that a way of choosing can end with, and its chance. Orders that lead to one position are merged."""
    ends: dict[Fraction, Fraction] = defaultdict(Fraction)
    reached: list[tuple[Sack, Pile | None, Fraction]] = [(Sack(ledger.capacity), None, Fraction(1))]
    while reached:
        further: dict[object, tuple[Sack, Pile | None, Fraction]] = {}
        for sack, pile, reach in reached:
            cards = [ledger.worst_card(sack, pile)] if ledger.dealer.watches else ledger.cards(pile)
            for card in cards:
                if card is None:
                    ends[ledger.outlook_if(None, sack, pile)] += reach / len(cards)
                    continue
                met = ledger.dealt(card, pile)
                load = choose(sack, met)
                key = (frozenset(met.place), frozenset((kind.place[-1], count) for kind, count in load.rows))
                further[key] = (load, met, reach / len(cards) + (further[key][2] if key in further else 0))
        reached = list(further.values())
    return ends
