from random import Random

from hypothesis import given
from hypothesis import strategies as st

from hobbit_tui import Move, Run, load_lair, run, solve
from hobbit_tui.game.review import review
from hobbit_tui.strategies import Focus
from tests.support import at_random, brute_force, lairs
from tests.test_solver import hopeless_lair


@given(lairs(), st.integers())
def test_losses_are_never_negative_and_add_up_to_the_shortfall(lair, seed):
    walked = at_random(lair, Random(seed))
    result = review(walked)
    assert all(turn.loss >= 0 and bool(turn.loss) == bool(turn.blame) for turn in result.turns)
    assert sum(turn.loss for turn in result.turns) == solve(lair.piles, lair.capacity).value - walked.gain
    for number, turn in enumerate(result.turns, 1):
        assert turn.reachable == brute_force(lair.capacity, lair.piles[number:], walked.sack_after(number).rows)


def test_it_says_what_a_move_cost_and_that_only_foresight_could_have_known():
    worst = review(run(load_lair("escape"), Focus)).worst
    assert worst.blame == "Pile 2: dropping all the Silver coins cost 18."
    assert worst.remedy.startswith("Keeping 9 × Silver coins and nothing else would have made 98")
    assert worst.foresight and "only foresight" in worst.remedy


def test_a_plain_blunder_is_not_put_down_to_foresight():
    worst = review(Run(load_lair("escape")).follow([Move(2), Move(), Move(1)])).worst
    assert (worst.blame, worst.foresight) == ("Pile 1: taking only 2 × Silver coins cost 14.", False)


def test_out_of_time_it_says_so_and_still_adds_up():
    walked = run(hopeless_lair(), Focus)
    result = review(walked, time_limit=0)
    assert not result.proven and all(turn.loss >= 0 for turn in result.turns)
    assert sum(turn.loss for turn in result.turns) == result.best.value - walked.gain
