"""A person's turn: one account of it, for the screen and for the plain game."""

from functools import cached_property

from hobbit_tui.figures import show
from hobbit_tui.game.loads import Loads, list_loads
from hobbit_tui.game.packing import Packing
from hobbit_tui.game.race import FIRST, Race
from hobbit_tui.game.story import describe_pile, dragon_remark, size_up
from hobbit_tui.ledger.tools import WATER
from hobbit_tui.rules import binds
from hobbit_tui.strategies import Sage

LOAD_SECONDS = 5
"""The longest search for the richest load."""


class Visit:
    """The stay at the pile in front of the player. Once they are out, it is the last pile as they left it."""

    def __init__(self, race: Race) -> None:
        self.race, self.run = race, race.run
        self.pile = self.run.pile or self.run.turns[-1].pile
        self.ledger = self.run.lair.ledger_at(self.pile.number)
        self.packing = Packing(self.run.sack if self.run.pile else self.run.sack_after(self.pile.number - 1), self.pile)
        self.packing.sack = self.run.sack
        self.loads = Loads([], complete=False, proven=False)
        self.advice = ""
        """What a hint has said here."""

    def find_loads(self, time_limit: float) -> Loads:
        """For the caller to keep in `loads`. It changes nothing, so it may run on another thread."""
        return list_loads(self.packing.arrival, self.pile, self.ledger, min(LOAD_SECONDS, time_limit))

    @property
    def nothing_to_decide(self) -> bool:
        """Whether the first load can be packed for the player. Not where a dragon may mind, or a hint is teaching."""
        if not self.loads.sacks or self.settled:
            return False
        if self.ledger:
            return len(self.loads.sacks) == 1 or self.ledger.cards(self.pile) == [None]
        lair = self.run.lair
        return len(self.loads.sacks) == 1 and not lair.planned and self.pile.number > len(lair.tale.hints)

    @cached_property
    def settled(self) -> bool:
        """Whether neither this pile nor any card left can add to the sack, so that only the door is to come."""
        ledger, sack = self.ledger, self.packing.arrival
        if not ledger or not ledger.ahead(self.pile) or ledger.has_tools:
            return False
        return ledger.worth(ledger.within_reach(sack, [self.pile, *ledger.ahead(self.pile)])) == ledger.worth(sack)

    @property
    def shows_hopes(self) -> bool:
        """Where nothing binds, what each card makes says enough."""
        return bool(self.ledger and any(map(binds, self.ledger.piles)))

    @property
    def commitment(self) -> str:
        """What walking on would bind the player to, as the sack is now packed."""
        sack = self.packing.sack
        if not binds(self.pile) or not (count := sack.count(self.pile)) or sack.room < 0:
            return ""
        left = sack.loose.capacity
        rest = f"{show(left)} of {show(sack.capacity)} would be left to fill" if left else "no room would be left"
        term = "until washed away" if self.ledger and self.ledger.holds(WATER) else "for good"
        return f"Cursed: walk on, and {'it stays' if count == 1 else 'they stay'} {term}. Then {rest}."

    @property
    def facts(self) -> str:
        return f"{describe_pile(self.pile)} {size_up(self.pile, self.packing.arrival)}"

    @property
    def remark(self) -> str:
        """What the dragon says."""
        return dragon_remark(self.run, self.pile)

    def hint(self) -> str:
        """Pack what SAGE would and say why, which marks the run as helped. Without a ledger, nobody knows."""
        if not self.ledger:
            return "Hints need a ledger. Here there is none, so there are no odds to go by."
        sage, arrival = Sage(), self.packing.arrival
        sage.ledger, self.run.helped = self.ledger, True
        move = sage.move(arrival, self.pile)
        self.packing.choose(arrival.after(self.pile, move))
        self.advice = f"SAGE: “{move.reason}”"
        return self.advice


def is_secret(race: Race) -> bool:
    """Whether the rival keeps its reasons to itself, for the player to guess its rule."""
    return race.run.lair.tale.mystery and race.mode == FIRST


def is_nameless(race: Race) -> bool:
    """Whether the rival is a secret that the lair's lesson will name, so that it is seen before it is named."""
    return bool(race.rival and is_secret(race) and race.rival.run.name in race.run.lair.tale.lesson)
