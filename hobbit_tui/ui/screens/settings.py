"""Theme, art and motion."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.storage.settings import CHOICES
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, fit, line, link, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import Scene

_ABOUT = {
    "theme": "Candlelight on dark stone, or ink on parchment.",
    "art": "Pixels need 256 colours. Lines suit any terminal, and ASCII any font.",
    "motion": "With reduced motion the corridor jumps from pile to pile instead of scrolling.",
}
_NAMES = list(CHOICES)


class SettingsScreen(Choosing, GameScreen):
    ABOUT = ("Changes show at once and are remembered. For a screen reader, try: hobbit play --plain",)
    BINDINGS: ClassVar[Keys] = [
        *list_keys(),
        key("left,h", "change(-1)", "", "The value before."),
        key("right,l,enter,space", "change(1)", "change", "The next value."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self) -> None:
        super().__init__()
        self.cursor = Cursor()

    def heading(self) -> tuple[str, Part]:
        return "Settings", ""

    def body(self) -> Iterable[Widget]:
        yield Scene()
        yield Panel(self._draw, "box mine options", wheel="move")

    def row_count(self) -> int:
        return len(_NAMES)

    def action_open(self) -> None:
        self.action_change(1)

    def action_change(self, by: int) -> None:
        name = _NAMES[self.cursor.index]
        self.action_set(self.cursor.index, (CHOICES[name].index(self.game.settings[name]) + by) % len(CHOICES[name]))

    def action_set(self, row: int, choice: int) -> None:
        self.cursor.index = row
        self.game.settings[_NAMES[row]] = CHOICES[_NAMES[row]][choice]
        self.game.apply_settings()

    def _draw(self, width: int, height: int) -> list[Text]:
        def row(index: int, _: int) -> Text:
            name = _NAMES[index]
            values = (
                link(
                    fit((f"(•) {value}", "title") if value == self.game.settings[name] else f"( ) {value}", 14),
                    f"set({index}, {at})",
                )
                for at, value in enumerate(CHOICES[name])
            )
            return line(fit(name.title(), 10), *values)

        about = wrap((_ABOUT[_NAMES[self.cursor.index]], "faint"), width, 2)
        return [*self.cursor.draw(len(_NAMES), width, len(_NAMES), row), Text(), *about]
