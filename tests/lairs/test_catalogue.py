"""The catalogue never changes, holds what it promises, and comes from a search that works."""

from collections import Counter
from fractions import Fraction
from hashlib import sha256
from itertools import combinations, permutations

import numpy as np
import pytest

from hobbit_tui import Sack
from hobbit_tui.lab.ledger_search import halls as ledger_search
from hobbit_tui.lab.ledger_search.halls_checks import (
    REAL_ERROR,
    faults,
    greed_gives_up,
    lead,
    most_loads,
    near_copies,
    outline,
    traits,
)
from hobbit_tui.lairs.catalogue import DILEMMAS, Entry, catalogue
from hobbit_tui.ledger import DEALS, DRAGON, SHUFFLED
from hobbit_tui.strategies.repack import richest_load

RELEASED = {SHUFFLED: "ec0ea5c4f58b", DRAGON: "b21ebc4528f3"}
LEAST = {SHUFFLED: 366, DRAGON: 100}


def sample(deal):
    """The benchmark measures more of them, and the search checked them all."""
    return catalogue(deal)[::12]


@pytest.mark.parametrize("deal", DEALS)
def test_the_catalogue_never_changes(deal):
    assert sha256("\n".join(map(Entry.line, catalogue(deal))).encode()).hexdigest()[:12] == RELEASED[deal]


@pytest.mark.parametrize("deal", DEALS)
def test_there_are_many_ledgers_of_every_dilemma_with_readable_numbers(deal):
    entries = catalogue(deal)
    kinds = Counter(entry.dilemma for entry in entries)
    assert len(entries) >= LEAST[deal] and all(10 * kinds[dilemma] >= len(entries) for dilemma in DILEMMAS)
    assert 4 * sum(not entry.has_jackpot for entry in entries) > len(entries)
    assert sum(entry.safe < len(entry.piles) for entry in entries) > 0.8 * len(entries)
    for entry in entries:
        assert entry.capacity in ledger_search.CAPACITIES and 5 <= len(entry.piles) <= 7
        assert all(weight <= entry.capacity and 0 < value <= 200 for weight, value in entry.piles)


@pytest.mark.parametrize("deal", DEALS)
def test_no_ledger_is_a_near_copy_of_another(deal):
    assert not any(near_copies(*pair) for pair in combinations(map(outline, catalogue(deal)), 2))


def test_a_scaled_ledger_is_a_near_copy():
    lines = ("20 2 3:3 5:5 14:24", "100 3 16:7 25:10 70:48", "20 2 3:3 5:5 9:9 14:24", "20 2 3:3 8:5 14:24")
    first, *others = (outline(Entry.parse(f"door {line}")) for line in lines)
    assert [near_copies(first, other) for other in others] == [True, False, False]


@pytest.mark.parametrize("deal", DEALS)
def test_ledgers_reward_thought_and_are_filed_under_their_dilemma(deal):
    for entry in sample(deal):
        ledger = entry.ledger(deal)
        found = traits(ledger)
        assert not list(faults(ledger)) and found.dilemma == entry.dilemma and found.dilemmas[entry.dilemma]
        if deal == DRAGON:
            assert lead(ledger) >= greed_gives_up(ledger) >= Fraction(8, 100)
        else:
            assert lead(ledger) >= Fraction(6, 100) and found.decisions >= found.piles * Fraction(31, 100)
            assert most_loads(ledger.solved) <= 6


@pytest.mark.parametrize(
    ("line", "deal", "fault"),
    [
        ("10 3 3:3 5:5 7:12", SHUFFLED, "a pile that no best haul needs"),
        ("10 3 3:3 5:5 7:12", SHUFFLED, "a pile that SAGE hardly uses"),
        ("10 3 3:3 5:5 7:12", DRAGON, "too short a game"),
        ("100 1 50:50 52:55", SHUFFLED, "twin piles"),
        ("100 1 3:3 10:11", SHUFFLED, "too many loads"),
    ],
)
def test_faults_are_found(line, deal, fault):
    assert fault in faults(Entry.parse(f"door {line}").ledger(deal))


def test_decisions_are_counted_as_playing_every_deal_would_count_them():
    ledger = Entry.parse("door 12 2 3:3 5:4 7:12 12:13").ledger(SHUFFLED)
    orders, piles, decisions = list(permutations(ledger.piles)), 0, 0
    for order in orders:
        sack, pile, chance = Sack(ledger.capacity), None, Fraction(1, len(orders))
        for card in order:
            chance *= 1 - ledger.door_chance(pile)
            pile = ledger.dealt(card, pile)
            greedy, sack = richest_load(sack, pile)[0], ledger.best_load(sack, pile)
            piles += chance
            decisions += chance * (ledger.outlook(sack, pile) - ledger.outlook(greedy, pile) > REAL_ERROR)
    assert traits(ledger)[:2] == (piles, decisions) and decisions


@pytest.mark.parametrize(
    ("deal", "line"),
    [
        (SHUFFLED, "door 30 4 4:5 10:15 12:17 15:26 16:47 24:49 29:53"),
        (DRAGON, "door 40 4 3:3 14:22 18:23 21:34 30:49"),
    ],
)
def test_the_searchs_floats_agree_with_the_exact_figures(deal, line):
    """Where a tie matters, the floats may break it another way. In these none does."""
    entry = Entry.parse(line)
    ledger, (weights, values) = entry.ledger(deal), zip(*entry.piles, strict=True)
    layout = ledger_search.Layout(ledger.solved, list(weights), entry.safe, deal == DRAGON)
    guess, exact = layout.estimate(np.array([values, values[::-1]], float).T), traits(ledger)
    assert guess.lead[0] == pytest.approx(float((greed_gives_up if deal == DRAGON else lead)(ledger)))
    assert guess.decisions[0] == pytest.approx(float(exact.decisions / exact.piles))
    assert guess.use[:, 0].min() == pytest.approx(float(exact.use))


def test_breeding_is_seeded_and_selection_keeps_only_what_passes_exactly():
    parent = catalogue(SHUFFLED)[0]
    children = [[ledger_search.breed(SHUFFLED, 0, parent, str(seed)) for seed in range(6)] for _ in range(2)]
    assert children[0] == children[1] and any(children[0])
    dull = Entry.parse("filler 10 3 3:3 5:5 7:12")
    archive = [ledger_search.Elite(1, entry) for entry in (dull, parent, parent)]
    assert ledger_search.select(archive, SHUFFLED) == [parent]
    other = catalogue(SHUFFLED)[-1]
    assert ledger_search.select(archive, SHUFFLED, [parent, other]) == [parent, other]


def test_breeding_can_be_kept_from_jackpots():
    parent = next(entry for entry in catalogue(SHUFFLED) if not entry.has_jackpot)

    def jackpots(allowed):
        children = (ledger_search.breed(SHUFFLED, 0, parent, str(seed), jackpots=allowed) for seed in range(30))
        return sum(child.entry.has_jackpot for child in children if child)

    assert 2 * jackpots(False) < jackpots(True)
