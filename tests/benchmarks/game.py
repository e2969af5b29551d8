import subprocess
from contextlib import suppress
from functools import partial
from random import Random
from statistics import fmean, stdev

from hobbit_tui import BadFile, generate, load_lair, run, solve
from hobbit_tui.formats.levels import save_level
from hobbit_tui.formats.replays import load_replay
from hobbit_tui.game.loop import start_racers
from hobbit_tui.storage.folder import home
from hobbit_tui.strategies import Focus, Repack, Scout
from tests.benchmarks.measure import p95, report, timed
from tests.support import HOBBIT, SHARED, lair_of, write
from tests.workbooks import swollen, workbook


def generator():
    for kind in ("easy", "normal", "hard", "proportional"):
        slow = p95([timed(generate, f"{kind}:bench-{seed}")[0] for seed in range(500)])
        report(f"{kind}, 95th percentile of 500 (< 100 ms)", f"{slow * 1000:.1f} ms", slow < 0.1)


def scout():
    """SCOUT was tuned on seeds that start with tune-. Whoever tunes it after seeing these must pick new ones."""
    moves = []
    for kind in ("normal", "random", "uniform", "even"):
        ours, greedy = [], []
        for seed in range(2000):
            lair = generate(f"{kind}:unseen-{seed}")
            (racer,), optimum = start_racers(lair, [Scout]), solve(lair.piles, lair.capacity).value
            moves += [timed(racer.advance, pile.number)[0] for pile in lair.piles]
            ours.append(100 * racer.run.gain / optimum)
            greedy.append(100 * run(lair, Repack).gain / optimum)
        gains = [a - b for a, b in zip(ours, greedy, strict=True)]
        closed, margin = fmean(gains) / (100 - fmean(greedy)), 1.96 * stdev(gains) / len(gains) ** 0.5
        figure = f"{fmean(ours):.2f}% against {fmean(greedy):.2f}% ({fmean(gains):+.2f} ± {margin:.2f})"
        figure += f", gap closed {closed:.0%}"
        least = 0.25 if kind == "normal" else 0
        report(f"{kind}: SCOUT and REPACK (closes ≥ {least:.0%})", figure, closed >= least)
    slowest = max(moves[1:])  # the first loads numpy
    report("a move (< 50 ms)", f"mean {fmean(moves) * 1000:.1f} ms, worst {slowest * 1000:.0f} ms", slowest < 0.05)


def long_scout():
    for path in sorted((SHARED / "instances").glob("*.ukp")):
        command = [*HOBBIT, "run", path, "-s", "scout", "--json"]
        seconds, _ = timed(partial(subprocess.run, command, capture_output=True, check=True))
        report(f"hobbit run {path.name} -s scout", f"{seconds:.1f} s", seconds < 5 if "16" in path.name else None)


def reading():
    dice = Random(0)
    for suffix in ("toml", "csv"):
        times = []
        for size in (10_000, 100_000):
            path = home() / f"{size}.{suffix}"
            save_level(lair_of(10**6, *((dice.randint(1, 10**6), dice.randint(1, 10**6)) for _ in range(size))), path)
            times.append(min(timed(lambda path=path: run(load_lair(path), Focus))[0] for _ in range(3)))
        growth = times[1] / times[0]
        report(
            f"read .{suffix} and run FOCUS, 10,000 and 100,000 piles",
            f"{times[0]:.2f} s, {times[1]:.2f} s",
            growth < 13,
        )


def refusals():
    files = {
        "huge.toml": " " * 17 * 2**20,
        "many.toml": "[[piles]]\nweight = 1\n" * 200_001,
        "many.csv": "weight\n" + "1\n" * 200_001,
        "many.json": '{"weight": "1"},' * 200_001,
        "exponent.toml": "[[piles]]\nweight = 1e999999999\n",
        "late-exponent.toml": "[[piles]]\nweight = 1\n" * 199_999 + "[[piles]]\nweight = 1e999999999\n",
        "late-exponent.csv": "weight\n" + "1\n" * 199_999 + "1e999999999\n",
        "digits.csv": "weight\n" + "9" * 100_000,
    }

    files |= {f"{name}.xlsx": make() for name, make in swollen().items()}

    def refused(path):
        with suppress(BadFile):
            return not (load_replay if path.suffix == ".json" else load_lair)(path)
        return True

    for name, content in files.items():
        seconds, was = timed(refused, write(home() / name, content))
        report(f"{name} is refused (< 1 s)", f"{seconds:.2f} s", was and seconds < 1)


def workbooks():
    for size in (10_000, 100_000):
        rows = [["name", "weight", "value"], *([f"Pile {n}", n, n + 1] for n in range(1, size + 1))]
        seconds, lair = timed(load_lair, write(home() / f"{size}.xlsx", workbook(rows)), 10**6)
        report(f"read .xlsx, {size:,} piles", f"{seconds:.2f} s", len(lair.piles) == size)


BENCHMARKS = (generator, scout, long_scout, reading, workbooks, refusals)
