"""Past runs: watch, review, export, play again, or race one as a ghost."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.formats.replays import load_replay
from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Race, Rival, describe_mode
from hobbit_tui.game.score import built_in
from hobbit_tui.storage.history import Entry
from hobbit_tui.text import plural
from hobbit_tui.ui.dialogs.form import Form, PathSuggester
from hobbit_tui.ui.screens.choices import Continue, Play, SeeReview, Watch
from hobbit_tui.ui.screens.listing import SEARCH, ListScreen
from hobbit_tui.ui.screens.prompts import export_replay
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, stars
from hobbit_tui.ui.widgets.scene import Scene

_HEISTS = "Past heists are under The heist, in the menu."
_OUTCOMES = {1: ("beat", "good"), 0: ("drew", "ink"), -1: ("lost", "bad"), None: ("with", "faint")}


class RunsScreen(ListScreen):
    HUB = True
    ABOUT = ("Every run is saved move by move. One that you left halfway can be continued from here.", _HEISTS)
    BINDINGS: ClassVar[Keys] = [
        *list_keys(None),
        key("enter", "open", "watch", "Watch the run, or continue it if it is unfinished."),
        SEARCH,
        key("v", "review", "review", "See where the gold was lost."),
        key("p", "again", "play", "Play the same lair again."),
        key("g", "ghost", "ghost", "Race this run as a ghost."),
        key("e", "export", "export", "Save it as a replay file."),
        key("o", "open_file", None, "Watch a replay file."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.entries: list[Entry] = []
        self._hint = ""
        self._box = self.list_box("box mine deck", head=self._draw_heads)

    def heading(self) -> tuple[str, Part]:
        shown, runs = self.list.option_count, plural(len(self.entries), "run")
        return "Past runs", runs if shown == len(self.entries) else f"{shown:,} of {runs}"

    def body(self) -> Iterable[Widget]:
        yield Scene()
        yield self._box

    def on_screen_resume(self) -> None:
        self.entries = self.services.history.entries()
        if not self.entries:
            self._hint = _HEISTS if self.services.history.heists.entries() else "Go and rob a dragon."
        self._box.styles.max_height = max(8, len(self.entries) + 4)
        self.list_rows()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if self.list.index is None:
            return action not in ("review", "ghost", "export", "open", "again")
        return action not in ("review", "ghost", "export") or bool(self._entry.finished)

    @property
    def _entry(self) -> Entry:
        return self.entries[self.list.index or 0]

    def row_count(self) -> int:
        return len(self.entries)

    def row_text(self, index: int) -> str:
        entry = self.entries[index]
        mode = describe_mode(entry.mode, entry.helped)
        return f"{entry.name} {entry.code} {_OUTCOMES[entry.outcome][0]} {entry.rival or ''} {mode} {_when(entry)}"

    def _with_race(self, then: Callable[[Race], object]) -> None:
        self.attempt(lambda: then(self.services.history.race(self._entry)))

    def action_open(self) -> None:
        if self._entry.stars is None:
            self.choose(Continue(self._entry))
        else:
            self._with_race(lambda race: self.choose(Watch.replay(race.replay())))

    def action_review(self) -> None:
        self._with_race(lambda race: self.choose(SeeReview(race.run, _rematch(race))))

    def action_again(self) -> None:
        self._with_race(lambda race: self.choose(Play(race.run.lair, _rematch(race))))

    def action_ghost(self) -> None:
        self._with_race(lambda race: self.choose(Play(race.run.lair, race.run)))

    def action_export(self) -> None:
        self._with_race(lambda race: export_replay(self, race.replay()))

    def action_open_file(self) -> None:
        locate = self.services.reach.path
        form = Form("Open a replay", {"File": ""}, lambda name: load_replay(locate(name)), paths=PathSuggester(locate))
        self.ask(form, lambda replay: self.choose(Watch.replay(replay)))

    def _draw_heads(self, width: int, _: int) -> list[Text]:
        if not self.entries:
            return [line((f"No runs yet. {self._hint}", "faint"))]
        return [_columns(width, *((head, "faint") for head in ("when", "lair", "share    ", "rival", "kind of run")))]

    def draw_row(self, index: int, width: int) -> Text:
        entry = self.entries[index]
        result = (
            line((entry.progress, "faint")) if entry.stars is None else line(entry.progress, " ", stars(entry.stars))
        )
        verb, role = _OUTCOMES[entry.outcome]
        rival = (f"{verb} {entry.rival}" if entry.rival else "", role)
        mode = (describe_mode(entry.mode, entry.helped), "faint")
        return _columns(width, (_when(entry), "faint"), entry.name, result, rival, mode)


def _when(entry: Entry) -> str:
    return datetime.fromisoformat(entry.played).astimezone().strftime("%b %d %H:%M")


def _columns(width: int, *cells: Part) -> Text:
    when, name, result, rival, mode = cells
    rivals = max(15, min(26, width // 5))
    return line(
        fit(when, 13), fit(name, width - 39 - rivals), fit(result, 11, ">"), " ", fit(rival, rivals), fit(mode, 14)
    )


def _rematch(race: Race) -> Rival:
    """A stored rival is only its moves; one of our own can play afresh."""
    rival = race.opponent
    if isinstance(rival, Run):
        return built_in(rival) or rival
    return rival
