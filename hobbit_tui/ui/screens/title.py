"""The title menu."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.game.seeded import daily_ledger
from hobbit_tui.lairs import Lair
from hobbit_tui.storage.history import Entry
from hobbit_tui.storage.replays import demo_replay
from hobbit_tui.storage.standings import Standings
from hobbit_tui.strategies import load_strategy
from hobbit_tui.text import shorten
from hobbit_tui.ui.art.letters import large
from hobbit_tui.ui.base import HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import centred, line, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import Scene


class _Option(NamedTuple):
    name: str
    about: str
    choose: Callable[[], object]


class TitleScreen(Choosing, GameScreen):
    ABOUT = (
        "You are fleeing a dragon's lair with one sack. Treasure lies in piles along the way, and no pile ever "
        "runs out. Pack what you like and drop what you like, but there is no going back and no seeing ahead.",
        "At the door your haul is set beside the best that anyone could have carried out.",
    )
    BINDINGS: ClassVar[Keys] = [*list_keys(), key("enter", "open", "open", "Open the chosen row."), HELP, QUIT]
    ONE_CLICK = True
    CSS_PATH = None

    def __init__(self) -> None:
        super().__init__()
        self.cursor = Cursor()
        self._options: list[_Option] = []
        self._unfinished: Entry | None = None

    def frame(self) -> Iterable[Widget]:
        self._list_options()
        yield Scene()
        yield Horizontal(Panel(self._logo), Panel(self._menu, "box menu", wheel="move"), classes="deck")
        yield from self.footer()

    def on_screen_resume(self) -> None:
        if self.game.history.unfinished() != self._unfinished:
            self._list_options()
            self.cursor.index = 0
            self.redraw()

    def _list_options(self) -> None:
        game = self.game
        self._options = [
            _Option("Play", "The next lair of the campaign. The first one teaches you the keys.", self._play_next),
            _Option(
                "Choose a lair", "The campaign, endless fresh lairs, and your own.", partial(game.open_menu, "lairs")
            ),
            _Option(
                "Daily lair",
                "A ledger against SAGE, the same for everyone and new each day.",
                lambda: self._start(daily_ledger()),
            ),
            _Option(
                "Demo", "Sit back and watch FOCUS race a person's run.", lambda: game.demo(demo_replay(game.history))
            ),
            _Option("Be the dragon", "Lay the piles yourself, and see how badly a thief can do.", game.build),
            _Option("Past runs", "Watch, review, export or race your old runs.", partial(game.open_menu, "runs")),
            _Option("Stats", "Stars, streaks and your record against each rival.", partial(game.open_menu, "stats")),
            _Option(
                "The book", "The rivals, the dragons and the theory in plain words.", partial(game.open_menu, "book")
            ),
            _Option("Settings", "Theme, art and motion.", partial(game.open_menu, "settings")),
        ]
        self._unfinished = entry = game.history.unfinished()
        if entry:
            about = f"{shorten(entry.name)}, {entry.progress}."
            self._options.insert(0, _Option("Continue", about, lambda: game.play(game.history.race(entry))))

    def _play_next(self) -> None:
        self._start(Standings(self.game.history.entries()).next_lair())

    def _start(self, lair: Lair) -> None:
        self.game.start(lair, load_strategy(lair.tale.rival))

    def row_count(self) -> int:
        return len(self._options)

    def action_open(self) -> None:
        self.game.attempt(self._options[self.cursor.index].choose)

    def _logo(self, width: int, height: int) -> list[Text]:
        name = large("HOBBIT", "accent", self.look, width - 2, height - 5)
        about = [*wrap((self._options[self.cursor.index].about, "ink"), width - 6, 2), Text()][:2]
        return centred([*name, line(("One sack. No way back.", "faint")), Text(), *about], width, height)

    def _menu(self, width: int, height: int) -> list[Text]:
        rows = self.cursor.draw(self.row_count(), width, height, lambda index, _: line(self._options[index].name))
        if height >= 2 * len(rows) - 1:
            rows = [text for row in rows for text in (Text(), row)][1:]
        return [*[Text()] * ((height - len(rows)) // 2), *rows]
