"""The thieves, one to a file."""

from hobbit_tui.strategies.base import Guarantee, Strategy
from hobbit_tui.strategies.focus import Focus
from hobbit_tui.strategies.randchoice import RandChoice
from hobbit_tui.strategies.registry import BUILT_IN, RIVALS, load_apart, load_strategy, strategy_names, strategy_source
from hobbit_tui.strategies.repack import Repack
from hobbit_tui.strategies.sage import Sage
from hobbit_tui.strategies.scout import Scout
from hobbit_tui.strategies.simple import Simple

__all__ = [
    "BUILT_IN",
    "RIVALS",
    "Focus",
    "Guarantee",
    "RandChoice",
    "Repack",
    "Sage",
    "Scout",
    "Simple",
    "Strategy",
    "load_apart",
    "load_strategy",
    "strategy_names",
    "strategy_source",
]
