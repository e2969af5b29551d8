"""A lair being built, with undo, and how badly a strategy does in it."""

from dataclasses import dataclass, replace
from fractions import Fraction

from hobbit_tui.figures import Exact
from hobbit_tui.game.loop import Run, mean, outcomes
from hobbit_tui.lairs import FixedLair, Tale
from hobbit_tui.rules import Pile, ratio
from hobbit_tui.solver import Solution, solve
from hobbit_tui.strategies import Strategy


class Workshop:
    def __init__(self, lair: FixedLair | None = None) -> None:
        self.lair = lair or FixedLair([], 100, Tale("My lair"))
        self._saved = self.lair
        self._past: list[FixedLair] = []

    @property
    def unsaved(self) -> bool:
        return self.lair is not self._saved and bool(self.lair.piles)

    def mark_saved(self) -> None:
        self._saved = self.lair

    def change(self, piles: list[Pile] | None = None, capacity: Exact | None = None, tale: Tale | None = None) -> None:
        """Make a new version. It is nobody's bundled or seeded lair any more, so it loses that code."""
        self._past.append(self.lair)
        tale = replace(tale or self.lair.tale, code="")
        self.lair = FixedLair(self.lair.piles if piles is None else piles, capacity or self.lair.capacity, tale)

    def splice(self, start: int, stop: int, *piles: Pile) -> None:
        """Put `piles` in place of those from `start` up to `stop`."""
        self.change([*self.lair.piles[:start], *piles, *self.lair.piles[stop:]])

    def undo(self) -> bool:
        if not self._past:
            return False
        self.lair = self._past.pop()
        return True


@dataclass(frozen=True)
class Trial:
    """A strategy's runs, one for each face of its coin, and its expected gain beside the best."""

    runs: list[Run]
    best: Solution

    @property
    def gain(self) -> Exact:
        return mean([run.gain for run in self.runs])

    @property
    def forced(self) -> Fraction | None:
        """The ratio that the lair is known to force."""
        return ratio(self.best.value, self.gain)


def trial(lair: FixedLair, strategy: type[Strategy], time_limit: float) -> Trial:
    return Trial(outcomes(lair, strategy), solve(lair.piles, lair.capacity, time_limit=time_limit))
