"""The book: each strategy, each dragon and the paper's results, with links to the lairs that show them."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.storage.levels import load_lair
from hobbit_tui.strategies import load_strategy
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, beside, line, link, paragraphs, wrap
from hobbit_tui.ui.listing import Cursor, Page
from hobbit_tui.ui.pages import BOOK
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import Scene


class BookScreen(Choosing, GameScreen):
    HUB = True
    ABOUT = ("Each page ends with the lairs that show it. Press a lair's number, or click it, to play.",)
    BINDINGS: ClassVar[Keys] = [
        *list_keys("page"),
        key("1,enter", "visit(0)", "play that lair", "Play the page's first lair."),
        *(key(str(number), f"visit({number - 1})") for number in range(2, 10)),
        key("f", "formula", "formula", "Show or hide the mathematics."),
        key("left,h", "turn(-1)"),
        key("right,l,space", "turn(1)", None, "Scroll a long page."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self) -> None:
        super().__init__()
        self.cursor, self._page, self._formula = Cursor(), Page(), False

    def heading(self) -> tuple[str, Part]:
        return "The book", BOOK[self.cursor.index].title

    def body(self) -> Iterable[Widget]:
        yield Scene("tall-only")
        contents = Panel(self._draw_contents, "box contents", wheel="move")
        yield Horizontal(contents, Panel(self._draw_leaf, "box mine", wheel="turn"), classes="sheet")

    def row_count(self) -> int:
        return len(BOOK)

    def action_open(self) -> None:
        self._page.top = 0

    def action_turn(self, by: int) -> None:
        self._page.top += 3 * by

    def action_formula(self) -> None:
        self._formula, self._page.top = not self._formula, 0

    def action_visit(self, index: int) -> None:
        for code, _ in BOOK[self.cursor.index].lairs[index : index + 1]:
            lair = load_lair(code)
            self.game.start(lair, load_strategy(lair.tale.rival))

    def _draw_contents(self, width: int, height: int) -> list[Text]:
        return self.cursor.draw(len(BOOK), width, height, lambda index, _: line(BOOK[index].title))

    def _draw_leaf(self, width: int, height: int) -> list[Text]:
        leaf, measure = BOOK[self.cursor.index], min(width - 2, 100)
        formula = (leaf.formula if self._formula else "", "rival")
        lines = [*paragraphs([formula, *leaf.paragraphs], measure), Text()]
        for index, (code, words) in enumerate(leaf.lairs):
            if index in leaf.headings:
                lines += [*[Text()] * bool(index), *wrap((leaf.headings[index], "faint"), measure)]
            text = line(words, " → ", (load_lair(code).tale.name, "accent"))
            entry = beside([line((str(index + 1), "title"))], 2, wrap(text, measure - 2))
            lines += [link(row, f"visit({index})") for row in entry]
        return self._page.draw(lines, width, height)
