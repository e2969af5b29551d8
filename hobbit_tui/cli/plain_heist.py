"""The heist as lines of text and typed commands."""

from collections.abc import Iterator

from hobbit_tui.cli.output import say, warn
from hobbit_tui.cli.plain import HELP, HINT, PlainGame, read_command
from hobbit_tui.errors import IllegalMove
from hobbit_tui.figures import show, show_share
from hobbit_tui.game.race import FIRST, Race
from hobbit_tui.game.story import describe_ledger
from hobbit_tui.game.visit import Visit
from hobbit_tui.heist.halls.charms import CHARMS
from hobbit_tui.heist.halls.state import Hall, Halls
from hobbit_tui.heist.halls.words import (
    ABOUT,
    REPEAT,
    RESUMED,
    describe_caveat,
    describe_charm,
    describe_ending,
    describe_haul,
    describe_odds,
    describe_promotion,
    describe_result,
    share_line,
    taunt,
)
from hobbit_tui.heist.state import Buy, Enter, card_number
from hobbit_tui.ledger.tools import Use
from hobbit_tui.rules import Move
from hobbit_tui.solver import TIME_LIMIT
from hobbit_tui.storage.history import History
from hobbit_tui.text import listed, noun, plural

_BETWEEN_LAIRS = "Type a way's number to go down, buy NAME for a charm, look, give up, or quit."
_MORE_HELP = """\
  use CHARM           use a charm that you carry
  give up             end the heist as lost"""
_GIVE_UP = ["give", "up"]


class _Lair(PlainGame):
    def __init__(self, heist: Halls, stage: Hall, history: History) -> None:
        super().__init__(Race(stage.run, None, FIRST), history, TIME_LIMIT)
        self._heist, self._stage = heist, stage

    def step(self, move: Move) -> None:
        self._heist.do(move)

    def obey(self, visit: Visit, verb: str, words: list[str]) -> list[str] | None:
        if verb == "hint":
            raise ValueError("There are no hints in a heist.")
        if verb == "help":
            return [HELP.replace(HINT, _MORE_HELP)]
        if [verb, *words] == _GIVE_UP:
            self._heist.give_up()
            return None
        if verb != "use":
            return super().obey(visit, verb, words)
        name, *card = words or [""]
        cards = self._stage.lair.ledger_at(visit.pile.number).ahead(visit.pile)
        picked = next((each for each in cards if card == [str(each.weight)] or card == [noun(each.name)]), None)
        charm = CHARMS.get(name)
        if charm in self._heist.charms and charm and charm.picks and not picked and not self._heist.cannot_use(charm):
            raise ValueError(f"Name a pile by its noun or its weight, like: use {name} {cards[0].weight}")
        self._heist.do(Use(name, card_number(picked) if picked and charm and charm.picks else None))
        self._history.heists.save(self._heist)
        return None

    def look(self, visit: Visit) -> Iterator[str]:
        yield from super().look(visit)
        stage, number = self._stage, visit.pile.number
        if said := taunt(stage):
            yield said
        yield f"The toll, {show_share(stage.door.toll.share)} of the best haul so far, is {show(stage.needed)}."
        if number in stage.used:
            yield describe_charm(stage, number)
        for charm in self._heist.charms:
            yield f"use {charm.key}: {self._heist.cannot_use(charm) or charm.does}"


def play(heist: Halls, history: History) -> None:
    say(f"Heist {heist.seed}, as {heist.terms.name}.")
    if heist.steps:
        say(f"{RESUMED} To start afresh, type give up, and it counts as lost.")
    else:
        say(ABOUT)
    if heist.repeat:
        say(REPEAT)
    try:
        while not heist.over and (_lair(heist, history) if heist.stage else _doors(heist)):
            history.heists.save(heist)
            warn(history.news())
    except KeyboardInterrupt:
        say("")
    if heist.over:
        say(["", describe_ending(heist)])
        if promotion := describe_promotion(heist):
            say(f"{promotion} To play it: hobbit heist --plain --rank {heist.rank + 1}")
        say(share_line(heist))
    else:
        history.heists.save(heist)
        saved = heist.steps and not history.trouble
        say("You stop here." + (" To go on: hobbit heist --plain --continue" if saved else ""))


def _lair(heist: Halls, history: History) -> bool:
    """One turn; False if the player quits."""
    stage = heist.stage
    assert stage
    if not _Lair(heist, stage, history).turn():
        return False
    if stage.run.finished:
        say(["", *stage_text(stage)])
    return True


def _doors(heist: Halls) -> bool:
    """One step between lairs; False if the player quits."""
    say(["", *_doors_text(heist)])
    while (command := read_command()) and command[0] != "quit":
        verb, *rest = command
        try:
            if verb in ("take", "way", "door") and len(rest) == 1 and rest[0].isdecimal() and len(rest[0]) < 9:
                heist.do(Enter(int(rest[0])))
            elif verb == "buy" and len(rest) == 1:
                heist.do(Buy(rest[0]))
            elif command == _GIVE_UP:
                heist.give_up()
            elif verb != "look":
                raise IllegalMove(_BETWEEN_LAIRS)
        except IllegalMove as error:
            say(str(error))
        else:
            return True
    return False


def _doors_text(heist: Halls) -> Iterator[str]:
    carried = listed(charm.name for charm in heist.charms)
    yield f"{heist.place}, lair {heist.depth} of {len(heist.map.depths)}, as {heist.terms.name}."
    yield f"You have {plural(heist.candles, 'candle')} and {heist.gold} gold, and carry {carried}."
    for number, door in enumerate(heist.doors, 1):
        terms = f"toll {show_share(door.toll.share)}, pays {door.pays} gold. {describe_odds(door)}"
        yield f"Way {number}: {terms}"
        yield f"  The sack holds {show(door.lair.capacity)}. {describe_ledger(door.lair.ledger, None)}"
    for charm in heist.wares:
        if not heist.sold(charm):
            yield f"For sale: {charm.name}, {charm.price} gold. {charm.does}"
    yield _BETWEEN_LAIRS


def stage_text(stage: Hall) -> Iterator[str]:
    yield f"{stage.lair.tale.name}. {stage.account.summary}"
    yield f"  {describe_haul(stage)}, {show_share(stage.share)}. {describe_result(stage)}"
    yield f"  {stage.account.marks} {stage.account.split}"
    if caveat := describe_caveat(stage):
        yield f"  {caveat}"
    for each in stage.account.decisions:
        if each.pile.number in stage.used:
            yield f"  Pile {each.pile.number}. {describe_charm(stage, each.pile.number)}"
        if each.error:
            yield f"  {each.verdict} {each.lesson}"
