"""The best sacks that a load can still become, and the cards that each needs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import NamedTuple

from hobbit_tui.figures import Exact
from hobbit_tui.ledger.cards import Ledger
from hobbit_tui.rules import Pile, Sack

_MOST_NEEDED = 3
"""Sets of more cards than this are not tried, but for all the cards left."""


class Hope(NamedTuple):
    sack: Sack
    worth: Exact
    needs: tuple[Pile, ...]
    chance: Fraction
    """That all those cards come before the door, if they are shuffled."""


def hopes(ledger: Ledger, load: Sack, pile: Pile | None) -> list[Hope]:
    """Each is richer than `load`, and than anything that fewer of its cards allow. The richest comes first."""
    ahead = ledger.ahead(pile)
    sets = [cards for size in range(1, _MOST_NEEDED + 1) for cards in combinations(ahead, size)]
    found: dict[tuple[Pile, ...], Sack] = {}
    for cards in (*sets, ahead):
        sack = ledger.within_reach(load, cards)
        found.setdefault(tuple(card for card in cards if _holds(sack, card)), sack)
    worths = {needs: ledger.worth(sack) for needs, sack in found.items()}
    kept = [
        Hope(sack, worths[needs], needs, chance_of(ledger, needs, pile))
        for needs, sack in found.items()
        if worths[needs] > ledger.worth(load)
        and not any(set(fewer) < set(needs) and worths[fewer] >= worths[needs] for fewer in found)
    ]
    return sorted(kept, key=lambda hope: (-hope.worth, len(hope.needs)))


def chance_of(ledger: Ledger, cards: Sequence[Pile], pile: Pile | None) -> Fraction:
    """That they all come before the door. It is as likely after any number of piles from the safe ones up."""
    left = len(ledger.ahead(pile))
    safe = min(left, max(0, ledger.safe - (len(set(pile.place)) if pile else 0)))
    ways = sum(comb(met, len(cards)) for met in range(safe, left + 1))
    return Fraction(ways, comb(left, len(cards)) * (left - safe + 1))


def _holds(sack: Sack, card: Pile) -> bool:
    return any(kind.place[-1] == card.place[-1] for kind, _ in sack.rows)
