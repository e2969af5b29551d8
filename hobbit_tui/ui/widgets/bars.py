"""A sack as a bar, and the glyph and colour that stand for each kind of item."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from rich.text import Text

from hobbit_tui.figures import Exact
from hobbit_tui.lairs.treasure import appearance
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.lines import line

Mark = tuple[str, str]
"""A glyph and its colour."""
Marks = dict[int, Mark]
"""By pile number."""


def mark(pile: Pile, capacity: Exact, look: Look) -> Mark:
    """A ledger's pile has the same one on its card as in the corridor, wherever it comes."""
    index = pile.place[-1] if pile.place else pile.number - 1
    return look.glyphs[index % len(look.glyphs)], appearance(pile, capacity)[1]


def marks(kinds: Sequence[Pile], capacity: Exact, look: Look) -> Marks:
    """Each pile keeps its own glyph, unless an older kind in the same sack has it. A card met twice is one kind."""
    found: Marks = {}
    cards = {pile.number: pile.place[-1:] or pile.number for pile in kinds}
    for pile in sorted(kinds, key=lambda pile: pile.number):
        own, colour = mark(pile, capacity, look)
        used = {glyph for number, (glyph, _) in found.items() if cards[number] != cards[pile.number]}
        start = look.glyphs.index(own)
        order = look.glyphs[start:] + look.glyphs[:start]
        found[pile.number] = (next((glyph for glyph in order if glyph not in used), own), colour)
    return found


def bar(sack: Sack, width: int, kinds: Marks, look: Look, spill: int = 0, *, solid: bool = True) -> Text:
    """The load, item by item. Every kind gets a cell, and only a full sack looks full.

    `spill` cells are kept beyond the end, for a sack that is too heavy to run into. Bars that touch each other
    should not be `solid`, or their blocks would merge.
    """
    inside = width - 2 - spill
    spans: list[int] = []
    weight = Fraction(0)
    for pile, count in sack.rows:
        weight += pile.weight * count
        spans.append(max(1, round(weight * inside / sack.capacity) - sum(spans)))
    while sack.room >= 0 and sum(spans) > max(0, inside - (sack.room > 0)):
        spans[spans.index(max(spans))] -= 1
    cells: list[Mark] = []
    for (pile, count), span in zip(sack.rows, spans, strict=True):
        cells += _items(count, span, min(span, width), kinds[pile.number], solid and look.pixels)
    if sack.room >= 0:
        return line(("[", "faint"), *_joined(cells), ("·" * (inside - len(cells)), "edge"), ("]", "faint"))
    over = max(1, min(spill, sum(spans) - inside)) if spill else 0
    last = kinds[sack.rows[-1][0].number][0]
    return line(("[", "faint"), *_joined(cells[:inside]), ("]", "alarm"), (last * over, "alarm"))


@lru_cache(maxsize=512)
def _items(count: int, span: int, shown: int, kind: Mark, blocks: bool) -> tuple[Mark, ...]:
    """The first `shown` cells of that many items over `span` cells. Items under a cell wide run together."""
    glyph, colour = kind
    if count > span:
        return ((glyph, colour),) * shown
    cells: list[Mark] = []
    for item in range(1, min(count, shown) + 1):
        size = min(item * span // count - len(cells), 2 * shown)
        if span < 2 * count:
            cells += [(glyph, colour), (" ", colour)][:size]
        elif blocks:
            cells += [(char, f"{colour}-block") for char in glyph.center(size - 1)] + [("▌", colour)]
        else:
            cells += [(glyph, colour)] * (size - 1) + [("│", "faint")]
    return tuple(cells[:shown])


def _joined(cells: Sequence[Mark]) -> list[Mark]:
    runs: list[Mark] = []
    for char, role in cells:
        if runs and runs[-1][1] == role:
            char = runs.pop()[0] + char
        runs.append((char, role))
    return runs
