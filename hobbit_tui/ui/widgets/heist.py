"""The heist's own drawings: the purse, a relic, and a way down with its ledger."""

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.heist.crypt.relics import RELICS, Relic
from hobbit_tui.heist.crypt.route import DRAGON_DEPTH, Way
from hobbit_tui.heist.crypt.state import Crypt, Vault
from hobbit_tui.heist.halls.route import Door
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.halls.words import describe_odds
from hobbit_tui.heist.state import AnyHeist, Stage
from hobbit_tui.heist.words import describe_safe
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.bars import badges, bar, mark
from hobbit_tui.ui.widgets.candle import candle_gauge
from hobbit_tui.ui.widgets.lines import Part, fit, line, spread, wrap
from hobbit_tui.ui.widgets.relic_marks import RELIC, changed_mark

_NAMED, _SHORTEST_BAR, _LONGEST_BAR = 28, 15, 40
"""The columns of a pile's name and figures, and of the bar beside them."""


def outcome_mark(stage: Stage) -> tuple[str, str]:
    """With its role. In the crypt it is for wax gained or burnt, since even perfect play may fall below a toll."""
    if not isinstance(stage, Vault):
        return ("✓", "good") if stage.passed else ("✗", "bad")
    if not stage.net_wax:
        return "=", "good"
    return ("▲", "good") if stage.net_wax > 0 else ("▼", "bad")


def _trail(heist: AnyHeist, depths: int) -> Text:
    """A mark for each lair, down to the dragon's."""
    way = line()
    for depth in range(depths):
        if depth < len(heist.done):
            place = outcome_mark(heist.done[depth])
        else:
            place = ("●", "title") if depth == len(heist.done) and not heist.over else ("○", "faint")
        way.append(line(("─" if depth else "", "edge"), place))
    return way


def purse(heist: Halls) -> Text:
    """How far down, the candles and the gold."""
    spent = heist.terms.candles - heist.candles
    candles = line(("  candles ", "faint"), ("¡" * heist.candles, "title"), ("·" * spent, "faint"))
    return line(_trail(heist, len(heist.map.depths)), candles, ("  gold ", "faint"), (str(heist.gold), "title"))


def crypt_purse(heist: Crypt, look: Look) -> Text:
    """How far down, and the candle."""
    return line(_trail(heist, DRAGON_DEPTH), "  ", candle_gauge(heist.wax, look))


def relic_line(relic: Relic) -> Text:
    """For a list of them."""
    return line(fit((relic.name, "rival"), 1 + max(len(each.name) for each in RELICS.values())), relic.does)


def draw_door(door: Door, width: int, height: int, look: Look) -> list[Text]:
    """Each pile with a bar of one item in the sack where there is room, and otherwise two to a line."""
    ledger = door.lair.ledger
    odds = describe_odds(door)
    facts = [
        *wrap((f"The sack holds {show(ledger.capacity)}. {describe_safe(ledger)}", "faint"), width, 2),
        *wrap(odds, width, 2),
    ]
    if height >= len(ledger.piles) + len(facts) and width >= _NAMED + 2 + _SHORTEST_BAR:
        cells = [_pile_line(card, ledger, Text(), width, look) for card in ledger.piles]
    else:
        size, half = width // 2 - 1, -(-len(ledger.piles) // 2)
        cells = [
            spread(line(mark(card, ledger.capacity, look), f" {noun(card.name)}"), _figures(card), size)
            for card in ledger.piles
        ]
        cells = [line(fit(cell, size + 2), *cells[half + at : half + at + 1]) for at, cell in enumerate(cells[:half])]
    gap = [Text()] * max(0, min(1, height - len(cells) - len(facts)))
    return [*cells, *gap, *facts][:height]


def way_title(way: Way) -> str:
    return f"The way to the {'dragon' if way.lair.watches else way.relic.name}"


def draw_way(way: Way, width: int, height: int, look: Look) -> list[Text]:
    """Its ledger, and at the foot its relic. Rows to spare go between them; it may need more than it is given."""
    facts, piles = way_facts(way, width), way_piles(way, width, look)
    relic = wrap(line((f"{way.relic.name}: ", "title"), way.relic.does), width)
    spare = height - len(facts) - len(piles) - len(relic)
    above = int(spare > 1)
    return [*facts, *[Text()] * above, *piles, *[Text()] * (spare - above), *relic]


def way_facts(way: Way, width: int) -> list[Text]:
    ledger = way.lair.ledger
    resized = RELIC if ledger.capacity != way.bare.capacity else ""
    sack = line(("The sack holds ", "faint"), (show(ledger.capacity), "strong"), resized, (".", "faint"))
    door = line((describe_safe(ledger), "faint"))
    return [both] if (both := line(sack, " ", door)).cell_len <= width else [sack, *wrap(door, width)]


def way_piles(way: Way, width: int, look: Look) -> list[Text]:
    ledger = way.lair.ledger
    return [
        _pile_line(card, ledger, fit(line(fit(badges(card), 3), changed_mark(card, ledger)), 4), width, look)
        for card in ledger.piles
    ]


def _figures(card: Pile) -> Part:
    return f"{show(card.weight)}→{show(card.value)}", "strong"


def _pile_line(card: Pile, ledger: Ledger, signs: Text, width: int, look: Look) -> Text:
    """With a bar of one item in the sack, where there is room."""
    kind, room = mark(card, ledger.capacity, look), width - signs.cell_len
    named = line(spread(line(kind, f" {card.name}"), _figures(card), min(_NAMED, room)), signs)
    if (length := min(_LONGEST_BAR, room - _NAMED - 2)) < _SHORTEST_BAR:
        return named
    return line(named, "  ", bar(Sack(ledger.capacity, [(card, 1)]), length, {card.number: kind}, look, solid=False))
