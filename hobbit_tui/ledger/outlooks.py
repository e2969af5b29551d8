"""Perfect play on a ledger, solved exactly.

A position is the set of piles met, as a bit mask, and the sack carried on. Its outlook is the share that perfect play
gets from there: the mean over the next card, or against a dragon the minimum, of the best load's outlook.

Everything is a whole number, which is many times quicker than fractions. A sack is its counts packed into one
integer. An outlook is a multiple of 1 / `scale`, where the scale is a multiple of every best haul times
the number of cards at each turn, so every division is exact.
"""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from math import factorial, lcm
from operator import mul
from typing import TypeVar

from hobbit_tui.errors import TooLarge
from hobbit_tui.rules import Lot, Pile, least_to_keep, most_to_take
from hobbit_tui.solver import check_cancelled
from hobbit_tui.solver.loads import Packer

MOST_PILES = 12
MOST_LOADS = 400_000
"""Counted over every position and every pile that can follow it."""

T = TypeVar("T")


class _Memo(dict[int, T]):
    def __init__(self, work_out: Callable[[int], T]) -> None:
        self._work_out = work_out

    def __missing__(self, key: int) -> T:
        found = self[key] = self._work_out(key)
        return found


class Outlooks:
    """Piles are named by their index. Making one raises TooLarge if the ledger is past a limit."""

    def __init__(
        self,
        capacity: int,
        piles: Sequence[Pile],
        safe: int,
        dragon: bool,
        struck: Collection[int] = (),
        best: list[int] | None = None,
        bonus: Callable[[int, int], int] | None = None,
    ) -> None:
        """All numbers must be whole. `struck` piles never come. `best` replaces the best haul of each set of piles.

        `bonus` is what a sack is worth beyond its items, given its number of kinds and its room.
        """
        if len(piles) > MOST_PILES:
            raise TooLarge(f"A ledger of {len(piles):,} piles is too large to solve: the limit is {MOST_PILES}.")
        self._capacity, self._piles, self.safe, self._dragon = capacity, piles, safe, dragon
        self._bonus = bonus
        self._weights, self._values = [int(pile.weight) for pile in piles], [int(pile.value) for pile in piles]
        self._packer = packer = Packer(piles, capacity)
        self.units, self.pack, self.unpack = packer.units, packer.pack, packer.unpack
        self._offered = [Lot(pile, 0, most_to_take(pile, capacity)) for pile in piles]
        cards, masks = range(len(piles)), range(1 << len(piles))
        self.left = [[card for card in cards if not met >> card & 1 and card not in struck] for met in masks]
        """left[met]: the piles still to come."""
        self.lots = _Memo(self._held)
        self._reached: dict[tuple[int, tuple[int, ...]], int] = {}
        self.worth: _Memo[int] = _Memo(self._worth)
        self.loads = [_Memo(partial(self._loads, card)) for card in cards]
        """loads[pile][sack]: the loads that the sack and the pile allow."""
        self._rankings = [_Memo(partial(self._ranking, card)) for card in cards]
        self.best = best or self._best_hauls()
        self.scale = lcm(*filter(None, self.best)) * factorial(len(self.left[0])) * (len(self.left[0]) - safe + 1)
        self.forget()

    def forget(self) -> None:
        """Start the tables of outlooks afresh. Any legal sack has its place in them, load or not."""
        masks = range(len(self.left))
        self.by_card = [_Memo(partial(self._by_card, met)) for met in masks]
        """by_card[met][sack]: the outlook once each of the cards shows."""
        self.leaving = [_Memo(partial(self._leaving, met)) for met in masks]
        """leaving[met][sack]: the outlook on walking on."""

    def door_may_come(self, met: int) -> bool:
        return met.bit_count() >= self.safe

    def cards(self, met: int) -> list[int | None]:
        """What can come next, None being the door."""
        return [*self.left[met], None] if self.door_may_come(met) else [*self.left[met]]

    def worst_card(self, met: int, sack: int) -> int | None:
        """Of equals the lightest pile, and the door last."""
        return min(
            self.cards(met), key=lambda card: self.at_door(met, sack) if card is None else self.meeting(met, sack, card)
        )

    def dealt(self, met: int, sack: int) -> list[int | None]:
        """The cards that are equally likely to come to that sack: from a dragon, just the worst."""
        return [self.worst_card(met, sack)] if self._dragon else self.cards(met)

    def ranked(self, sack: int, card: int) -> list[int]:
        """The loads at that pile: the richest first, of equals the lightest, and then that which takes least."""
        return self._rankings[card][sack]

    def makes(self, sack: int, card: int) -> int:
        """The most that the sack could be worth at that pile."""
        return max(map(self.worth.__getitem__, self.loads[card][sack]))

    def within_reach(self, sack: int, cards: tuple[int, ...]) -> int:
        """The richest sack that this one could become, for a thief who knew that just those piles were to come."""
        if not cards:
            return sack
        if (sack, cards) not in self._reached:
            ends = (self.within_reach(load, cards[1:]) for load in self.loads[cards[0]][sack])
            self._reached[sack, cards] = max(ends, key=self.worth.__getitem__)
        return self._reached[sack, cards]

    def bound_items(self, sack: int) -> int:
        return sum(lot.least for lot in self.lots[sack].values())

    def at_door(self, met: int, sack: int) -> int:
        best = self.best[met]
        return self.worth[sack] * (self.scale // best) if best else self.scale

    def packing(self, met: int, sack: int, card: int) -> int:
        """The outlook of the best load at that pile."""
        return max(map(self.leaving[met | 1 << card].__getitem__, self.loads[card][sack]))

    meeting = packing
    """The outlook once that pile shows. With no tool in hand, packing is all that there is to do."""

    def _by_card(self, met: int, sack: int) -> list[int]:
        outlooks = [self.meeting(met, sack, card) for card in self.left[met]]
        if self.door_may_come(met):
            outlooks.append(self.at_door(met, sack))
        return outlooks

    def _leaving(self, met: int, sack: int) -> int:
        outlooks = self.by_card[met][sack]
        return min(outlooks) if self._dragon else sum(outlooks) // len(outlooks)

    def _ranking(self, card: int, sack: int) -> list[int]:
        loads = self.loads[card][sack]
        if len(loads) == 1:
            return loads
        held = self._count(sack, card)
        return sorted(
            loads, key=lambda load: (-self.worth[load], self._weight(load), max(held, self._count(load, card)))
        )

    def _count(self, sack: int, card: int) -> int:
        lot = self.lots[sack].get(card)
        return lot.most if lot else 0

    def _weight(self, sack: int) -> int:
        return sum(map(mul, self.unpack(sack), self._weights))

    def _worth(self, sack: int) -> int:
        counts = self.unpack(sack)
        worth: int = sum(map(mul, counts, self._values))
        if self._bonus:
            worth += self._bonus(len(counts) - counts.count(0), self._capacity - self._weight(sack))
        return worth

    def _held(self, sack: int) -> dict[int, Lot]:
        counts = enumerate(self.unpack(sack))
        return {at: Lot(self._piles[at], least_to_keep(self._piles[at], held), held) for at, held in counts if held}

    def _loads(self, card: int, sack: int) -> list[int]:
        """A charm can bring a pile twice, so what is held of it adds to what it offers."""
        offer, lot = self.lots[sack], self._offered[card]
        if lot.kind.value:
            if held := offer.get(card):
                lot = Lot(lot.kind, held.least, held.most + lot.most)
            offer = offer | {card: lot}
        return self._packer.loads(offer, MOST_LOADS + 1)

    def _best_hauls(self) -> list[int]:
        """For each set of piles, the richest sack that play can reach, which is their optimum. This sizes the work."""
        reached: list[set[int]] = [{0}, *(set() for _ in self.left[1:])]
        weighed = 0
        for met, sacks in enumerate(reached):
            check_cancelled()
            for card in self.left[met]:
                onward, loads = reached[met | 1 << card], self.loads[card]
                for sack in sacks:
                    found = loads[sack]
                    onward.update(found)
                    weighed += len(found)
                    if weighed > MOST_LOADS:
                        raise TooLarge(
                            f"This ledger is too large to solve: the limit is {MOST_LOADS:,} loads to weigh. "
                            "Use fewer piles, or heavier ones."
                        )
        return [max(map(self.worth.__getitem__, sacks)) for sacks in reached]
