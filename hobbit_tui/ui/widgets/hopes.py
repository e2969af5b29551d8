"""The best sacks that a load can still become."""

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.ledger import Ledger
from hobbit_tui.ledger.hopes import SHOWN, Hope, hopes
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.bars import bar, mark
from hobbit_tui.ui.widgets.lines import fit, line, wrap


def draw_hopes(ledger: Ledger, load: Sack, pile: Pile, width: int, height: int, look: Look) -> list[Text]:
    """Each as a picture, under its worth and the cards that it needs."""
    if load.room < 0:
        return []
    found = hopes(ledger, load, pile)[: min(SHOWN, height // 2)]
    if not found:
        return wrap((f"As it is packed, no card left can add to {show(ledger.worth(load))}.", "faint"), width, height)
    lines = []
    for hope in found:
        kinds = {kind.number: mark(kind, ledger.capacity, look) for kind, _ in hope.sack.rows}
        lines += [_terms(ledger, hope, width, look), bar(hope.sack, width, kinds, look, solid=False)]
        if height >= 3 * len(found) - 1:
            lines.append(Text())
    return lines[:height]


def _terms(ledger: Ledger, hope: Hope, width: int, look: Look) -> Text:
    worth = line((show(hope.worth, 9), "strong"), (" with ", "faint"))
    glyphs = [line(mark(card, ledger.capacity, look)) for card in hope.needs]
    named = [line(glyph, f" {noun(card.name)}") for glyph, card in zip(glyphs, hope.needs, strict=True)]
    terms = line(worth, line(" ").join(named))
    if terms.cell_len > width:
        terms = line(worth, line(" ").join(glyphs))
    return fit(terms, width)
