"""The heist's own drawings: the purse, and a way down with its ledger."""

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.heist.halls.route import Door
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.halls.words import describe_odds
from hobbit_tui.heist.words import describe_safe
from hobbit_tui.rules import Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.bars import bar, mark
from hobbit_tui.ui.widgets.lines import fit, line, spread, wrap


def purse(heist: Halls) -> Text:
    """How far down, the candles and the gold."""
    way = line()
    for depth in range(len(heist.map.depths)):
        if depth < len(heist.done):
            place = ("✓", "good") if heist.done[depth].passed else ("✗", "bad")
        else:
            place = ("●", "title") if depth == len(heist.done) and not heist.over else ("○", "faint")
        way.append(line(("─" if depth else "", "edge"), place))
    spent = heist.terms.candles - heist.candles
    candles = line(("  candles ", "faint"), ("¡" * heist.candles, "title"), ("·" * spent, "faint"))
    return line(way, candles, ("  gold ", "faint"), (str(heist.gold), "title"))


def draw_door(door: Door, width: int, height: int, look: Look) -> list[Text]:
    """Each pile with a bar of one item in the sack where there is room, and otherwise two to a line."""
    ledger = door.lair.ledger
    odds = describe_odds(door)
    facts = [
        *wrap((f"The sack holds {show(ledger.capacity)}. {describe_safe(door.lair.ledger)}", "faint"), width, 2),
        *wrap(odds, width, 2),
    ]
    roomy = height >= len(ledger.piles) + len(facts) and width >= 45
    size = width if roomy else width // 2 - 1
    cells = []
    for card in ledger.piles:
        kind, figures = mark(card, ledger.capacity, look), (f"{show(card.weight)}→{show(card.value)}", "strong")
        if roomy:
            drawn = bar(Sack(ledger.capacity, [(card, 1)]), min(40, width - 30), {card.number: kind}, look, solid=False)
            cells.append(line(spread(line(kind, f" {card.name}"), figures, 28), "  ", drawn))
        else:
            cells.append(spread(line(kind, f" {noun(card.name)}"), figures, size))
    if not roomy:
        half = -(-len(cells) // 2)
        cells = [line(fit(cell, size + 2), *cells[half + at : half + at + 1]) for at, cell in enumerate(cells[:half])]
    gap = [Text()] * max(0, min(1, height - len(cells) - len(facts)))
    return [*cells, *gap, *facts][:height]
