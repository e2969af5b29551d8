"""Every puzzle can be solved."""

import pytest

from hobbit_tui.lab.puzzles import PUZZLES
from hobbit_tui.lab.workshop import trial
from tests.support import lair_of

SOLUTIONS = {
    "two-of-a-kind": [(51, 60), (34, 30)],
    "too-soon": [101, 300],
    "honest-gold": [21, 39],
    "both-sides": [180, 240],
    "loaded-coin": [82, 159, 81],
    "dead-weight": [(100, 61), (51, 60), (34, 30)],
    "the-gap": [(85, 60), (57, 30), (25, 10)],
    "millstone": [(168, 61), (85, 60), (57, 30), (25, 10)],
    "blind-spot": [(168, 66), (85, 60), (57, 30)],
    "sylvester": [(4516, 42), (3011, 21), (1291, 7), (211, 1)],
}


@pytest.mark.parametrize("puzzle", PUZZLES, ids=lambda puzzle: puzzle.id)
def test_every_puzzle_has_a_solution_within_its_rules(puzzle):
    lair = lair_of(puzzle.capacity, *SOLUTIONS[puzzle.id])
    for pile in lair.piles:
        puzzle.check(pile)
    assert len(lair.piles) <= puzzle.most_piles
    assert puzzle.stars(trial(lair, puzzle.strategy, 5)) == 3
    assert puzzle.stars(trial(lair_of(puzzle.capacity, (1, 0)), puzzle.strategy, 5)) == 0
