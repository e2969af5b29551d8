"""Dice that roll the same on every platform and release."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from hobbit_tui.text import digest

T = TypeVar("T")


class Dice:
    """Built on `Random.random` alone, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: str) -> None:
        self._random = Random(int(digest(seed), 16)).random

    def roll(self, low: int, high: int) -> int:
        """From `low` to `high`, both included."""
        return low + int(self._random() * (high - low + 1))

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.roll(0, len(choices) - 1)]
