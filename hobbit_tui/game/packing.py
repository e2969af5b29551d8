"""A person making up their mind at a pile: the sack as edited so far, which may be overfull."""

from hobbit_tui.figures import show
from hobbit_tui.rules import Move, Pile, Sack, cannot_drop, cannot_take_more, is_endless, most_to_take


class Packing:
    """Each edit returns what to tell the player when it could not do as asked, and otherwise nothing."""

    def __init__(self, arrival: Sack, pile: Pile) -> None:
        self.arrival, self.pile, self.sack = arrival, pile, arrival
        self.kinds = [pile, *(held for held, _ in reversed(arrival.rows))]
        """The rows on offer: this pile, then what was carried here, newest first."""
        self._lots = {lot.kind.number: lot for lot in arrival.offer(pile)}

    def set_count(self, kind: Pile, count: int) -> str:
        """Of a pile that is endless, more may be packed than fit."""
        capacity, said = self.arrival.capacity, ""
        _, least, most = self._lots[kind.number]
        if count < least and least:
            count, said = least, cannot_drop(kind)
        elif kind is not self.pile and count > most:
            count, said = most, f"That pile is behind you: you brought only {show(most)}."
        elif count > most_to_take(kind, capacity) and not is_endless(kind, capacity):
            count, said = most_to_take(kind, capacity), cannot_take_more(kind, capacity)
        self.sack = self.sack.with_count(kind, max(0, count))
        return said

    def adjust(self, kind: Pile, by: int) -> str:
        return self.set_count(kind, self.sack.count(kind) + by)

    def fit(self, kind: Pile) -> str:
        """As many as fit beside the rest."""
        count = most_to_take(kind, max(0, self.sack.with_count(kind, 0).room))
        self.set_count(kind, count)
        if kind.weight > self.sack.capacity:
            return "Not even one fits in an empty sack."
        return "" if count or self.sack.room < 0 else "No room for even one beside the rest."

    def swap(self) -> str:
        if self.pile.weight > self.sack.capacity:
            return "Not even one fits in an empty sack."
        if self.pile.weight > self.arrival.loose.capacity:
            return "Not even one fits beside your cursed items."
        self.sack = self.arrival.after(self.pile, self.arrival.swap(self.pile))
        return ""

    def choose(self, load: Sack) -> str:
        self.sack = load
        return ""

    def undo(self) -> str:
        self.sack = self.arrival
        return ""

    def move(self) -> Move:
        return self.arrival.move_to(self.sack.rows, self.pile)
