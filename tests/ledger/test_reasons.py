"""What the game says of a move, checked against the figures that it shows."""

import re
from collections import Counter
from random import Random

from hobbit_tui import generate, run, solve
from hobbit_tui.game.decisions import account
from hobbit_tui.ledger.reasons import compare
from hobbit_tui.strategies import Sage
from tests.heists import wander


def makes(sack, card):
    return solve([card], sack.capacity, sack.rows).value if card else sack.value


def check_reason(ledger, pile, better, worse):
    """The kind of claim that was made."""
    said, cards = compare(ledger, pile, better, worse), ledger.cards(pile)
    richer = [card for card in cards if makes(better, card) > makes(worse, card)]
    wiser = [card for card in cards if ledger.outlook_if(card, better, pile) > ledger.outlook_if(card, worse, pile)]
    assert "nothing" not in said
    if "that favours" in said:
        assert ledger.worst_card(worse, pile) in richer, said
        return "the dragon's card"
    if "favour" in said:
        counted = re.match(rf"(\d) of the {len(cards)} cards", said)
        assert richer == wiser and len(richer) == (int(counted[1]) if counted else len(cards)), said
        return "some cards" if counted else "every card"
    if figures := re.search(r"with the (\w+).* makes (\d+), not (\d+)", said):
        named = [card for card in richer if figures[1] in (card.name if card else "door")]
        assert (int(figures[2]), int(figures[3])) in [(makes(better, card), makes(worse, card)) for card in named], said
        return "figures"
    if "no card makes more" in said:
        assert not richer, said
        return "no card"
    return "other"


def test_a_reason_agrees_with_what_each_card_makes():
    runs = [run(generate(f"{kind}:{seed}"), Sage) for kind in ("ledger", "boss") for seed in range(20)]
    runs += [stage.run for seed in range(3) for stage in wander(f"sum-{seed}", Random(seed)).done]
    claims = Counter(
        check_reason(each.ledger, each.pile, each.best, load)
        for walked in runs
        for each in account(walked).decisions
        for load in each.ledger.loads(each.arrival, each.pile)
        if each.ledger.outlook(load, each.pile) < each.ledger.outlook(each.best, each.pile)
    )
    assert set(claims) == {"the dragon's card", "some cards", "every card", "figures", "no card", "other"}


def test_sage_does_not_say_that_a_card_favours_the_load_that_makes_less():
    said = run(generate("ledger:2026-12-19"), Sage).moves[1].reason
    assert "keeping the chalices pays in the end, and with the tiaras makes 78, not 60" in said
