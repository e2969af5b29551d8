"""The sacks worth considering at a pile, for a person to choose from."""

from itertools import islice
from typing import NamedTuple

from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Row, Sack
from hobbit_tui.solver import best_load
from hobbit_tui.solver.loads import full_counts

KEYS = "abcdegmnop"
"""What picks each load: the letters that the fine changes leave free."""
FEW = 7
"""Up to this many loads are all listed."""
_SPREAD = 6
"""A spread is filled out to this many."""


class Loads(NamedTuple):
    sacks: list[Sack]
    """The richest first. The order says nothing of which is wisest."""
    complete: bool
    """Whether these are all the loads, rather than a spread of them."""
    proven: bool
    """Whether the first is known to be the richest there is. It is, unless time ran out."""


def list_loads(arrival: Sack, pile: Pile, ledger: Ledger | None, time_limit: float) -> Loads:
    """A spread has the richest load, the sack as it is, and for each kind a load that keeps the most of it.

    On a ledger the move will be graded, so the list is as full as the keys allow and a best load is always in it.
    """
    if ledger and len(loads := ledger.loads(arrival, pile)) <= len(KEYS):
        return Loads(_ranked(loads), True, True)
    capacity = arrival.capacity
    offer = [*arrival.rows, (pile, capacity // pile.weight if pile.value else 0)]
    kinds = [kind for kind, _ in offer]
    if len(kinds) <= 2 * len(KEYS):
        found = full_counts([kind.weight for kind in kinds], [most for _, most in offer], capacity)
        if len(every := list(islice(found, FEW + 1))) <= FEW:
            return Loads(_ranked([Sack(capacity, zip(kinds, each, strict=True)) for each in every]), True, True)
    finest = sorted(offer, key=lambda row: -row[0].density)

    def around(*rows: Row) -> Sack:
        """Those rows, with the room left given to the finest of the other kinds."""
        room, settled, more = Sack(capacity, rows).room, {kind.number for kind, _ in rows}, []
        for kind, most in finest:
            if kind.number not in settled and (count := min(most, room // kind.weight)):
                more.append((kind, count))
                room -= count * kind.weight
        return _topped_up(Sack(capacity, [*rows, *more]), finest)

    richest = best_load(offer, capacity, time_limit=time_limit)
    spread = {_topped_up(richest.sack, finest), arrival, around(offer[-1])}
    if ledger:
        spread.add(ledger.best_load(arrival, pile))
    for row in sorted(arrival.rows, key=lambda row: -row[0].weight * row[1])[: 2 * len(KEYS)]:
        if len(spread) < len(KEYS):
            spread.add(around(row))
    for quarters in (2, 1, 3):
        if len(spread) < (len(KEYS) if ledger else _SPREAD):
            spread.add(around((pile, offer[-1][1] * quarters // 4)))
    return Loads(_ranked(list(spread)), False, richest.proven)


def _topped_up(sack: Sack, offer: list[Row]) -> Sack:
    for kind, most in offer:
        if kind.weight <= sack.room and (held := sack.count(kind)) < most:
            sack = sack.with_count(kind, min(most, held + sack.room // kind.weight))
    return sack


def _ranked(sacks: list[Sack]) -> list[Sack]:
    return sorted(sacks, key=lambda sack: (-sack.value, sack.weight, [(p.number, -n) for p, n in sack.rows]))
