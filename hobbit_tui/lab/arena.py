"""Tournaments over many seeded lairs. Tallies are whole numbers, so the number of workers changes nothing."""

import multiprocessing
import os
import signal
from collections import Counter, deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from multiprocessing.connection import Connection
from threading import Event, Thread
from typing import NamedTuple

from hobbit_tui.errors import StrategyError, TooSlow
from hobbit_tui.figures import Exact
from hobbit_tui.game.loop import mean, outcomes
from hobbit_tui.game.score import hindsight
from hobbit_tui.game.seeded import generate
from hobbit_tui.lairs import DRAGONS, FixedLair, Lair
from hobbit_tui.rules import share
from hobbit_tui.solver import cancellable, solve
from hobbit_tui.strategies import BUILT_IN, load_apart
from hobbit_tui.strategies.patience import PATIENCE, Unanswered

BINS = (50, 60, 70, 80, 85, 90, 95, 100)
"""The histogram's bins hold the shares below each of these percentages; a last one holds perfect runs."""
DRAGON_FAMILY = "dragons"
MOST_WORKERS = 61
"""Windows cannot wait for more."""
STRIKES = 3
"""A strategy that has run out of time in this many lairs fails the rest unasked."""
_MOST_GUESTS = 120
"""By default, the most processes for people's strategies: each worker needs one for each."""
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
    late: int = 0
    """Lairs in which it ran out of time."""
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
        self.late += later.late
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
    """Names for `load_apart`, which each worker loads for itself."""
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


class _Result(NamedTuple):
    share: Fraction
    error: str = ""
    late: bool = False


_OUT = _Result(Fraction(0), f"It ran out of time in {STRIKES} earlier lairs.")
_Batch = list[tuple[str, list[_Result]]]
"""Each lair's code, and each strategy's result there."""


def tournament(plan: Plan, workers: int | None = None, progress: Callable[[int], object] = int) -> Outcome:
    """Play the plan, telling `progress` each number of lairs done. Ctrl+C ends it early with what is done."""
    tallies: dict[str, list[Tally]] = {}
    strikes: Counter[int] = Counter()
    try:
        with closing(_batches(plan, min(workers or _usual_workers(plan), MOST_WORKERS))) as batches:
            for family, batch in batches:
                totals = [Tally() for _ in plan.strategies]
                for total, before in zip(totals, tallies.get(family, ()), strict=False):
                    total.merge(before)
                _count(batch, totals, strikes)
                tallies[family] = totals  # in one step, so that Ctrl+C cannot leave half a batch counted
                progress(len(batch))
    except KeyboardInterrupt:
        return Outcome(tallies, complete=False)
    return Outcome(tallies, complete=True)


def _usual_workers(plan: Plan) -> int:
    guests = sum(name not in BUILT_IN for name in plan.strategies)
    return max(1, min(os.cpu_count() or 1, _MOST_GUESTS // max(1, guests)))


def _count(batch: _Batch, tallies: list[Tally], strikes: Counter[int]) -> None:
    """Strikes are counted here, in the lairs' order, since each worker knows only of those that it saw."""
    for code, played in batch:
        results = [_OUT if strikes.get(at, 0) >= STRIKES else result for at, result in enumerate(played)]
        best = max(result.share for result in results)
        for at, (part, error, late) in enumerate(results):
            tallies[at].add(part, part == best and not error, code, error)
            if late:
                strikes[at] += 1
                tallies[at].late += 1


def _batches(plan: Plan, workers: int) -> Generator[tuple[str, _Batch], None, None]:
    """Results in order, with only a few batches in flight at once."""
    starts = ((family, start) for family in plan.families for start in range(0, plan.size(family), _BATCH))
    if workers == 1:
        referee = _Referee(plan)
        yield from ((family, referee.play(family, start)) for family, start in starts)
        return
    pending: deque[tuple[str, Future[_Batch]]] = deque()
    context = multiprocessing.get_context("spawn")
    theirs, lifeline = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, context, _prepare_worker, (theirs, PATIENCE.move_time))
    try:
        for family, start in starts:
            pending.append((family, pool.submit(_work, plan, family, start)))
            if len(pending) > 3 * workers:
                family, future = pending.popleft()
                yield family, future.result()
        yield from ((family, future.result()) for family, future in pending)
    except BrokenProcessPool as error:
        raise StrategyError("A worker process died. Try again with fewer --workers.") from error
    finally:
        lifeline.close()
        pool.shutdown(cancel_futures=True)
        theirs.close()


_unwanted = Event()
"""Set in a worker once the tournament is over."""


def _prepare_worker(lifeline: Connection, move_time: float | None) -> None:
    def end_with_parent() -> None:
        with suppress(OSError):
            lifeline.poll(None)  # until the parent closes it, or dies
        _unwanted.set()
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    PATIENCE.move_time = move_time
    Thread(target=end_with_parent, daemon=True).start()


def _work(plan: Plan, family: str, start: int) -> _Batch:
    try:
        with cancellable(_unwanted):
            return _workers_referee(plan).play(family, start)
    except Unanswered as caught:
        PATIENCE.write(f"Interrupted: {caught}.\n")
        raise


class _Referee:
    """Plays batches in the plan's order, and stops asking a strategy that keeps running out of time."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._load = plan, cache(load_apart)
        self._strikes: Counter[str] = Counter()

    def play(self, family: str, start: int) -> _Batch:
        batch = []
        for index in range(start, min(start + _BATCH, self._plan.size(family))):
            code, lair = self._plan.lair(family, index)
            optimum = solve(lair.piles, lair.capacity, time_limit=None).value if isinstance(lair, FixedLair) else None
            batch.append((code, [self._result(lair, name, optimum) for name in self._plan.strategies]))
        return batch

    def _result(self, lair: Lair, name: str, optimum: Exact | None) -> _Result:
        if self._strikes.get(name, 0) >= STRIKES:
            return _OUT
        try:
            runs = outcomes(lair, self._load(name))
        except StrategyError as error:
            late = isinstance(error, TooSlow)
            self._strikes[name] += late
            return _Result(Fraction(0), str(error), late)
        best = mean([hindsight(run).value for run in runs]) if optimum is None else optimum
        return _Result(share(best, mean([run.gain for run in runs])))


_workers_referee = cache(_Referee)
