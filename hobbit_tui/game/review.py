"""Hindsight: after each pile, the best haul still within reach, and the moves that lowered it."""

from dataclasses import dataclass
from fractions import Fraction
from time import monotonic

from hobbit_tui.figures import Exact, show, show_share, show_shares
from hobbit_tui.game.decisions import Account, account
from hobbit_tui.game.dragon_lines import Judged, judge
from hobbit_tui.game.foresight import find_better
from hobbit_tui.game.loop import Run
from hobbit_tui.game.score import hindsight
from hobbit_tui.game.story import describe_rows
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import Pile, Row, Sack, exact, share
from hobbit_tui.solver import TIME_LIMIT, Solution, check_cancelled, solve
from hobbit_tui.text import listed

_QUICK = 100
"""Once time is up, no more piles than this are solved again: merely preparing them takes a while."""


@dataclass(frozen=True)
class Verdict:
    """One turn, judged."""

    pile: Pile
    reachable: Exact
    """The best haul still within reach after the move."""
    loss: Exact = 0
    blame: str = ""
    """What the move cost, without giving the answer away."""
    remedy: str = ""
    foresight: bool = False
    """Whether it is shown that every better move looked worse at the time."""


@dataclass(frozen=True)
class Review:
    """On a fixed lair the losses add up to best.value - gain. Against a dragon, `start` is below the optimum."""

    run: Run
    best: Solution
    start: Exact
    """The best haul within reach at the entrance."""
    turns: list[Verdict]
    proven: bool = True
    """If not, time ran out and each figure is only the best found."""
    account: Account | None = None
    """On a ledger, the moves judged on what could be known. That, and not hindsight, is then what a player is told."""
    par: Fraction | None = None
    """Against a dragon, the best share that any thief can get; on average if it is blind."""

    @property
    def costliest(self) -> int | None:
        """The number of the pile to retry from, if any move cost anything."""
        if self.account:
            return self.account.worst.pile.number if self.account.error else None
        return self.worst.pile.number if self.mistakes else None

    @property
    def mistakes(self) -> list[Verdict]:
        return [turn for turn in self.turns if turn.loss]

    @property
    def worst(self) -> Verdict:
        return max(self.turns, key=lambda turn: turn.loss)

    @property
    def summary(self) -> str:
        if self.account:
            return self.account.summary
        if not self.mistakes:
            if not self.proven:
                return "No better way was found in the time allowed."
            got = share(self.best.value, self.run.gain)
            if self.par is not None and not self.run.lair.watches:
                average = f"No thief plays it better: that averages {show_share(self.par)}"
                return f"{average}, and this time chance gave {show_share(got)}."
            return (
                "Not a coin was lost: a perfect run." if self.par is None else "No thief could have played it better."
            )
        return self.worst.blame if self.proven else f"{self.worst.blame[:-1]}, as far as the search got."


def review(run: Run, best: Solution | None = None, time_limit: float = TIME_LIMIT) -> Review:
    """Judge a finished run. `best` saves solving the lair again; the time limit covers all the solves."""
    deadline = monotonic() + time_limit
    best = best or hindsight(run, time_limit)
    if isinstance(run.lair, Dragon) and (judged := judge(run.lair, run)):
        return _against_dragon(run, judged, best)
    piles, plans, proven = run.piles, [best.sack], best.proven
    for number, turn in enumerate(run.turns, 1):
        check_cancelled()
        plan = plans[-1]
        if _missing(plan, turn.pile, turn.sack):  # otherwise the plan still stands, and is still the best
            left = max(0, deadline - monotonic())
            if left or len(piles) - number <= _QUICK:
                found = solve(piles[number:], run.lair.capacity, turn.sack.rows, time_limit=left)
                plan, proven = found.sack, proven and found.proven
            else:
                plan, proven = turn.sack, False
        plans.append(plan)
    # A later plan was within reach earlier too. That only matters when a search was cut short.
    plans[-1] = run.sack
    for index in reversed(range(len(piles))):
        plans[index] = max(plans[index : index + 2], key=lambda sack: sack.value)
    turns = [_judge(run, piles, pile, plans[at], plans[at + 1].value, deadline) for at, pile in enumerate(piles)]
    return Review(
        run, Solution(plans[0], best.bound), plans[0].value, turns, proven, account(run) if run.lair.ledger else None
    )


def _missing(plan: Sack, pile: Pile, sack: Sack) -> list[Row]:
    """The rows of the plan that can no longer be had on leaving `pile` with `sack`."""
    return [(kind, count) for kind, count in plan.rows if kind.number <= pile.number and count > sack.count(kind)]


def _judge(run: Run, piles: list[Pile], pile: Pile, plan: Sack, reachable: Exact, deadline: float) -> Verdict:
    loss = exact(plan.value - reachable)
    if not loss:
        return Verdict(pile, reachable)
    before, after = run.sack_after(pile.number - 1), run.sack_after(pile.number)
    better, plan, settled = find_better(before, after, piles, pile, plan, deadline)
    faults = []
    for kind, _ in _missing(plan, pile, after):
        held, here = after.count(kind), kind.number == pile.number
        if held:
            faults.append(f"{'taking' if here else 'keeping'} only {show(held)} × {kind.named(held)}")
        else:
            faults.append(f"leaving {kind.called}" if here else f"dropping all {kind.called}")
    later = [row for row in plan.rows if row[0].number > pile.number]
    to_come = f", with {describe_rows(later)} still to come" if later else ""
    worths = f"{show(better.value)} against {show(after.value)}"
    foresight = settled and better.value < after.value
    if better.value >= after.value:
        moral = f"That needed no foresight: it was worth {worths} right then."
    elif foresight:
        moral = f"It was worth {worths} right then: only foresight could have known."
    else:
        moral = f"It was worth {worths} right then."
    remedy = f"Carrying {describe_rows(better.rows)} would have made {show(plan.value)}{to_come}. {moral}"
    return Verdict(pile, reachable, loss, f"Pile {pile.number}: {listed(faults)} cost {show(loss)}.", remedy, foresight)


def _against_dragon(run: Run, judged: list[Judged], best: Solution) -> Review:
    """Other moves would have met other piles, so shares are compared, then scaled to this run's optimum."""
    turns, average = [], "" if run.lair.watches else " on average"
    for (pile, _, sack), (could, got, better) in zip(run.turns, judged, strict=True):
        blame = remedy = ""
        if got < could:
            high, low = show_shares(could, got)
            blame = f"Pile {pile.number}: carrying {describe_rows(sack.rows)} left {low} within reach{average}."
            remedy = f"With {describe_rows(better.rows)} you could have got {high}{average}."
        turns.append(Verdict(pile, exact(got * best.value), exact((could - got) * best.value), blame, remedy))
    return Review(run, best, exact(judged[0].could * best.value), turns, par=judged[0].could)
