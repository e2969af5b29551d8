"""The three ways of judging a run: in hindsight, by a ledger's odds, and against a dragon's whole plan."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from time import monotonic

from hobbit_tui.figures import show_points, show_share, show_shares
from hobbit_tui.game.decisions import Account, account
from hobbit_tui.game.dragon_lines import judge
from hobbit_tui.game.loop import Run
from hobbit_tui.game.review import Review, Verdict, hindsight, in_hindsight
from hobbit_tui.game.story import describe_rows
from hobbit_tui.lairs import Dragon, Goal, Lair
from hobbit_tui.rules import exact, share
from hobbit_tui.solver import TIME_LIMIT, Solution


class Judge:
    """By hindsight: against the best that someone who knew every pile could have done."""

    def account(self, run: Run) -> Account | None:
        """The run's skill told from its luck, where that can be done."""
        return None

    def meets(self, goal: Goal, run: Run) -> bool | None:
        """None leaves the goal to the run's share."""
        return None

    def review(self, run: Run, best: Solution, deadline: float) -> Review:
        return in_hindsight(run, best, deadline)


@dataclass(frozen=True, kw_only=True)
class _LedgerReview(Review):
    account: Account

    @property
    def costliest(self) -> int | None:
        return self.account.worst.pile.number if self.account.error else None

    @property
    def summary(self) -> str:
        return self.account.summary

    def lessons(self) -> Iterator[str]:
        for each in self.account.decisions:
            yield f"{each.verdict} {each.lesson} Luck of the card: {show_points(each.luck, signed=True)}."
        yield f"Luck of the door: {show_points(self.account.door_luck, signed=True)}."


class _LedgerJudge(Judge):
    """Each move on what could be known, so that luck earns no star."""

    def account(self, run: Run) -> Account:
        return account(run)

    def meets(self, goal: Goal, run: Run) -> bool:
        return account(run).error <= (goal.share if goal.kind == "error" else 0)

    def review(self, run: Run, best: Solution, deadline: float) -> Review:
        seen = in_hindsight(run, best, deadline)
        return _LedgerReview(run, seen.best, seen.start, seen.turns, seen.proven, account=account(run))


@dataclass(frozen=True, kw_only=True)
class _DragonReview(Review):
    par: Fraction
    """The best share that any thief can get; on average if the dragon is blind."""
    blind: bool

    @property
    def praise(self) -> str:
        if not self.blind:
            return "No thief could have played it better."
        got = show_share(share(self.best.value, self.run.gain))
        return f"No thief plays it better: that averages {show_share(self.par)}, and this time chance gave {got}."


class _DragonJudge(Judge):
    """Against every way that the dragon could have gone. One too large to prove is reviewed in hindsight, and
    gives no star for perfect play.
    """

    def __init__(self, dragon: Dragon) -> None:
        self.dragon = dragon

    def meets(self, goal: Goal, run: Run) -> bool | None:
        if goal.kind != "perfect":
            return None
        judged = judge(self.dragon, run)
        return judged is not None and all(turn.share == turn.could for turn in judged)

    def review(self, run: Run, best: Solution, deadline: float) -> Review:
        """Other moves would have met other piles, so shares are compared, then scaled to this run's optimum."""
        if not (judged := judge(self.dragon, run)):
            return in_hindsight(run, best, deadline)
        turns, average = [], " on average" if self.dragon.blind else ""
        for (pile, _, sack), (could, got, better) in zip(run.turns, judged, strict=True):
            blame = remedy = ""
            if got < could:
                high, low = show_shares(could, got)
                blame = f"Pile {pile.number}: carrying {describe_rows(sack.rows)} left {low} within reach{average}."
                remedy = f"With {describe_rows(better.rows)} you could have got {high}{average}."
            turns.append(Verdict(pile, exact(got * best.value), exact((could - got) * best.value), blame, remedy))
        par = judged[0].could
        return _DragonReview(run, best, exact(par * best.value), turns, par=par, blind=self.dragon.blind)


def judge_of(lair: Lair) -> Judge:
    if isinstance(lair, Dragon):
        return _DragonJudge(lair)
    return _LedgerJudge() if lair.ledger else Judge()


def review(run: Run, best: Solution | None = None, time_limit: float = TIME_LIMIT) -> Review:
    """Judge a finished run. `best` saves solving the lair again; the time limit covers all the solves."""
    deadline = monotonic() + time_limit
    return judge_of(run.lair).review(run, best or hindsight(run, time_limit), deadline)
