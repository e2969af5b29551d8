"""A dragon's whole plan, with the thief's path marked and the best share at every door."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show, show_ratio, show_share
from hobbit_tui.game.dragon_lines import prove
from hobbit_tui.game.dragon_plan import PlanRow, outline
from hobbit_tui.game.loop import Run
from hobbit_tui.game.review import hindsight
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import ratio, share
from hobbit_tui.ui.screens.listing import SEARCH, ListScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.bars import badges
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, list_keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import IN_SIGHT, Scene


class TreeScreen(ListScreen):
    ABOUT = (
        "Read downwards: each row is a pile that the dragon lays, and side branches are indented. Where the door can "
        "follow stand the best share and ratio of any thief who leaves there, found by trying every move. A blind "
        "dragon's are those of the thief who does best on average. Your own way is marked with ●.",
    )
    BINDINGS: ClassVar[Keys] = [*list_keys("scroll"), SEARCH, BACK, HELP, QUIT]

    def __init__(self, services: Services, run: Run) -> None:
        super().__init__(services)
        assert isinstance(run.lair, Dragon)
        self._run, self._dragon = run, run.lair
        self.rows: list[PlanRow] = []
        self._summary = "Trying every move…"
        self._scene = Scene()
        self._box = self.list_box("box deck", head=self._draw_heads)

    def heading(self) -> tuple[str, Part]:
        return f"The plan of {self._dragon.tale.name}", "weight→value"

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield self._box
        yield Panel(lambda width, _: wrap((self._summary, "strong"), width, 2), "words")

    def on_mount(self) -> None:
        self._scene.show(self._dragon, self._run.piles[-IN_SIGHT:])
        self.jobs.submit(lambda: (outline(self._dragon, self._run), self._sum_up()), self._outlined)

    def _sum_up(self) -> str:
        forced, best = prove(self._dragon).forces, hindsight(self._run).value
        average = " on average" if self._dragon.blind else ""
        return (
            f"No thief gets more than {show_share(1 / forced, 2, up=True)}{average}, a ratio of "
            f"{show_ratio(forced, 6)}. This run got {show_share(share(best, self._run.gain), 2)}, a ratio of "
            f"{show_ratio(ratio(best, self._run.gain), 6)}."
        )

    def _outlined(self, found: tuple[list[PlanRow], str]) -> None:
        self.rows, self._summary = found
        self._box.styles.max_height = len(self.rows) + 4
        self.list_rows(max(index for index, row in enumerate(self.rows) if row.walked))
        self.redraw()

    def row_count(self) -> int:
        return len(self.rows)

    def row_text(self, index: int) -> str:
        return _row(self.rows[index], 200).plain

    def draw_row(self, index: int, width: int) -> Text:
        return _row(self.rows[index], width)

    def _draw_heads(self, width: int, _: int) -> list[Text]:
        whose = "best thief's share" if self._dragon.blind else "best share"
        return [fit((f"{whose}     ratio", "faint"), width, ">")]


def _row(row: PlanRow, width: int) -> Text:
    pile = row.pile
    name = f"{pile.label + ' ' if pile.name else ''}{show(pile.weight)}→{show(pile.value)}" if pile else "the door"
    stem = "│ " * min(row.depth - 1, 5) + "├ " if row.depth else ""
    text = line(
        ("● " if row.walked else "  ", "title"), (stem, "edge"), (row.answer and f"{row.answer}, then ", "rival")
    )
    text.append(name, "strong" if row.walked else "ink")
    if pile:
        text.append(badges(pile))
    figures = ""
    if row.share is not None:
        figures = f"{show_share(row.share, 2):>7} {show_ratio(1 / row.share if row.share else None, 6):>9}"
    room = width - len(figures) - 1
    note = line((f"  {row.note}", "faint"))
    if text.cell_len + note.cell_len <= room or row.note != "then the door":
        text.append(note)
    return line(fit(text, room), " ", (figures, "bad"))
