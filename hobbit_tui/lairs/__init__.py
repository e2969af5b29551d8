"""Where piles come from: a fixed list, a dragon, a ledger, or dice."""

from hobbit_tui.lairs.base import FixedLair, Goal, Lair, Tale
from hobbit_tui.lairs.dragons import Dragon, Step
from hobbit_tui.lairs.hard import sylvester_lair
from hobbit_tui.lairs.ledgers import LedgerLair
from hobbit_tui.lairs.paper_dragons import DRAGONS

__all__ = ["DRAGONS", "Dragon", "FixedLair", "Goal", "Lair", "LedgerLair", "Step", "Tale", "sylvester_lair"]
