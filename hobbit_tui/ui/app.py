"""The app: what all screens share, and the ways from one to another.

Screens are imported when first opened, which keeps the first frame quick.
"""

import gc
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, ClassVar

from rich.text import Text
from textual import events
from textual.app import App
from textual.binding import BindingType
from textual.filter import LineFilter
from textual.screen import Screen

from hobbit_tui.errors import HobbitError
from hobbit_tui.game.loop import Pilot, Run
from hobbit_tui.game.race import Race, Replay, Rival
from hobbit_tui.lairs import Lair
from hobbit_tui.solver import TIME_LIMIT
from hobbit_tui.storage.history import History
from hobbit_tui.storage.settings import Settings
from hobbit_tui.text import clean
from hobbit_tui.ui.base import LEAST_HEIGHT, LEAST_WIDTH, TALL, WIDE, GameScreen, View
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import line
from hobbit_tui.ui.look import AsciiFilter, EmojiFilter, Look
from hobbit_tui.ui.screens.title import TitleScreen

if TYPE_CHECKING:
    from hobbit_tui.game.review import Review

Opening = Callable[["HobbitApp"], object]
"""What to open over the title screen."""


class HobbitApp(App[None], inherit_bindings=False):
    TITLE = "hobbit"
    CSS_PATH = "hobbit.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [key("ctrl+c,ctrl+q", "quit")]
    HORIZONTAL_BREAKPOINTS = [(0, "-thin"), (LEAST_WIDTH, "-narrow"), (WIDE, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-flat"), (LEAST_HEIGHT, "-short"), (TALL, "-tall"), (56, "-giant")]  # noqa: RUF012

    repeat_gap = 0.15
    """An Enter this soon after the last is the key repeating. Its first repeat comes later, and gets through."""

    def __init__(
        self, opening: Opening | None = None, settings: Settings | None = None, time_limit: float = TIME_LIMIT
    ) -> None:
        super().__init__(ansi_color=bool(os.environ.get("NO_COLOR")) or None)
        self._opening, self.time_limit = opening, time_limit
        self.settings, self.history = settings or Settings(), History()
        self.notice = Text()
        """Shown above the keys until the next action."""
        self.farewells: list[str] = []
        """Printed once the terminal is back to normal."""
        self.crash: Exception | None = None
        self._last_enter = float("-inf")
        self._ascii, self._emoji = AsciiFilter(), EmojiFilter()
        self._still = self.animation_level == "none"
        self.apply_settings()

    def apply_settings(self) -> None:
        colours = 0 if self.no_color else 256 if self.console.color_system in ("256", "truecolor") else 16
        self.look = Look(self.settings["theme"], self.settings["art"], colours)
        self.register_theme(self.look.theme)
        if self.is_running:
            self.theme = self.look.theme.name
        else:  # assigning would have the styles parsed a second time before the first frame
            self.set_reactive(App.theme, self.look.theme.name)
            self.stylesheet.set_variables(self.get_css_variables())
        self.animation_level = "none" if self._still or self.settings["motion"] == "reduced" else "full"

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), self._emoji, *[self._ascii] * self.look.ascii]

    def get_default_screen(self) -> Screen[Any]:
        return TitleScreen()

    def on_mount(self) -> None:
        if self._opening:
            self._opening(self)
        self.redraw()

    def on_ready(self) -> None:
        if not gc.isenabled():  # see `open_game`
            gc.freeze()
            gc.enable()

    def on_unmount(self) -> None:
        self.history.close()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            repeated = event.key == "enter" and event.time - self._last_enter < self.repeat_gap
            self._last_enter = event.time if event.key == "enter" else float("-inf")
            cramped = self.size.width < LEAST_WIDTH or self.size.height < LEAST_HEIGHT
            if repeated or (cramped and event.key not in ("q", "ctrl+c")):
                return
        await super().on_event(event)

    async def run_action(self, *args: Any, **kwargs: Any) -> bool:
        self.notice = Text()
        handled = await super().run_action(*args, **kwargs)
        self.redraw()
        return handled

    def redraw(self) -> None:
        troubles, self.settings.trouble = (self.settings.trouble, self.history.news()), ""
        for trouble in filter(None, troubles):
            self.farewells.append(trouble)
            self.notice = line((clean(trouble), "alarm"))
        for screen in self.screen_stack[-1:]:
            if isinstance(screen, View):
                screen.redraw()

    def tell(self, words: str, role: str = "alarm") -> None:
        self.notice = line((clean(words), role))
        self.redraw()

    def attempt(self, deed: Callable[[], object]) -> None:
        """Do something that the user's files may spoil, and say so if they do."""
        try:
            deed()
        except (HobbitError, OSError) as error:
            self.tell(str(error))

    def rescue(self) -> None:
        for screen in self.screen_stack:
            if isinstance(screen, View):
                screen.rescue()

    async def action_quit(self) -> None:
        self.rescue()
        self.farewells += filter(None, [self.history.news()])
        self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """A bug. Save what can be saved, and leave the reporting to `launch`."""
        self.crash = self.crash or error
        with suppress(Exception):
            self.rescue()
        super()._handle_exception(error)
        self._exit_renderables.clear()

    def show_help(self, subject: GameScreen) -> None:
        from hobbit_tui.ui.dialogs import Help

        self.push_screen(Help(subject))

    def start(self, lair: Lair, rival: Rival) -> None:
        self.attempt(lambda: self.play(self.history.new_race(lair, rival)))

    def take_over(self, run: Run, pile: int, rival: Rival) -> None:
        self.play(Race.resume(run, pile, rival))

    def unwind(self) -> None:
        """Leave whatever run is on show, back to the menu that it was opened from."""
        while len(self.screen_stack) > 1 and not getattr(self.screen, "HUB", False):
            self.pop_screen()

    def play(self, race: Race) -> None:
        from hobbit_tui.ui.screens.play import PlayScreen

        self.unwind()
        self.push_screen(PlayScreen(race))

    def spectate(self, racers: Sequence[Pilot]) -> None:
        from hobbit_tui.ui.screens.watch import WatchScreen

        self.push_screen(WatchScreen(racers))

    def view_replay(self, replay: Replay) -> None:
        self.spectate([Pilot(run) for run in replay.runs])

    def demo(self, replay: Replay) -> None:
        from hobbit_tui.ui.screens.demo import DemoScreen

        self.push_screen(DemoScreen(replay))

    def score(self, replay: Replay, race: Race | None = None, rival: Rival = None) -> None:
        """With a race, the score takes the place of the play screen and is saved."""
        from hobbit_tui.ui.screens.score import ScoreScreen

        (self.switch_screen if race else self.push_screen)(ScoreScreen(replay, race, rival))

    def review(self, run: Run, rival: Rival, review: "Review | None" = None) -> None:
        from hobbit_tui.ui.screens.decisions import DecisionsScreen
        from hobbit_tui.ui.screens.review import ReviewScreen

        self.push_screen(DecisionsScreen(run, rival) if run.lair.ledger else ReviewScreen(run, rival, review))

    def show_tree(self, run: Run) -> None:
        from hobbit_tui.ui.screens.tree import TreeScreen

        self.push_screen(TreeScreen(run))

    def build(self, lair: Lair | None = None, **options: Any) -> None:
        from hobbit_tui.ui.screens.build import BuildScreen

        self.push_screen(BuildScreen(lair, **options))

    def open_menu(self, name: str) -> None:
        """One of the screens that need no arguments: lairs, runs, stats, book or settings."""
        from importlib import import_module

        self.push_screen(getattr(import_module(f"hobbit_tui.ui.screens.{name}"), f"{name.title()}Screen")())
