"""The halls, once they are won or lost."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.ui.screens.heist.recap import POINTS, RecapScreen, lair_heads, lair_row, recap_keys
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.heist import purse
from hobbit_tui.ui.widgets.keys import Keys
from hobbit_tui.ui.widgets.lines import Part, fit, wrap
from hobbit_tui.ui.widgets.panel import Panel

_NAMES = 18


class EndingScreen(RecapScreen):
    ABOUT = (f"{POINTS} In the line to share, ★ is a toll paid without error.", words.IN_HAND)
    BINDINGS: ClassVar[Keys] = recap_keys("heist")
    heist: Halls

    def __init__(self, services: Services, heist: Halls) -> None:
        super().__init__(services, heist, words.share_line(heist))
        self.scene.tableau("won" if heist.won else "lost")
        self.list_rows()

    def heading(self) -> tuple[str, Part]:
        return f"The heist is {'won' if self.heist.won else 'lost'}", purse(self.heist)

    def body(self) -> Iterable[Widget]:
        box = self.list_box(
            "box mine deck", head=lambda width, _: [fit(lair_heads(_NAMES, ("charms", "faint")), width)]
        )
        box.styles.max_height = self.row_count() + 3
        yield from (self.scene, Panel(self._draw_words, "caption"), box)

    def row_count(self) -> int:
        return len(self.heist.done)

    def draw_row(self, index: int, width: int) -> Text:
        stage = self.heist.done[index]
        return fit(lair_row(stage, _NAMES, (" ".join(charm.name for charm in stage.used.values()), "rival")), width)

    def _draw_words(self, width: int, _: int) -> list[Text]:
        heist = self.heist
        ending = wrap((words.describe_ending(heist), "good" if heist.won else "bad"), width, 2)
        return [*ending, *self.last_words(words.describe_promotion(heist), width)]
