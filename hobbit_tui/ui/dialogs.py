"""Boxes that open over a screen: help, a choice, a form."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, Label

from hobbit_tui.errors import HobbitError
from hobbit_tui.text import clean
from hobbit_tui.ui.base import QUIT, Choosing, GameScreen, Keys, View, list_keys
from hobbit_tui.ui.keys import key, key_names
from hobbit_tui.ui.lines import beside, fit, line, link, paragraphs, wrap
from hobbit_tui.ui.listing import Cursor, Page
from hobbit_tui.ui.panel import Panel

_CANCEL = key("escape", "back", "cancel")


class Dialog(View):
    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title

    def frame(self) -> Iterable[Widget]:
        box = Vertical(*self.body(), self.key_bar(), classes="dialog")
        box.border_title = Content(self._title)
        yield box

    def body(self) -> Iterable[Widget]:
        raise NotImplementedError


class Help(Dialog):
    """What a screen is for, and its keys. Clicking a key presses it."""

    BINDINGS: ClassVar[Keys] = [
        key("up,k,pageup", "turn(-1)", ""),
        key("down,j,pagedown", "turn(1)", "scroll"),
        key("escape,question_mark,enter,f1", "back", "close"),
        QUIT,
    ]

    def __init__(self, subject: GameScreen) -> None:
        super().__init__("Help")
        self._subject, self._page = subject, Page()
        self._keys = [binding for binding in subject.keys() if binding.tooltip]  # noqa: SIM118 (not a dict)

    def body(self) -> Iterable[Widget]:
        yield Panel(self._draw, wheel="turn")

    def _draw(self, width: int, height: int) -> list[Text]:
        lines = [*paragraphs(self._subject.about(), width - 2), Text()]
        for index, binding in enumerate(self._keys):
            names = [line((" ".join(key_names(binding)), "title"))]
            lines += [link(row, f"press({index})") for row in beside(names, 11, wrap(binding.tooltip, width - 13))]
        return self._page.draw(lines, width, max(1, self.app.size.height - 4))

    def action_turn(self, by: int) -> None:
        self._page.top += 3 * by

    async def action_press(self, index: int) -> None:
        self.app.pop_screen()
        await self.app.run_action(self._keys[index].action, self._subject)


class Choice(Choosing, Dialog):
    """One of a few options, each a name and a word about it. `chosen` is not called on cancel."""

    BINDINGS: ClassVar[Keys] = [*list_keys(), key("enter", "open", "pick"), _CANCEL, QUIT]
    ONE_CLICK = True

    def __init__(self, title: str, options: Sequence[tuple[str, str]], chosen: Callable[[int], object], ask: str = ""):
        super().__init__(title)
        self._options, self._chosen, self._ask, self.cursor = options, chosen, ask, Cursor()

    def body(self) -> Iterable[Widget]:
        yield Panel(self._draw, wheel="move")

    def row_count(self) -> int:
        return len(self._options)

    def _draw(self, width: int, _: int) -> list[Text]:
        names = max(len(name) for name, _ in self._options) + 2

        def row(index: int, _: int) -> Text:
            return line(fit(self._options[index][0], names), (self._options[index][1], "faint"))

        asked = [*wrap(self._ask, width, 4), Text()] if self._ask else []
        return asked + self.cursor.draw(self.row_count(), width, 12, row)

    def action_open(self) -> None:
        self.app.pop_screen()
        self._chosen(self.cursor.index)


class Form(Dialog):
    """A few lines to type. If `accept` raises, the form stays open and says why; else what it returns is run."""

    BINDINGS: ClassVar[Keys] = [
        key("tab,down", "app.focus_next", "next field"),
        key("shift+tab,up", "app.focus_previous"),
        key("enter", "submit", "OK"),
        _CANCEL,
    ]
    AUTO_FOCUS = "Input"

    def __init__(
        self, title: str, fields: dict[str, str], accept: Callable[..., Callable[[], object] | None], hint: str = ""
    ) -> None:
        super().__init__(title)
        self._accept, self._said = accept, line((hint, "faint"))
        self._inputs = {label: Input(text, compact=True, max_length=1000) for label, text in fields.items()}

    def body(self) -> Iterable[Widget]:
        for label, field in self._inputs.items():
            field.cursor_blink = False
            yield Horizontal(Label(Content(label)), field, classes="field")
        yield Panel(lambda width, _: wrap(self._said, width, 4))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "app.focus_next" or len(self._inputs) > 1

    def on_input_changed(self, event: Input.Changed) -> None:
        if not event.value.isprintable():
            event.input.value = clean(event.value)

    def action_submit(self) -> None:
        try:
            then = self._accept(*(field.value.strip() for field in self._inputs.values()))
        except (HobbitError, ValueError) as error:
            self._said = line((str(error), "alarm"))
            return
        self.app.pop_screen()
        if then:
            then()
