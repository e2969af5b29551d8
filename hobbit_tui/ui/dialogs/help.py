"""What a screen is for, and its keys."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import DataTable, Static

from hobbit_tui.ui.dialogs.base import Dialog
from hobbit_tui.ui.theme.themed import is_allowed, look_of
from hobbit_tui.ui.widgets.keys import QUIT, Keys, key, key_names
from hobbit_tui.ui.widgets.lines import line

_ANYWHERE = {"command_palette": "Ctrl+P finds a lair or a screen", "suspend_process": "Ctrl+Z suspends the game"}


class Help(Dialog[str]):
    """Clicking a key answers with its action."""

    BINDINGS: ClassVar[Keys] = [
        key("up,k", "scroll('up')", ""),
        key("down,j", "scroll('down')", "scroll"),
        key("escape,question_mark,enter,f1", "cancel", "close"),
        QUIT,
    ]
    AUTO_FOCUS = "VerticalScroll"

    def __init__(self, paragraphs: Sequence[str], keys: Sequence[Binding]) -> None:
        super().__init__("Help")
        self._paragraphs, self._keys = paragraphs, [binding for binding in keys if binding.tooltip]

    def body(self) -> Iterable[Widget]:
        table: DataTable[Text] = DataTable(show_header=False, cursor_type="none", cell_padding=0)
        table.can_focus = False
        table.add_column("key", width=12)
        table.add_column("does", width=55)
        for index, binding in enumerate(self._keys):
            cells = (line((" ".join(key_names(binding)), "title")), line(binding.tooltip))
            table.add_row(
                *(look_of(self).resolved(cell).on(click=f"screen.press({index})") for cell in cells), height=None
            )
        paragraphs = (Static(Content(words), classes="paragraph") for words in self._paragraphs)
        anywhere = ", and ".join(words for action, words in _ANYWHERE.items() if is_allowed(self, action))
        yield VerticalScroll(*paragraphs, table, Static(anywhere and f"Anywhere: {anywhere}.", classes="hint"))

    def action_scroll(self, way: str) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=1 if way == "down" else -1, animate=False)

    def action_press(self, index: int) -> None:
        self.answer(self._keys[index].action)
