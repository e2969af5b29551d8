"""The sacks worth considering at a pile, for a person to choose from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hobbit_tui.figures import Exact
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Lot, Pile, Row, Sack, binds
from hobbit_tui.solver import richest_load
from hobbit_tui.solver.loads import every_load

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


def list_loads(arrival: Sack, pile: Pile, time_limit: float, wisest: Sequence[Sack] = ()) -> Loads:
    """A spread has the richest load, the sack as it is, any `wisest`, and for each kind a load with the most of it."""
    offer = arrival.offer(pile)
    if not pile.value:
        offer[-1] = Lot(pile, 0, 0)
    if len(offer) <= 2 * len(KEYS) and (every := every_load(offer, arrival.capacity, FEW)):
        return Loads(_ranked(every), True, True)
    richest = richest_load(arrival, pile, time_limit=time_limit)
    return Loads(_ranked(_spread(arrival, offer, richest.sack, wisest)), False, richest.proven)


def list_ledger_loads(arrival: Sack, pile: Pile, ledger: Ledger, time_limit: float) -> Loads:
    """The move will be graded, so the list is as full as the keys allow and a best load is always in it."""
    every = ledger.loads(arrival, pile)
    if len(every) <= len(KEYS):
        loads = Loads(_ranked(every), True, True)
    else:
        wisest = [ledger.best_load(arrival, pile)]
        if ledger.bonus(every[0]):  # the search for the richest knows nothing of bonuses
            wisest.append(every[0])
        loads = list_loads(arrival, pile, time_limit, wisest)
    return loads._replace(sacks=sorted(loads.sacks, key=ledger.worth, reverse=True))


def _spread(arrival: Sack, offer: list[Lot], richest: Sack, wisest: Sequence[Sack]) -> list[Sack]:
    finest = sorted((lot for lot in offer if not binds(lot.kind)), key=lambda lot: lot.kind.density, reverse=True)
    capacity, bound = arrival.capacity, arrival.bound
    pile, _, most = offer[-1]

    def around(kind: Pile, count: int) -> Sack:
        """So many of that kind, with the room left given to the finest of the others first."""
        others_first = sorted(finest, key=lambda lot: lot.kind.number == kind.number)
        return _topped_up(capacity, [*bound, (kind, count)], others_first)

    spread = {_topped_up(capacity, richest.rows, finest), arrival, around(pile, most), *wisest}
    for row in sorted(arrival.loose.rows, key=lambda row: -row[0].weight * row[1])[: 2 * len(KEYS)]:
        if len(spread) < len(KEYS):
            spread.add(around(row[0], arrival.count(row[0])))
    for quarters in (2, 1, 3):
        if len(spread) < (len(KEYS) if wisest else _SPREAD):
            spread.add(around(pile, most * quarters // 4))
    return list(spread)


def _topped_up(capacity: Exact, start: Iterable[Row], offer: list[Lot]) -> Sack:
    """With as many more as fit of each kind in turn. Of two rows for one pile, the last counts."""
    rows = {row[0].number: row for row in start}
    room = capacity - sum(kind.weight * count for kind, count in rows.values())
    for kind, _, most in offer:
        if kind.weight <= room:
            _, held = rows.get(kind.number, (kind, 0))
            more = min(most - held, room // kind.weight)
            rows[kind.number] = (kind, held + more)
            room -= more * kind.weight
    return Sack(capacity, rows.values())


def _ranked(sacks: list[Sack]) -> list[Sack]:
    """The richest first, then the lightest, then by what they hold."""
    if len(sacks) == 1:
        return sacks
    return sorted(sacks, key=lambda sack: (-sack.value, sack.weight, [(p.number, -n) for p, n in sack.rows]))
