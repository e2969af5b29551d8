"""The ledger as a row of cards: what may still come, and the chance of the door."""

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.bars import badges, bar, mark
from hobbit_tui.ui.widgets.lines import Part, fit, line
from hobbit_tui.ui.widgets.relic_marks import changed_mark, marked_worth

_HEADS = 7
_WIDEST = 24


def draw_ledger(ledger: Ledger, pile: Pile | None, sack: Sack, width: int, look: Look, *, roomy: bool) -> list[Text]:
    """Under each card stands the most that `sack` could make of it, if it came next.

    The height depends only on the ledger and the width, so that the screen holds still as cards go.
    """
    digits = 9 if width < 120 else 14
    least = 1 + max(8, *(_figures(ledger, card, digits).cell_len for card in ledger.piles))
    places = len(ledger.piles) + (pile is None)
    bands = -(-places // max(1, (width - _HEADS) // least))
    across = -(-places // bands)
    ahead = [card for card in ledger.piles if card in ledger.ahead(pile) or card in ledger.cards(pile)]
    size = min(_WIDEST, (width - _HEADS) // min(across, len(ahead) + 1)) - 1
    cards = [_card(ledger, card, pile, sack, size, digits, look, roomy) for card in ahead]
    cards.append(_door(ledger, pile, sack, size, roomy))
    cursed = [*(card.cursed for card in ahead), False]
    heads = ["Ahead", "", "each"] if roomy else ["Ahead", "each"]
    if bands < 3:
        heads.append("makes")
    lines = []
    for band in range(bands):
        shown = list(zip(cards, cursed, strict=True))[band * across : (band + 1) * across]
        for row, head in enumerate(heads):
            cells = [line(_on_card(card[row], size, hexed), " ") for card, hexed in shown]
            lines.append(line(fit((head if shown else "", "faint" if row else "title"), _HEADS), *cells))
    return lines


def _on_card(part: Part, size: int, cursed: bool) -> Text:
    text = fit(part, size, "^")
    text.stylize_before("cursed-card" if cursed else "card")
    return text


def _figures(ledger: Ledger, card: Pile, digits: int) -> Text:
    figures = f"{show(card.weight, digits)}→{show(card.value, digits)}"
    return line((figures, "strong"), badges(card), changed_mark(card, ledger))


def _card(
    ledger: Ledger, card: Pile, pile: Pile | None, sack: Sack, size: int, digits: int, look: Look, roomy: bool
) -> list[Part]:
    kind = mark(card, ledger.capacity, look)
    whole = all(len(each.name) + 2 <= size for each in [card, *ledger.ahead(pile)])
    name = card.name if whole else noun(card.name)
    makes: Part = ""
    if card not in ledger.cards(pile):
        makes = ("not next", "faint")
    elif sack.room >= 0:
        most = ledger.within_reach(sack, [card])
        makes = marked_worth(most, ledger, size, "good" if ledger.worth(most) > ledger.worth(sack) else "faint")
    one = Sack(ledger.capacity, [(card, int(card.weight <= ledger.capacity))])
    picture = [bar(one, size, {card.number: kind}, look)] if roomy else []
    return [
        line(kind, " " if name and len(name) + 2 <= size else "", name),
        *picture,
        _figures(ledger, card, digits),
        makes,
    ]


def _door(ledger: Ledger, pile: Pile | None, sack: Sack, size: int, roomy: bool) -> list[Part]:
    cards, gap = ledger.cards(pile), [""] if roomy else []
    if None not in cards:
        wait = ledger.safe - (len(set(pile.place)) if pile else 0)
        return [("door", "faint"), *gap, ("not yet", "faint"), (f"{wait}+ to go" if wait > 0 else "not next", "faint")]
    chance = "next" if len(cards) == 1 else ledger.dealer.door_card.format(cards=len(cards))
    worth = marked_worth(sack, ledger, size, "faint") if sack.room >= 0 else Text()
    return [("door", "title"), *gap, (chance, "title"), worth]
