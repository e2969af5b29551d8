"""A lair of the heist: the usual game, with a toll to meet and charms to use."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show, show_share
from hobbit_tui.game.loop import Racer
from hobbit_tui.game.race import FIRST, Race
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.charms import Charm
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.state import card_number
from hobbit_tui.ledger.tools import Use
from hobbit_tui.rules import Move
from hobbit_tui.ui.dialogs.choice import Choice
from hobbit_tui.ui.screens.choices import SeeToll
from hobbit_tui.ui.screens.play.pile import PlayScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.heist import purse
from hobbit_tui.ui.widgets.keys import Keys, key
from hobbit_tui.ui.widgets.lines import Part, line, link, spread
from hobbit_tui.ui.widgets.panel import Panel


class HeistPlayScreen(PlayScreen):
    BINDINGS: ClassVar[Keys] = [
        *PlayScreen.BINDINGS[:-2],
        key("t", "charm", "charm", "Use a charm."),
        *PlayScreen.BINDINGS[-2:],
    ]

    def __init__(self, services: Services, heist: Halls) -> None:
        assert heist.stage
        self.heist, self.stage = heist, heist.stage
        super().__init__(services, Race(self.stage.run, self._sage(), FIRST))

    def _sage(self) -> Racer | None:
        walked = self.stage.sage()
        return Racer(walked) if walked else None

    def about(self) -> Iterable[str]:
        yield from words.ABOUT
        yield from list(super().about())[:-1]

    def heading(self) -> tuple[str, Part]:
        return f"{self.run.lair.tale.name}, pile {self.packing.pile.number}", purse(self.heist)

    def captions(self) -> Iterable[Widget]:
        yield from super().captions()
        yield Panel(self._draw_toll, "caption")

    def goals(self) -> list[str]:
        return [f"get {show_share(self.stage.door.toll.share)} of the best", "play without error"]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "charm":
            return bool(self.heist.charms) and not self.run.finished
        return action != "hint" and super().check_action(action, parameters)

    @property
    def settled(self) -> bool:
        return super().settled and not self.heist.charms

    def step(self, move: Move) -> None:
        self.heist.do(move)

    def save_work(self) -> None:
        self.services.history.heists.save(self.heist)

    def finish(self) -> None:
        self.choose(SeeToll(self.heist))

    def advice(self) -> str:
        number = self.packing.pile.number
        return words.describe_charm(self.stage, number) if number in self.stage.used else ""

    def remark(self) -> str:
        return words.taunt(self.stage)

    def action_charm(self) -> None:
        charms = list(self.heist.charms)
        options = [(charm.name, self.heist.cannot_use(charm) or charm.does) for charm in charms]
        self.ask(Choice("Use a charm", options), lambda index: self._aim(charms[index]))

    def _aim(self, charm: Charm) -> None:
        if not charm.picks or self.heist.cannot_use(charm):
            return self._use(Use(charm.key))
        cards = self.stage.lair.ledger_at(self.packing.pile.number).ahead(self.packing.pile)
        options = [(card.name, f"{show(card.weight)}→{show(card.value)}") for card in cards]
        self.ask(
            Choice(f"{charm.name}: {charm.does}", options), lambda at: self._use(Use(charm.key, card_number(cards[at])))
        )

    def _use(self, use: Use) -> None:
        self.heist.do(use)
        self.save_work()
        self.race.rival = self._sage()
        self.start_packing()

    def _draw_toll(self, width: int, _: int) -> list[Text]:
        stage, sack = self.stage, self.packing.sack
        needed = stage.needed
        met = ("✓", "good") if sack.room >= 0 and sack.value >= needed else ("✗", "bad")
        toll = line(
            ("Toll ", "title"),
            (f"{show(needed)} ", "strong"),
            met,
            (f"  {show_share(stage.door.toll.share)} of the best haul so far, {show(stage.best.value)}", "faint"),
        )
        charms = link((" ".join(charm.name for charm in self.heist.charms), "rival"), "charm")
        return [spread(toll, charms, width)]
