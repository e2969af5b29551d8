import csv
import signal
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from statistics import fmean, stdev

import pytest

from hobbit_tui import FixedLair, generate, load_lair, run, solve
from hobbit_tui.lab import hunt as hunting
from hobbit_tui.lab.arena import Plan, tournament
from hobbit_tui.lab.hunt import hunt
from hobbit_tui.lab.workshop import trial
from hobbit_tui.strategies import Focus, RandChoice, Simple
from tests.fixtures.printed_randchoice import Printed
from tests.support import hobbit, hobbit_json
from tests.test_strategies import thief


def test_the_arena_gives_the_same_results_for_any_number_of_workers():
    one, three = (hobbit_json("arena", "-n", 120, "-f", "random", "-f", "dragons", "-j", n) for n in (1, 3))
    assert one == three and len(one["results"]) == 8


def test_the_arena_figures_and_the_worst_lairs_code():
    (row,) = hobbit_json("arena", "-s", "focus", "-f", "uniform", "-n", 70, "--piles", 5, "--seed", 3, "-j", 1)[
        "results"
    ]
    lairs = [generate(f"uniform-5:3-{index}") for index in range(70)]
    shares = [run(lair, Focus).gain / solve(lair.piles, lair.capacity).value for lair in lairs]
    assert row["mean_share"] == pytest.approx(fmean(shares))
    assert row["margin_95"] == pytest.approx(1.96 * stdev(shares) / 70**0.5, rel=1e-4)
    assert (row["wins"], sum(row["histogram"]), row["histogram"][-1]) == (70, 70, shares.count(1))
    assert hobbit_json("run", row["worst_lair"])["ratio"] == row["worst_ratio"] == pytest.approx(1 / min(shares))


def test_a_failing_strategy_does_not_spoil_the_tournament():
    name = thief("print('noise'); return Move(1 // 0)")
    result = hobbit("arena", "-s", name, "-s", "focus", "-f", "even", "-n", 4, "-j", 2, "--csv")
    broken, focus = csv.DictReader(result.stdout.splitlines())
    assert (broken["errors"], broken["wins"], focus["errors"], focus["wins"]) == ("4", "0", "0", "4")
    assert "Thief failed at pile 1: ZeroDivisionError" in result.stderr


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_reports_what_is_done(workers):
    def interrupt(_):
        raise KeyboardInterrupt

    outcome = tournament(Plan(("focus",), ("random",), 10**9), workers, interrupt)
    assert not outcome.complete and outcome.tallies["random"][0].lairs == 50


def test_ctrl_c_does_not_interrupt_the_ending_of_the_workers(monkeypatch):
    shutdown, ended = ProcessPoolExecutor.shutdown, []

    def interrupted(pool, **options):
        try:
            signal.raise_signal(signal.SIGINT)
            ended.append(True)
        finally:
            shutdown(pool, **options)

    monkeypatch.setattr(ProcessPoolExecutor, "shutdown", interrupted)
    before = signal.getsignal(signal.SIGINT)
    for progress in (int, lambda _: signal.raise_signal(signal.SIGINT)):
        tournament(Plan(("focus",), ("random",), 1), 2, progress)
    assert ended == [True, True] and signal.getsignal(signal.SIGINT) is before


def test_the_arena_table_has_a_histogram():
    assert "█" in hobbit("arena", "-n", 5, "-j", 1).stdout


@pytest.mark.parametrize(
    ("strategy", "proportional", "least"), [(Focus, False, "1.6"), (Simple, True, "1.49"), (RandChoice, True, "1.32")]
)
def test_the_hunt_comes_near_the_guarantee_with_no_pile_to_spare(strategy, proportional, least):
    lair, found, _ = hunt(strategy, 600, proportional=proportional, tries=6000)
    assert lair.proportional == proportional
    assert Fraction(least) <= found.forced <= strategy.guarantee(proportional).ratio
    for at in range(len(lair.piles)):
        shorter = FixedLair(lair.piles[:at] + lair.piles[at + 1 :], lair.capacity)
        assert trial(shorter, strategy, 60).forced < found.forced


def test_the_hunt_catches_the_printed_randchoice():
    assert hunt(Printed, 600, proportional=True, tries=12000).trial.forced > Fraction(4, 3)


def test_the_hunt_saves_a_playable_level_and_can_be_repeated():
    first, second = (hobbit_json("hunt", "-s", "repack", "--tries", 300, "--seed", 5) for _ in range(2))
    assert first["file"] != second["file"] and first["piles"] == second["piles"]
    assert hobbit_json("run", first["file"], "-s", "repack")["ratio"] == first["ratio"]
    assert str(load_lair(first["file"]).capacity) == first["capacity"]


def test_the_hunt_ends_at_once_for_a_thief_who_takes_nothing():
    found = hobbit_json("hunt", "-s", thief("return Move()"), "--seconds", 600)
    assert (found["ratio"], len(found["piles"])) == (None, 1)


def test_a_strategy_that_loads_slowly_still_leaves_half_the_hunt(monkeypatch):
    clock, asked, real = iter([0, 100]), [], hunting.hunt
    monkeypatch.setattr("hobbit_tui.cli.experiments.monotonic", lambda: next(clock))
    monkeypatch.setattr(hunting, "hunt", lambda *args, **options: asked.append(args[1]) or real(*args, **options))
    hobbit("hunt", "-s", "focus", "--seconds", 30, "--tries", 5)
    assert asked == [15]


def test_a_hunt_that_ends_before_its_tries_says_so():
    assert "of the 1,000,000,000 tries" in hobbit("hunt", "-s", "focus", "--seconds", 0.1, "--tries", 10**9).stderr
