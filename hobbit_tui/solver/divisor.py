"""Weights that share a divisor but for one.

Bounds by density count on filling the sack to the brim, which such weights seldom can. With the copies of the odd
item fixed, the rest is a smaller problem in units of the divisor, whose bounds no longer count on that.
"""

from collections.abc import Callable
from itertools import accumulate
from math import gcd

from hobbit_tui.solver.search import Item, Search

_COPIES = 100_000
_DEEPEST = 20
"""The smaller problems may have an odd item too, and Python's stack has an end."""


def by_divisor(search: Search, optimise: Callable[[Search], None]) -> None:
    """Solve the search by handing `optimise` the smaller problems, if there is such an item and not too many fit."""
    odd, divisor = _odd_one_out(search.items)
    if divisor < 2 or odd.most > _COPIES or search.depth == _DEEPEST:
        return
    others = {item.key: item for item in search.items if item is not odd}
    densest = next(iter(others.values()))

    def ceiling(copies: int) -> int:
        room = (search.capacity - copies * odd.weight) // divisor * divisor
        return copies * odd.value + room * densest.value // densest.weight

    def solve_rest(copies: int) -> None:
        def report(part: Search) -> bool:
            search.offer({odd: copies} | {others[item.key]: count for item, count in part.counts.items()})
            search.tick()
            return True

        room = (search.capacity - copies * odd.weight) // divisor
        items = [
            Item(weight // divisor, value, min(most, room // (weight // divisor)), key)
            for weight, value, most, key in others.values()
            if weight // divisor <= room
        ]
        part = Search(items, room, report)
        part.depth = search.depth + 1
        part.value = max(0, search.value - copies * odd.value)  # anything less is of no use
        if not part.solved:
            optimise(part)
        report(part)

    for copies in sorted(range(odd.most + 1), key=ceiling, reverse=True):
        search.limit(ceiling(copies))
        if search.solved:
            return
        solve_rest(copies)
    search.limit(search.value)


def _odd_one_out(items: list[Item]) -> tuple[Item, int]:
    """The item without which the weights have the largest common divisor, and that divisor; 0 if it is alone."""
    weights = [item.weight for item in items]
    before = [*accumulate(weights[:-1], gcd, initial=0)]
    after = [*accumulate(reversed(weights[1:]), gcd, initial=0)][::-1]
    return max(zip(items, map(gcd, before, after), strict=True), key=lambda pair: pair[1])
