"""One heist, as far as it has got. `Heist.do` is the only way forward, so its steps restore it."""

import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from hobbit_tui.errors import BadUsage, IllegalMove
from hobbit_tui.figures import Exact
from hobbit_tui.game.decisions import Account, account
from hobbit_tui.game.loop import HUMAN, STRATEGY, Racer, Run
from hobbit_tui.heist.charms import CHARMS, Charm, Moment
from hobbit_tui.heist.lair import HeistLair
from hobbit_tui.heist.maps import HALLS, Map, Rank
from hobbit_tui.heist.route import Door, doors, wares
from hobbit_tui.lairs.dice import Dice
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Move, Pile, Sack, share
from hobbit_tui.solver import solve
from hobbit_tui.strategies import Sage, Strategy
from hobbit_tui.text import clean, quote, shorten

MOST_CHARMS = 2
FLAWLESS_PAYS, CANDLE_PAYS = 1, 5


class Enter(NamedTuple):
    door: int
    """From 1."""


class Buy(NamedTuple):
    charm: str


class Use(NamedTuple):
    charm: str
    card: int | None = None
    """The pile named, counting the ledger's from 1, lightest first."""


Step = Enter | Buy | Use | Move


@dataclass
class Stage:
    """The thief's way through one lair."""

    door: Door
    run: Run
    used: dict[int, Charm] = field(default_factory=dict)
    """By the number of the pile."""
    in_hand: dict[int, list[Charm]] = field(default_factory=dict)
    """The charms still unused on walking on from each pile, which its grade takes no account of."""

    @property
    def lair(self) -> HeistLair:
        assert isinstance(self.run.lair, HeistLair)
        return self.run.lair

    @property
    def best(self) -> Sack:
        """The best haul from the piles so far, in the sack as it was before any charm."""
        piles = [*self.run.piles, *filter(None, [self.run.pile])]
        return solve(piles, self.door.lair.capacity, time_limit=None).sack

    @property
    def needed(self) -> Exact:
        """The least haul that pays the toll, were the door next. Every value in a heist is whole."""
        return -(-self.door.toll.share * self.best.value // 1)

    @property
    def share(self) -> Fraction:
        return share(self.best.value, self.run.gain)

    @property
    def passed(self) -> bool:
        return self.share >= self.door.toll.share

    @cached_property
    def account(self) -> Account:
        """Once the run is finished."""
        return account(self.run)

    @property
    def earned(self) -> int:
        return (self.door.pays if self.passed else 0) + (0 if self.account.error else FLAWLESS_PAYS)

    def sage(self) -> Run | None:
        """SAGE's way through the same cards, with the thief's charms so far. A dragon would deal it others."""
        if self.lair.watches:
            return None
        walked, sage = Run(self.door.lair, Sage.name, STRATEGY), Sage()
        while walked.pile:
            if walked.pile.number in self.used:
                _charm(walked, self.lair.charmed[walked.pile.number])
            sage.ledger = walked.lair.ledger_at(walked.pile.number)
            walked.step(sage.move(walked.sack, walked.pile))
        return walked


class Heist:
    def __init__(self, seed: str, rank: int = 1, name: str = "You", kind: str = HUMAN, chart: Map = HALLS) -> None:
        self.map = chart
        if rank not in chart.ranks:
            raise BadUsage(f"The ranks are 1 to {len(chart.ranks)}, not {shorten(str(rank))}.")
        self.seed, self.rank, self.name, self.kind = tidy_seed(seed), rank, name, kind
        self.candles, self.gold = chart.ranks[rank].candles, 0
        self.charms: list[Charm] = []
        self.stages: list[Stage] = []
        self.steps: list[Step] = []
        self.repeat = False
        """Whether the player had been into this heist before or seen it played, and so may know its cards."""
        self.given_up = False
        self._bought: set[str] = set()

    @property
    def stage(self) -> Stage | None:
        """The lair that the thief is in, if any."""
        return self.stages[-1] if self.stages and not self.stages[-1].run.finished else None

    @property
    def done(self) -> list[Stage]:
        return [stage for stage in self.stages if stage.run.finished]

    @property
    def depth(self) -> int:
        """Of the lair that the thief is in or about to enter, from 1."""
        return min(len(self.done) + 1, len(self.map.depths))

    @property
    def place(self) -> str:
        """The name of that lair."""
        return self.map.depths[self.depth - 1].name

    @property
    def terms(self) -> Rank:
        return self.map.ranks[self.rank]

    @property
    def over(self) -> bool:
        return not self.candles or len(self.done) == len(self.map.depths)

    @property
    def won(self) -> bool:
        return self.over and self.candles > 0

    @property
    def doors(self) -> tuple[Door, ...]:
        return () if self.over or self.stage else doors(self.seed, self.rank, self.depth, self.map)

    @property
    def wares(self) -> list[Charm]:
        """What the pedlar laid out at these doors, sold or not."""
        return wares(self.seed, self.rank, self.depth, self.map) if self.doors else []

    def do(self, step: Step) -> None:
        """Raises IllegalMove, with the reason, and changes nothing if the step cannot be taken now."""
        if self.over:
            raise IllegalMove("The heist is over.")
        if isinstance(step, Enter | Buy):
            if self.stage:
                raise IllegalMove("Reach this lair's door first.")
            if isinstance(step, Enter):
                self._enter(step.door)
            else:
                self._buy(step.charm)
        elif not (stage := self.stage):
            raise IllegalMove("Choose a way down first.")
        elif isinstance(step, Use):
            self._use(stage, step)
        else:
            self._walk(stage, step)
        self.steps.append(step)

    def give_up(self) -> None:
        """End it as lost, by blowing out the candles."""
        if self.over:
            raise IllegalMove("The heist is over.")
        self.candles, self.given_up = 0, True

    def sold(self, charm: Charm) -> bool:
        return charm.key in self._bought

    def cannot_buy(self, charm: Charm) -> str:
        if self.sold(charm):
            return f"The pedlar had only one {charm.name}."
        if len(self.charms) == MOST_CHARMS:
            return f"You can carry only {MOST_CHARMS} charms."
        return f"The {charm.name} costs {charm.price}, and you have {self.gold}." if charm.price > self.gold else ""

    def cannot_use(self, charm: Charm) -> str:
        if not self.stage or not (pile := self.stage.run.pile):
            return "Charms are used at a pile."
        if pile.number in self.stage.used:
            return "Only one charm works at a pile."
        return charm.obstacle(Moment(self.stage.lair.ledger_at(pile.number), pile))

    def _enter(self, number: int) -> None:
        if not 1 <= number <= len(self.doors):
            raise IllegalMove(f"There is no way {shorten(str(number))} here.")
        door = self.doors[number - 1]
        self.stages.append(Stage(door, Run(door.lair, self.name, self.kind)))
        self._bought.clear()

    def _buy(self, key: str) -> None:
        if not (charm := next((charm for charm in self.wares if charm.key == key), None)):
            raise IllegalMove(f"No {quote(key)} is for sale here.")
        if obstacle := self.cannot_buy(charm):
            raise IllegalMove(obstacle)
        self.gold -= charm.price
        self.charms.append(CHARMS[key])
        self._bought.add(key)

    def _use(self, stage: Stage, use: Use) -> None:
        if (charm := CHARMS.get(use.charm)) is None or charm not in self.charms:
            raise IllegalMove(f"You carry no {quote(use.charm)}.")
        if obstacle := self.cannot_use(charm):
            raise IllegalMove(obstacle)
        pile = stage.run.pile
        assert pile
        ledger = stage.lair.ledger_at(pile.number)
        picked = next((card for card in ledger.ahead(pile) if card_number(card) == use.card), None)
        if charm.picks and not picked:
            raise IllegalMove(f"The {charm.name} needs one of the piles that may still come.")
        _charm(stage.run, charm.effect(Moment(ledger, pile, stage.lair.draw(pile), picked)))
        stage.used[pile.number] = charm
        self.charms.remove(charm)

    def _walk(self, stage: Stage, move: Move) -> None:
        stage.run.step(move)
        stage.in_hand[len(stage.run.turns)] = list(self.charms)
        if stage.run.finished:
            self.gold += stage.earned
            self.candles -= not stage.passed
            if self.won:
                self.gold += CANDLE_PAYS * self.candles


def tidy_seed(typed: str) -> str:
    return unicodedata.normalize("NFC", clean(typed))


def card_number(card: Pile) -> int:
    return card.place[-1] + 1


def _charm(run: Run, ledger: Ledger) -> None:
    """Put that ledger in force at the pile in front of the thief."""
    assert isinstance(run.lair, HeistLair) and run.pile
    run.lair = run.lair.with_charm(run.pile.number, ledger)
    run.sack = Sack(ledger.capacity, run.sack.rows)


def played_by(strategy: type[Strategy], seed: str, rank: int = 1) -> Heist:
    """Taking the first door and no charms. The seed fixes any coin too."""
    heist = Heist(seed, rank, strategy.name, STRATEGY)
    while not heist.over:
        lair, coin = heist.doors[0].lair, Dice(f"coin:{seed}:{heist.depth}").pick(strategy.coin or (None,))
        heist.do(Enter(1))
        for move in Racer.start(lair, strategy, coin, None).advance().moves:
            heist.do(move)
    return heist
