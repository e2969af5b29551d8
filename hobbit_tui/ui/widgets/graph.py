"""The review's graph: the best haul still within reach after each pile, on a scale that starts at nothing."""

from collections.abc import Sequence
from fractions import Fraction

from rich.text import Text

from hobbit_tui.figures import Exact, show
from hobbit_tui.game.review import Verdict
from hobbit_tui.ui.widgets.lines import Part, fit, line, link

_EIGHTHS = " ▁▂▃▄▅▆▇█"


def draw_graph(turns: Sequence[Verdict], chosen: int, width: int, height: int) -> list[Text]:
    """A column stands for several piles where they do not all fit. A click calls the action `pick`."""
    rows = max(1, height - 2)
    top, least = max(turn.reachable + turn.loss for turn in turns), min(turn.reachable for turn in turns)

    def eighths(amount: Exact) -> int:
        return Fraction(amount * rows * 8, top) // 1 if top else 0

    labels = {1: 0, -(-eighths(least) // 8): least, rows: top}
    axis = max(len(show(number, 10)) for number in labels.values())
    grid = [
        line(fit((show(labels[y], 10) if y in labels else "", "faint"), axis, ">"), (" │", "edge"))
        for y in range(rows, 0, -1)
    ]
    losses, numbers = line(" " * (axis + 2)), line(" " * (axis + 2))
    per_column = -(-len(turns) // max(1, width - axis - 2))
    groups = [turns[start : start + per_column] for start in range(0, len(turns), per_column)]
    span = max(1, (width - axis - 2) // len(groups))
    solid = span - span // 8 - 1 if span > 2 else span
    for group in groups:
        loss, kept = sum(turn.loss for turn in group), eighths(group[-1].reachable)
        before = eighths(group[-1].reachable + loss)
        is_chosen = group[0].pile.number <= chosen + 1 <= group[-1].pile.number
        pick = f"pick({max(group, key=lambda turn: turn.loss).pile.number - 1})"
        for y, text in zip(range(rows, 0, -1), grid, strict=True):
            filled = max(0, min(8, kept - 8 * (y - 1)))
            cell: Part = (_EIGHTHS[filled] * solid, "accent" if is_chosen else "edge")
            if loss and not filled and before > 8 * (y - 1):
                cell = ("▒" * solid, "bad")
            text.append(link(fit(cell, span), pick))
        cost = f"▼ −{show(loss, 8)}" if loss else ""
        number = f"▸{group[0].pile.number}" if is_chosen else str(group[0].pile.number)
        if len(number) > solid:
            number = "▲" if is_chosen else ""
        losses.append(link(fit(fit((cost if len(cost) <= solid else cost[:1], "alarm"), solid, "^"), span), pick))
        numbers.append(link(fit(fit((number, "title" if is_chosen else "faint"), solid, "^"), span), pick))
    return [losses, *grid, numbers][:height]
