"""An upper bound from counting items."""

from bisect import bisect_left
from operator import attrgetter
from typing import NamedTuple

from hobbit_tui.solver.search import Counts, Item, Search, lightest_first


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

    def promising(self, items: list[Item], value: int) -> list[Item]:
        """The items whose ceiling is above `value`. This takes a fraction of the time of asking for each ceiling."""
        keys = set()
        for slope, offset, scale, total in self._lines:
            spare = total - offset - scale * (value + 1)
            keys |= {key for weight, worth, _, key in items if slope * weight - scale * worth <= spare}
        return [item for item in items if item.key in keys]


def topped_up(guess: Counts, search: Search) -> Counts:
    """The guess with one of its lightest item swapped for the most valuable that then fits."""
    lightest = min(guess)
    room = search.capacity + lightest.weight - sum(item.weight * count for item, count in guess.items())
    richest = max((item for item in search.items if item.weight <= room), key=attrgetter("value"))
    counts = {**guess, lightest: guess[lightest] - 1}
    return {**counts, richest: counts.get(richest, 0) + 1}


def _hull(items: list[Item]) -> list[Item]:
    """The rising part of the upper concave hull, lightest first."""
    hull: list[Item] = []
    richest = 0
    for item in lightest_first(items):
        weight, value, _, _ = item
        if value <= richest:
            continue
        richest = value
        while len(hull) > 1:
            first_weight, first_value, _, _ = hull[-2]
            last_weight, last_value, _, _ = hull[-1]
            rise, run = last_value - first_value, last_weight - first_weight
            if rise * (weight - first_weight) > (value - first_value) * run:
                break
            hull.pop()
        hull.append(item)
    return hull
