from fractions import Fraction

import pytest

from hobbit_tui import IllegalMove, Move, Pile, Run, Sack, ratio, share
from hobbit_tui.figures import show, show_ratio, show_share, spell
from hobbit_tui.game.packing import Packing
from tests.support import lair_of


def test_three_tenths_hold_three_of_a_tenth():
    assert Pile(0.1, 1).full_value(Sack(0.3).capacity) == 3


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        (Move(1), "too heavy by 50"),
        (Move(-1), "whole number"),
        (Move(1.0), "whole number"),
        (Move(True), "whole number"),
        (Move(0, {1: 26}), "holds 25"),
        (Move(0, {3: 1}), "holds 0"),
        (Move(0, {1: -1}), "not here"),
        (Move(0, {1: 0.5}), "whole numbers"),
    ],
)
def test_an_illegal_move_is_refused_with_its_reason_and_changes_nothing(move, reason):
    run = Run(lair_of(100, (4, 2), (50, 35), (64, 80))).follow([Move(25)])
    before = (run.sack, run.pile, list(run.turns))
    with pytest.raises(IllegalMove, match=reason):
        run.step(move)
    assert (run.sack, run.pile, run.turns) == before


def test_a_pile_left_behind_cannot_be_taken():
    lair = lair_of(10, 2, 3)
    run = Run(lair).follow([Move()])
    with pytest.raises(IllegalMove, match="Pile 1 is not here"):
        run.step(run.sack.move_to([(lair.piles[0], 1)], run.pile))


def test_there_is_no_move_after_the_last_pile():
    with pytest.raises(IllegalMove, match="already out"):
        Run(lair_of(10, 2)).follow([Move(), Move()])


@pytest.mark.parametrize(("weight", "value"), [(0, 1), (-1, 1), (1, -1), (True, 1), (float("nan"), 1)])
def test_impossible_piles(weight, value):
    with pytest.raises(ValueError):
        Pile(weight, value)


def test_ratio_and_share_at_the_edges():
    assert (ratio(0, 0), ratio(5, 0), ratio(3, 2)) == (1, None, Fraction(3, 2))
    assert (share(0, 0), share(5, 0)) == (1, 0)


def test_rounding_never_hides_a_shortfall():
    assert [show_share(Fraction(n, 10000)) for n in (10000, 9997, 5000, 1, 0)] == [
        "100%",
        "99.9%",
        "50%",
        "<0.1%",
        "0%",
    ]
    assert [show_ratio(r) for r in (1, Fraction(100001, 100000), None)] == ["1.000", ">1.000", "∞"]
    assert [show(n, 8) for n in (1806, Fraction(1, 3), Fraction(5, 4), 10**26 + 1)] == [
        "1,806",
        "1/3",
        "1.25",
        "≈1.00e26",
    ]
    assert Fraction(spell(Fraction(-1, 2**18))) == Fraction(-1, 2**18)


def test_fit_fills_and_trims_and_undo_restores():
    silver, jewel = lair_of(100, (4, 2), (64, 80)).piles
    packing = Packing(Sack(100, [(silver, 25)]), jewel)
    assert "No room" in packing.fit(jewel)
    packing.adjust(jewel, 1)
    assert packing.sack.room == -64
    packing.fit(silver)
    assert packing.move() == Move(1, {1: 16})
    assert "only 25" in packing.set_count(silver, 26)
    packing.undo()
    assert packing.move() == Move()


def test_swapping_for_a_pile_that_cannot_be_lifted_keeps_the_sack():
    light, huge = lair_of(10, 5, 11).piles
    packing = Packing(Sack(10, [(light, 2)]), huge)
    assert "Not even one" in packing.swap()
    assert packing.sack.value == 10
