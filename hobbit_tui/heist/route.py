"""What a seed holds: the doors at each depth, and what the pedlar has. Saved heists depend on every roll here."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from hobbit_tui.heist.charms import CHARMS, Charm
from hobbit_tui.heist.lair import HeistLair
from hobbit_tui.heist.tolls import Toll, dragon_toll, set_toll
from hobbit_tui.lairs.catalogue import Entry, catalogue
from hobbit_tui.lairs.dice import Dice
from hobbit_tui.lairs.ledgers import LEDGER_TALE
from hobbit_tui.lairs.treasure import name_ledger
from hobbit_tui.ledger import DRAGON, SHUFFLED, Ledger


class Rank(NamedTuple):
    name: str
    about: str
    candles: int
    chances: tuple[int, int]
    """In percent: SAGE pays the toll of the plain door, and of the hard one, at least this often."""
    dragon: Fraction
    """How far the dragon's toll lies from greed towards perfect play."""
    markup: int
    """Added to the price of every charm."""


RANKS = {
    1: Rank("Pickpocket", "Three candles, and tolls that forgive a slip.", 3, (85, 75), Fraction(1, 2), 0),
    2: Rank("Cutpurse", "Higher tolls, and a greedier pedlar.", 3, (80, 70), Fraction(3, 4), 1),
    3: Rank("Master thief", "Two candles, and a dragon that forgives nothing.", 2, (80, 70), Fraction(1), 2),
}
DEPTHS = (
    "The Threshold",
    "The Old Mine",
    "The Deep Stair",
    "The Sunken Vault",
    "The Last Gallery",
    "The Dragon's Hall",
)
_PILES = ((5,), (5,), (6,), (6,), (6, 7))
_MOST_FOR_GREED = Fraction(48, 100)
_PAYS, _DRAGON_PAYS = (3, 5), 8
_ON_OFFER = 3


class Door(NamedTuple):
    lair: HeistLair
    toll: Toll
    pays: int
    entry: Entry


@lru_cache(maxsize=64)
def doors(seed: str, rank: int, depth: int) -> tuple[Door, ...]:
    """The plainer first. Depths count from 1, and the last has the dragon's door alone."""
    name, terms = f"heist:{seed}:{rank}:{depth}", RANKS[rank]
    dice = Dice(name)

    def door(entry: Entry, deal: str, toll: Toll, pays: int) -> Door:
        piles = name_ledger(entry.ledger(deal).piles, entry.capacity, dice)
        tale = replace(LEDGER_TALE, name=DEPTHS[depth - 1], scene=f"depth-{depth}")
        return Door(
            HeistLair(Ledger(piles, entry.capacity, entry.safe, deal), tale, f"{name}:{pays}"), toll, pays, entry
        )

    if depth == len(DEPTHS):
        entry = dice.pick(catalogue(DRAGON))
        return (door(entry, DRAGON, dragon_toll(entry.ledger(DRAGON), terms.dragon), _DRAGON_PAYS),)
    # No ledger is offered twice. Those of one shape and sack can be much alike, so none follows straight on another.
    above = [each.entry for level in range(1, depth) for each in doors(seed, rank, level)]
    alike = [(entry.has_jackpot, entry.capacity) for entry in above[-len(_PAYS) :]]
    sized = (entry for entry in catalogue(SHUFFLED) if len(entry.piles) in _PILES[depth - 1] and entry not in above)
    pool = [entry for entry in sized if (entry.has_jackpot, entry.capacity) not in alike]
    # One door has a jackpot and the other none, and at each depth they change sides.
    jackpot = not above[-len(_PAYS)].has_jackpot if above else bool(dice.roll(0, 1))
    pools = [[entry for entry in pool if entry.has_jackpot == side] for side in (jackpot, not jackpot)]
    while True:
        entries = [dice.pick(each) for each in pools]
        plain, hard = (
            set_toll(entry.ledger(SHUFFLED), Fraction(chance, 100))
            for entry, chance in zip(entries, terms.chances, strict=True)
        )
        harder = hard.share >= plain.share and hard.wise < plain.wise and hard.greedy < plain.greedy
        if harder and plain.greedy <= _MOST_FOR_GREED:
            return door(entries[0], SHUFFLED, plain, _PAYS[0]), door(entries[1], SHUFFLED, hard, _PAYS[1])


def wares(seed: str, rank: int, depth: int) -> list[Charm]:
    """The charms for sale before that depth, at that rank's prices."""
    dice, charms = Dice(f"pedlar:{seed}:{rank}:{depth}"), list(CHARMS.values())
    if depth == len(DEPTHS):  # a dragon has no next card to see
        charms = [charm for charm in charms if charm.key not in ("feather", "lantern")]
    picked = [charms.pop(dice.roll(0, len(charms) - 1)) for _ in range(_ON_OFFER if depth > 1 else 0)]
    return sorted((charm._replace(price=charm.price + RANKS[rank].markup) for charm in picked), key=lambda c: c.price)
