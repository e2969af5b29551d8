"""A heist that is over: its picture, and every lair of it to review or watch again."""

from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show_points, show_share
from hobbit_tui.formats.heists import save_heist
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.words import next_rank
from hobbit_tui.text import slug
from hobbit_tui.ui.screens.choices import NewHeist, SeeReview, WatchHeist
from hobbit_tui.ui.screens.listing import ListScreen
from hobbit_tui.ui.screens.prompts import export
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.grades import grade_marks
from hobbit_tui.ui.widgets.heist import purse
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, link, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.scene import Scene


class EndingScreen(ListScreen):
    ABOUT = (
        "Luck and error are in points of the best haul. In the line to share, ★ is a toll paid without error.",
        words.IN_HAND,
    )
    BINDINGS: ClassVar[Keys] = [
        *list_keys(None),
        key("n", "again", "new heist", "A new heist; after a win, at the next rank."),
        key("enter,v", "open", "review", "See each move of the chosen lair graded."),
        key("w", "watch", "watch", "Watch the heist again, from the chosen lair to the end."),
        key("c", "copy", "share", "Copy a line for friends that spoils nothing."),
        key("e", "export", None, "Save the heist as a file."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, heist: Halls) -> None:
        super().__init__(services)
        self.heist, self._scene = heist, Scene()
        self.list_rows()

    def heading(self) -> tuple[str, Part]:
        return f"The heist is {'won' if self.heist.won else 'lost'}", purse(self.heist)

    def body(self) -> Iterable[Widget]:
        box = self.list_box("box mine deck", head=self._draw_heads)
        box.styles.max_height = self.row_count() + 3
        yield from (self._scene, Panel(self._draw_words, "caption"), box)

    def on_mount(self) -> None:
        self._scene.tableau("won" if self.heist.won else "lost")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """A heist given up in its first lair has none to show."""
        return bool(self.heist.done) or action not in ("open", "watch")

    def row_count(self) -> int:
        return len(self.heist.done)

    def action_open(self) -> None:
        stage = self.heist.done[self.list.index or 0]
        self.choose(SeeReview(stage.run, caveats=words.grade_caveats(stage)))

    def action_watch(self) -> None:
        self.choose(WatchHeist(self.heist, self.list.index or 0))

    def action_again(self) -> None:
        self.choose(NewHeist(next_rank(self.heist)))

    def action_copy(self) -> None:
        self.app.copy_to_clipboard(words.share_line(self.heist))
        self.tell("Copied, if your terminal allows it.", "good")

    def action_export(self) -> None:
        export(self, "Export the heist", f"heist-{slug(self.heist.seed)}.json", partial(save_heist, self.heist))

    def _draw_words(self, width: int, _: int) -> list[Text]:
        heist = self.heist
        ending = wrap((words.describe_ending(heist), "good" if heist.won else "bad"), width, 2)
        if promotion := words.describe_promotion(heist):
            ending += wrap((f"{promotion} Press n to play it.", "title"), width, 2)
        return [*ending, link(fit((words.share_line(heist), "faint"), width), "copy")]

    def _draw_heads(self, width: int, _: int) -> list[Text]:
        return [
            _columns(
                width, *((head, "faint") for head in ("lair", "toll", "share", "moves", "luck", "error", "charms"))
            )
        ]

    def draw_row(self, index: int, width: int) -> Text:
        stage = self.heist.done[index]
        result = (f"{show_share(stage.share)} {'✓' if stage.passed else '✗'}", "good" if stage.passed else "bad")
        luck, error = show_points(stage.account.luck, signed=True), show_points(-stage.account.error)
        charms = (" ".join(charm.name for charm in stage.used.values()), "rival")
        marks = Text().join(grade_marks(stage.account).split(" "))
        return _columns(
            width, stage.lair.tale.name, show_share(stage.door.toll.share), result, marks, luck, error, charms
        )


def _columns(width: int, *cells: Part) -> Text:
    name, toll, share, moves, luck, error, charms = cells
    figures = line(fit(toll, 4, ">"), fit(share, 10, ">"), "  ", fit(moves, 9), fit(luck, 6, ">"), fit(error, 7, ">"))
    return line(fit(name, 18), figures, "  ", fit(charms, width - 58))
