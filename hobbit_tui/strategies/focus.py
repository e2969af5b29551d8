"""FOCUS: Definition 3 and Theorem 2 of the paper."""

from hobbit_tui.figures import show
from hobbit_tui.rules import Move, Pile, Sack
from hobbit_tui.strategies.base import S_INFINITY, THREE_HALVES, Strategy, too_heavy


class Focus(Strategy):
    name = "FOCUS"
    rule = "Hold a full sack of one kind; swap whenever a full sack of the new pile is worth more."
    guarantees = (S_INFINITY, THREE_HALVES)

    def move(self, sack: Sack, pile: Pile) -> Move:
        sack = sack.loose
        if pile.weight > sack.capacity:
            return too_heavy(sack, pile)
        full = pile.full_value(sack.capacity)
        offer = f"A sack of this makes {show(full)}"
        if not sack.rows:
            return sack.swap(pile, f"{offer} and mine is empty, so I fill it.")
        if full > sack.value:
            return sack.swap(pile, f"{offer}, more than my {show(sack.value)}, so I swap.")
        return Move(reason=f"{offer}, no more than my {show(sack.value)}, so I keep mine.")
