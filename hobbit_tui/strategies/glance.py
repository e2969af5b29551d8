"""GLANCE: ours, not the paper's. It plays as someone does who reads the screen and looks no further."""

from hobbit_tui.figures import Exact, show
from hobbit_tui.rules import Move, Pile, Sack
from hobbit_tui.strategies.base import Strategy


class Glance(Strategy):
    name = "GLANCE"
    rule = "Add up what each card left would make of a load, and keep the load with the most; of equals, the richest."
    needs_ledger = True

    def move(self, sack: Sack, pile: Pile) -> Move:
        ledger = self.ledger
        assert ledger

        def makes(load: Sack) -> Exact:
            return sum(ledger.richest(load, card) for card in ledger.cards(pile))

        loads = ledger.loads(sack, pile)
        load = max(loads, key=makes)
        if len(loads) == 1:
            reason = f"There is just one load, worth {show(ledger.worth(load))}."
        elif ledger.cards(pile) == [None]:
            reason = f"The door is next, so I take the richest load, {show(ledger.worth(load))}."
        else:
            worth, in_all = show(ledger.worth(load)), show(makes(load))
            reason = f"I hold {worth}: the cards left make {in_all} of it in all, and of none more."
        return sack.move_to(load.rows, pile, reason)
