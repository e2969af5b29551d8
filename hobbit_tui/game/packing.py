"""A person making up their mind at a pile: the sack as edited so far, which may be overfull."""

from hobbit_tui.figures import show
from hobbit_tui.game.loop import Run
from hobbit_tui.rules import Move, Pile, Sack
from hobbit_tui.strategies import Sage


class Packing:
    """Each edit returns what to tell the player when it could not do as asked, and otherwise nothing."""

    def __init__(self, arrival: Sack, pile: Pile) -> None:
        self.arrival, self.pile, self.sack = arrival, pile, arrival
        self.kinds = [pile, *(held for held, _ in reversed(arrival.rows))]
        """The rows on offer: this pile, then what was carried here, newest first."""

    def set_count(self, kind: Pile, count: int) -> str:
        had = self.arrival.count(kind)
        if kind is not self.pile and count > had:
            self.sack = self.sack.with_count(kind, had)
            return f"That pile is behind you: you brought only {show(had)}."
        self.sack = self.sack.with_count(kind, max(0, count))
        return ""

    def adjust(self, kind: Pile, by: int) -> str:
        return self.set_count(kind, self.sack.count(kind) + by)

    def fit(self, kind: Pile) -> str:
        """As many as fit beside the rest."""
        count = max(0, self.sack.with_count(kind, 0).room // kind.weight)
        self.set_count(kind, count)
        if kind.weight > self.sack.capacity:
            return "Not even one fits in an empty sack."
        return "" if count or self.sack.room < 0 else "No room for even one beside the rest."

    def swap(self) -> str:
        if self.pile.weight > self.sack.capacity:
            return "Not even one fits in an empty sack."
        self.sack = self.arrival.after(self.pile, self.arrival.swap(self.pile))
        return ""

    def choose(self, load: Sack) -> str:
        self.sack = load
        return ""

    def hint(self, run: Run) -> str:
        """Pack what SAGE would and say why, which marks the run as helped. Without a ledger, nobody knows."""
        if not run.lair.ledger:
            return "Hints need a ledger. Here there is none, so there are no odds to go by."
        sage = Sage()
        sage.ledger, run.helped = run.lair.ledger, True
        move = sage.move(self.arrival, self.pile)
        self.sack = self.arrival.after(self.pile, move)
        return f"SAGE: “{move.reason}”"

    def undo(self) -> str:
        self.sack = self.arrival
        return ""

    def move(self) -> Move:
        return self.arrival.move_to(self.sack.rows, self.pile)
