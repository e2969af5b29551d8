"""Random piles, ungraded. Seed codes must give the same lair for ever: add a family, never change one."""

from collections.abc import Callable
from typing import NamedTuple

from hobbit_tui.lairs.dice import Dice


class Family(NamedTuple):
    capacities: tuple[int, ...]
    lengths: tuple[int, int]
    draw: Callable[[Dice, int, int], tuple[int, int]]
    """A weight and a value, given the capacity and the pile's number."""


def _hoard(dice: Dice, capacity: int, number: int) -> tuple[int, int]:
    """Trinkets, handfuls or armfuls.

    Heavier things tend to be finer, so the best sack is usually a mix. So do later things: otherwise one
    early find would leave nothing to decide at most of the piles.
    """
    low, high, poorest, finest = dice.pick(((4, 15, 55, 85), (16, 45, 65, 100), (46, 85, 80, 120)))
    weight = dice.roll(capacity * low // 100, capacity * high // 100)
    per_mille = dice.roll(poorest, finest) * (90 + 3 * min(number, 20)) // 10
    return weight, max(1, (weight * per_mille + 500) // 1000)


def _rounded(dice: Dice, capacity: int, number: int) -> tuple[int, int]:
    weight = dice.pick((5, 10, 10, 15, 20, 25, 30, 35, 40, 45, 55, 60, 70))
    return weight, max(1, weight * dice.roll(5, 16) // 10)


def _uniform(dice: Dice, capacity: int, number: int) -> tuple[int, int]:
    return dice.roll(capacity // 20, capacity), dice.roll(1, capacity)


def _even(dice: Dice, capacity: int, number: int) -> tuple[int, int]:
    weight = dice.roll(capacity // 5, capacity * 4 // 5)
    return weight, weight


GENTLE = Family((100,), (4, 7), _rounded)
HOARD = Family((100, 120, 150), (6, 12), _hoard)
DEEP_HOARD = Family((180, 240, 300), (9, 16), _hoard)
UNIFORM = Family((1000,), (6, 12), _uniform)
EVEN = Family((120, 240), (5, 10), _even)
