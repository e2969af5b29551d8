"""What the heists that count add up to, on one map."""

from collections.abc import Iterable

from hobbit_tui.game.loop import HUMAN
from hobbit_tui.heist.crypt.state import Crypt
from hobbit_tui.storage.heists import HeistEntry


class HeistRecord:
    def __init__(self, entries: Iterable[HeistEntry], on: str) -> None:
        self.entries = [entry for entry in entries if entry.counts and entry.map == on]

    def at(self, rank: int) -> list[HeistEntry]:
        return [entry for entry in self.entries if entry.rank == rank]

    def is_open(self, rank: int) -> bool:
        """A win opens the next rank."""
        return rank <= 1 + max((entry.rank for entry in self.entries if entry.won), default=0)

    def best_depth(self, rank: int) -> int:
        return max((entry.cleared for entry in self.at(rank)), default=0)

    def went_deepest(self, heist: Crypt) -> bool:
        """Whether that crypt is one of these, and went deeper than every other at its rank."""
        as_deep = [(entry.seed, entry.cleared) for entry in self.at(heist.rank) if entry.cleared >= heist.cleared]
        counts = heist.kind == HUMAN and not heist.repeat
        return counts and heist.cleared > 0 and as_deep == [(heist.seed, heist.cleared)]
