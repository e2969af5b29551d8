"""Between lairs: the choice of ways down, and the pedlar."""

from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.errors import IllegalMove
from hobbit_tui.figures import show_share
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.state import Buy, Enter
from hobbit_tui.heist.words import REPEAT
from hobbit_tui.text import listed
from hobbit_tui.ui.screens.base import GameScreen
from hobbit_tui.ui.screens.choices import GoOn
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.heist import draw_door, purse
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key
from hobbit_tui.ui.widgets.lines import Part, fit, line, link, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import Scene


class DoorsScreen(GameScreen):
    UNDER_WAY = True
    ABOUT = words.ABOUT
    BINDINGS: ClassVar[Keys] = [
        key("left,h,up,k", "door(0)", "", "The plain way."),
        key("right,l,down,j", "door(1)", "way", "The hard way."),
        key("enter", "enter", "go down", "Take the chosen way. A second click does too."),
        key("1", "buy(0)", "buy", "Buy that charm.", "1 2 3"),
        key("2", "buy(1)"),
        key("3", "buy(2)"),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, heist: Halls, *, guided: bool) -> None:
        super().__init__(services)
        self.heist, self._guided, self.chosen = heist, guided, 0
        self._clicked: int | None = None
        self._doors, self._wares, self._scene = heist.doors, heist.wares, Scene()
        self._boxes = [Panel(partial(self._draw_door, index), "box") for index in range(len(self._doors))]

    def heading(self) -> tuple[str, Part]:
        return (
            f"{self.heist.place}, as {self.heist.terms.name}",
            purse(self.heist),
        )

    def body(self) -> Iterable[Widget]:
        yield self._scene
        if said := self._caption():
            yield Panel(lambda width, _: wrap((said, "title"), width, 2), "caption")
        yield Horizontal(*self._boxes, classes="deck")
        if self._wares:
            yield Panel(self._draw_pedlar, "caption")

    def _caption(self) -> str:
        heist = self.heist
        if not heist.stages and heist.repeat:
            return REPEAT
        if not heist.stages and heist.rank > 1:
            return f"You go down as {words.describe_rank(heist.rank)}."
        return words.advice(heist) if self._guided else ""

    def redraw(self) -> None:
        self._scene.tableau("doors", self._doors[0].lair.tale.scene, self.chosen)
        names = ("The plain way", "The hard way") if len(self._doors) > 1 else ("The way to the dragon",)
        for index, (box, door) in enumerate(zip(self._boxes, self._doors, strict=True)):
            box.set_class(index == self.chosen, "mine")
            pointer = "▸ " if index == self.chosen else ""
            box.retitle(f"{pointer}{names[index]}: toll {show_share(door.toll.share)}", f"pays {door.pays} gold")
        most = max(len(door.lair.ledger.piles) for door in self._doors)
        for deck in self.query(".deck"):
            deck.styles.max_height = most + 5 if self.wide or len(self._doors) == 1 else -(-most // 2) + 6
        super().redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return {"door": len(self._doors) > 1, "buy": bool(self._wares)}.get(action, True)

    def action_door(self, index: int) -> None:
        self.chosen = index

    def action_click_door(self, index: int) -> None:
        if index == self._clicked == self.chosen:
            self.action_enter()
        self.chosen = self._clicked = index

    def action_enter(self) -> None:
        self.heist.do(Enter(self.chosen + 1))
        self.services.history.heists.save(self.heist)
        self.choose(GoOn(self.heist))

    def action_buy(self, index: int) -> None:
        try:
            self.heist.do(Buy(self._wares[index].key))
        except IllegalMove as error:
            self.failed(error)
        else:
            self.services.history.heists.save(self.heist)

    def _draw_door(self, index: int, width: int, height: int) -> list[Text]:
        lines = draw_door(self._doors[index], width, height, self.look)
        return [link(fit(text, width), f"click_door({index})") for text in lines]

    def _draw_pedlar(self, width: int, _: int) -> list[Text]:
        carried = listed(charm.name for charm in self.heist.charms)
        lines = [line(("The pedlar", "title"), fit((f"You carry {carried}.", "faint"), width - 10, ">"))]
        for index, charm in enumerate(self._wares):
            role = "faint" if self.heist.cannot_buy(charm) else "ink"
            price = "sold" if self.heist.sold(charm) else f"{charm.price} gold"
            row = line(
                (f" {index + 1} ", "title"), fit((charm.name, role), 9), fit((price, "accent"), 8), (charm.does, role)
            )
            lines.append(link(row, f"buy({index})"))
        return lines
