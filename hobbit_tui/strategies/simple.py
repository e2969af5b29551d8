"""SIMPLE: Definition 1 and Lemma 2 of the paper."""

from hobbit_tui.figures import show
from hobbit_tui.rules import Move, Pile, Sack, most_to_take
from hobbit_tui.strategies.base import THREE_HALVES, Strategy, too_heavy


class Simple(Strategy):
    name = "SIMPLE"
    rule = "Hold the heaviest item until one fits twice; fill the sack with that and never change again."
    guarantees = (THREE_HALVES,)

    def move(self, sack: Sack, pile: Pile) -> Move:
        sack = sack.loose
        if sack.rows and 2 * sack.rows[0][0].weight <= sack.capacity:
            return Move(reason=f"I settled on a load of {show(sack.weight)}, and I never change again.")
        if pile.weight > sack.capacity:
            return too_heavy(sack, pile)
        weight = show(pile.weight)
        if 2 * pile.weight <= sack.capacity:
            count = show(most_to_take(pile, sack.capacity))
            return sack.swap(pile, f"At {weight} it is half a sack or less, so I pack {count} and stop looking.")
        if not sack.rows:
            return sack.swap(pile, f"At {weight} it is over half a sack, so I hold one for now.")
        if pile.weight > sack.weight:
            return sack.swap(pile, f"At {weight} it is heavier than my {show(sack.weight)}, so I swap.")
        return Move(reason=f"At {weight} it is no heavier than my {show(sack.weight)}, so I keep mine.")
