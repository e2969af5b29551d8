"""Loads: the ways to pack what is on offer that leave no room for one more item of it.

Where dropping is free, any other sack is part of a load, and never better than that load. Of a kind that binds, every
count is tried.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import add, mul, sub

from hobbit_tui.figures import Exact
from hobbit_tui.rules import Lot, Sack, binds


def every_load(offer: Sequence[Lot], capacity: Exact) -> Iterator[Sack]:
    kinds = [lot.kind for lot in offer]
    return (Sack(capacity, zip(kinds, counts, strict=True)) for counts in load_counts(offer, capacity))


def load_counts(offer: Sequence[Lot], capacity: Exact) -> Iterator[tuple[int, ...]]:
    """Every load, as a count for each lot."""
    kinds, leasts, mosts = zip(*offer, strict=True) if offer else ((), (), ())
    weights = [kind.weight for kind in kinds]
    room = capacity - sum(map(mul, weights, leasts))
    for at, kind in enumerate(kinds):
        if leasts[at] < mosts[at] and binds(kind):
            counts = range(min(mosts[at], leasts[at] + room // kind.weight), leasts[at] - 1, -1)
            offers = ([*offer[:at], Lot(kind, count, count), *offer[at + 1 :]] for count in counts)
            return chain.from_iterable(load_counts(each, capacity) for each in offers)
    if not any(leasts):
        return full_counts(weights, mosts, capacity)
    spare = full_counts(weights, list(map(sub, mosts, leasts)), room)
    return (tuple(map(add, leasts, counts)) for counts in spare)


def full_counts(weights: Sequence[Exact], limits: Sequence[int], capacity: Exact) -> Iterator[tuple[int, ...]]:
    """The fullest packings within the limits. The work is in proportion to the loads given, however large the counts.

    Kinds are settled heaviest first, so the room left at the end need only be smaller than the last kind that was
    cut short. A count is lowered only while the lighter kinds could still fill the gap that it opens.
    """
    order = sorted((kind for kind, most in enumerate(limits) if most), key=lambda kind: -weights[kind])
    lighter: list[Exact] = [0] * len(order)
    for at in reversed(range(len(order) - 1)):
        lighter[at] = lighter[at + 1] + weights[order[at + 1]] * limits[order[at + 1]]
    counts = [0] * len(weights)

    def settle(at: int, room: Exact) -> Iterator[tuple[int, ...]]:
        kind = order[at]
        weight = weights[kind]
        count = min(limits[kind], room // weight)
        room -= count * weight
        while True:
            counts[kind] = count
            if at + 1 == len(order):
                yield tuple(counts)
            else:
                yield from settle(at + 1, room)
            count, room = count - 1, room + weight
            if count < 0 or room - lighter[at] >= weight:
                return

    return settle(0, capacity) if order else iter([tuple(counts)])
