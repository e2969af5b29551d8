"""Tournaments over many seeded lairs. Tallies are whole numbers, so the number of workers changes nothing."""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from hobbit_tui.errors import StrategyError
from hobbit_tui.figures import Exact
from hobbit_tui.game.loop import mean, outcomes
from hobbit_tui.game.score import hindsight
from hobbit_tui.game.seeded import generate
from hobbit_tui.lairs import DRAGONS, FixedLair, Lair
from hobbit_tui.rules import share
from hobbit_tui.solver import solve
from hobbit_tui.strategies import Strategy, load_strategy

BINS = (50, 60, 70, 80, 85, 90, 95, 100)
"""The histogram's bins hold the shares below each of these percentages; a last one holds perfect runs."""
DRAGON_FAMILY = "dragons"
_BATCH = 50
_SCALE = 10**12


@dataclass
class Tally:
    """One strategy in one family. A coin is judged by its exact expectation."""

    lairs: int = 0
    total: int = 0
    squares: int = 0
    wins: int = 0
    """Lairs in which no other strategy did better."""
    worst: Fraction | None = None
    """The lowest share."""
    worst_code: str = ""
    histogram: list[int] = field(default_factory=lambda: [0] * (len(BINS) + 1))
    errors: int = 0
    """Lairs in which it failed, which count as an empty sack."""
    first_error: str = ""

    def add(self, part: Fraction, won: bool, code: str, error: str) -> None:
        scaled = part.numerator * _SCALE // part.denominator
        self.lairs += 1
        self.total += scaled
        self.squares += scaled**2
        self.wins += won
        self.histogram[sum(scaled * 100 >= edge * _SCALE for edge in BINS)] += 1
        self._note(part, code, bool(error), error and f"{code}: {error}")

    def merge(self, later: "Tally") -> None:
        self.lairs += later.lairs
        self.total += later.total
        self.squares += later.squares
        self.wins += later.wins
        self.histogram = [a + b for a, b in zip(self.histogram, later.histogram, strict=True)]
        self._note(later.worst, later.worst_code, later.errors, later.first_error)

    def _note(self, part: Fraction | None, code: str, errors: int, error: str) -> None:
        if part is not None and (self.worst is None or part < self.worst):
            self.worst, self.worst_code = part, code
        self.errors += errors
        self.first_error = self.first_error or error

    @property
    def mean(self) -> Fraction:
        return Fraction(self.total, self.lairs * _SCALE)

    @property
    def margin(self) -> float:
        """Half the width of the mean's 95% confidence interval, by the normal approximation."""
        if self.lairs < 2:
            return 0.0
        variance = Fraction(self.lairs * self.squares - self.total**2, self.lairs**2 * (self.lairs - 1) * _SCALE**2)
        return 1.96 * float(float(variance) ** 0.5)

    @property
    def worst_ratio(self) -> Fraction | None:
        return 1 / self.worst if self.worst else None


class Plan(NamedTuple):
    strategies: tuple[str, ...]
    """Names for `load_strategy`, which each worker loads for itself."""
    families: tuple[str, ...]
    lairs: int
    """Of each family but the dragons."""
    seed: int = 0
    piles: int | None = None

    def size(self, family: str) -> int:
        return len(DRAGONS) if family == DRAGON_FAMILY else self.lairs

    def lair(self, family: str, index: int) -> tuple[str, Lair]:
        """The lair, and a code that plays it."""
        if family == DRAGON_FAMILY:
            kind = list(DRAGONS)[index]
            return f"dragon-{kind}", DRAGONS[kind]()
        code = f"{family}{f'-{self.piles}' if self.piles else ''}:{self.seed}-{index}"
        return code, generate(code, named=False)


class Outcome(NamedTuple):
    tallies: dict[str, list[Tally]]
    """For each family reached, a tally for each strategy."""
    complete: bool


def tournament(plan: Plan, workers: int | None = None, progress: Callable[[int], object] = int) -> Outcome:
    """Play the plan, telling `progress` each number of lairs done. Ctrl+C ends it early with what is done."""
    tallies: dict[str, list[Tally]] = {}
    try:
        for family, batch in _batches(plan, workers or os.cpu_count() or 1):
            totals = [Tally() for _ in batch]
            for total, before, part in zip(totals, tallies.get(family) or [Tally()] * len(batch), batch, strict=True):
                total.merge(before)
                total.merge(part)
            tallies[family] = totals  # in one step, so that Ctrl+C cannot leave half a batch counted
            progress(batch[0].lairs)
    except KeyboardInterrupt:
        return Outcome(tallies, complete=False)
    return Outcome(tallies, complete=True)


def _batches(plan: Plan, workers: int) -> Iterator[tuple[str, list[Tally]]]:
    """Results in order, with only a few batches in flight at once."""
    starts = ((family, start) for family in plan.families for start in range(0, plan.size(family), _BATCH))
    if workers == 1:
        yield from ((family, _play(plan, family, start)) for family, start in starts)
        return
    pending: deque[tuple[str, Future[list[Tally]]]] = deque()
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _prepare_worker)
    others = set(multiprocessing.active_children())
    try:
        for family, start in starts:
            pending.append((family, pool.submit(_play, plan, family, start)))
            if len(pending) > 3 * workers:
                family, future = pending.popleft()
                yield family, future.result()
        yield from ((family, future.result()) for family, future in pending)
    except BrokenProcessPool as error:
        raise StrategyError("A worker process died. Try --workers 1 to see which strategy is at fault.") from error
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:  # one may be stuck in a user's strategy
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr  # a strategy's prints must not spoil the report


def _play(plan: Plan, family: str, start: int) -> list[Tally]:
    strategies = [load_strategy(name) for name in plan.strategies]
    tallies = [Tally() for _ in strategies]
    for index in range(start, min(start + _BATCH, plan.size(family))):
        code, lair = plan.lair(family, index)
        optimum = solve(lair.piles, lair.capacity, time_limit=None).value if isinstance(lair, FixedLair) else None
        results = [_share(lair, strategy, optimum) for strategy in strategies]
        best = max(part for part, _ in results)
        for tally, (part, error) in zip(tallies, results, strict=True):
            tally.add(part, part == best and not error, code, error)
    return tallies


def _share(lair: Lair, strategy: type[Strategy], optimum: Exact | None) -> tuple[Fraction, str]:
    try:
        runs = outcomes(lair, strategy)
    except StrategyError as error:
        return Fraction(0), str(error)
    best = mean([hindsight(run).value for run in runs]) if optimum is None else optimum
    return share(best, mean([run.gain for run in runs])), ""
