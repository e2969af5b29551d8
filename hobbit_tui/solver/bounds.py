"""An upper bound from counting items."""

from bisect import bisect_left
from typing import NamedTuple

from hobbit_tui.solver.search import Counts, Item, Search


class _Line(NamedTuple):
    """scale·value ≤ slope·weight + offset for every item, and scale·value ≤ total for the packing."""

    slope: int
    offset: int
    scale: int
    total: int


class CountingBound:
    """With k the number of densest items that fit, a packing has either at most k items or at least k + 1.

    In each case its average item lies under the concave hull of the (weight, value) points. That is much
    tighter than value per weight alone when value is weight plus or minus a constant, or weights are alike.
    """

    def __init__(self, search: Search) -> None:
        capacity, hull = search.capacity, _hull(search.items)
        fit = capacity // search.items[0].weight
        self._lines: list[_Line] = []
        self.guesses: list[Counts] = []
        """Packings that come close to the bound: mixtures of the two ends of a hull edge."""
        for count in (fit, fit + 1):
            if hull[0].weight * count > capacity:
                continue
            edge = bisect_left(hull, capacity + 1, key=lambda item: item.weight * count)
            left, slope, scale = hull[edge - 1], 0, 1
            guess = {left: count}
            if edge < len(hull):
                slope, scale = hull[edge].value - left.value, hull[edge].weight - left.weight
                heavier = (capacity - count * left.weight) // scale
                guess = {left: count - heavier, hull[edge]: heavier}
            offset = scale * left.value - slope * left.weight
            self._lines.append(_Line(slope, offset, scale, slope * capacity + offset * count))
            self.guesses.append(guess)

    def ceiling(self, item: Item, copies: int = 1) -> int:
        """The most that a packing with at least that many of the item can be worth."""
        return copies * item.value + max(
            (total - copies * (slope * item.weight + offset)) // scale for slope, offset, scale, total in self._lines
        )


def _hull(items: list[Item]) -> list[Item]:
    """The rising part of the upper concave hull, lightest first."""
    hull: list[Item] = []
    for item in sorted(items, key=lambda item: (item.weight, -item.value)):
        if hull and item.value <= hull[-1].value:
            continue
        while len(hull) > 1:
            first, second = hull[-2:]
            rise, run = second.value - first.value, second.weight - first.weight
            if rise * (item.weight - first.weight) > (item.value - first.value) * run:
                break
            hull.pop()
        hull.append(item)
    return hull
