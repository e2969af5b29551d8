"""One of a few options."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from rich.cells import cell_len
from rich.text import Text
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

from hobbit_tui.ui.dialogs.base import CANCEL, Dialog
from hobbit_tui.ui.widgets.keys import QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import fit, line
from hobbit_tui.ui.widgets.rows import RowList


class Choice(Dialog[int]):
    """Each option is a name and a word about it. The answer is its index."""

    BINDINGS: ClassVar[Keys] = [*list_keys(), key("enter", "pick", "pick"), CANCEL, QUIT]

    def __init__(self, title: str, options: Sequence[tuple[str, str]], question: str = "", current: int = 0) -> None:
        super().__init__(title)
        self._options, self._question = options, question
        self._list = RowList(self._draw_row, one_click=True)
        self._list.show(range(len(options)), current)

    def body(self) -> Iterable[Widget]:
        if self._question:
            yield Static(Content(self._question), classes="question")
        yield self._list

    def _draw_row(self, index: int, _: int) -> Text:
        name, about = self._options[index]
        return line(fit(name, max(cell_len(name) for name, _ in self._options) + 2), (about, "faint"))

    def action_move(self, how: str) -> None:
        self._list.move(how)

    def action_pick(self) -> None:
        self.answer(self._list.index)

    def on_option_list_option_selected(self) -> None:
        self.action_pick()
