"""SAGE: ours, not the paper's. It knows the ledger and nothing of the deal, and no thief can do better with that."""

from hobbit_tui.figures import show
from hobbit_tui.ledger import Ledger
from hobbit_tui.ledger.reasons import compare, temptation
from hobbit_tui.rules import Move, Pile, Sack
from hobbit_tui.strategies.base import Strategy


class Sage(Strategy):
    name = "SAGE"
    rule = "Weigh every way the ledger's cards can fall, and keep the load that ends with the largest share."
    needs_ledger = True

    def move(self, sack: Sack, pile: Pile) -> Move:
        assert self.ledger
        load = self.ledger.best_load(sack, pile)
        return sack.move_to(load.rows, pile, _reason(self.ledger, load, self.ledger.loads(sack, pile), pile))


def _reason(ledger: Ledger, load: Sack, loads: list[Sack], pile: Pile) -> str:
    """With no percentages: those are for the review."""
    worth = show(ledger.worth(load))
    if ledger.cards(pile) == [None]:
        return f"The door is next, so I take the richest load, {worth}."
    if len(loads) == 1:
        return f"There is just one load, worth {worth}."
    if richer := temptation(ledger, load, loads, pile):
        return f"I hold {worth}, not {show(ledger.worth(richer))}: {compare(ledger, pile, load, richer)}."
    as_good = sum(ledger.outlook(each, pile) == ledger.outlook(load, pile) for each in loads)
    if as_good == len(loads):
        return f"The loads are all as good, so I take the richest, {worth}."
    return f"The richest load, {worth}, is {'as wise as any' if as_good > 1 else 'also the wisest'}."
