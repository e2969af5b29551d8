"""The idol's dragon forces the ratio that it is built for."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

from hobbit_tui import load_lair, outcomes, run
from hobbit_tui.game.dragon_lines import prove
from hobbit_tui.game.judges import review
from hobbit_tui.game.review import hindsight
from hobbit_tui.lairs import Dragon
from hobbit_tui.strategies import Focus
from tests.support import UNAIDED, refusal


@pytest.mark.parametrize("ratio", ["1", "1.2", "3/2", "1.6", "1.65", "5/3", "1.68", "1.69"])
def test_an_idol_forces_its_ratio_and_every_strategy_is_held_to_it(ratio):
    dragon = load_lair(f"idol:{ratio}")
    assert prove(dragon).forces >= Fraction(ratio)
    for strategy in UNAIDED:
        distinct = {(*each.piles, each.gain): each for each in outcomes(dragon, strategy)}
        for walked in distinct.values():
            assert hindsight(walked).value >= Fraction(ratio) * walked.gain


def test_the_bundled_idol_is_the_generated_one_and_holding_on_to_the_end_is_perfect_play():
    dragon = load_lair("dragon-idol")
    assert dragon.fingerprint == load_lair("idol:1.6").fingerprint
    walked = run(dragon, Focus)
    assert len(walked.turns) == 13 and not review(walked).mistakes


def test_every_figure_that_the_idols_dragon_quotes_is_a_pile_a_sackful_or_the_mix():
    for dragon in (load_lair("dragon-idol"), load_lair("idol:1.65")):
        best = {}
        for step in dragon.steps[1:]:
            best[step.pile.weight] = step.pile.value
            true = {
                step.pile.value,
                step.pile.full_value(dragon.capacity),
                sum(best.values()),
                dragon.steps[0].pile.value,
            }
            assert {int(figure.replace(",", "")) for figure in re.findall(r"\d(?:,?\d)*", step.remark)} <= true


def test_an_idol_code_gives_the_same_dragon_in_every_release():
    prints = [load_lair(f"idol:{ratio}").fingerprint[-8:] for ratio in ("1.5", "1.6", "1.68", "1.69")]
    assert prints == ["4e18b86e", "ad39c6d6", "6f47ddf4", "58c3df38"]


@pytest.mark.parametrize("at", range(1, 13))
def test_spoiling_one_value_lowers_the_bound(at):
    steps = list(load_lair("dragon-idol").steps)
    steps[at] = replace(steps[at], pile=replace(steps[at].pile, value=steps[at].pile.value + (10 if at < 12 else -10)))
    assert prove(Dragon(126, steps)).forces < Fraction(8, 5)


@pytest.mark.parametrize(
    ("ratio", "cause"),
    [("1.6911", "FOCUS"), ("7", "FOCUS"), ("1.69103", "10,000 piles"), ("0.5", "at least 1"), ("x", "number")],
)
def test_an_idol_that_cannot_be_built_says_why(ratio, cause):
    assert cause in refusal("prove", f"idol:{ratio}", status=2)
