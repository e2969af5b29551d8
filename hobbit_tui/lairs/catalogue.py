"""The ledgers behind the `ledger:` and `boss:` codes, found ahead of time by `lab.ledger_search`.

A code picks a line of a file by its place, so no line may ever be added, removed, moved or changed.
"""

from fractions import Fraction
from functools import cache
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


class Entry(NamedTuple):
    """A ledger's numbers. As a line: the dilemma, the capacity, `safe`, and weight:value for each pile."""

    dilemma: str
    capacity: int
    safe: int
    piles: tuple[tuple[int, int], ...]
    """Weights and values, lightest first."""

    @classmethod
    def parse(cls, line: str) -> "Entry":
        dilemma, capacity, safe, *piles = line.split()
        pairs = (pile.split(":") for pile in piles)
        return cls(dilemma, int(capacity), int(safe), tuple((int(weight), int(value)) for weight, value in pairs))

    def line(self) -> str:
        piles = " ".join(f"{weight}:{value}" for weight, value in self.piles)
        return f"{self.dilemma} {self.capacity} {self.safe} {piles}"

    @property
    def has_jackpot(self) -> bool:
        """Whether no pile has more value per weight than some pile of which only one item fits."""
        return max((Fraction(value, weight), 2 * weight > self.capacity) for weight, value in self.piles)[1]

    def ledger(self, deal: str) -> Ledger:
        return Ledger([Pile(*pile) for pile in self.piles], self.capacity, self.safe, deal)


@cache
def catalogue(deal: str) -> tuple[Entry, ...]:
    """Every ledger that is dealt that way."""
    text = Path(__file__).with_name(f"catalogue-{deal}.txt").read_text(encoding="ascii")
    return tuple(map(Entry.parse, text.splitlines()))
