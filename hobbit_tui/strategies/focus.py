"""FOCUS: Definition 3 and Theorem 2 of the paper."""

from hobbit_tui.figures import show
from hobbit_tui.rules import Move, Pile, Sack
from hobbit_tui.strategies.base import S_INFINITY, THREE_HALVES, Strategy, my_loose, too_heavy


class Focus(Strategy):
    name = "FOCUS"
    rule = "Hold a full sack of one kind; swap whenever a full sack of the new pile is worth more."
    guarantees = (S_INFINITY, THREE_HALVES)

    def move(self, sack: Sack, pile: Pile) -> Move:
        loose = sack.loose
        if pile.weight > loose.capacity:
            return too_heavy(sack, pile)
        full = pile.full_value(loose.capacity)
        offer = f"{_filling(sack, loose, pile)} makes {show(full)}"
        if not loose.rows:
            return loose.swap(pile, f"{offer} and {_first_fill(sack, pile)}.")
        mine = f"{my_loose(sack, loose)} {show(loose.value)}"
        if full > loose.value:
            return loose.swap(pile, f"{offer}, more than {mine}, so I swap.")
        return Move(reason=f"{offer}, no more than {mine}, so I keep mine.")


def _filling(sack: Sack, loose: Sack, pile: Pile) -> str:
    if pile.single:
        return "This one item"
    return "A sack of this" if loose is sack else "What fits beside my cursed items"


def _first_fill(sack: Sack, pile: Pile) -> str:
    if sack.bound or pile.single:
        return "I have nothing to drop, so I take it"
    return "mine is empty, so I fill it"
