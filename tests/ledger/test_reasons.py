"""What the game says of a move or a bound, checked against the figures that it shows."""

import re
from collections import Counter
from fractions import Fraction
from random import Random

from hobbit_tui import generate, load_lair, run, solve
from hobbit_tui.game.decisions import account
from hobbit_tui.game.loop import outcomes
from hobbit_tui.lab.verify import BEYOND
from hobbit_tui.ledger.reasons import compare
from hobbit_tui.strategies import RandChoice, Repack, Sage
from hobbit_tui.ui.screens.learn.book_pages import BOOK
from tests.heists import wander
from tests.support import hobbit, lair_of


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


def test_a_coins_bound_is_stated_on_the_mean_haul_since_the_mean_ratio_can_pass_it():
    gains = [each.gain for each in outcomes(lair_of(2400, 1201, 1501, 1799), RandChoice, None)]
    assert gains == [1201, 1501]
    assert Fraction(2 * 1799, sum(gains)) < Fraction(4, 3) < sum(Fraction(1799, gain) for gain in gains) / 2
    assert "Guarantee: best ≤ 4/3 × mean haul." in hobbit("run", "coin-toss", "-s", "randchoice").stdout
    assert not [leaf.title for leaf in BOOK if "expected ratio" in leaf.formula]


def test_a_finer_anchor_takes_repack_to_the_ratio_of_focus():
    capacity, full = 5 * 3263442, 1806 * 10**4
    piles = [(capacity // number + 1, full // (number - 1)) for number in (2, 3, 7, 43, 1807)]
    lair = lair_of(capacity, (capacity, full + 1), *piles)
    assert Fraction(solve(lair.piles, capacity).value, run(lair, Repack).gain) > Fraction("1.691")


def test_the_row_for_the_idol_names_a_dragon_that_reaches_its_figure():
    claim = BEYOND[0]
    idol, *offers = (step.pile for step in load_lair(claim.lair).steps)
    best_of_each = {pile.weight: pile.value for pile in offers}
    assert Fraction(sum(best_of_each.values()), idol.value) >= Fraction(claim.published)
