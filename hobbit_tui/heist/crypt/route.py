"""What a crypt's seed holds at each depth, and its tolls. Saved crypts depend on every roll and number here."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from hobbit_tui.heist.crypt.relics import RELICS, Relic, enchant
from hobbit_tui.heist.lair import HeistLair
from hobbit_tui.lairs.catalogue import Entry, catalogue
from hobbit_tui.lairs.dice import Dice
from hobbit_tui.lairs.ledgers import LEDGER_TALE
from hobbit_tui.lairs.treasure import name_ledger
from hobbit_tui.ledger import DRAGON, SHUFFLED, Ledger


class Rank(NamedTuple):
    name: str
    about: str
    """The rule that it adds."""
    wax: int
    surcharge: int
    """Points on every toll."""


RANKS = {
    1: Rank("Grave robber", "One candle, with 60 wax.", 60, 0),
    2: Rank("Tomb breaker", "The candle starts with 40 wax.", 40, 0),
    3: Rank("Bone picker", "Every toll is 4 points higher.", 40, 4),
}
PLACES = (
    "The Lych Gate",
    "The Charnel Stair",
    "The Ossuary",
    "The Drowned Chapel",
    "The Hall of Urns",
    "The Moth Gallery",
    "The Kings' Tombs",
    "The Bone Dragon's Bed",
)
DRAGON_DEPTH = len(PLACES)
_TOLLS = (84, 92, 99, 106, 112, 114, 116, 110)
_RISE_BEYOND = 6
"""Points more for each lair past the dragon."""


class Way(NamedTuple):
    """A way down: a lair as the relics in hand have changed it, and the relic at its end."""

    lair: HeistLair
    bare: Ledger
    changed: dict[int, list[Relic]]
    """For each card that differs from the bare ledger's, the relics that touched it."""
    relic: Relic
    idea: str


def place(depth: int) -> str:
    return PLACES[depth - 1] if depth <= DRAGON_DEPTH else f"The Deep, {depth - DRAGON_DEPTH} down"


def toll(rank: int, depth: int) -> Fraction:
    points = _TOLLS[depth - 1] if depth <= DRAGON_DEPTH else max(_TOLLS) + _RISE_BEYOND * (depth - DRAGON_DEPTH)
    return Fraction(points + RANKS[rank].surcharge, 100)


@lru_cache(maxsize=256)
def entries(seed: str, rank: int, depth: int) -> tuple[Entry, ...]:
    """No ledger is offered twice, and no idea at two depths running or twice at one."""
    dice = Dice(f"crypt:{seed}:{rank}:{depth}")
    above = [entries(seed, rank, level) for level in range(1, depth)]
    seen = {entry for offered in above for entry in offered}
    ideas = {entry.dilemma for entry in above[-1]} if above else set()
    picked = []
    for _ in range(1 if depth == DRAGON_DEPTH else 2):
        fresh = [entry for entry in catalogue(f"crypt-{_deal(depth)}") if entry.dilemma not in ideas]
        picked.append(dice.pick([entry for entry in fresh if entry not in seen] or fresh))
        ideas.add(picked[-1].dilemma)
    return tuple(picked)


def _deal(depth: int) -> str:
    return DRAGON if depth == DRAGON_DEPTH else SHUFFLED


def ways(seed: str, rank: int, depth: int, held: Sequence[Relic]) -> tuple[Way, ...]:
    """The ledgers depend on the seed alone. The relics are the first, in an order that it fixes, not already held."""
    name = f"crypt:{seed}:{rank}:{depth}"
    dice, stock = Dice(f"{name}:relics"), list(RELICS.values())
    shuffled = [stock.pop(dice.roll(0, len(stock) - 1)) for _ in RELICS]
    on_offer = [relic for relic in shuffled if relic not in held]
    tale = replace(LEDGER_TALE, name=place(depth), scene=f"crypt-{min(depth, DRAGON_DEPTH + 1)}")
    found = []
    for number, (entry, relic) in enumerate(zip(entries(seed, rank, depth), on_offer, strict=False), 1):
        piles = name_ledger(entry.ledger(_deal(depth)).piles, entry.capacity, Dice(f"{name}:names:{number}"))
        bare = Ledger(piles, entry.capacity, entry.safe, _deal(depth))
        ledger, changed = enchant(bare, held)
        found.append(Way(HeistLair(ledger, tale, f"{name}:{number}"), bare, changed, relic, entry.dilemma))
    return tuple(found)
