"""The ledgers behind the seed codes and the heists, found ahead of time by `lab.ledger_search`.

A code picks a line of a file by its place, so no line may ever be added, removed, moved or changed.
"""

from fractions import Fraction
from functools import cache, lru_cache
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile

DILEMMAS = {
    "filler": "In this ledger it can pay to keep light things, and less gold: they fit round what comes later.",
    "partner": "In this ledger it can pay to hold a heavy item, and less gold: its partner may be still to come.",
    "step-down": "In this ledger it can pay to step down, and leave a pile poorer than you came to it.",
    "variety": "In this ledger it can pay to carry more kinds, and less gold: a mix fits more of what may come.",
    "door": "In this ledger the door can decide: a load that is best for the piles to come may not be worth the risk.",
}
"""What a ledger's decisions are most about, and the lesson of it."""


IDEAS = {
    "gap": "In some deals of this ledger it pays to take fewer than fit, and leave a gap for something better.",
    "partner": "In some deals of this ledger a good partner for what you hold would block a better one.",
    "insurance": "In some deals of this ledger it pays to hold what you can drop: it is insurance, and costs no room.",
    "patience": "In some deals of this ledger it pays to walk on empty, and keep the room for the prize.",
    "bank": "In some deals of this ledger it pays to take a curse only because the door may come.",
    "settle": "In some deals of this ledger it pays to give up the best sack in time, for a likelier one.",
    "invest": "In some deals of this ledger it pays to take a curse early, as a piece of the sacks to come.",
    "keepsake": "In some deals of this ledger it matters which of the things that you could drop you keep.",
}
"""The same for a cursed ledger."""


class Entry(NamedTuple):
    """A ledger's numbers. As a line: the dilemma, the capacity, `safe`, and weight:value for each pile.

    A value is followed by c if the pile is cursed, and s if it is single.
    """

    dilemma: str
    capacity: int
    safe: int
    piles: tuple[tuple[int, int], ...]
    """Weights and values, lightest first."""
    traits: tuple[str, ...] = ()
    """For each pile, if any has one."""

    @classmethod
    def parse(cls, line: str) -> "Entry":
        dilemma, capacity, safe, *piles = line.split()
        pairs = (pile.rstrip("cs").split(":") for pile in piles)
        numbers = tuple((int(weight), int(value)) for weight, value in pairs)
        traits = tuple(pile.lstrip("0123456789:") for pile in piles)
        return cls(dilemma, int(capacity), int(safe), numbers, traits if any(traits) else ())

    def line(self) -> str:
        marked = zip(self.piles, self.traits or repeat(""), strict=False)
        piles = " ".join(f"{weight}:{value}{traits}" for (weight, value), traits in marked)
        return f"{self.dilemma} {self.capacity} {self.safe} {piles}"

    @property
    def has_jackpot(self) -> bool:
        """Whether no pile has more value per weight than some pile of which only one item fits."""
        return _has_jackpot(self.piles, self.capacity)

    def ledger(self, deal: str) -> Ledger:
        marked = zip(self.piles, self.traits or repeat(""), strict=False)
        piles = [Pile(*pile, cursed="c" in traits, single="s" in traits) for pile, traits in marked]
        return Ledger(piles, self.capacity, self.safe, deal)


@lru_cache(maxsize=4096)
def _has_jackpot(piles: tuple[tuple[int, int], ...], capacity: int) -> bool:
    """A heist asks this of a whole catalogue at each depth."""
    return max((Fraction(value, weight), 2 * weight > capacity) for weight, value in piles)[1]


@cache
def catalogue(name: str) -> tuple[Entry, ...]:
    """`shuffled` or `dragon`; or with `crypt-` before that, the cursed ledgers that are dealt so."""
    text = Path(__file__).with_name(f"catalogue-{name}.txt").read_text(encoding="ascii")
    return tuple(map(Entry.parse, text.splitlines()))
