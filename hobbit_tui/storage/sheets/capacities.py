"""Which of the capacities that a sheet may state is the sack's."""

from collections.abc import Sequence

from hobbit_tui.figures import Exact
from hobbit_tui.storage.sheets.labels import Claim, Stated
from hobbit_tui.storage.sheets.quantities import Quantities
from hobbit_tui.storage.sheets.table import RowError


def choose_capacity(stated: Sequence[Stated], weights: Quantities, lightest: Exact) -> tuple[Exact, list[Stated]]:
    """The capacity by the strongest claims, and those claims; or 0. Mere hints must agree, and let some pile fit."""
    strongest = max([Claim.HINT, *(one.claim for one in stated)])
    chosen = sorted(one for one in stated if one.claim == strongest)
    try:
        capacity = _agreed(chosen, weights)
    except RowError:
        if strongest > Claim.HINT:
            raise
        capacity = 0
    if strongest == Claim.HINT and capacity < lightest:
        return 0, []
    for one in chosen:
        if one.unit and weights.unit not in ("", one.unit):
            cause = f"the capacity is in {one.unit}, but the weights are in {weights.unit}. Use one unit."
            raise RowError(cause, one.row.line)
    return capacity, chosen


def _agreed(stated: Sequence[Stated], weights: Quantities) -> Exact:
    capacity: Exact = 0
    for one in stated:
        amount = weights.number(one.figures, "capacity", one.row.line)
        if capacity not in (0, amount):
            cause = f"this capacity differs from the one on line {stated[0].row.line}. Choose with --capacity."
            raise RowError(cause, one.row.line)
        capacity = amount
    return capacity
