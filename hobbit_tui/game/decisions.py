"""Skill told from luck. On a ledger a result splits exactly: share = par + luck − error."""

from dataclasses import dataclass
from fractions import Fraction

from hobbit_tui.figures import show, show_points, show_share
from hobbit_tui.game.loop import Run
from hobbit_tui.game.story import describe_rows, describe_use
from hobbit_tui.ledger import Ledger
from hobbit_tui.ledger.charmed import Foreseen
from hobbit_tui.ledger.enchanted import Enchanted
from hobbit_tui.ledger.reasons import compare, odds, temptation
from hobbit_tui.ledger.tools import Use
from hobbit_tui.rules import Pile, Sack

BEST, CLOSE, MISTAKE = "best", "close", "mistake"
MARKS = {BEST: "✓", CLOSE: "~", MISTAKE: "✗"}
_CLOSE = Fraction(1, 100)
"""The largest error that is not a mistake."""


@dataclass(frozen=True)
class Decision:
    """One move, judged on what the thief could know."""

    ledger: Ledger
    pile: Pile
    arrival: Sack
    chosen: Sack
    best: Sack
    luck: Fraction
    """What the outlook gained as this pile showed, and the next card if a charm showed that."""
    error: Fraction
    """What the move gave up of it."""
    boost: Fraction
    """What it gained from a charm used here."""
    waste: Fraction = Fraction(0)
    """The part of the error that came from using a tool here, or from not using one."""
    wisest_use: Use | None = None

    @property
    def grade(self) -> str:
        return BEST if not self.error else CLOSE if self.error <= _CLOSE else MISTAKE

    @property
    def outlook(self) -> Fraction:
        """The share that perfect play gets after the move."""
        return self.ledger.outlook(self.chosen, self.pile)

    @property
    def verdict(self) -> str:
        """How good the move was, without giving the answer away."""
        if not self.error:
            return f"Pile {self.pile.number}: the best move."
        kind = "close" if self.grade == CLOSE else "a mistake"
        return f"Pile {self.pile.number}: {kind}, giving up {show_points(self.error)} points."

    @property
    def lesson(self) -> str:
        """What there is to learn from it."""
        if not self.waste:
            used = f"It was right to {describe_use(self.ledger, self.ledger.used)}. " if self.ledger.used else ""
            return used + self._about_the_load()
        better = describe_use(self.ledger, self.wisest_use) if self.wisest_use else "keep your relics in hand here"
        about_tools = f"Better was to {better}, by {show_points(self.waste)} points."
        if self.waste == self.error:
            return about_tools
        return f"{about_tools} Even so, better{self._about_the_load().removeprefix('Better')}"

    def _about_the_load(self) -> str:
        ledger, pile, loads = self.ledger, self.pile, self.ledger.loads(self.arrival, self.pile)
        if self.error > self.waste:
            why = f"{compare(ledger, pile, self.best, self.chosen)} ({odds(ledger, pile, self.best, self.chosen)})"
            if not self.best.rows:
                return f"Better was to walk past: {why}."
            return f"Better was {describe_rows(self.best.rows)}, worth {show(ledger.worth(self.best))}: {why}."
        richest = loads[0]
        if richer := temptation(ledger, self.chosen, loads, pile):
            why = f"{compare(ledger, pile, self.chosen, richer)} ({odds(ledger, pile, self.chosen, richer)})"
            return f"It was right to turn down {show(ledger.worth(richer))}: {why}."
        if len(loads) == 1:
            return "There was just one load."
        if ledger.worth(self.chosen) < ledger.worth(richest):
            return f"The richest load, {show(ledger.worth(richest))}, was just as good."
        return "Here no load was wiser than the richest."


@dataclass(frozen=True)
class Account:
    ledger: Ledger
    decisions: list[Decision]
    door_luck: Fraction
    """What the outlook gained as the door showed."""

    @property
    def par(self) -> Fraction:
        return self.ledger.par

    @property
    def luck(self) -> Fraction:
        return sum((each.luck for each in self.decisions), self.door_luck)

    @property
    def boost(self) -> Fraction:
        return sum((each.boost for each in self.decisions), Fraction(0))

    @property
    def error(self) -> Fraction:
        return sum((each.error for each in self.decisions), Fraction(0))

    @property
    def share(self) -> Fraction:
        return self.par + self.luck + self.boost - self.error

    @property
    def worst(self) -> Decision:
        return max(self.decisions, key=lambda each: each.error)

    @property
    def marks(self) -> str:
        return "".join(MARKS[each.grade] for each in self.decisions)

    @property
    def split(self) -> str:
        charms = f", charms {show_points(self.boost, signed=True)}" if self.boost else ""
        luck = show_points(self.luck, signed=True)
        return f"Par {show_share(self.par)}, luck {luck}{charms}, error {show_points(-self.error)}."

    @property
    def skill(self) -> str:
        """What the thief's own moves did."""
        if self.error:
            where = "at" if self.worst.error == self.error else "most at"
            return f"Gave up {show_points(self.error)} points, {where} pile {self.worst.pile.number}."
        if self.ledger.dealer.watches and not self.boost:
            terms = "with these relics" if isinstance(self.ledger, Enchanted) else "against this dragon"
            return f"Every move was the best: {terms} nobody gets more."
        return "Every move was the best."

    @property
    def fortune(self) -> str:
        """What the cards did, if anything."""
        if not self.luck:
            return ""
        return f"{'Good cards added' if self.luck > 0 else 'Bad cards cost'} {show_points(abs(self.luck))} points."

    @property
    def summary(self) -> str:
        """Skill, then luck."""
        return f"{self.skill} {self.fortune}".rstrip()


def account(run: Run) -> Account:
    """For a finished run through a ledger lair."""
    entrance, ledger, decisions = run.lair.ledger_at(0), run.lair.ledger_at(len(run.turns)), graded(run)
    assert entrance and ledger
    last = decisions[-1]
    return Account(entrance, decisions, ledger.outlook_if(None, run.sack, last.pile) - last.outlook)


def graded(run: Run) -> list[Decision]:
    """The moves made so far in a ledger lair."""
    ledgers = [ledger for number in range(len(run.turns) + 1) if (ledger := run.lair.ledger_at(number))]
    carried, before, decisions = Sack(ledgers[0].capacity), ledgers[0].par, []
    for pile, _, chosen in run.turns:
        decisions.append(_decision(ledgers[pile.number - 1], ledgers[pile.number], carried, pile, chosen, before))
        carried, before = chosen, decisions[-1].outlook
    return decisions


def _decision(earlier: Ledger, ledger: Ledger, carried: Sack, pile: Pile, chosen: Sack, before: Fraction) -> Decision:
    """`earlier` was in force at the pile before, and `before` is the outlook on leaving that."""
    arrival = ledger.arrival(carried)
    best = ledger.best_load(arrival, pile)
    could, after = ledger.outlook(best, pile), ledger.outlook(chosen, pile)
    if ledger.used or ledger.uses(arrival, pile):  # a tool is part of the position, so using it is part of the move
        in_hand = earlier.afterwards
        shown = in_hand.outlook_if(pile, carried, _pile_before(pile))
        wisest = in_hand.wisest_use(carried, pile)
        luck, error = shown - before, shown - after
        return Decision(ledger, pile, arrival, chosen, best, luck, error, Fraction(0), shown - could, wisest)
    # A charm that only shows a card is worth the better load that it allows. The card itself is luck.
    judge = ledger if isinstance(ledger, Foreseen) and ledger.by_chance else earlier
    shown = could if ledger is earlier else judge.outlook(earlier.best_load(arrival, pile), pile)
    return Decision(ledger, pile, arrival, chosen, best, shown - before, could - after, could - shown)


def _pile_before(pile: Pile) -> Pile | None:
    """As far as a ledger cares: the cards met before this one."""
    return pile.placed(pile.number - 1, pile.place[:-1]) if pile.number > 1 else None
