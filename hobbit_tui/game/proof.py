"""The checker: the largest share that any thief can get from a dragon, and so the ratio that the dragon forces.

It tries every move that can matter, and rests on three facts.

1. A thief loses nothing by holding more of what it may drop, unless the dragon looks for those very items. It is
   enough to try every load, and every load without the items watched.
2. A pile that is no lighter and no richer than an endless one adds nothing to the best haul, so it can be forgotten.
3. A thief knows only what it has been shown. Where a blind dragon's steps look alike, it must answer them alike.

The search keeps its own stack, since a dragon may be thousands of piles deep.
"""

from collections import defaultdict
from fractions import Fraction
from math import inf
from time import monotonic
from typing import NamedTuple

from hobbit_tui.errors import TooLarge
from hobbit_tui.figures import Exact
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import Lot, Pile, is_endless, least_to_keep, most_to_take, share
from hobbit_tui.solver import check_cancelled, solve
from hobbit_tui.solver.loads import load_counts

MOST_LOADS = 200_000
MOST_SECONDS = 10
MOST_DIGITS = 2000
_TOO_LONG = 10**MOST_DIGITS

Held = tuple[tuple[int, int], ...]
"""A sack: steps by index, oldest first, each with how many of its items."""
Met = frozenset[tuple[Exact, Exact, int]]
"""Weights and values, each with how many such items there have been to take."""


class Position(NamedTuple):
    """A thief in front of a pile."""

    steps: tuple[tuple[int, Fraction], ...]
    """The steps that the dragon may be at, each with its chance. There is one, unless several look alike."""
    held: Held
    met: Met
    """The piles so far, this one included."""

    @property
    def step(self) -> int:
        return self.steps[0][0]


class Proof:
    """Each method raises TooLarge if the search would pass a limit."""

    def __init__(self, dragon: Dragon) -> None:
        self.dragon = dragon
        self.entrance = self._position({0: Fraction(1)}, (), frozenset())
        self.shares: dict[Position, Fraction] = {}
        """The best share from each position searched so far."""
        self._optima: dict[Met, Exact] = {}
        self._deadline = inf
        """When the search under way must give up."""

    @property
    def forces(self) -> Fraction:
        return 1 / self.best_share(self.entrance)

    def moves(self, position: Position) -> list[Held]:
        """The sacks worth carrying on."""
        dragon, here = self.dragon, position.step
        offer = self._offer(position)
        offers = [offer]
        watched = offer.get(dragon.watched(here))
        if dragon.answer(here, True) != dragon.answer(here, False) and watched and not watched.least:
            offers.append(offer | {dragon.watched(here): watched._replace(most=0)})
        found: list[list[int]] = []
        for lots in offers:
            found += load_counts(list(lots.values()), dragon.capacity, MOST_LOADS + 1)
        return [
            tuple((at, count) for at, count in zip(offer, counts, strict=True) if count)
            for counts in dict.fromkeys(map(tuple, found[: MOST_LOADS + 1]))
        ]

    def _offer(self, position: Position) -> dict[int, Lot]:
        """By step. Where steps look alike, one can be both held and on offer."""
        steps, here = self.dragon.steps, position.step
        offer = {at: Lot(steps[at].pile, least_to_keep(steps[at].pile, count), count) for at, count in position.held}
        pile, least, held = offer.get(here, Lot(steps[here].pile, 0, 0))
        return offer | {here: Lot(pile, least, held + most_to_take(pile, self.dragon.capacity))}

    def replies(self, position: Position, held: Held) -> list[tuple[Position | None, Fraction]]:
        """What the thief can meet next, each with its chance. None is the door."""
        dragon = self.dragon
        check_cancelled()
        if monotonic() > self._deadline:
            raise _too_large(f"{MOST_SECONDS} seconds")
        if not dragon.blind:
            at = dragon.answer(position.step, dragon.watched(position.step) in dict(held))
            return [(None if at is None else self._position({at: Fraction(1)}, held, position.met), Fraction(1))]
        alike: dict[object, dict[int, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        door = Fraction(0)
        for step, reach in position.steps:
            for at, chance in dragon.draws(step):
                if at is None:
                    door += reach * chance
                else:
                    alike[dragon.steps[at].pile, dragon.steps[at].remark][at] += reach * chance
        onward = [
            (self._position(steps, held, position.met), Fraction(sum(steps.values()))) for steps in alike.values()
        ]
        return [*onward, (None, door)] if door else [*onward]

    def share_after(self, position: Position, held: Held) -> Fraction:
        """The best share on walking away with that sack, load or not."""
        total = Fraction(0)
        for onward, chance in self.replies(position, held):
            total += chance * (self.best_share(onward) if onward else self.share_at_door(position, held))
        return total

    def share_at_door(self, position: Position, held: Held) -> Fraction:
        if position.met not in self._optima:
            seconds = min(MOST_SECONDS, self._deadline - monotonic())
            items = [(Pile(weight, value), count) for weight, value, count in position.met]
            best = solve([], self.dragon.capacity, items, time_limit=seconds)
            if not best.proven:
                raise _too_large(f"{MOST_SECONDS} seconds")
            self._optima[position.met] = best.value
        return share(self._optima[position.met], self.worth(held))

    def worth(self, held: Held) -> Exact:
        return sum(self.dragon.steps[at].pile.value * count for at, count in held)

    def best_share(self, start: Position) -> Fraction:
        if start not in self.shares:
            self._deadline = monotonic() + MOST_SECONDS
            try:
                self._search(start)
            finally:
                self._deadline = inf
        return self.shares[start]

    def _search(self, start: Position) -> None:
        stack: list[tuple[Position, list[Held] | None]] = [(start, None)]
        tried = 0
        while stack:
            position, moves = stack.pop()
            if moves is not None:  # everything below it is known by now
                self.shares[position] = max(self.share_after(position, held) for held in moves)
                if self.shares[position].denominator > _TOO_LONG:
                    raise _too_large(f"{MOST_DIGITS:,} digits in a share")
            elif position not in self.shares:
                moves = self.moves(position)
                stack.append((position, moves))
                for held in moves:
                    replies = self.replies(position, held)
                    stack += [(onward, None) for onward, _ in replies if onward]
                    if (tried := tried + len(replies)) > MOST_LOADS:
                        raise _too_large(f"{MOST_LOADS:,} loads to try, each counted for every reply")

    def _position(self, steps: dict[int, Fraction], held: Held, met: Met) -> Position:
        total = sum(steps.values())
        chances = tuple((at, steps[at] / total) for at in sorted(steps))
        return Position(chances, held, self._with(self.dragon.steps[min(steps)].pile, met))

    def _with(self, pile: Pile, met: Met) -> Met:
        capacity, weight, value = self.dragon.capacity, pile.weight, pile.value
        if any(w <= weight and v >= value and count >= capacity // w for w, v, count in met):
            return met
        most = most_to_take(pile, capacity)
        if is_endless(pile, capacity):
            return frozenset([*(old for old in met if old[0] < weight or old[1] > value), (weight, value, most)])
        alike = {old for old in met if old[:2] == (weight, value)}
        return met - alike | {(weight, value, most + sum(count for _, _, count in alike))}


def _too_large(limit: str) -> TooLarge:
    return TooLarge(f"This dragon is too large to prove: the limit is {limit}.")
