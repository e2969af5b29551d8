"""What every screen shares: a heading, a bar of keys, help, background jobs and a plea for more room."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, cast

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widget import Widget

from hobbit_tui.errors import HobbitError
from hobbit_tui.ui.jobs import Jobs
from hobbit_tui.ui.keys import key, key_bar
from hobbit_tui.ui.lines import Part, centred, line, link, spread, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.look import Look
from hobbit_tui.ui.panel import Panel

if TYPE_CHECKING:
    from hobbit_tui.ui.app import HobbitApp

LEAST_WIDTH, LEAST_HEIGHT = 76, 22
WIDE, TALL = 130, 36
Keys = list[BindingType]

HELP = key("question_mark,f1", "help", "help")
BACK = key("escape", "back", "back", "Go back.")
QUIT = key("q", "app.quit", "quit", "Save and quit. So does Ctrl+C.")


class View(Screen[None], inherit_bindings=False):
    """A screen or a dialog. After any action it redraws; panels repaint only what changed."""

    CSS_PATH: ClassVar[Path | None] = Path(__file__).with_name("screens.tcss")

    def __init__(self) -> None:
        super().__init__()
        self.jobs = Jobs(self, self.failed)

    @property
    def game(self) -> "HobbitApp":
        return cast("HobbitApp", self.app)

    @property
    def look(self) -> Look:
        return self.game.look

    def compose(self) -> ComposeResult:
        yield from self.frame()
        yield Panel(self._plea, "plea")

    def frame(self) -> Iterable[Widget]:
        raise NotImplementedError

    def keys(self) -> list[Binding]:
        """The keys that do something just now."""
        bindings = (binding for binding in self.BINDINGS if isinstance(binding, Binding))
        return [each for each in bindings if self.check_action(each.action.partition("(")[0], ())]

    def key_bar(self) -> Panel:
        return Panel(lambda width, _: key_bar(tuple(self.keys()), width), "keys")

    def redraw(self) -> None:
        for panel in self.walk_children(Panel):
            panel.redraw()

    def failed(self, error: HobbitError) -> None:
        self.game.tell(str(error))

    def rescue(self) -> None:
        """Save anything that would be lost if the game ended now."""

    def on_screen_resume(self) -> None:
        self.redraw()

    def on_unmount(self) -> None:
        self.jobs.cancel()

    def action_back(self) -> None:
        self.app.pop_screen()

    def _plea(self, width: int, height: int) -> list[Text]:
        return centred(wrap(("More room, please: 80×24. Nothing is lost.", "title"), width), width, height)


class GameScreen(View):
    ABOUT: ClassVar[tuple[str, ...]] = ()
    """The paragraphs of this screen's help."""
    HUB: ClassVar[bool] = False
    """Whether it stays open under a run that is started from it."""

    def frame(self) -> Iterable[Widget]:
        yield Panel(self._heading, "heading")
        yield from self.body()
        yield from self.footer()

    def footer(self) -> Iterable[Widget]:
        yield Panel(self._notice, "notice")
        yield self.key_bar()

    def body(self) -> Iterable[Widget]:
        raise NotImplementedError

    def heading(self) -> tuple[str, Part]:
        """The title, and what stands at the other end of its line."""
        raise NotImplementedError

    def about(self) -> Iterable[str]:
        return self.ABOUT

    def action_help(self) -> None:
        self.game.show_help(self)

    def _heading(self, width: int, _: int) -> list[Text]:
        title, aside = self.heading()
        back = link(("◂ ", "faint"), "back") if len(self.app.screen_stack) > 1 else ""
        return [spread(line(back, (title, "title")), (aside, "faint") if isinstance(aside, str) else aside, width)]

    def _notice(self, width: int, _: int) -> list[Text]:
        return wrap(self.game.notice, width, 3) if self.game.notice else []


def list_keys(label: str | None = "choose") -> Keys:
    return [
        key("up,k", "move(-1)", label and "", "The row above."),
        key("down,j", "move(1)", label, "The row below."),
        key("pageup", "move(-10)"),
        key("pagedown", "move(10)"),
        key("home", "move(-1000000)"),
        key("end", "move(1000000)"),
    ]


class Choosing:
    """For a view with a list: moving in it, and clicking a row to choose it and again to open it."""

    cursor: Cursor
    ONE_CLICK: ClassVar[bool] = False

    def row_count(self) -> int:
        raise NotImplementedError

    def selectable(self, index: int) -> bool:
        return True

    def action_open(self) -> None:
        raise NotImplementedError

    def action_move(self, by: int) -> None:
        last, step = self.row_count() - 1, 1 if by > 0 else -1
        target = max(0, min(self.cursor.index + by, last))
        onward, back = range(target, last + 1 if by > 0 else -1, step), range(target, -1 if by > 0 else last + 1, -step)
        self.cursor.index = next((index for span in (onward, back) for index in span if self.selectable(index)), 0)

    def action_pick(self, index: int) -> None:
        if index < self.row_count() and self.selectable(index):
            again, self.cursor.index = index == self.cursor.index, index
            if again or self.ONE_CLICK:
                self.action_open()
