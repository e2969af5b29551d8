"""The player's record."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.figures import show_share
from hobbit_tui.game.race import FIRST, KNOWN, MODES
from hobbit_tui.game.seeded import today
from hobbit_tui.storage.levels import campaign
from hobbit_tui.storage.standings import Standings
from hobbit_tui.strategies import RIVALS
from hobbit_tui.text import plural
from hobbit_tui.ui.base import BACK, HELP, QUIT, GameScreen, Keys
from hobbit_tui.ui.lines import Part, fit, line, spread
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import Scene


class StatsScreen(GameScreen):
    ABOUT = (
        "A first run is made without knowing what lies ahead, so it is the true online score. Runs through a "
        "lair you had seen, runs retried from the middle and runs taken over from autoplay are counted apart.",
    )
    BINDINGS: ClassVar[Keys] = [BACK, HELP, QUIT]

    def heading(self) -> tuple[str, Part]:
        return "Stats", f"daily streak: {plural(self._standings.streak(today()), 'day')}"

    def frame(self) -> Iterable[Widget]:
        self._standings = Standings(self.game.history.entries())
        return super().frame()

    def body(self) -> Iterable[Widget]:
        yield Scene("tall-only")
        yield Horizontal(
            Panel(self._draw_stars, "box mine", "Campaign"), Panel(self._draw_record, "box", "Record"), classes="sheet"
        )

    def _draw_stars(self, width: int, height: int) -> list[Text]:
        chapters: dict[str, list[int]] = {}
        for lair in campaign():
            chapters.setdefault(lair.tale.chapter, []).append(self._standings.lairs[lair.fingerprint].stars)
        rows = [
            spread(name, line(("★" * sum(earned), "accent"), ("☆" * (3 * len(earned) - sum(earned)), "faint")), width)
            for name, earned in chapters.items()
        ]
        return [text for row in rows for text in (row, Text())][:-1] if height >= 2 * len(rows) - 1 else rows

    def _draw_record(self, width: int, height: int) -> list[Text]:
        standings = self._standings

        def row(name: Part, first: Part, second: Part) -> Text:
            return line(fit(name, width - 20), fit(first, 10, ">"), fit(second, 10, ">"))

        def tally(rival: str, mode: str) -> str:
            return "-".join(str(standings.rivals[rival][mode, outcome]) for outcome in (1, 0, -1))

        lines = [row(("Runs", "title"), ("how many", "faint"), ("average", "faint"))]
        for mode, words in MODES.items():
            shares = standings.shares[mode]
            lines.append(row(words, f"{len(shares):,}", show_share(standings.average(mode)) if shares else "-"))
        lines += [Text(), row(("Won-drawn-lost", "title"), ("first run", "faint"), ("known", "faint"))]
        for rival in dict.fromkeys([*(each.name for each in RIVALS), *standings.rivals]):
            lines.append(row((rival, "rival"), tally(rival, FIRST), tally(rival, KNOWN)))
        return lines[:height]
