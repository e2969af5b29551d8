"""What a thief may know of a ledger lair, and the exact odds that follow from it. Nothing here knows a deal."""

from hobbit_tui.ledger.cards import Ledger
from hobbit_tui.ledger.deals import DEALS, DRAGON, SHUFFLED

__all__ = ["DEALS", "DRAGON", "SHUFFLED", "Ledger"]
