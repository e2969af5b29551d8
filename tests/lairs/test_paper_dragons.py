from fractions import Fraction
from random import Random

import pytest

from hobbit_tui import Move, Run, load_lair, outcomes, run
from hobbit_tui.game.dragon_lines import prove
from hobbit_tui.game.judges import review
from hobbit_tui.game.review import hindsight
from hobbit_tui.lairs import DRAGONS
from hobbit_tui.strategies import Focus
from hobbit_tui.sylvester import dragon_bound
from tests.dragons import misprinted
from tests.support import UNAIDED, at_random

FLOORS = {"halves": "1.47", "3": "1.58", "4": "1.587", "5": "1.5877"}


def forced_ratio(dragon):
    return prove(dragon).forces


@pytest.mark.parametrize("kind", FLOORS)
def test_no_thief_escapes(kind):
    dragon, dice = load_lair(f"dragon-{kind}"), Random(kind)
    forced = forced_ratio(dragon)
    assert forced > Fraction(FLOORS[kind])
    walks = [each for strategy in UNAIDED for each in outcomes(dragon, strategy)]
    for walked in walks + [at_random(dragon, dice) for _ in range(200)]:
        assert walked.gain * forced <= hindsight(walked).value


@pytest.mark.parametrize("kind", ["3", "4", "5"])
def test_with_the_misprint_a_thief_escapes(kind):
    assert forced_ratio(misprinted(DRAGONS[kind]())) < Fraction("1.14")


def test_the_roots_of_equation_seven():
    assert [round(float(dragon_bound(n)), 9) for n in (3, 4, 5)] == [1.580587028, 1.587690019, 1.587793313]


def test_released_dragons_never_change():
    forced = {kind: (make().capacity, str(forced_ratio(make()))) for kind, make in DRAGONS.items()}
    assert forced == {
        "halves": (300, "25/17"),
        "coin": (300, "25/21"),
        "3": (210, "403/255"),
        "4": (12642, "643/405"),
        "5": (29370978, "37105/23369"),
    }


def test_the_coin_dragon_is_blind_and_the_watcher_is_not():
    def last(name, second, face=None):
        return Run(load_lair(name), lair_coin=face).follow([Move(), Move(second)]).pile.weight

    assert [last("dragon-coin", took, face) for face in ("heads", "tails") for took in (0, 1)] == [198, 198, 101, 101]
    assert [last("dragon-halves", took) for took in (0, 1)] == [101, 198]


def test_a_dragon_run_is_judged_against_the_tree():
    dragon = load_lair("dragon-halves")
    assert not review(run(dragon, Focus)).mistakes
    result = review(Run(dragon).follow([Move(2), Move(1, {1: 2}), Move()]))
    assert [turn.loss for turn in result.turns] == [0, 204 - 199, 0]
    assert "2 × Gold goblets" in result.worst.remedy


def test_luck_against_the_coin_is_not_skill():
    lucky = Run(load_lair("dragon-coin"), lair_coin="tails").follow([Move(2), Move(1, {1: 2}), Move(1)])
    assert lucky.gain == 300
    assert [turn.loss for turn in review(lucky).turns] == [0, Fraction(5, 2), 0]
