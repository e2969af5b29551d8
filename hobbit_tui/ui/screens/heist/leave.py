"""One relic too many: which to leave behind."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show_share
from hobbit_tui.heist.crypt import words
from hobbit_tui.heist.crypt.state import MOST_RELICS, Crypt
from hobbit_tui.heist.state import Home, Leave
from hobbit_tui.ui.screens.choices import TakeStep
from hobbit_tui.ui.screens.heist.crypt_doors import GO_HOME
from hobbit_tui.ui.screens.listing import ListScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.heist import crypt_purse, relic_line
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import Part, spread, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import IN_SIGHT, Scene


class LeaveScreen(ListScreen):
    UNDER_WAY = True
    ABOUT = words.ABOUT
    BINDINGS: ClassVar[Keys] = [
        *list_keys(paging=False),
        key("enter", "open", "leave it", "Leave the chosen relic behind. A second click does too."),
        GO_HOME,
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, heist: Crypt) -> None:
        super().__init__(services)
        self.heist, self._relics, self._scene = heist, tuple(heist.relics), Scene()
        self._scene.set_wax(heist.wax)
        self.list_rows(len(self._relics) - 1)

    def heading(self) -> tuple[str, Part]:
        return "One relic too many", crypt_purse(self.heist, self.look)

    def body(self) -> Iterable[Widget]:
        box = self.list_box("box mine deck", "Which will you leave?")
        box.styles.max_height = self.row_count() + 2
        yield from (self._scene, Panel(self._draw_words, "caption"), box)

    def on_mount(self) -> None:
        run = self.heist.done[-1].run
        self._scene.show(run.lair, run.piles[-IN_SIGHT:], labelled=False, sack=run.sack)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "home" or self.heist.won

    def row_count(self) -> int:
        return len(self._relics)

    def draw_row(self, index: int, width: int) -> Text:
        return spread(relic_line(self._relics[index]), ("new" if index == len(self._relics) - 1 else "", "good"), width)

    def action_open(self) -> None:
        self.choose(TakeStep(self.heist, Leave(self._relics[self.list.index or 0].key)))

    def action_home(self) -> None:
        self.choose(TakeStep(self.heist, Home()))

    def _draw_words(self, width: int, _: int) -> list[Text]:
        heist = self.heist
        said = f"You can carry {MOST_RELICS} relics. Next is {heist.place}, with a toll of {show_share(heist.toll)}."
        won = " You have won, so you may go home instead." if heist.won else ""
        return wrap((said + won, "title"), width, 2)
