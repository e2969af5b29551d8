"""The title menu."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from hobbit_tui.text import shorten
from hobbit_tui.ui.art.letters import large
from hobbit_tui.ui.screens.base import GameScreen
from hobbit_tui.ui.screens.choices import Chosen, Continue, ContinueHeist, Menu
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.frame import KeyBar, TooSmall
from hobbit_tui.ui.widgets.keys import HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import centred, line, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.rows import RowList


class TitleScreen(GameScreen):
    ABOUT = (
        "You are fleeing a dragon's lair with one sack. Treasure lies in piles along the way, and no pile ever "
        "runs out. Pack what you like and drop what you like, but there is no going back.",
        "At the door your haul is set beside the best that anyone could have carried out.",
    )
    BINDINGS: ClassVar[Keys] = [
        *list_keys(),
        key("enter", "open", "open", "Open the chosen row."),
        key("ctrl+p", "app.command_palette", "find", shown="Ctrl+P"),
        HELP,
        QUIT,
    ]
    CSS_PATH = None
    AUTO_FOCUS = None

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self._options: list[tuple[str, str, Chosen]] = []
        """A name, a line about it, and what it opens."""
        self._menu = RowList(lambda index, _: line(self._options[index][0]), one_click=True)
        self._list_options()
        self._picture = Vertical()

    def compose(self) -> ComposeResult:
        yield self._picture
        yield Horizontal(Panel(self._draw_logo), Vertical(self._menu, classes="box menu"), classes="front")
        yield Panel(self._draw_notice, "notice")
        yield KeyBar()
        yield TooSmall()

    def on_mount(self) -> None:
        self.call_after_refresh(self.set_timer, 0.01, self._hang_picture)  # by then the first frame is written

    def _hang_picture(self) -> None:
        """It comes a frame after the menu, which need not wait for the art to load."""
        from hobbit_tui.ui.widgets.scene import Scene

        self._picture.mount(Scene())

    def on_screen_resume(self) -> None:
        self._list_options()

    def _list_options(self) -> None:
        options: list[tuple[str, str, Chosen]] = [(*menu.value, menu) for menu in Menu]
        if entry := self.services.history.unfinished():
            options.insert(0, ("Continue", f"{shorten(entry.name)}, {entry.progress}.", Continue(entry)))
        if self.services.history.heist_under_way():
            options.insert(0, ("Continue the heist", "Your candles are still burning.", ContinueHeist()))
        if options != self._options:
            self._options = options
            self._menu.show(range(len(options)), 0)

    def action_move(self, how: str) -> None:
        self._menu.move(how)

    def action_open(self) -> None:
        self.choose(self._options[self._menu.index or 0][2])

    async def on_option_list_option_selected(self) -> None:
        await self.app.run_action("open", self)

    def _draw_logo(self, width: int, height: int) -> list[Text]:
        name = large("HOBBIT", "accent", self.look, width - 2, height - 5)
        about = [*wrap((self._options[self._menu.index or 0][1], "ink"), width - 6, 2), Text()][:2]
        return centred([*name, line(("One sack. No way back.", "faint")), Text(), *about], width, height)
