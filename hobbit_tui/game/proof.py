"""The checker: the largest share that any thief can get from a dragon, and so the ratio that the dragon forces.

It tries every move that can matter, and rests on three facts.

1. Dropping is free, so a thief loses nothing by holding more, unless the dragon looks for those very items. It is
   enough to try every load, and every load without the items watched.
2. A pile that is no lighter and no richer than another adds nothing to the best haul, so it can be forgotten.
3. A thief knows only what it has been shown. Where a blind dragon's steps look alike, it must answer them alike.

The search keeps its own stack, since a dragon may be thousands of piles deep.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import islice
from math import inf
from time import monotonic
from typing import NamedTuple

from hobbit_tui.errors import TooLarge
from hobbit_tui.figures import Exact
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import Pile, share
from hobbit_tui.solver import check_cancelled, solve
from hobbit_tui.solver.loads import full_counts

MOST_LOADS = 200_000
MOST_SECONDS = 10
MOST_DIGITS = 2000
_TOO_LONG = 10**MOST_DIGITS

Held = tuple[tuple[int, int], ...]
"""A sack: steps by index, oldest first, each with how many of its items."""


class Position(NamedTuple):
    """A thief in front of a pile."""

    steps: tuple[tuple[int, Fraction], ...]
    """The steps that the dragon may be at, each with its chance. There is one, unless several look alike."""
    held: Held
    met: frozenset[tuple[Exact, Exact]]
    """The weights and values so far, this pile's included."""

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
        self._optima: dict[frozenset[tuple[Exact, Exact]], Exact] = {}
        self._deadline = inf
        """When the search under way must give up."""

    @property
    def forces(self) -> Fraction:
        return 1 / self.best_share(self.entrance)

    def moves(self, position: Position) -> list[Held]:
        """The sacks worth carrying on."""
        dragon, here = self.dragon, position.step
        offer = {**dict(position.held), here: dragon.capacity // dragon.steps[here].pile.weight}
        weights = [dragon.steps[at].pile.weight for at in offer]
        offers = [offer]
        if dragon.answer(here, True) != dragon.answer(here, False) and dragon.watched(here) in offer:
            offers.append(offer | {dragon.watched(here): 0})
        found = (each for limits in offers for each in full_counts(weights, list(limits.values()), dragon.capacity))
        return [
            tuple((at, count) for at, count in zip(offer, counts, strict=True) if count)
            for counts in dict.fromkeys(islice(found, MOST_LOADS + 1))
        ]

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
            best = solve([Pile(*pile) for pile in position.met], self.dragon.capacity, time_limit=seconds)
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

    def _position(self, steps: dict[int, Fraction], held: Held, met: frozenset[tuple[Exact, Exact]]) -> Position:
        pile, total = self.dragon.steps[min(steps)].pile, sum(steps.values())
        if not any(weight <= pile.weight and value >= pile.value for weight, value in met):
            kept = [(weight, value) for weight, value in met if weight < pile.weight or value > pile.value]
            met = frozenset([*kept, (pile.weight, pile.value)])
        return Position(tuple((at, steps[at] / total) for at in sorted(steps)), held, met)


def _too_large(limit: str) -> TooLarge:
    return TooLarge(f"This dragon is too large to prove: the limit is {limit}.")
