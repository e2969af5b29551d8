"""The rules: piles, sacks and moves. All are immutable and exact.

What may be packed is said once, by `most_to_take` and `least_to_keep`. Everything else asks them, or `Sack.offer`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from operator import index
from typing import Any, NamedTuple
from warnings import warn

from hobbit_tui.errors import IllegalMove
from hobbit_tui.figures import Exact, show
from hobbit_tui.text import sentence, shorten, singular

TRAITS = ("cursed", "single")


def exact(number: Exact | str | float) -> Exact:
    """The number as an int if whole, else a Fraction. A float means what it prints as: 0.1 is 1/10."""
    if type(number) is int:
        return number
    if isinstance(number, bool):
        raise ValueError(f"{number} is not a number")
    fraction = Fraction(str(number) if isinstance(number, float) else number)
    return int(fraction) if fraction.denominator == 1 else fraction


@dataclass(frozen=True, slots=True)
class Pile:
    """A supply of one item, endless unless `single`. The lair sets `number`, its place in the corridor, from 1."""

    weight: Exact
    value: Exact
    name: str = ""
    number: int = 0
    place: tuple[int, ...] = field(default=(), compare=False, repr=False)
    """The lair's own note of the way here, such as the cards dealt so far. It tells nothing of what is to come."""
    cursed: bool = field(default=False, kw_only=True)
    """Whether an item of it can never be dropped, once a thief has walked on with it."""
    single: bool = field(default=False, kw_only=True)
    """Whether it holds just one item."""

    def __post_init__(self) -> None:
        if type(self.weight) is not int or type(self.value) is not int:
            object.__setattr__(self, "weight", exact(self.weight))
            object.__setattr__(self, "value", exact(self.value))
        if self.weight <= 0 or self.value < 0:
            raise ValueError("a pile's weight must be above 0 and its value at least 0")

    @property
    def density(self) -> Fraction:
        """Value per weight."""
        return Fraction(self.value, self.weight)

    @property
    def label(self) -> str:
        """What to call the pile in a sentence."""
        if self.place and not self.name and not self.number:  # in a ledger, and not yet met
            return f"pile {show(self.weight)}→{show(self.value)}"
        return shorten(self.name, 28) or f"pile {self.number}"

    @property
    def called(self) -> str:
        """What to call its items in a sentence."""
        return f"the {self.label}" if self.name else f"the items of {self.label}"

    def named(self, count: int) -> str:
        """Its label for that many items: 'Gold chests', but 'Gold chest' for one."""
        return singular(self.label) if count == 1 else self.label

    @property
    def traits(self) -> tuple[str, ...]:
        """The names of those that it has."""
        return tuple(trait for trait in TRAITS if getattr(self, trait)) if self.cursed or self.single else ()

    def placed(self, number: int, place: tuple[int, ...] = ()) -> "Pile":
        """The same treasure, at another place in a corridor."""
        return Pile(self.weight, self.value, self.name, number, place, cursed=self.cursed, single=self.single)

    def full_value(self, capacity: Exact) -> Exact:
        """The worth of a sack filled from this pile alone (the paper's cumulative value)."""
        return most_to_take(self, capacity) * self.value


Row = tuple[Pile, int]
"""A pile and how many of its items."""


def most_to_take(pile: Pile, capacity: Exact) -> int:
    """How many items a thief at this pile may pack into that much room: all that fit, up to any limit of the pile's."""
    fit = capacity // pile.weight
    return min(fit, 1) if pile.single else fit


def least_to_keep(kind: Pile, held: int) -> int:
    """How many of the items that a thief has carried here must be carried on. If any must, one of one must."""
    return held if kind.cursed else 0


def binds(kind: Pile) -> bool:
    """Whether taking an item commits a thief to it, so that taking fewer than fit can be wise."""
    return least_to_keep(kind, 1) > 0


def is_endless(pile: Pile, capacity: Exact) -> bool:
    """Whether only the sack limits how many can be taken."""
    return most_to_take(pile, capacity) == capacity // pile.weight


class Lot(NamedTuple):
    """A kind on offer, with the least and the most of it that may be carried on."""

    kind: Pile
    least: int
    most: int


@dataclass(frozen=True, slots=True)
class Move:
    """Pack `take` items of the present pile, and drop held ones: `drop` maps pile numbers to counts."""

    take: int = 0
    drop: Mapping[int, int] = field(default_factory=dict)
    reason: str = ""

    def __post_init__(self) -> None:
        if type(self.take) is not int:
            object.__setattr__(self, "take", _plain(self.take))
        if type(self.drop) is dict:
            for number, count in self.drop.items():
                if type(number) is not int or type(count) is not int:
                    break
            else:
                return
        if isinstance(self.drop, Mapping):
            object.__setattr__(self, "drop", {_plain(number): _plain(count) for number, count in self.drop.items()})


def _plain(count: Any) -> Any:
    """An integer of any type, such as numpy's, as an int. Anything else is left for `Sack.after` to refuse."""
    if type(count).__name__ in ("bool", "bool_"):  # Python's and numpy's
        return count
    try:
        return index(count)
    except TypeError:
        return count


@dataclass(frozen=True, slots=True, init=False)
class Sack:
    """What a thief holds, in corridor order. It may be overfull, but `after` never returns it so."""

    capacity: Exact
    rows: tuple[Row, ...]
    weight: Exact
    value: Exact

    def __init__(self, capacity: Exact, rows: Iterable[Row] = ()) -> None:
        held = []
        weight: Exact = 0
        value: Exact = 0
        for row in rows:
            pile, count = row
            if count:
                held.append(row)
                weight += pile.weight * count
                value += pile.value * count
        if len(held) > 1:
            held.sort(key=lambda row: row[0].number)
        object.__setattr__(self, "capacity", exact(capacity))
        object.__setattr__(self, "rows", tuple(held))
        object.__setattr__(self, "weight", weight)
        object.__setattr__(self, "value", value)

    @property
    def room(self) -> Exact:
        """Capacity left; negative when overfull."""
        return self.capacity - self.weight

    def count(self, pile: Pile) -> int:
        """How many items of that pile are held."""
        return next((count for held, count in self.rows if held.number == pile.number), 0)

    def with_count(self, pile: Pile, count: int) -> "Sack":
        """This sack with exactly `count` items of that pile, whether or not they fit."""
        others = [row for row in self.rows if row[0].number != pile.number]
        return Sack(self.capacity, [*others, (pile, _plain(count))])

    def offer(self, pile: Pile) -> list[Lot]:
        """What may be carried on from `pile`, as far as it fits together: each kind held, and last the pile."""
        held = [Lot(kind, least_to_keep(kind, count), count) for kind, count in self.rows]
        return [*held, Lot(pile, 0, most_to_take(pile, self.loose.capacity))]

    @property
    def bound(self) -> list[Row]:
        """The items that cannot be dropped."""
        return [(kind, least) for kind, count in self.rows if (least := least_to_keep(kind, count))]

    @property
    def loose(self) -> "Sack":
        """The other items, in a sack of the room that the bound ones leave. A move that suits it suits this sack."""
        for kind, count in self.rows:
            if least_to_keep(kind, count):
                rows = [(kind, count - least_to_keep(kind, count)) for kind, count in self.rows]
                return Sack(Sack(self.capacity, self.bound).room, rows)
        return self

    def around(self, loose: "Sack") -> "Sack":
        """This sack's bound items, with those of `loose` beside them."""
        if loose.capacity == self.capacity:
            return loose
        sack = Sack(self.capacity, loose.rows)
        for kind, count in self.bound:
            sack = sack.with_count(kind, sack.count(kind) + count)
        return sack

    def swap(self, pile: Pile, reason: str = "") -> Move:
        """The move that drops all that can be dropped, and fills the room from `pile`."""
        loose = self.loose
        return Move(most_to_take(pile, loose.capacity), {held.number: count for held, count in loose.rows}, reason)

    def move_to(self, rows: Iterable[Row], pile: Pile, reason: str = "") -> Move:
        """The move, made at `pile`, that leaves exactly `rows` in the sack. Of two for one pile, the last counts."""
        wanted: dict[int, int] = {}
        for kind, count in rows:
            if kind.number in wanted:
                warn("move_to was given two rows for one pile, and only the last counts.", stacklevel=2)
            wanted[kind.number] = count if type(count) is int else _plain(count)
        take = wanted.pop(pile.number, 0)
        drop = {held.number: count - wanted.pop(held.number, 0) for held, count in self.rows}
        drop.update({number: -count for number, count in wanted.items()})  # for `after` to refuse
        return Move(take, {number: count for number, count in drop.items() if count}, reason)

    def after(self, pile: Pile, move: Move) -> "Sack":
        """The sack on walking away from `pile`. Raises IllegalMove, with the reason, if the rules refuse."""
        if type(move.take) is not int or move.take < 0:
            raise IllegalMove(f"The count to take must be a whole number from 0 up, not {move.take!r:.40}.")
        if not move.take and not move.drop:
            return self
        if not hasattr(move.drop, "items"):
            raise IllegalMove(f"In Move(take, drop, reason), drop must be a dict, not {move.drop!r:.40}.")
        left = {held.number: count for held, count in self.rows}
        for number, count in move.drop.items():
            if type(number) is not int or type(count) is not int:
                raise IllegalMove("What to drop must be given as whole numbers: {pile number: count}.")
            if count < 0:
                raise IllegalMove(f"Pile {number} is not here, so nothing more can be taken from it.")
            if count > left.get(number, 0):
                raise IllegalMove(
                    f"Cannot drop {show(count)} of pile {number}: the sack holds {show(left.get(number, 0))}."
                )
            left[number] = left.get(number, 0) - count
        rows = [(pile, move.take)]
        for held, count in self.rows:
            if left[held.number] < least_to_keep(held, count):
                raise IllegalMove(cannot_drop(held))
            rows.append((held, left[held.number]))
        sack = Sack(self.capacity, rows)
        if sack.room < 0:
            raise IllegalMove(f"The sack is too heavy by {show(-sack.room)}.")
        if move.take > most_to_take(pile, self.capacity):
            raise IllegalMove(cannot_take_more(pile, self.capacity))
        return sack


def cannot_drop(kind: Pile) -> str:
    return f"{sentence(kind.called)} cannot be dropped: a cursed item stays once you walk on with it."


def cannot_take_more(pile: Pile, capacity: Exact) -> str:
    return f"This pile holds only {show(most_to_take(pile, capacity))}: it is single."


def ratio(optimum: Exact, gain: Exact) -> Fraction | None:
    """optimum / gain: 1 is perfect, and None stands for infinite."""
    if not optimum:
        return Fraction(1)
    return Fraction(optimum, gain) if gain else None


def share(optimum: Exact, gain: Exact) -> Fraction:
    """gain / optimum, and 1 when there was nothing to take."""
    return Fraction(gain, optimum) if optimum else Fraction(1)
