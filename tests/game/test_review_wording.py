"""Which sentence a review or an account chooses."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from hobbit_tui import Ledger, LedgerLair, Move, Run, load_lair, run, solve
from hobbit_tui.game.decisions import Account, account
from hobbit_tui.game.judges import review
from hobbit_tui.game.loop import Racer
from hobbit_tui.solver import Solution
from hobbit_tui.strategies import Focus, Repack, Sage, Scout
from tests.support import at_random, hopeless_lair, lair_of, with_a_map

ESCAPE = load_lair("escape")
LEDGER = LedgerLair(Ledger(ESCAPE.piles, 100, 3))


def dealt(strategy):
    return Racer.start(LEDGER, strategy, None, "1 2 3").advance()


def test_a_perfect_run_is_called_so_only_when_proven():
    result = review(with_a_map(ESCAPE))
    assert (result.summary, result.costliest) == ("Not a coin was lost: a perfect run.", None)
    assert not any(turn.foresight for turn in result.turns)
    unproven = review(result.run, Solution(result.best.sack, 99))
    assert unproven.summary == "No better way was found in the time allowed."


def test_the_summary_is_the_costliest_move():
    result = review(Run(ESCAPE).follow([Move(2), Move(), Move()]))
    assert [turn.loss for turn in result.turns] == [14, 0, 80]
    assert (result.summary, result.costliest) == ("Pile 3: leaving the Great jewel cost 80.", 3)
    assert "still to come" not in result.worst.remedy and "with 1 × Great jewel still" in result.turns[0].remedy
    assert replace(result, proven=False).summary == f"{result.summary[:-1]}, as far as the search got."


def test_one_search_cut_short_makes_the_whole_review_unproven():
    hard = hopeless_lair()
    lair = lair_of(hard.capacity, (hard.capacity, 2 * hard.capacity), *((p.weight, p.value) for p in hard.piles))
    best = solve(lair.piles, lair.capacity)
    assert best.proven and not review(Run(lair).follow([Move()] * len(lair.piles)), best, time_limit=0).proven


def test_best_play_against_a_dragon_is_not_called_a_perfect_haul():
    result = review(run(load_lair("dragon-halves"), Focus))
    assert (result.summary, result.proven) == ("No thief could have played it better.", True)
    assert result.start == result.run.gain == result.turns[-1].reachable == result.par * result.best.value
    blind = replace(result, run=run(load_lair("dragon-coin"), Focus, 0), par=Fraction(3, 4), blind=True)
    assert blind.summary.startswith("No thief plays it better: that averages 75%, and this time chance gave ")


def test_on_a_ledger_the_account_speaks():
    wrong, right = review(dealt(Repack)), review(dealt(Sage))
    assert (wrong.costliest, right.costliest) == (2, None)
    assert wrong.summary == wrong.account.summary == "Gave up 18.4 points, at pile 2."


@pytest.mark.parametrize(
    ("luck", "error", "summary"),
    [
        (0, 0, "Every move was the best."),
        (5, 0, "Every move was the best. Good cards added 5.0 points."),
        (-5, 0, "Every move was the best. Bad cards cost 5.0 points."),
        (-5, 2, "Gave up 2.0 points, at pile 1. Bad cards cost 5.0 points."),
    ],
)
def test_an_account_tells_skill_and_then_luck(luck, error, summary):
    move = replace(account(dealt(Sage)).decisions[0], luck=Fraction(luck, 100), error=Fraction(error, 100))
    assert Account(LEDGER.ledger, [move], Fraction(0)).summary == summary


def test_an_account_of_several_errors_names_the_worst():
    first, second, *_ = account(dealt(Sage)).decisions
    moves = [replace(first, error=Fraction(1, 100)), replace(second, error=Fraction(3, 100))]
    assert Account(LEDGER.ledger, moves, Fraction(0)).skill == "Gave up 4.0 points, most at pile 2."


def test_the_split_and_the_verdicts_give_their_figures():
    move = account(dealt(Sage)).decisions[0]
    close = replace(move, luck=Fraction(1, 20), error=Fraction(1, 100))
    assert (move.verdict, close.verdict) == ("Pile 1: the best move.", "Pile 1: close, giving up 1.0 points.")
    assert Account(LEDGER.ledger, [close], Fraction(1, 50)).split.endswith("%, luck +7.0, error −1.0.")
    dragon = LedgerLair(Ledger(ESCAPE.piles, 100, 3, "dragon"))
    assert account(run(dragon, Sage)).summary == "Every move was the best: against this dragon nobody gets more."


def test_each_lesson_is_given_when_it_is_true():
    seen = set()
    for seed in range(40):
        dice = Random(seed)
        piles = lair_of(20, *((dice.randint(4, 20), dice.randint(4, 20)) for _ in range(4))).piles
        ledger = Ledger(piles, 20, dice.randint(2, 4))
        for each in account(at_random(LedgerLair(ledger), dice, "1 2 3 4")).decisions:
            loads = ledger.loads(each.arrival, each.pile)
            richest = max(load.value for load in loads)
            outlooks = [ledger.outlook(load, each.pile) for load in loads]
            truths = {
                "Better was": each.outlook < max(outlooks),
                "It was right to turn down": outlooks[0] < each.outlook,
                "There was just one load": len(loads) == 1,
                "The richest load": each.chosen.value < richest,
                "Here no load was wiser": True,
            }
            opening = next(words for words, true in truths.items() if true)
            assert each.lesson.startswith(opening)
            seen.add(opening)
    assert len(seen) >= 4
    assert account(dealt(Sage)).decisions[1].lesson.startswith("It was right to turn down 70: ")


def test_scout_says_so_when_its_search_was_cut_short(monkeypatch):
    monkeypatch.setattr(
        "hobbit_tui.strategies.scout.richest_load", lambda sack, pile: (sack.with_count(pile, 1), False)
    )
    assert "as far as I could search" in run(lair_of(10, (6, 6)), Scout).moves[0].reason
