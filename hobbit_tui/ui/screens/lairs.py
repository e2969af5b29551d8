"""The level picker: the campaign, fresh lairs, and the player's own files."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from secrets import token_hex
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from hobbit_tui.figures import show_share
from hobbit_tui.game.loop import can_play, pilots
from hobbit_tui.game.seeded import GRADES, LEDGER_KINDS, daily_ledger, today
from hobbit_tui.lairs import Lair
from hobbit_tui.storage.levels import campaign, user_folder, user_levels
from hobbit_tui.storage.standings import Standings
from hobbit_tui.strategies import Strategy, load_strategy
from hobbit_tui.text import clean, plural
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, line, spread, stars, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.prompts import ask_lair, ask_strategy, open_lair
from hobbit_tui.ui.scene import Scene


class _Row(NamedTuple):
    """A lair, a way to get one, or with neither a heading."""

    name: str
    lair: Lair | None = None
    source: str | Path | None = None
    """A kind of seeded lair or a file; empty to ask."""
    about: str = ""


class LairsScreen(Choosing, GameScreen):
    HUB = True
    BINDINGS: ClassVar[Keys] = [
        *list_keys(),
        key("enter", "open", "play", "Play the chosen lair. A second click does too."),
        key("r", "rival", "rival", "Choose whom to race."),
        key("w", "watch", "watch", "Watch the rival play it. After that it is no first run."),
        key("e", "edit", "edit", "Open a copy in the editor."),
        key("o", "ask", "open", "Play a file, or a seed code from a friend."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self) -> None:
        super().__init__()
        self.cursor = Cursor(1)
        self.rows: list[_Row] = []
        self._standings = Standings([])
        self._rival: type[Strategy] | None = None

    def about(self) -> Iterable[str]:
        yield "Nothing is locked. Your first run of a lair is the true score; later ones can still earn its stars."
        yield f"Level files in {clean(str(user_folder()))} are listed at the end."

    def heading(self) -> tuple[str, Part]:
        earned = sum(self._standings.lairs[lair.fingerprint].stars for lair in campaign())
        return "Choose a lair", line(("★ ", "accent"), (f"{earned} of {3 * len(campaign())}", "faint"))

    def body(self) -> Iterable[Widget]:
        self._list()
        about = Vertical(Scene("tall-only"), Panel(self._draw_about, "box about"))
        yield Horizontal(Panel(self._draw_list, "box mine list", wheel="move"), about)

    def on_screen_resume(self) -> None:
        self._list()
        self.cursor.index = min(self.cursor.index, len(self.rows) - 1)
        self.redraw()

    def _list(self) -> None:
        self._standings, rows, chapter = Standings(self.game.history.entries()), [], None
        for lair in campaign():
            rows += [_Row(lair.tale.chapter)] * (lair.tale.chapter != chapter) + [_Row(lair.tale.name, lair)]
            chapter = lair.tale.chapter
        streak = f"Your streak: {plural(self._standings.streak(today()), 'day')}."
        rows += [_Row("Endless lairs"), _Row(f"Daily lair, {today()}", daily_ledger(), about=streak)]
        rows += [_Row(f"A fresh {kind} lair", None, kind, about) for kind, about in LEDGER_KINDS.items()]
        rows += [
            _Row(f"A fresh {kind} lair", None, kind, grade.about) for kind, grade in GRADES.items() if grade.passes
        ]
        rows += [
            _Row("Your own"),
            *(_Row(each.name, each.lair, each.path, clean(each.path.name)) for each in user_levels()),
        ]
        self.rows = [
            *rows,
            _Row("Open a file or a seed code…", None, "", "A level, a sheet, or a code such as hard:mushroom."),
        ]

    def row_count(self) -> int:
        return len(self.rows)

    def selectable(self, index: int) -> bool:
        return self.rows[index].lair is not None or self.rows[index].source is not None

    def _with_lair(self, then: Callable[[Lair], object]) -> None:
        _, lair, source, _ = self.rows[self.cursor.index]
        if lair:
            then(lair)
        elif source:
            open_lair(self, source if isinstance(source, Path) else f"{source}:{token_hex(3)}", then)
        else:
            ask_lair(self, then)

    def _rival_in(self, lair: Lair) -> type[Strategy]:
        return self._rival if self._rival and can_play(self._rival, lair) else load_strategy(lair.tale.rival)

    def _play(self, lair: Lair) -> None:
        self.game.start(lair, self._rival_in(lair))

    def action_open(self) -> None:
        self._with_lair(self._play)

    def action_ask(self) -> None:
        ask_lair(self, self._play)

    def action_watch(self) -> None:
        self._with_lair(lambda lair: self.game.spectate(pilots(lair, [self._rival_in(lair)])))

    def action_edit(self) -> None:
        source = self.rows[self.cursor.index].source
        self._with_lair(partial(self.game.build, path=source if isinstance(source, Path) else None))

    def action_rival(self) -> None:
        ask_strategy(self, "Race whom?", partial(setattr, self, "_rival"))

    def _draw_list(self, width: int, height: int) -> list[Text]:
        def row(index: int, width: int) -> Text:
            name, lair, _, _ = self.rows[index]
            if not self.selectable(index):
                return line((name, "title"))
            standing = self._standings.lairs[lair.fingerprint] if lair else None
            best = f"{show_share(standing.best)} " if standing and standing.best is not None else ""
            return spread(f" {name}", line((best, "faint"), stars(standing.stars) if standing else ""), width)

        return self.cursor.draw(len(self.rows), width, height, row)

    def _draw_about(self, width: int, height: int) -> list[Text]:
        name, lair, _, about = self.rows[self.cursor.index]
        lines = [*wrap((name, "title"), width, 2), Text()]
        if not lair:
            return [*lines, *wrap((about, "tale"), width, 4)]
        standing, rival = self._standings.lairs[lair.fingerprint], self._rival_in(lair).name
        facts: list[Part] = [
            line(("★ " if at < standing.stars else "☆ ", "accent"), goal.describe())
            for at, goal in enumerate(lair.tale.goals)
        ]
        facts += ["", line(("Rival ", "faint"), (rival, "rival"), (f"  {self._standings.record(rival)}", "faint"))]
        for label, share in (("First run ", standing.first), ("Best run  ", standing.best)):
            facts += [line((label, "faint"), show_share(share))] if share is not None else []
        rest = [text for fact in [*facts, (about, "faint")] for text in wrap(fact, width, 2)]
        story = wrap((lair.tale.story, "tale"), width, height - len(lines) - len(rest) - 1) if lair.tale.story else []
        return [*lines, *story, *[Text()] * bool(story), *rest][:height]
