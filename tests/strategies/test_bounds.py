"""What the game says of a bound, checked against the figures that it shows."""

from fractions import Fraction

from hobbit_tui import load_lair, run, solve
from hobbit_tui.game.loop import outcomes
from hobbit_tui.lab.verify import BEYOND
from hobbit_tui.strategies import RandChoice, Repack
from hobbit_tui.ui.screens.learn.book_pages import BOOK
from tests.support import hobbit, lair_of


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
