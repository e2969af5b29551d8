"""A dragon's whole plan, with the thief's path marked and the best share at every door."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show, show_ratio, show_share
from hobbit_tui.game.dragon_lines import prove
from hobbit_tui.game.dragon_plan import PlanRow, outline
from hobbit_tui.game.loop import Run
from hobbit_tui.game.score import hindsight
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import ratio, share
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.lines import Part, fit, line, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import IN_SIGHT, Scene


class TreeScreen(Choosing, GameScreen):
    ABOUT = (
        "Read downwards: each row is a pile that the dragon lays, and side branches are indented. Where the door can "
        "follow stand the best share and ratio of any thief who leaves there, found by trying every move. A blind "
        "dragon's are those of the thief who does best on average. Your own way is marked with ●.",
    )
    BINDINGS: ClassVar[Keys] = [*list_keys("scroll"), BACK, HELP, QUIT]

    def __init__(self, run: Run) -> None:
        super().__init__()
        assert isinstance(run.lair, Dragon)
        self._run, self._dragon, self.cursor = run, run.lair, Cursor()
        self.rows: list[PlanRow] = []
        self._summary = "Trying every move…"
        self._scene = Scene("tall-only")

    def heading(self) -> tuple[str, Part]:
        return f"The plan of {self._dragon.tale.name}", "weight→value"

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield Panel(self._draw, "box sheet", wheel="move")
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
        self.cursor.index = max(index for index, row in enumerate(self.rows) if row.walked)
        self.redraw()

    def row_count(self) -> int:
        return len(self.rows)

    def action_open(self) -> None:
        """Rows are only for reading."""

    def _draw(self, width: int, height: int) -> list[Text]:
        whose = "best thief's share" if self._dragon.blind else "best share"
        head = fit((f"{whose}     ratio  ", "faint"), width, ">")
        return [head, *self.cursor.draw(len(self.rows), width, height - 1, lambda at, size: _row(self.rows[at], size))]


def _row(row: PlanRow, width: int) -> Text:
    pile = row.pile
    name = f"{pile.label + ' ' if pile.name else ''}{show(pile.weight)}→{show(pile.value)}" if pile else "the door"
    stem = "│ " * min(row.depth - 1, 5) + "├ " if row.depth else ""
    text = line(
        ("● " if row.walked else "  ", "title"), (stem, "edge"), (row.answer and f"{row.answer}, then ", "rival")
    )
    text.append(name, "strong" if row.walked else "ink")
    figures = ""
    if row.share is not None:
        figures = f"{show_share(row.share, 2):>7} {show_ratio(1 / row.share if row.share else None, 6):>9}"
    room = width - len(figures) - 1
    note = line((f"  {row.note}", "faint"))
    if text.cell_len + note.cell_len <= room or row.note != "then the door":
        text.append(note)
    return line(fit(text, room), " ", (figures, "bad"))
