"""SAGE: ours, not the paper's. It knows the ledger and nothing of the deal, and no thief can do better with that."""

from hobbit_tui.figures import show, show_share
from hobbit_tui.ledger import Ledger
from hobbit_tui.ledger.reasons import compare, odds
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
    outlook, worth = ledger.outlook(load, pile), show(load.value)
    if ledger.cards(pile) == [None]:
        return f"The door is next, so I take the richest load, {worth}."
    prospect = f"{ledger.dealer.prospect} {show_share(outlook)}"
    worse = [each for each in loads if ledger.outlook(each, pile) < outlook]
    if not worse:
        return (
            f"{'There is just one load' if len(loads) == 1 else 'The loads are all as good'}; with {worth} {prospect}."
        )
    if load.value < loads[0].value:
        why = f"{compare(ledger, pile, load, loads[0])} ({odds(ledger, pile, load, loads[0])})"
        return f"I hold {worth}, not {show(loads[0].value)}: {why}."
    second = max(worse, key=lambda each: ledger.outlook(each, pile))
    if len(worse) < len(loads) - 1:
        return f"The richest load, {worth}, is as wise as any, and {prospect}."
    return f"The richest load, {worth}, is also the wisest: {odds(ledger, pile, load, second)} for the next best."
