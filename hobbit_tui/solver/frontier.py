"""Meet in the middle around the greedy packing. Needs no table, so the capacity can be of any size.

Any packing is the greedy one changed by some *pieces*: 1, 2, 4, … copies of an item added or removed. Each
piece falls short of the fractional optimum by a known *loss*, and so puts a *ceiling* on any packing that uses
it. They are tried highest ceiling first, until the best packing reaches the next ceiling. The pieces are dealt to two
frontiers of undominated (weight, value) states, whose best pair is the best packing so far.
"""

from bisect import bisect_right
from collections.abc import Iterator
from heapq import merge
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbit_tui.solver.bounds import CountingBound
from hobbit_tui.solver.search import Counts, Item, Search

_STATES = 3_000_000
"""The most 64-bit states in a frontier; this holds the memory to some 500 MB."""


class _Piece(NamedTuple):
    ceiling: int
    loss: int
    item: Item
    copies: int


class _Frontier:
    """States by rising weight and value, each able to name the pieces that made it."""

    def __init__(self, dtype: type, heaviest: int) -> None:
        self.weights: NDArray[Any] = np.zeros(1, dtype)
        self.values: NDArray[Any] = np.zeros(1, dtype)
        self.losses = np.zeros(1, np.int64)
        self.ids = np.zeros(1, np.int32)
        self.heaviest = heaviest
        self.made = 1
        self._first_ids: list[int] = []
        self._births: list[tuple[_Piece, NDArray[np.int32]]] = []

    def add(self, piece: _Piece, loss: int, gap: int) -> NDArray[np.intp]:
        """Extend every state by the piece; returns where the new states that survive now stand."""
        weight, value = piece.item.weight * piece.copies, piece.item.value * piece.copies
        self.heaviest += min(weight, 0)
        fitting = np.searchsorted(self.weights, self.heaviest - weight, "right")
        parents = np.flatnonzero(self.losses[:fitting] <= gap - loss)
        rivals = np.searchsorted(self.weights, self.weights[parents] + weight, "right") - 1
        parents = parents[(rivals < 0) | (self.values[rivals] < self.values[parents] + value)]
        if not len(parents):
            return parents
        old = len(self.weights)
        weights = np.concatenate((self.weights[parents] + weight, self.weights))
        order = np.argsort(weights, kind="stable")
        weights = weights[order]
        values = np.concatenate((self.values[parents] + value, self.values))[order]
        losses = np.concatenate((self.losses[parents] + loss, self.losses))[order]
        keep = (losses <= gap) & (weights <= self.heaviest)
        keep[0] = True  # never empty
        keep[1:] &= values[1:] > np.maximum.accumulate(values)[:-1]
        self._first_ids.append(self.made)
        self._births.append((piece, self.ids[parents]))
        fresh = np.arange(self.made, self.made + len(parents), dtype=np.int32)
        self.made += len(parents)
        order = order[keep]
        self.ids = np.concatenate((fresh, self.ids[:old]))[order]
        self.weights, self.values, self.losses = weights[keep], values[keep], losses[keep]
        return np.flatnonzero(order < len(parents))

    def apply(self, position: int, counts: Counts) -> None:
        """Change `counts` by the pieces of the state at `position`."""
        state = int(self.ids[position])
        while state:
            birth = bisect_right(self._first_ids, state) - 1
            piece, parents = self._births[birth]
            counts[piece.item] = counts.get(piece.item, 0) + piece.copies
            state = int(parents[state - self._first_ids[birth]])


def meet_in_the_middle(
    search: Search, counting: CountingBound, effort: int | None = None, *, balanced: bool = False
) -> None:
    """Search until solved, out of memory, or `effort` states have been handled.

    `balanced` looks only at packings that split about evenly between the frontiers. That proves nothing,
    but gets through many more items, and so finds an exact fill sooner.
    """
    greedy, cut, slack = _greedy(search)
    search.offer(greedy)
    base = sum(item.value * count for item, count in greedy.items())
    fractional = base * cut.weight + slack * cut.value  # like every loss, in units of 1 / cut.weight

    def gap() -> int:
        return fractional - (search.value + 1) * cut.weight

    # Losses are kept rounded down to fit 64 bits, which can only spare a state, never cut a good one.
    shift = max(0, gap().bit_length() - 61)
    largest = max(search.capacity, search.capacity * search.items[0].value // search.items[0].weight)
    dtype, states = (np.int64, _STATES) if largest < 2**60 else (object, _STATES * 8 // largest.bit_length())
    heaviest = search.capacity * 11 // 20 if balanced else search.capacity
    halves = [_Frontier(dtype, heaviest), _Frontier(dtype, heaviest)]
    for piece in _pieces(search, greedy, cut, fractional, counting):
        if not balanced:
            search.limit(piece.ceiling)
        if piece.ceiling <= search.value:
            return
        search.tick()
        half, other = sorted(halves, key=lambda half: len(half.ids))
        if effort is not None:
            effort -= len(half.ids) + 500
        if len(half.ids) > states or half.made > 8 * states or (effort is not None and effort < 0):
            return
        new = half.add(piece, piece.loss >> shift, gap() >> shift)
        partners = np.searchsorted(other.weights, slack - half.weights[new], "right") - 1
        new, partners = new[partners >= 0], partners[partners >= 0]
        if len(new):
            gains = half.values[new] + other.values[partners]
            best = int(np.argmax(gains))
            if base + int(gains[best]) > search.value:
                counts = dict(greedy)
                half.apply(int(new[best]), counts)
                other.apply(int(partners[best]), counts)
                search.offer(counts)
    if not balanced:
        search.limit(search.value)


def _greedy(search: Search) -> tuple[Counts, Item, int]:
    """Densest first until an item no longer fits: the packing, that item, and the room left."""
    counts, room = {}, search.capacity
    for item in search.items:
        counts[item] = min(item.most, room // item.weight)
        room -= counts[item] * item.weight
        if counts[item] < item.most or item.most == search.capacity // item.weight:
            break
    return counts, item, room


def _pieces(search: Search, greedy: Counts, cut: Item, fractional: int, counting: CountingBound) -> Iterator[_Piece]:
    """Every piece, highest ceiling first; made lazily, since few are ever reached."""
    # Some best packing is within this many items of the greedy one: more would hold a pointless exchange.
    reach = 2 * max(item.weight for item in search.items)
    bound = search.bound

    def doubling(item: Item, copies: int) -> Iterator[_Piece]:
        unit_loss = abs(item.weight * cut.value - item.value * cut.weight)
        for size in _sizes(min(abs(copies), reach)):
            ceiling = min(bound, (fractional - unit_loss * size) // cut.weight)
            if copies > 0:
                ceiling = min(ceiling, counting.ceiling(item, size))
            yield _Piece(ceiling, unit_loss * size, item, size if copies > 0 else -size)

    # Items of like weight make clumped sums, and an exact fill is found sooner among scattered ones.
    scattered = sorted(search.items, key=lambda item: item.weight * 0x9E3779B1 % 2**32)
    streams = [doubling(item, -count) for item, count in reversed(greedy.items())]
    streams += [doubling(item, item.most - greedy.get(item, 0)) for item in scattered]
    return iter(merge(*streams, key=lambda piece: -piece.ceiling))


def _sizes(copies: int) -> list[int]:
    """Rising sizes whose subsets sum to every count up to `copies`, and to none beyond."""
    doublings = (copies + 1).bit_length() - 1
    rest = copies + 1 - (1 << doublings)
    return sorted([1 << power for power in range(doublings)] + [rest] * (rest > 0))
