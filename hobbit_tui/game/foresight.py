"""Whether a better move needed foresight: was there one that looked no worse at the time?"""

from collections.abc import Sequence
from itertools import islice
from time import monotonic
from typing import NamedTuple

from hobbit_tui.rules import Pile, Sack
from hobbit_tui.solver import solve
from hobbit_tui.solver.loads import full_counts

_MOST_LOADS = 300


class Better(NamedTuple):
    """A sack that could have left the pile, and the haul that it leads to."""

    sack: Sack
    plan: Sack
    settled: bool
    """Whether it is settled if any such sack is worth as much as the one played. If one is, this is it."""


def find_better(arrival: Sack, played: Sack, piles: Sequence[Pile], pile: Pile, plan: Sack, deadline: float) -> Better:
    """`plan` is a best haul within reach on arriving at `pile`. Other hauls may tie with it, so loads are tried too."""
    capacity = arrival.capacity
    needed = Sack(capacity, [row for row in plan.rows if row[0].number <= pile.number])
    spare = [(kind, count - needed.count(kind)) for kind, count in arrival.rows]
    filler = solve([pile], needed.room, spare, time_limit=max(0, min(1, deadline - monotonic()))).sack
    offer = [*arrival.rows, (pile, capacity // pile.weight)]
    sack = Sack(capacity, [(kind, needed.count(kind) + filler.count(kind)) for kind, _ in offer])
    if sack.value >= played.value or len(offer) > _MOST_LOADS:
        return Better(sack, plan, sack.value >= played.value)
    every = full_counts([kind.weight for kind, _ in offer], [most for _, most in offer], capacity)
    found = list(islice(every, _MOST_LOADS + 1))
    if len(found) > _MOST_LOADS:
        return Better(sack, plan, False)
    settled, later = True, piles[pile.number :]
    for counts in found:
        load = Sack(capacity, zip((kind for kind, _ in offer), counts, strict=True))
        if load.value < played.value or load == played:
            continue
        if monotonic() > deadline:
            return Better(sack, plan, False)
        tie = solve(later, capacity, load.rows, time_limit=max(0, deadline - monotonic()))
        if tie.value == plan.value:
            return Better(load, tie.sack, True)
        settled = settled and tie.bound < plan.value
    return Better(sack, plan, settled)
