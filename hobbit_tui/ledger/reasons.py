"""Why one load is better than another, in plain words. Every figure is exact before it is rounded for show."""

from hobbit_tui.figures import show_shares
from hobbit_tui.ledger.cards import DRAGON, Card, Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import listed, noun


def compare(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """A clause on why `better` has the higher outlook. Only the items that `worse` lacks can be the cause."""

    def name(card: Card) -> str:
        """By its noun alone, where no other pile has that."""
        if not card:
            return "the door"
        nouns, words = [noun(each.name) for each in ledger.piles], card.label.split(" ")
        return f"the {words[1]}" if card.name and len(words) == 2 and nouns.count(words[1]) == 1 else card.called

    if ledger.cards(pile) == [None]:
        return "the door is next, so the richest load is best"
    extra = [kind for kind, count in better.rows if count > worse.count(kind)]
    needed = listed(f"more of {name(kind)}" if worse.count(kind) else name(kind) for kind in extra)
    if ledger.deal == DRAGON:
        card = ledger.worst_card(worse, pile)
        deed = f"the dragon deals {name(card)}" if card else "the dragon opens the door"
        return (
            f"{deed}, and that favours {needed}"
            if card == ledger.worst_card(better, pile)
            else f"without {needed}, {deed}"
        )
    cards = ledger.cards(pile)
    gains = [ledger.outlook_if(card, better, pile) - ledger.outlook_if(card, worse, pile) for card in cards]
    helped, chief = sum(gain > 0 for gain in gains), cards[gains.index(max(gains))]
    if helped == len(cards) > 1:
        claim = f"every card left favours {needed}"
    elif len(cards) > 1:
        claim = f"{helped} of the {len(cards)} cards left {'favours' if helped == 1 else 'favour'} {needed}"
    else:
        claim = f"the {'one card left' if ledger.ahead(pile) == cards else 'next card'} favours {needed}"
    partners = _partners(ledger, pile, chief, better, worse) if chief else []
    if partners == extra:
        return f"{claim}, to go beside {name(chief)}"
    if partners:
        return f"{claim}; {listed(map(name, partners))} can go beside {name(chief)}"
    if len(cards) == 1:
        return f"with {name(chief)} next, it pays to keep {needed}"
    if helped == 1:
        return f"1 of the {len(cards)} cards left, {name(chief)}, favours {needed}"
    return claim


def odds(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """The two outlooks, such as '97.1% against 88.0% on average'."""
    high, low = show_shares(ledger.outlook(better, pile), ledger.outlook(worse, pile))
    return f"{high} against {low}{' on average' if ledger.deal != DRAGON and len(ledger.cards(pile)) > 1 else ''}"


def _partners(ledger: Ledger, pile: Pile, card: Pile, better: Sack, worse: Sack) -> list[Pile]:
    """The kinds that perfect play would keep beside that card, in greater number than `worse` has."""
    met = ledger.dealt(card, pile)
    load = ledger.best_load(better, met)
    return [kind for kind, _ in better.rows if load.count(met) and load.count(kind) > worse.count(kind)]
