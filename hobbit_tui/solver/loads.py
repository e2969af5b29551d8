"""Loads: the ways to pack what is on offer that leave no room for one more item of it.

Where dropping is free, any other sack is part of a load, and never better than that load. Of a kind that binds, every
count is tried.
"""

from collections.abc import Iterator, Sequence
from operator import add, mul

from hobbit_tui.figures import Exact
from hobbit_tui.rules import Lot, Sack, binds


def every_load(offer: Sequence[Lot], capacity: Exact) -> Iterator[Sack]:
    kinds = [lot.kind for lot in offer]
    return (Sack(capacity, zip(kinds, counts, strict=True)) for counts in load_counts(offer, capacity))


def load_counts(offer: Sequence[Lot], capacity: Exact) -> Iterator[tuple[int, ...]]:
    """Every load, as a count for each lot."""
    for at, (kind, least, most) in enumerate(offer):
        if least < most and binds(kind):
            room = capacity - sum(lot.kind.weight * lot.least for lot in offer)
            for count in range(min(most, least + room // kind.weight), least - 1, -1):
                yield from load_counts([*offer[:at], Lot(kind, count, count), *offer[at + 1 :]], capacity)
            return
    weights, leasts = [lot.kind.weight for lot in offer], [lot.least for lot in offer]
    found = full_counts(weights, [lot.most - lot.least for lot in offer], capacity - sum(map(mul, weights, leasts)))
    yield from (tuple(map(add, leasts, counts)) for counts in found) if any(leasts) else found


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
