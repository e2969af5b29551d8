"""The figures and sentences of scores and reviews, on runs whose results are known."""

from fractions import Fraction

import pytest

from hobbit_tui import Move, Run, Solution, load_lair, run
from hobbit_tui.figures import json_ratio, show_points, show_ratio, show_share, show_shares
from hobbit_tui.game.decisions import account
from hobbit_tui.game.loop import outcomes
from hobbit_tui.game.race import Replay
from hobbit_tui.game.review import review
from hobbit_tui.game.score import Result, Score, built_in, describe_guarantee
from hobbit_tui.lairs import FixedLair, Goal, Tale
from hobbit_tui.strategies import Focus, RandChoice, Repack, Sage, Scout, Simple
from tests.support import lair_of, with_a_map

TRAP = lair_of(100, (51, 60), (34, 30))
"""FOCUS gets 60 of 90."""


def idle(lair):
    walked = Run(lair)
    while walked.pile:
        walked.step(Move(0))
    return walked


def test_figures_round_in_the_direction_that_they_promise():
    third = Fraction(1, 3)
    assert (show_share(2 * third), show_share(third, up=True)) == ("66.6%", "33.4%")
    assert (show_ratio(4 * third), show_ratio(4 * third, up=True)) == ("1.333", "1.334")
    assert (show_ratio(999), show_ratio(12_345_678)) == ("999.000", "≈1.23e7")
    assert show_shares(third + Fraction(1, 10**5), third) == ("33.334%", "33.333%")
    assert show_shares(third, third) == ("33.3%", "33.3%")
    points = [show_points(share, signed=True) for share in (third, -third, 0, Fraction(1, 10**6))]
    assert points == ["+33.3", "−33.3", "0", "+<0.1"]
    assert [json_ratio(ratio) for ratio in (None, Fraction(3, 2), 10**400)] == [None, 1.5, 1e308]


def test_a_result_shows_its_own_optimum_and_says_when_that_is_only_a_bound():
    exact, bounded = Result("", 3, 4), Result("", 3, 4, proven=False)
    assert (exact.show_gain(4), exact.show_gain(5)) == ("3", "3 of 4")
    assert [(each.show_share(), each.show_ratio()) for each in (exact, bounded)] == [
        ("75%", "1.333"),
        ("≥ 75%", "≤ 1.334"),
    ]


def test_a_guarantee_is_stated_only_where_it_holds():
    even, dragon = lair_of(100, 40, 70), load_lair("dragon-halves")
    assert describe_guarantee(Simple, even) == "≤ 3/2"
    assert describe_guarantee(Simple, TRAP) == "none (not proportional)"
    assert describe_guarantee(RandChoice, even) == "≤ 4/3 on average"
    assert describe_guarantee(RandChoice, dragon) == "none (dragon sees coin)"
    assert describe_guarantee(type("Mine", (Focus,), {"guarantees": ()}), even) == ""


def test_only_a_strategys_run_is_known_by_its_name():
    assert [built_in(run(TRAP, each)) for each in (Focus, Repack, Scout)] == [Focus, Repack, Scout]
    assert built_in(Run(TRAP, "FOCUS")) is None


def test_a_race_is_won_drawn_or_lost_by_share():
    best, focus = with_a_map(TRAP), run(TRAP, Focus)
    scores = [
        Score(Replay(TRAP, runs)) for runs in ([best, focus], [best, run(TRAP, Repack)], [idle(TRAP), focus], [best])
    ]
    assert [each.outcome for each in scores] == [1, 0, -1, None]
    assert [each.versus() for each in scores] == ["You beat FOCUS!", "A draw with REPACK.", "FOCUS wins.", ""]
    endings = ["100%, beat FOCUS", "100%, drew with REPACK", "0%, lost to FOCUS", "100%"]
    assert all(each.share_line().endswith(ending) for each, ending in zip(scores, endings, strict=True))
    dragon = load_lair("dragon-3")
    assert "the dragon laid other piles" in Score(Replay(dragon, [idle(dragon), run(dragon, Focus)])).versus()


def test_the_field_is_everyone_who_did_not_race_with_the_slowest_last():
    score = Score(Replay(TRAP, [with_a_map(TRAP), run(TRAP, Focus)]))
    names = [each.name.strip() for each in score.field()]
    assert names == ["REPACK", "SIMPLE", "RANDCHOICE avg", "coin A1", "coin A2", "SCOUT"]
    assert Score(Replay(TRAP, outcomes(TRAP, RandChoice)[:1])).mine.note == "its coin fell A1"
    assert next(each for each in score.field() if each.name.endswith("avg")).note == "none (not proportional)"


@pytest.mark.parametrize(
    ("thief", "met"), [(idle, [0, 0]), (lambda lair: run(lair, Focus), [1, 0]), (with_a_map, [1, 1])]
)
def test_matching_a_rival_is_not_beating_it(thief, met):
    lair = FixedLair(TRAP.piles, 100, Tale(goals=(Goal("match", rival="focus"), Goal("beat", rival="focus"))))
    assert [done for _, done in Score(Replay(lair, [thief(lair)])).goals] == met


def test_a_reviews_summary_fits_the_lair_and_what_was_proven():
    assert review(with_a_map(TRAP)).summary == "Not a coin was lost: a perfect run."
    lost = review(run(TRAP, Focus))
    assert (lost.summary, lost.costliest) == ("Pile 2: leaving the items of pile 2 cost 30.", 2)
    assert lost.proven and review(with_a_map(TRAP)).costliest is None
    assert [turn.foresight for turn in lost.turns] == [False, False] and "still to come" not in lost.worst.remedy
    unproven = review(run(TRAP, Focus), Solution(lost.best.sack, 95))
    assert unproven.summary == "Pile 2: leaving the items of pile 2 cost 30, as far as the search got."
    dragon = review(run(load_lair("idol:1.6"), Focus))
    assert dragon.summary == "No thief could have played it better."


def test_a_ledgers_sentences_follow_its_figures():
    seen = set()
    for seed in range(12):
        lair = load_lair(f"{'boss' if seed < 2 else 'ledger'}:{seed}")
        for thief in (Sage, Repack):
            walked = run(lair, thief)
            told = account(walked)
            assert review(walked).costliest == (told.worst.pile.number if told.error else None)
            assert ("luck +" in told.split, "luck −" in told.split) == (told.luck > 0, told.luck < 0)
            assert ("cards added" in told.summary, "cards cost" in told.summary) == (told.luck > 0, told.luck < 0)
            assert ("Luck mattered most" in told.summary) == (abs(told.luck) > told.error > 0)
            assert ("nobody gets more" in told.summary) == (lair.watches and not told.error)
            for each in told.decisions:
                loads = lair.ledger.loads(each.arrival, each.pile)
                gave_up = lair.ledger.outlook(loads[0], each.pile) < each.outlook
                assert (": close," in each.verdict) == (0 < each.error <= Fraction(1, 100))
                assert each.lesson.startswith("It was right") == (not each.error and gave_up)
                assert ("just one load" in each.lesson) == (len(loads) == 1)
                poorer = each.chosen.value < loads[0].value
                assert ("just as good" in each.lesson) == (not each.error and not gave_up and poorer)
                seen.add(each.grade)
    assert seen == {"best", "close", "mistake"}
