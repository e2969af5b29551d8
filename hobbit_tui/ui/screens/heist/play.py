"""A lair of the halls: the usual game, with a toll to meet and charms to use."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text

from hobbit_tui.figures import show, show_share
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.charms import Charm
from hobbit_tui.heist.halls.state import Hall, Halls
from hobbit_tui.heist.state import card_number
from hobbit_tui.ledger.tools import Use
from hobbit_tui.ui.dialogs.choice import Choice
from hobbit_tui.ui.screens.heist.stage import StageScreen
from hobbit_tui.ui.widgets.heist import purse
from hobbit_tui.ui.widgets.keys import Keys, key
from hobbit_tui.ui.widgets.lines import Part, line, link, spread


class HeistPlayScreen(StageScreen):
    BINDINGS: ClassVar[Keys] = [
        *StageScreen.BINDINGS[:-2],
        key("t", "charm", "charm", "Use a charm."),
        *StageScreen.BINDINGS[-2:],
    ]
    heist: Halls
    stage: Hall

    def about(self) -> Iterable[str]:
        yield from words.ABOUT
        yield from super().about()

    def heading(self) -> tuple[str, Part]:
        return self.whereabouts, purse(self.heist)

    def goals(self) -> list[str]:
        return [f"get {show_share(self.stage.toll)} of the best", "play without error"]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return (action != "charm" or bool(self.heist.charms)) and super().check_action(action, parameters)

    @property
    def settled(self) -> bool:
        return super().settled and not self.heist.charms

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
            return self.use(Use(charm.key))
        cards = self.stage.lair.ledger_at(self.packing.pile.number).ahead(self.packing.pile)
        options = [(card.name, f"{show(card.weight)}→{show(card.value)}") for card in cards]
        self.ask(
            Choice(f"{charm.name}: {charm.does}", options), lambda at: self.use(Use(charm.key, card_number(cards[at])))
        )

    def draw_toll(self, width: int, _: int) -> list[Text]:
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
