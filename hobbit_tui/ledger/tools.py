"""Perfect play with tools: things that a thief may use once in a lair, at a pile, before packing.

Which are still in hand is part of the position, so there is an `Outlooks` for each set of them.
"""

from collections.abc import Iterator
from typing import NamedTuple

from hobbit_tui.ledger.outlooks import Outlooks

WATER, ROD, KEY = "water", "rod", "key"


class Use(NamedTuple):
    """A tool or a charm, used."""

    charm: str
    card: int | None = None
    """The pile named, counting the ledger's from 1."""
    amount: int = 0
    """How many of its items the water washes away."""


class ToolOutlooks(Outlooks):
    """The water drops cursed items of one kind, the rod picks the next pile, and the key makes the door next."""

    def __init__(self, bare_handed: Outlooks, tools: frozenset[str], family: dict[frozenset[str], Outlooks]) -> None:
        """`family` holds the outlooks for other sets of tools, and this adds those that it lacks."""
        vars(self).update(vars(bare_handed))
        self.forget()
        self._tools, self._family = tools, family
        family[tools] = self
        for tool in tools:
            if tools - {tool} not in family:
                ToolOutlooks(bare_handed, tools - {tool}, family)
        self._after = {tool: family[tools - {tool}] for tool in tools}

    def meeting(self, met: int, sack: int, card: int) -> int:
        best = self.packing(met, sack, card)
        for _, _, _, outlook in self.uses(met, sack, card):
            if outlook > best:
                best = outlook
        return best

    def uses(self, met: int, sack: int, card: int) -> Iterator[tuple[str, int | None, int, int]]:
        """Each use at that pile: the tool, the pile named, the amount, and the outlook with the best load after it."""
        onward, loads = met | 1 << card, self.loads[card][sack]
        if WATER in self._tools:
            packing = self._after[WATER].packing
            for kind, lot in self.lots[sack].items():
                for amount in range(1, lot.least + 1):
                    yield WATER, kind, amount, packing(met, sack - amount * self.units[kind], card)
        if ROD in self._tools and self.left[onward]:
            by_card = self._after[ROD].by_card[onward]
            for kind, outlooks in zip(
                self.left[onward], zip(*map(by_card.__getitem__, loads), strict=True), strict=False
            ):
                yield ROD, kind, 0, max(outlooks)
        if KEY in self._tools and self.left[onward] and self.door_may_come(onward):
            yield KEY, None, 0, self.at_door(onward, max(loads, key=self.worth.__getitem__))
