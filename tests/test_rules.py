from dataclasses import FrozenInstanceError
from fractions import Fraction

import pytest

from hobbit_tui import IllegalMove, Move, Pile, Run, Sack, ratio, share
from hobbit_tui.figures import show, show_ratio, show_share, spell
from hobbit_tui.game.packing import Packing
from hobbit_tui.rules import exact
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


def test_of_two_rows_for_one_pile_the_last_counts_with_a_warning():
    pile = Pile(1, 1, number=1)
    with pytest.warns(UserWarning, match="only the last counts"):
        assert Sack(10).move_to([(pile, 2), (pile, 3)], pile) == Move(3)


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


def test_numbers_are_made_exact_and_whole_ones_are_ints():
    numbers = [exact(number) for number in (2, 2.0, "4/2", 0.5, "0.1", Fraction(3, 2))]
    assert numbers == [2, 2, 2, Fraction(1, 2), Fraction(1, 10), Fraction(3, 2)]
    assert [type(number) for number in numbers] == [int] * 3 + [Fraction] * 3
    assert (Pile(3, 0.1).value, Pile(0.1, 3).weight) == (Fraction(1, 10), Fraction(1, 10))
    assert (Pile(3, 0).density, Pile(4, 6).density, Pile(4, 6).full_value(11)) == (0, Fraction(3, 2), 12)


def test_what_a_pile_is_called():
    chests, nameless = Pile(4, 6, "Gold chests", 2), Pile(4, 6, number=2, place=(1,))
    assert (chests.called, nameless.called) == ("the Gold chests", "the items of pile 2")
    assert [chests.named(count) for count in (0, 1, 2)] == ["Gold chests", "Gold chest", "Gold chests"]
    assert (Pile(4, 6, place=(1,)).label, Pile(4, 6, "Gems", place=(1,)).label) == ("pile 4→6", "Gems")
    assert [Pile(1, 1, "x" * size).label == "x" * size for size in (28, 29)] == [True, False]
    assert nameless == Pile(4, 6, number=2)


@pytest.mark.parametrize(("thing", "name"), [(Pile(1, 1), "value"), (Move(), "take"), (Sack(1), "capacity")])
def test_a_strategy_cannot_alter_what_it_is_shown(thing, name):
    with pytest.raises(FrozenInstanceError):
        setattr(thing, name, 9)


def test_a_sack_s_moves_lead_where_they_say():
    coin, bar, gem = lair_of(20, (2, 3), (5, 8), (6, 11)).piles
    sack = Sack(20, [(gem, 0), (bar, 2), (coin, 4)])
    assert (sack.rows, sack.weight, sack.value, sack.room) == (((coin, 4), (bar, 2)), 18, 28, 2)
    assert [sack.count(pile) for pile in (coin, bar, gem)] == [4, 2, 0]
    assert sack.with_count(bar, 3).rows == ((coin, 4), (bar, 3))
    assert sack.swap(gem, "why") == Move(3, {1: 4, 2: 2}, "why")
    assert sack.move_to([(bar, 2)], gem) == Move(0, {1: 4})
    assert sack.after(gem, Move(1, {1: 2})).rows == ((coin, 2), (bar, 2), (gem, 1))
    assert sack.after(gem, Move(0, {1: 0, 9: 0})) == sack
    with pytest.raises(IllegalMove, match=r"too heavy by 1\."):
        sack.after(gem, Move(2, {1: 2, 2: 1}))
