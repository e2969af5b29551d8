"""Vectorised tables for unlimited items: one indexed by weight, one by weight modulo the densest item.

Each does nothing if copies are limited, or if its table would be too large or could overflow. Every array
names its type, because numpy 1's default integer has 32 bits on Windows.
"""

from math import gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbit_tui.solver.bounds import CountingBound
from hobbit_tui.solver.search import Counts, Item, Search

_WEIGHTS = 12_000_000
_RESIDUES = 2_000_000
_BATCH = 32
"""Items between looks at the best packing, which costs as much as admitting one."""


def by_weight(search: Search, counting: CountingBound) -> None:
    """Dynamic programming over half the capacity: any packing is two parts that differ by at most an item."""
    densest, heaviest = search.items[0], max(item.weight for item in search.items)
    # Periodicity: any `densest.weight` items hold a subset that copies of the densest can replace.
    fixed = max(0, search.capacity - densest.weight * heaviest) // densest.weight
    capacity = search.capacity - fixed * densest.weight
    size = min(capacity, (capacity + heaviest + 1) // 2)
    top = capacity * densest.value // densest.weight
    if not search.unlimited or size > _WEIGHTS or top >= 2**62:
        return
    best: NDArray[Any] = np.arange(size + 1, dtype=np.int32 if top < 2**31 else np.int64)
    best //= densest.weight
    best *= densest.value
    search.offer({densest: densest.most})
    used = [densest]
    waiting = sorted(search.items[1:], key=lambda item: -counting.ceiling(item))
    for first in range(0, len(waiting), _BATCH):
        search.limit(counting.ceiling(waiting[first]))
        if search.solved:
            return
        for item in waiting[first : first + _BATCH]:
            if best[item.weight] < item.value:
                search.tick()
                used.append(item)
                _admit(best, item)
        middle = best[capacity - size :]
        totals = middle + middle[::-1]
        if int(totals.max()) + fixed * densest.value > search.value:
            counts, part = {densest: fixed}, capacity - size + int(totals.argmax())
            _unpack(best, used, part, counts)
            _unpack(best, used, capacity - part, counts)
            search.offer(counts)
    search.limit(search.value)


def _admit(best: NDArray[Any], item: Item) -> None:
    """Let every cell use any number of the item."""
    weight, value = item.weight, item.value
    while weight < min(4096, len(best) // 2):  # blocks this short would cost more in calls than in cells
        np.maximum(best[weight:], best[:-weight] + value, out=best[weight:])
        weight, value = 2 * weight, 2 * value
    for start in range(weight, len(best), weight):
        block = best[start : start + weight]
        np.maximum(block, best[start - weight : start - weight + len(block)] + value, out=block)


def _unpack(best: NDArray[Any], used: list[Item], room: int, counts: Counts) -> None:
    """Add to `counts` a packing worth best[room]."""
    for item in reversed(used):
        if item.weight <= room and best[room - item.weight] + item.value == best[room]:
            trail = best[room :: -item.weight]
            copies = np.arange(len(trail), dtype=np.int64)
            count = int(np.flatnonzero(trail + item.value * copies == best[room])[-1])
            counts[item] = counts.get(item, 0) + count
            room -= count * item.weight


def by_residue(search: Search, counting: CountingBound) -> None:
    """Shortest paths over weight modulo the densest item, which fills whatever the others leave.

    This ignores that the others must fit by themselves, so it gives an upper bound; when they do fit,
    as they will in a roomy sack, it gives the optimum too.
    """
    densest, capacity = search.items[0], search.capacity
    modulus, fractional = densest.weight, capacity * densest.value
    # A cost is a loss and then a weight, because of equal losses the lightest is the likeliest to fit.
    # A weight that carries over into the loss belongs to a path that does not fit, so the bound holds.
    span = capacity + 1
    hopeless = fractional - search.value * modulus
    if hopeless * span >= 2**61:
        span = 1
    if not search.unlimited or modulus > _RESIDUES or max(hopeless, modulus * densest.value) >= 2**61:
        return
    costs = np.full(modulus, hopeless * span, np.int64)
    costs[0] = 0
    waste = (capacity % modulus - np.arange(modulus, dtype=np.int64)) % modulus * densest.value
    used: list[tuple[Item, int]] = []
    for item in search.items[1:]:
        loss = item.weight * densest.value - item.value * modulus
        cost = loss * span + (item.weight if span > 1 else 0)
        if counting.ceiling(item) > search.value and cost < int(costs[item.weight % modulus]):
            used.append((item, cost))
            # More copies than fit are allowed: a later item is skipped if a path can stand in for each copy of it.
            copies, most = 1, modulus // gcd(modulus, item.weight) - 1
            while copies <= most and cost * copies < hopeless * span:
                search.tick()
                np.minimum(costs, np.roll(costs, item.weight * copies % modulus) + cost * copies, out=costs)
                copies *= 2
            search.offer(_follow(search, costs, used, int(np.argmin(costs // span + waste))))
            if search.solved:
                return
    search.limit((fractional - int(np.min(costs // span + waste))) // modulus)


def _follow(search: Search, costs: NDArray[np.int64], used: list[tuple[Item, int]], residue: int) -> Counts:
    """The items on a shortest path to `residue`, topped up with the densest."""
    densest, room = search.items[0], search.capacity
    counts: Counts = {}
    for item, cost in reversed(used):
        while residue and room >= 0:
            before = (residue - item.weight) % densest.weight
            if int(costs[before]) + cost > int(costs[residue]) or counts.get(item, 0) > densest.weight:
                break
            counts[item] = counts.get(item, 0) + 1
            residue, room = before, room - item.weight
    return {**counts, densest: room // densest.weight}
