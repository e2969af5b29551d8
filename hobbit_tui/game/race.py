"""A person's run, with a rival alongside."""

from dataclasses import dataclass
from typing import NamedTuple

from hobbit_tui.game.loop import HUMAN, Pilot, Run, toss
from hobbit_tui.lairs import Lair
from hobbit_tui.strategies import Strategy

FIRST, KNOWN, RETRY, TAKEOVER = "first", "known", "retry", "takeover"
"""How a run came about. Only a first run is played without knowing what lies ahead."""

MODES = {FIRST: "first run", KNOWN: "lair known", RETRY: "retried midway", TAKEOVER: "taken over"}

Rival = type[Strategy] | Run | None
"""A strategy, the ghost of a finished run, or nobody."""


class Replay(NamedTuple):
    """Finished runs through one lair. The first is the one that it is about."""

    lair: Lair
    runs: list[Run]


@dataclass(eq=False)
class Race:
    run: Run
    rival: Pilot | None
    mode: str

    @classmethod
    def start(cls, lair: Lair, rival: Rival, mode: str) -> "Race":
        coin = rival.lair_coin if isinstance(rival, Run) else toss(lair.coin, "lair")
        return cls.join(Run(lair, lair_coin=coin), rival, mode)

    @classmethod
    def join(cls, run: Run, rival: Rival, mode: str) -> "Race":
        """A race for a run that may be under way; the rival catches up when next advanced."""
        if rival is None:
            return cls(run, None, mode)
        if isinstance(rival, Run):
            name = "Ghost" if rival.kind == HUMAN else rival.name
            ghost = Run(run.lair, name, rival.kind, coin=rival.coin, lair_coin=rival.lair_coin)
            return cls(run, Pilot(ghost.follow(rival.moves)), mode)
        return cls(run, Pilot.start(run.lair, rival, toss(rival.coin, "thief"), run.lair_coin), mode)

    @property
    def opponent(self) -> Rival:
        """The rival, as needed for a rematch."""
        return self.rival and (self.rival.strategy or self.rival.run)

    def replay(self) -> Replay:
        rivals = [self.rival.run] if self.rival and self.rival.run.finished else []
        return Replay(self.run.lair, [self.run, *rivals])
