from random import Random
from statistics import geometric_mean, median

from hobbit_tui import FixedLair, load_lair, solve
from hobbit_tui.storage.levels import campaign
from tests.benchmarks.measure import command, report, timed
from tests.support import SHARED, lair_of
from tests.test_solver import OPTIMA

CP_SAT_SECONDS = 30


def cp_sat(lair):
    """Seconds in the solver alone, not building the model; its value; and whether it is proven."""
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    counts = [model.new_int_var(0, lair.capacity // pile.weight, "") for pile in lair.piles]
    model.add(cp_model.LinearExpr.weighted_sum(counts, [pile.weight for pile in lair.piles]) <= lair.capacity)
    model.maximize(cp_model.LinearExpr.weighted_sum(counts, [pile.value for pile in lair.piles]))
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, CP_SAT_SECONDS
    seconds, status = timed(solver.solve, model)
    return seconds, round(solver.objective_value), status == cp_model.OPTIMAL


def instances():
    if not SHARED.is_dir():
        return print(f"  needs the benchmark files in {SHARED / 'instances'}: see docs/performance.md")
    speedups = []
    for name, optimum in OPTIMA.items():
        lair = load_lair(SHARED / "instances" / name)
        runs = [timed(solve, lair.piles, lair.capacity) for _ in range(3)]
        ours, best = median(seconds for seconds, _ in runs), runs[0][1]
        theirs, value, proven = cp_sat(lair)
        right = best.proven and best.value == optimum and (value == optimum or not proven)
        speedups += [theirs / ours] * name.endswith(".ukp")
        figure = f"{ours:.3f} s; CP-SAT {theirs:.3f} s{'' if proven else ', unproven'}"
        report(f"{name} = {best.value}", figure, right and (ours < theirs or name.endswith(".kp")))
    report(
        "speed-up on .ukp, geometric mean (≥ 10)", f"{geometric_mean(speedups):.1f}×", geometric_mean(speedups) >= 10
    )
    seconds, peak = command("solve", SHARED / "instances" / "corepb.ukp")
    report("hobbit solve corepb.ukp (< 5 s, < 300 MB)", f"{seconds:.1f} s, {peak} MB", seconds < 5 and peak < 300)


def bundled():
    slowest = max(timed(solve, lair.piles, lair.capacity)[0] for lair in campaign() if isinstance(lair, FixedLair))
    report("slowest bundled lair (< 20 ms)", f"{slowest * 1000:.2f} ms", slowest < 0.02)


def densities():
    """Like values per weight at a capacity of 10⁹: 8 to 2,000 piles, in five ranges of weight."""
    kinds = {
        "value = weight": lambda weight, dice: weight,
        "weight + 1000": lambda weight, dice: weight + 1000,
        "weight - 100": lambda weight, dice: weight - 100,
        "weight + up to 10": lambda weight, dice: weight + dice.randint(0, 10),
        "weight + up to 0.01%": lambda weight, dice: weight + dice.randint(0, weight // 10000),
    }
    ranges = ((10**3, 10**4), (10**5, 10**6), (10**6, 10**7), (10**7, 10**8), (10**8, 5 * 10**8))
    for name, value in kinds.items():
        times, gaps = [], []
        for size in (8, 30, 200, 2000):
            for low, high in ranges:
                dice = Random(f"{name} {size} {low}")
                lair = lair_of(10**9, *((w, value(w, dice)) for w in [dice.randint(low, high) for _ in range(size)]))
                seconds, best = timed(solve, lair.piles, lair.capacity, time_limit=10)
                times.append(seconds)
                gaps += [f"{size} piles from {low:.0e}: gap {best.bound - best.value}"] * (not best.proven)
        report(
            f"{name} (all 20 proven in 10 s)",
            f"median {median(times):.3f} s, worst {max(times):.1f} s {gaps or ''}",
            not gaps,
        )


BENCHMARKS = (instances, bundled, densities)
