"""A person's turn: one account of it, for the screen and for the plain game."""

from functools import cached_property

from hobbit_tui.figures import show
from hobbit_tui.game.loads import Loads, list_ledger_loads, list_loads
from hobbit_tui.game.loop import Run
from hobbit_tui.game.packing import Packing
from hobbit_tui.game.race import FIRST, Race
from hobbit_tui.game.story import describe_ledger, describe_pile, dragon_remark, size_up
from hobbit_tui.ledger import Ledger
from hobbit_tui.ledger.hopes import SHOWN, Hope, hopes
from hobbit_tui.ledger.tools import WATER
from hobbit_tui.rules import Pile, Sack, binds
from hobbit_tui.strategies import Sage

LOAD_SECONDS = 5
"""The longest search for the richest load."""


class Visit:
    """The stay at a pile, with nothing known of what lies ahead. `visit_in` makes the right kind."""

    ledger: Ledger | None = None

    def __init__(self, run: Run, pile: Pile) -> None:
        self.run, self.pile = run, pile
        self.packing = Packing(run.sack if run.pile else run.sack_after(pile.number - 1), pile)
        self.packing.sack = run.sack
        self.loads = Loads([], complete=False, proven=False)
        self.advice = ""
        """What a hint has said here."""

    def find_loads(self, time_limit: float) -> Loads:
        """For the caller to keep in `loads`. It changes nothing, so it may run on another thread."""
        return list_loads(self.packing.arrival, self.pile, min(LOAD_SECONDS, time_limit))

    @property
    def nothing_to_decide(self) -> bool:
        """Whether the first load can be packed for the player. Not where a dragon may mind, or a hint is teaching."""
        lair = self.run.lair
        return len(self.loads.sacks) == 1 and not lair.planned and self.pile.number > len(lair.tale.hints)

    @property
    def settled(self) -> bool:
        """Whether it is known that nothing can add to the sack, so that only the door is to come."""
        return False

    @property
    def has_tools(self) -> bool:
        """Whether a relic can still be used."""
        return False

    @property
    def shows_hopes(self) -> bool:
        return False

    @property
    def hopes(self) -> list[Hope]:
        """The best sacks that the one now packed can still become."""
        return []

    @property
    def commitment(self) -> str:
        """What walking on would bind the player to, as the sack is now packed."""
        sack = self.packing.sack
        if not binds(self.pile) or not (count := sack.count(self.pile)) or sack.room < 0:
            return ""
        left = sack.loose.capacity
        rest = f"{show(left)} of {show(sack.capacity)} would be left to fill" if left else "no room would be left"
        return f"Cursed: walk on, and {'it stays' if count == 1 else 'they stay'} {self._curse_lasts}. Then {rest}."

    @property
    def _curse_lasts(self) -> str:
        return "for good"

    @property
    def facts(self) -> str:
        return f"{describe_pile(self.pile)} {size_up(self.pile, self.packing.arrival)}"

    @property
    def remark(self) -> str:
        """What the dragon says."""
        return dragon_remark(self.run, self.pile)

    @property
    def ahead(self) -> str:
        """What is known of the piles to come."""
        return ""

    def describe_worth(self, sack: Sack) -> str:
        return show(sack.value)

    def hint(self) -> str:
        return "Hints need a ledger. Here there is none, so there are no odds to go by."


class _LedgerVisit(Visit):
    ledger: Ledger

    def __init__(self, run: Run, pile: Pile, ledger: Ledger) -> None:
        super().__init__(run, pile)
        self.ledger = ledger

    def find_loads(self, time_limit: float) -> Loads:
        return list_ledger_loads(self.packing.arrival, self.pile, self.ledger, min(LOAD_SECONDS, time_limit))

    @property
    def nothing_to_decide(self) -> bool:
        if not self.loads.sacks or self.settled:
            return False
        return len(self.loads.sacks) == 1 or self._door_is_next

    @cached_property
    def settled(self) -> bool:
        ledger, sack = self.ledger, self.packing.arrival
        if not ledger.ahead(self.pile) or ledger.has_tools:
            return False
        return ledger.worth(ledger.within_reach(sack, [self.pile, *ledger.ahead(self.pile)])) == ledger.worth(sack)

    @property
    def has_tools(self) -> bool:
        return self.ledger.has_tools

    @property
    def shows_hopes(self) -> bool:
        """Where nothing binds, what each card makes says enough."""
        return any(map(binds, self.ledger.piles))

    @property
    def hopes(self) -> list[Hope]:
        if not self.shows_hopes or self.packing.sack.room < 0:
            return []
        return hopes(self.ledger, self.packing.sack, self.pile)[:SHOWN]

    @property
    def _curse_lasts(self) -> str:
        return "until washed away" if self.ledger.holds(WATER) else "for good"

    @property
    def ahead(self) -> str:
        if self.ledger.used and self._door_is_next:  # a relic opened it, so the cards left will not come
            return "The door is next."
        return describe_ledger(self.ledger, self.pile)

    @property
    def _door_is_next(self) -> bool:
        return self.ledger.cards(self.pile) == [None]

    def describe_worth(self, sack: Sack) -> str:
        worth, bonus = show(self.ledger.worth(sack)), self.ledger.bonus(sack)
        return f"{worth} with a bonus of {show(bonus)}" if bonus else worth

    def hint(self) -> str:
        """Pack what SAGE would and say why, which marks the run as helped."""
        sage, arrival = Sage(), self.packing.arrival
        sage.ledger, self.run.helped = self.ledger, True
        move = sage.move(arrival, self.pile)
        self.packing.choose(arrival.after(self.pile, move))
        self.advice = f"SAGE: “{move.reason}”"
        return self.advice


def visit_in(race: Race) -> Visit:
    """The stay at the pile in front of the player. Once they are out, it is the last pile as they left it."""
    pile = race.run.pile or race.run.turns[-1].pile
    ledger = race.run.lair.ledger_at(pile.number)
    return _LedgerVisit(race.run, pile, ledger) if ledger else Visit(race.run, pile)


def is_secret(race: Race) -> bool:
    """Whether the rival keeps its reasons to itself, for the player to guess its rule."""
    return race.run.lair.tale.mystery and race.mode == FIRST


def is_nameless(race: Race) -> bool:
    """Whether the rival is a secret that the lair's lesson will name, so that it is seen before it is named."""
    return bool(race.rival and is_secret(race) and race.rival.run.name in race.run.lair.tale.lesson)
