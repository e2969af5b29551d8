"""The online unbounded knapsack problem with removal, as a game. Importing this loads no user interface.

See docs/strategies.md for an example.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from hobbit_tui.errors import BadFile, BadUsage, HobbitError, IllegalMove, StrategyError, TooLarge
from hobbit_tui.game.loop import Run, Turn, outcomes, run
from hobbit_tui.guests.registry import load_strategy
from hobbit_tui.lairs import FixedLair, Lair, LedgerLair, sylvester_lair
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Move, Pile, Sack, ratio, share
from hobbit_tui.solver import Solution, solve
from hobbit_tui.strategies import Guarantee, Strategy

if TYPE_CHECKING:
    from hobbit_tui.game.seeded import generate
    from hobbit_tui.storage.library import load_lair
else:

    def __getattr__(name: str) -> object:
        """These two are imported when asked for, so that the game's first frame does not wait for them."""
        if module := {"generate": "game.seeded", "load_lair": "storage.library"}.get(name):
            return getattr(import_module(f"hobbit_tui.{module}"), name)
        raise AttributeError(f"module 'hobbit_tui' has no attribute {name!r}")


__all__ = [
    "BadFile",
    "BadUsage",
    "FixedLair",
    "Guarantee",
    "HobbitError",
    "IllegalMove",
    "Lair",
    "Ledger",
    "LedgerLair",
    "Move",
    "Pile",
    "Run",
    "Sack",
    "Solution",
    "Strategy",
    "StrategyError",
    "TooLarge",
    "Turn",
    "generate",
    "load_lair",
    "load_strategy",
    "outcomes",
    "ratio",
    "run",
    "share",
    "solve",
    "sylvester_lair",
]
