"""Which heist: one under way, a new one at any rank that is open, the daily one, or one gone by."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.chart import HALLS
from hobbit_tui.heist.words import daily_seed
from hobbit_tui.storage.heists import HeistEntry
from hobbit_tui.text import shorten
from hobbit_tui.ui.dialogs.choice import Choice
from hobbit_tui.ui.screens.choices import GoOn, NewHeist
from hobbit_tui.ui.screens.listing import SEARCH, ListScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import Part, fit, line
from hobbit_tui.ui.widgets.scene import Scene


class _Row(NamedTuple):
    name: str
    about: str = ""
    opens: HeistEntry | NewHeist | None = None


class LobbyScreen(ListScreen):
    HUB = True
    ABOUT = (*words.ABOUT, "A win opens the next rank. The daily heist is the same for everyone.")
    BINDINGS: ClassVar[Keys] = [
        *list_keys(),
        key("enter", "open", "open", "Open the chosen row."),
        key("x,delete", "give_up", "give up", "End the chosen heist as lost."),
        SEARCH,
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.rows: list[_Row] = []
        self._entries: list[HeistEntry] = []
        self._counted: list[HeistEntry] = []
        self._scene, self._box = Scene(), self.list_box("box mine deck")

    def heading(self) -> tuple[str, Part]:
        won = sum(entry.won for entry in self._counted)
        return "The heist", f"{won} won of {len(self._counted)}" if self._counted else ""

    def body(self) -> Iterable[Widget]:
        yield from (self._scene, self._box)

    def on_mount(self) -> None:
        self._await_midnight()

    def on_screen_resume(self) -> None:
        self._scene.tableau("doors", "depth-1")
        self._read()

    def _read(self) -> None:
        entries = self.services.history.heists.entries()
        chosen = self.list.index if entries == self._entries else 0
        self._entries, self._counted = entries, [entry for entry in entries if entry.counts]
        self.rows = list(self._list(entries))
        self._box.styles.max_height = min(14, len(self.rows) + 3)
        self.list_rows(chosen or 0)

    def _await_midnight(self) -> None:
        now = datetime.now(UTC)
        midnight = datetime.combine(now.date() + timedelta(1), time(), UTC)
        self.set_timer((midnight - now).total_seconds(), self._new_day)

    def _new_day(self) -> None:
        self._await_midnight()
        self._read()

    def _list(self, entries: list[HeistEntry]) -> Iterator[_Row]:
        yield from (_Row(f"Continue {entry.seed}", _state(entry), entry) for entry in entries if not entry.over)
        opened = 1 + max((entry.rank for entry in self._counted if entry.won), default=0)
        for number, rank in HALLS.ranks.items():
            if number <= opened:
                yield _Row(f"New heist: {rank.name}", rank.about, NewHeist(number))
            else:
                yield _Row(rank.name, f"Win as {HALLS.ranks[number - 1].name} to open it.")
        today = (daily_seed(), 1)
        if daily := min((entry for entry in entries if (entry.seed, entry.rank) == today), default=None):
            yield _Row("Daily heist", _state(daily), daily)
        else:
            yield _Row("Daily heist", "The same for everyone, and new each day.", NewHeist(1, daily_seed()))
        for entry in entries:
            if entry.over:
                when = datetime.fromisoformat(entry.played).astimezone().strftime("%b %d %H:%M")
                yield _Row(f"{when} {entry.seed}", _state(entry), entry)

    def row_count(self) -> int:
        return len(self.rows)

    def row_text(self, index: int) -> str:
        return f"{self.rows[index].name} {self.rows[index].about}"

    def headings(self) -> Iterable[int]:
        return (index for index, row in enumerate(self.rows) if row.opens is None)

    def draw_row(self, index: int, width: int) -> Text:
        name, about, opens = self.rows[index]
        return line(fit((name, "ink" if opens else "faint"), 24), " ", (about, "faint"))

    @property
    def _chosen(self) -> HeistEntry | NewHeist | None:
        return None if self.list.index is None else self.rows[self.list.index].opens

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "give_up" or (isinstance(self._chosen, HeistEntry) and not self._chosen.over)

    def action_give_up(self) -> None:
        entry, heists = self._chosen, self.services.history.heists
        assert isinstance(entry, HeistEntry)

        def answered(option: int) -> None:
            if option == 1:
                heist = heists.load(entry)
                heist.give_up()
                heists.save(heist)
                self._read()

        options = [("Keep it", "You can continue it later."), ("Give it up", "It ends here, and counts as lost.")]
        self.ask(Choice("Give up this heist?", options, f"{shorten(entry.seed)}: {_state(entry)}"), answered)

    def action_open(self) -> None:
        self.rows = list(self._list(self._entries))  # the date may have changed while the computer slept
        opens = self._chosen
        if isinstance(opens, HeistEntry):
            self.attempt(lambda: self.choose(GoOn(self.services.history.heists.load(opens))))
        elif opens:
            self.choose(opens)


def _state(entry: HeistEntry) -> str:
    if not entry.over:
        result = f"at {HALLS.depths[entry.lairs].name}"
    elif entry.given_up:
        result = "given up"
    elif entry.repeat:
        result = f"{'won' if entry.won else 'lost'} {'on a later try' if entry.retried else 'after seeing it'}"
    else:
        result = "won" if entry.won else f"lost in {HALLS.depths[entry.lairs - 1].name}"
    return f"{HALLS.ranks[entry.rank].name}, {result}, {entry.gold} gold."
