"""Every bundled lair can be won with three stars, and teaches what its text claims."""

from fractions import Fraction
from functools import cached_property

import pytest

from hobbit_tui import FixedLair, Run, load_lair, load_strategy, outcomes, run, solve
from hobbit_tui.game.dragon_search import best_departure, endings, forced_ratio
from hobbit_tui.game.loop import mean
from hobbit_tui.game.race import Replay
from hobbit_tui.game.review import review
from hobbit_tui.game.score import Score
from hobbit_tui.storage.levels import bundled_ids, campaign
from hobbit_tui.sylvester import focus_ceiling
from hobbit_tui.ui.pages import BOOK
from tests.support import with_a_map


class Facts:
    def __init__(self, lair):
        self.lair = lair

    @cached_property
    def best(self):
        return solve(self.lair.piles, self.lair.capacity).sack

    @property
    def counts(self):
        return [self.best.count(pile) for pile in self.lair.piles]

    @property
    def densest(self):
        return max(self.lair.piles, key=lambda pile: pile.density)

    def run(self, name):
        return run(self.lair, load_strategy(name))

    def gains(self, name):
        return [each.gain for each in outcomes(self.lair, load_strategy(name))]

    def ratio(self, name, places=None):
        exact = Fraction(self.best.value, mean(self.gains(name)))
        return round(float(exact), places) if places else exact

    def greed_is_perfect_and_focus_is_not(self):
        return self.ratio("repack") == 1 < self.ratio("focus")

    def every_ending(self, floor):
        return all(end.optimum >= Fraction(floor) * end.gain for end in endings(self.lair))


LESSONS = {
    "first-steps": lambda it: len(it.best.rows) > 1 and it.ratio("focus") > 1,
    "no-way-back": lambda it: it.counts == [4, 0, 0, 0, 0],
    "escape": lambda it: it.counts == [9, 0, 1] and it.ratio("repack") > 1,
    "crumbs": lambda it: it.greed_is_perfect_and_focus_is_not() and min(it.best.rows[-1][0].density, 1) < 1,
    "small-change": lambda it: (
        it.run("repack").sack_after(3).value - it.run("repack").sack_after(2).value == 4
        and review(it.run("repack")).turns[2].loss == 20
    ),
    "fools-gold": lambda it: it.counts == [2, 0, 0] and it.lair.capacity - it.densest.weight == 49,
    "odd-couple": lambda it: not it.best.count(it.densest) and len(it.best.rows) == 2 and it.best.room == 0,
    "fair-scales": lambda it: (
        it.lair.proportional and [move.take for move in it.run("simple").moves] == [1, 1, 2, 0, 0]
    ),
    "stubborn": lambda it: it.lair.proportional and it.ratio("simple", 3) == 1.485,
    "to-the-brim": lambda it: it.lair.proportional and it.best.room == 0 and it.counts == [1, 1, 0, 1, 0],
    "coin-toss": lambda it: it.lair.proportional and it.gains("randchoice") == [162, it.lair.capacity],
    "other-side": lambda it: it.lair.proportional and it.ratio("randchoice-a1") == 1 < it.ratio("randchoice-a2"),
    "good-enough": lambda it: it.ratio("randchoice-a1") == it.ratio("randchoice-a2") == Fraction(4, 3),
    "one-thing": lambda it: it.ratio("focus") == 1 and 1 / focus_ceiling(7) > Fraction("0.59"),
    "half-empty": lambda it: it.gains("focus") == [60] and it.best.value == 90 and it.counts == [1, 1],
    "sylvester-3": lambda it: it.counts == [1] * 3 and it.ratio("focus", 3) == 1.667,
    "sylvester-4": lambda it: it.counts == [1] * 4 and it.ratio("focus", 5) == 1.69048,
    "sylvester-5": lambda it: it.ratio("focus", 5) == 1.69103 and focus_ceiling(7) - it.ratio("focus") < 1e-6,
    "magpie": Facts.greed_is_perfect_and_focus_is_not,
    "anchor": lambda it: it.ratio("repack", 3) == it.ratio("focus", 3) == 1.651 and it.run("repack").sack.room == 0,
    "far-sighted": lambda it: (
        it.ratio("scout") < it.ratio("repack") and any("could make" in move.reason for move in it.run("scout").moves)
    ),
    "dragon-halves": lambda it: 1 / forced_ratio(it.lair) == Fraction("0.68"),
    "dragon-coin": lambda it: 1 / forced_ratio(it.lair) == Fraction("0.84"),
    "dragon-3": lambda it: it.every_ending("1.58"),
    "dragon-4": lambda it: it.every_ending("1.587"),
    "dragon-5": lambda it: it.every_ending("1.5877"),
}


def best_run(lair):
    if isinstance(lair, FixedLair):
        return with_a_map(lair)
    walked = Run(lair, lair_coin=lair.coin[-1] if lair.coin else None)
    while walked.pile:
        sack = best_departure(lair, [*walked.piles, walked.pile], walked.sack)
        walked.step(walked.sack.move_to(sack.rows, walked.pile))
    return walked


@pytest.mark.parametrize("code", bundled_ids())
def test_three_stars_are_possible_and_the_lesson_is_true(code):
    lair = load_lair(code)
    assert Score(Replay(lair, [best_run(lair)])).stars == 3
    assert LESSONS[code](Facts(lair))
    assert lair.tale.story and lair.tale.lesson and lair.tale.chapter


def test_a_rival_is_first_met_as_a_mystery():
    firsts = {lair.tale.rival: lair for lair in reversed(campaign())}
    assert len(campaign()) >= 20 and len(firsts) == 5
    assert all(lair.tale.mystery for lair in firsts.values())


def test_the_book_links_only_to_lairs_that_exist():
    assert {code for leaf in BOOK for code, _ in leaf.lairs} <= set(bundled_ids())
