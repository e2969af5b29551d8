"""Past runs: watch, review, export, play again, or race one as a ghost."""

from collections.abc import Callable, Iterable
from datetime import datetime
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Race, Rival, describe_mode
from hobbit_tui.game.score import built_in
from hobbit_tui.storage.files import typed_path
from hobbit_tui.storage.history import Entry
from hobbit_tui.storage.replays import load_replay
from hobbit_tui.text import plural
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.dialogs import Form
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, centred, fit, line, stars
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.prompts import export_replay
from hobbit_tui.ui.scene import Scene


class RunsScreen(Choosing, GameScreen):
    HUB = True
    ABOUT = ("Every run is saved move by move. One that you left halfway can be continued from here.",)
    BINDINGS: ClassVar[Keys] = [
        *list_keys(None),
        key("enter", "open", "watch", "Watch the run, or continue it if it is unfinished."),
        key("v", "review", "review", "See where the gold was lost."),
        key("p", "again", "play", "Play the same lair again."),
        key("g", "ghost", "ghost", "Race this run as a ghost."),
        key("e", "export", "export", "Save it as a replay file."),
        key("o", "ask", "open", "Watch a replay file."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self) -> None:
        super().__init__()
        self.cursor = Cursor()
        self.entries: list[Entry] = []

    def heading(self) -> tuple[str, Part]:
        return "Past runs", plural(len(self.entries), "run")

    def body(self) -> Iterable[Widget]:
        yield Scene("tall-only")
        yield Panel(self._draw, "box mine sheet", wheel="move")

    def on_screen_resume(self) -> None:
        self.entries = self.game.history.entries()
        self.action_move(0)
        self.game.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("review", "ghost", "export"):
            return bool(self.entries and self.entries[self.cursor.index].finished)
        return bool(self.entries) or action not in ("open", "again")

    def row_count(self) -> int:
        return len(self.entries)

    def _with_race(self, then: Callable[[Race], object]) -> None:
        self.game.attempt(lambda: then(self.game.history.race(self.entries[self.cursor.index])))

    def action_open(self) -> None:
        scored = self.entries[self.cursor.index].stars is not None
        self._with_race(lambda race: self.game.view_replay(race.replay()) if scored else self.game.play(race))

    def action_review(self) -> None:
        self._with_race(lambda race: self.game.review(race.run, _rematch(race)))

    def action_again(self) -> None:
        self._with_race(lambda race: self.game.start(race.run.lair, _rematch(race)))

    def action_ghost(self) -> None:
        self._with_race(lambda race: self.game.start(race.run.lair, race.run))

    def action_export(self) -> None:
        self._with_race(lambda race: export_replay(self, race.replay()))

    def action_ask(self) -> None:
        self.app.push_screen(
            Form(
                "Open a replay",
                {"File": ""},
                lambda name: partial(self.game.view_replay, load_replay(typed_path(name))),
            )
        )

    def _draw(self, width: int, height: int) -> list[Text]:
        if not self.entries:
            return centred([line(("No runs yet. Go and rob a dragon.", "faint"))], width, height)
        rivals = max(16, min(26, width // 5))

        def columns(when: Part, name: Part, result: Part, rival: Part, mode: Part, width: int) -> Text:
            return line(
                fit(when, 13),
                fit(name, width - 39 - rivals),
                fit(result, 11, ">"),
                " ",
                fit(rival, rivals),
                fit(mode, 14),
            )

        def row(index: int, width: int) -> Text:
            entry = self.entries[index]
            when = datetime.fromisoformat(entry.played).astimezone().strftime("%b %d %H:%M")
            result = (
                line((entry.progress, "faint"))
                if entry.stars is None
                else line(entry.progress, " ", stars(entry.stars))
            )
            verb, role = {1: ("beat", "good"), 0: ("drew", "ink"), -1: ("lost", "bad"), None: ("with", "faint")}[
                entry.outcome
            ]
            rival = (f"{verb} {entry.rival}" if entry.rival else "", role)
            return columns(
                (when, "faint"), entry.name, result, rival, (describe_mode(entry.mode, entry.helped), "faint"), width
            )

        head = line("  ", columns("when", "lair", "share    ", "rival", "kind of run", width - 4))
        head.stylize("faint")
        return [head, *self.cursor.draw(len(self.entries), width, height - 1, row)]


def _rematch(race: Race) -> Rival:
    """A stored rival is only its moves; one of our own can play afresh."""
    rival = race.opponent
    return built_in(rival) or rival if isinstance(rival, Run) else rival
