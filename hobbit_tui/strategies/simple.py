"""SIMPLE: Definition 1 and Lemma 2 of the paper."""

from hobbit_tui.figures import show
from hobbit_tui.rules import Move, Pile, Sack, most_to_take
from hobbit_tui.strategies.base import THREE_HALVES, Strategy, my_loose, too_heavy


class Simple(Strategy):
    name = "SIMPLE"
    rule = "Hold the heaviest item until one fits twice; fill the sack with that and never change again."
    guarantees = (THREE_HALVES,)

    def move(self, sack: Sack, pile: Pile) -> Move:
        loose = sack.loose
        if loose.rows and 2 * loose.rows[0][0].weight <= loose.capacity:
            return Move(reason=f"I settled on a load of {show(sack.weight)}, and I never change again.")
        if pile.weight > loose.capacity:
            return too_heavy(sack, pile)
        seen = f"At {show(pile.weight)} it is"
        half = "half the room beside my cursed items" if sack.bound else "half a sack"
        if 2 * pile.weight <= loose.capacity:
            count = show(most_to_take(pile, loose.capacity))
            ending = "for good" if pile.cursed else "and stop looking"
            return loose.swap(pile, f"{seen} {half} or less, so I pack {count} {ending}.")
        if not loose.rows:
            return loose.swap(pile, f"{seen} over {half}, so I hold one for {'good' if pile.cursed else 'now'}.")
        mine = f"{my_loose(sack, loose)} {show(loose.weight)}"
        if pile.weight > loose.weight:
            return loose.swap(pile, f"{seen} heavier than {mine}, so I swap.")
        return Move(reason=f"{seen} no heavier than {mine}, so I keep mine.")
