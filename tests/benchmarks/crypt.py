"""The crypt's balance, and what its relics add. Its numbers were tuned on seeds that start with tune- or fresh-."""

import os
from concurrent.futures import ProcessPoolExecutor
from functools import lru_cache, partial
from itertools import combinations
from random import Random
from statistics import fmean
from unittest.mock import patch

from hobbit_tui.heist.crypt import route
from hobbit_tui.heist.crypt.relics import RELICS, enchant
from hobbit_tui.heist.crypt.state import Crypt
from hobbit_tui.heist.maps import played_by
from hobbit_tui.heist.state import Leave
from hobbit_tui.lairs.catalogue import catalogue
from hobbit_tui.ledger import SHUFFLED
from hobbit_tui.strategies import Glance, Sage
from tests.benchmarks.measure import p95, report, timed

SEEDS = [f"{os.environ.get('SEEDS', 'new')}-{number}" for number in range(200)]


def by_random_ways(seed, rank):
    heist, dice = Crypt(seed, rank), Random(seed)
    while not heist.over and not heist.won:
        if heist.overloaded:
            heist.do(Leave(heist.relics[0].key))
        heist.go_down_as(Sage, dice.randint(1, len(heist.ways)))
    return heist


def outcomes(rank, seed):
    """The thieves share each way that they have in common, so that it is solved once."""
    ways = lru_cache(route.ways)
    with patch.object(route, "ways", lambda *where: ways(*where[:3], tuple(where[3]))):
        sage, glance = (played_by(strategy, seed, rank, "crypt") for strategy in (Sage, Glance))
        return sage.won, glance.won, sage.cleared < 3, rank == 3 and by_random_ways(seed, rank).won


def crypt_heists():
    for rank, least, most in ((1, 0.8, 0.45), (3, 0.5, 0.1)):
        with ProcessPoolExecutor() as workers:
            sage, glance, early, careless = map(fmean, zip(*workers.map(partial(outcomes, rank), SEEDS), strict=True))
        report(f"rank {rank}: SAGE wins (≥ {least:.0%})", f"{sage:.1%}", sage >= least)
        report(f"rank {rank}: GLANCE wins (≤ {most:.0%})", f"{glance:.1%}", glance <= most)
        report(f"rank {rank}: SAGE is out in the first three lairs", f"{early:.1%}")
    report("rank 3: SAGE wins by random ways (15 points fewer)", f"{careless:.1%}", sage - careless >= 0.15)


def par(bare, relics):
    return float(100 * enchant(bare, relics).ledger.par)


def added_to_a_hand(number):
    """On a random ledger, what each relic adds to none to three others; and the seconds to solve each hand of four."""
    dice = Random(f"{SEEDS[0]}:{number}")
    bare, held = dice.choice(catalogue("crypt-shuffled")).ledger(SHUFFLED), dice.sample([*RELICS.values()], number % 4)
    found = {relic.key: timed(par, bare, [*held, relic]) for relic in RELICS.values() if relic not in held}
    before = par(bare, held)
    seconds = [taken for taken, _ in found.values() if len(held) == 3]
    return {key: after - before for key, (_, after) in found.items()}, seconds


def added_by_pairs(entry):
    """What each two relics add together, beyond the sum of what they add alone."""
    bare = entry.ledger(SHUFFLED)
    none = par(bare, [])
    alone = {relic: par(bare, [relic]) - none for relic in RELICS.values()}
    return {
        f"{one.name} and {other.name}": par(bare, [one, other]) - none - alone[one] - alone[other]
        for one, other in combinations(alone, 2)
    }


def relics():
    with ProcessPoolExecutor() as workers:
        hands, seconds = zip(*workers.map(added_to_a_hand, range(120)), strict=True)
        pairs = list(workers.map(added_by_pairs, catalogue("crypt-shuffled")[::40]))
    for key, relic in RELICS.items():
        duels = [(hand[key], hand[other]) for hand in hands if key in hand for other in hand if other != key]
        better = fmean((ours > theirs) + (ours == theirs) / 2 for ours, theirs in duels)
        alone, beside = fmean(hand[key] for hand in hands[::4]), fmean(hand[key] for hand in hands[3::4] if key in hand)
        figure = f"{alone:.1f} alone, {beside:.1f} as a fourth; the better in {better:.0%}"
        report(f"{relic.name} (better in 25 to 75%)", figure, 0.25 <= better <= 0.75)
    ranked = sorted((fmean(found[pair] for found in pairs), pair) for pair in pairs[0])
    for extra, pair in (*ranked[:-6:-1], *ranked[:3]):
        report(f"{pair}, beyond their sum", f"{extra:+.1f}")
    times = [each for hand in seconds for each in hand]
    figure = f"mean {1000 * fmean(times):.0f} ms, 95th percentile {1000 * p95(times):.0f}, most {1000 * max(times):.0f}"
    report("solving a way with four relics (< 200 ms)", figure, max(times) < 0.2)


BENCHMARKS = (crypt_heists, relics)
