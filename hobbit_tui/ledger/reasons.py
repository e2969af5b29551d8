"""Why one load is better than another, in plain words. Every figure is exact before it is rounded for show."""

from fractions import Fraction
from functools import partial

from hobbit_tui.figures import show, show_chance, show_shares
from hobbit_tui.ledger.cards import Card, Ledger
from hobbit_tui.ledger.hopes import Hope, hopes
from hobbit_tui.ledger.tools import ROD, WATER
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import listed, noun


def compare(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """A clause on why `better` has the higher outlook. The cause is a curse in `worse`, or an item that it lacks.

    A player can check it in two places: what each card *makes*, and the review's outlook on each card. So cards are
    said to *favour* a load only where both agree on which do. Otherwise the load is said to pay in the end.
    """
    name, cards = partial(_name, ledger), ledger.cards(pile)
    if cards == [None]:
        return "the door is next, so the richest load is best"
    if Sack(worse.capacity, worse.bound).weight > Sack(better.capacity, better.bound).weight:
        return _shut_out(ledger, pile, better, worse)
    extra = [kind for kind, count in better.rows if count > worse.count(kind)]
    needed = listed(f"more of {name(kind)}" if worse.count(kind) else name(kind) for kind in extra)
    richer = [card for card in cards if ledger.richest(better, card) > ledger.richest(worse, card)]
    if ledger.dealer.watches and not (ledger.used and len(cards) == 1):  # or else a tool has chosen the card
        card = ledger.worst_card(worse, pile)
        deed = f"the dragon deals {name(card)}" if card else "the dragon opens the door"
        if card != ledger.worst_card(better, pile):
            return f"without {needed}, {deed}"
        if card in richer:
            return f"{deed}, and that favours {needed}"
        return f"{deed}, and keeping {needed} pays in the end"

    gain = partial(_gain, ledger, pile, better, worse)
    helped = [card for card in cards if gain(card) > 0]
    if helped != richer:
        claim = f"keeping {needed} pays in the end"
        if not richer:
            return f"{claim}, though no card makes more at once"
        card = max(richer, key=gain)
        high, low = (show(ledger.richest(load, card)) for load in (better, worse))
        return f"{claim}, and with {name(card)} makes {high}, not {low}"
    chief = max(helped, key=gain)
    if len(helped) == len(cards) > 1:
        claim = f"every card left favours {needed}"
    elif len(cards) > 1:
        claim = f"{len(helped)} of the {len(cards)} cards left {'favours' if len(helped) == 1 else 'favour'} {needed}"
    else:
        claim = f"the {'one card left' if ledger.ahead(pile) == cards else 'next card'} favours {needed}"
    partners = _partners(ledger, pile, chief, better, worse) if chief else []
    if partners == extra:
        return f"{claim}, to go beside {name(chief)}"
    if partners:
        return f"{claim}; {listed(map(name, partners))} can go beside {name(chief)}"
    if len(cards) == 1:
        return f"with {name(chief)} next, it pays to keep {needed}"
    if len(helped) == 1:
        return f"1 of the {len(cards)} cards left, {name(chief)}, favours {needed}"
    return claim


def temptation(ledger: Ledger, load: Sack, loads: list[Sack], pile: Pile) -> Sack | None:
    """Of the loads that are richer but less wise, the wisest: the one that a player is likeliest to be torn by."""
    outlook = ledger.outlook(load, pile)
    richer = [
        each for each in loads if ledger.worth(each) > ledger.worth(load) and ledger.outlook(each, pile) < outlook
    ]
    return max(richer, key=lambda each: ledger.outlook(each, pile), default=None)


def _shut_out(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """Which sack the curse in `worse` puts out of reach, and how likely its cards are.

    If it can, it names one that needs the card on which the two outlooks differ most, as the review shows.
    """
    count, fewer = worse.count(pile), better.count(pile)
    deed = f"taking {show(count)}, not {show(fewer)}," if fewer else f"taking {_name(ledger, pile)}"

    def loss(hope: Hope) -> Fraction:
        return hope.chance * (hope.worth - ledger.worth(ledger.within_reach(worse, hope.needs)))

    gain = partial(_gain, ledger, pile, better, worse)
    chief = max(filter(None, ledger.cards(pile)), key=gain, default=None)
    lost = [hope for hope in hopes(ledger, better, pile) if loss(hope) > 0]
    hope = max(lost, key=lambda hope: (chief in hope.needs, loss(hope)), default=None)
    if hope is None:
        if ledger.worth(worse) < ledger.worth(better):
            return f"{deed} leaves a sack worth only {show(ledger.worth(worse))}"
        return f"{deed} leaves fewer ways to fill the rest"
    cards = listed(_name(ledger, card) for card in hope.needs)
    fallback = "a fallback of " if hope.worth < ledger.worth(ledger.within_reach(worse, ledger.ahead(pile))) else ""
    claim = f"{deed} shuts out {fallback}{show(hope.worth)} with {cards}"
    if ledger.holds(WATER):
        return f"{claim}, unless the Holy water is spent"
    if ledger.dealer.watches or ledger.has_tools:  # then chance alone does not pick the cards
        return claim
    if hope.chance == 1:
        return f"{claim}, sure to come"
    return f"{claim}, a chance of {show_chance(hope.chance)}"


def odds(ledger: Ledger, pile: Pile, better: Sack, worse: Sack) -> str:
    """The two outlooks, such as '97.1% against 88.0% on average'."""
    high, low = show_shares(ledger.outlook(better, pile), ledger.outlook(worse, pile))
    cards = ledger.ahead(pile) if ledger.used and ledger.used.charm == ROD else ledger.cards(pile)
    return f"{high} against {low}{' on average' if not ledger.dealer.watches and len(cards) > 1 else ''}"


def _name(ledger: Ledger, card: Card) -> str:
    """By its noun alone, where no other pile has that."""
    if not card:
        return "the door"
    nouns, words = [noun(each.name) for each in ledger.piles], card.label.split(" ")
    return f"the {words[1]}" if card.name and len(words) == 2 and nouns.count(words[1]) == 1 else card.called


def _gain(ledger: Ledger, pile: Pile, better: Sack, worse: Sack, card: Card) -> Fraction:
    return ledger.outlook_if(card, better, pile) - ledger.outlook_if(card, worse, pile)


def _partners(ledger: Ledger, pile: Pile, card: Pile, better: Sack, worse: Sack) -> list[Pile]:
    """The kinds that perfect play would keep beside that card, in greater number than `worse` has."""
    met = ledger.dealt(card, pile)
    load = ledger.best_load(better, met)
    return [kind for kind, _ in better.rows if load.count(met) and load.count(kind) > worse.count(kind)]
