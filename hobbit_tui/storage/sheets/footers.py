"""Rows of totals or answers that their names do not give away."""

from collections.abc import Iterator, Sequence

from hobbit_tui.figures import Exact
from hobbit_tui.rules import Pile
from hobbit_tui.storage.sheets.labels import may_name_total
from hobbit_tui.storage.sheets.table import Row, RowError

TOTALS = "this looks like a row of totals, not a pile. Delete it, or give it another name."


def doubtful_rows(body: Sequence[Row], piles: Sequence[Pile]) -> Iterator[tuple[Row, str]]:
    """Each with the reason: it has no name, or the sums of all the rows above or all the others. Refuses sure ones."""
    names = sum(bool(pile.name) for pile in piles)
    totals = (sum(pile.weight for pile in piles), sum(pile.value for pile in piles))
    weight: Exact = 0
    value: Exact = 0
    for row, pile in zip(body, piles, strict=True):
        of_above = pile.number > 2 and (pile.weight, pile.value) == (weight, value)
        if of_above or (len(piles) > 2 and (2 * pile.weight, 2 * pile.value) == totals):
            if not pile.name and names == len(piles) - 1:
                raise RowError(
                    "this row has no name and holds the totals of the others. Delete it, or name it.", row.line
                )
            if may_name_total(pile.name) and pile.name in row.cells:  # with no apostrophe before it
                raise RowError(TOTALS, row.line)
            yield row, "equal to the sum of other rows"
        elif names and not pile.name:
            yield row, "without a name"
        weight, value = weight + pile.weight, value + pile.value


def ends_apart(body: Sequence[Row]) -> bool:
    """Whether the last row alone stands below a gap, or leaves the last column empty."""
    if len(body) < 3:
        return False
    *others, last = body
    gap = others[-1].line - others[0].line == len(others) - 1 and last.line > others[-1].line + 1
    return gap or all(len(row.cells) > len(last.cells) for row in others)
