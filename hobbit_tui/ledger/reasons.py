"""Why one load is better than another, in plain words. Every figure is exact before it is rounded for show."""

from hobbit_tui.figures import show_shares
from hobbit_tui.ledger.cards import DRAGON, Card, Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import listed


def name_card(card: Card) -> str:
    return card.called if card else "the door"


def compare(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """A clause on why `better` has the higher outlook. Only the items that `worse` lacks can be the cause."""
    if not ledger.ahead(pile):
        return "only the door is left, so the richest load is best"
    extra = [kind for kind, count in better.rows if count > worse.count(kind)]
    needed = listed(f"more of {kind.called}" if worse.count(kind) else kind.called for kind in extra)
    if ledger.deal == DRAGON:
        card = ledger.worst_card(worse, pile)
        if card == ledger.worst_card(better, pile):
            return f"the dragon {f'deals {card.called}' if card else 'opens the door'}, and that needs {needed}"
        return f"without {needed}, the dragon {f'deals {card.called}' if card else 'opens the door'}"
    cards = ledger.cards(pile)
    gains = [ledger.outlook_if(card, better, pile) - ledger.outlook_if(card, worse, pile) for card in cards]
    helped, chief = sum(gain > 0 for gain in gains), cards[gains.index(max(gains))]
    which = f"{helped} of the {len(cards)} cards left {'needs' if helped == 1 else 'need'}"
    if len(cards) == 1:
        which = "the one card left needs"
    if chief and _pairs(ledger, pile, chief, better, worse):
        return f"{which} {needed}, to go beside {chief.called}"
    return f"{which} {needed}{', above all' if helped > 1 else ':'} {name_card(chief)}"


def odds(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """The two outlooks, such as '97.1% against 88.0% on average'."""
    high, low = show_shares(ledger.outlook(better, pile), ledger.outlook(worse, pile))
    return f"{high} against {low}{' on average' if ledger.deal != DRAGON and len(ledger.cards(pile)) > 1 else ''}"


def _pairs(ledger: Ledger, pile: Pile, card: Pile, better: Sack, worse: Sack) -> bool:
    """Whether perfect play at that card takes some of it, and keeps beside it items that `worse` lacks."""
    met = ledger.dealt(card, pile)
    load = ledger.best_load(better, met)
    return bool(load.count(met)) and any(load.count(kind) > worse.count(kind) for kind, _ in better.rows)
