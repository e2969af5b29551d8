"""A heist that is over, on any map: every lair of it to review or watch again, to share and to export."""

from functools import partial

from rich.text import Text

from hobbit_tui.figures import show_points, show_share
from hobbit_tui.formats.heists import save_heist
from hobbit_tui.heist.state import AnyHeist, Stage
from hobbit_tui.heist.words import next_rank
from hobbit_tui.text import slug
from hobbit_tui.ui.screens.choices import NewHeist, ReviewStage, WatchHeist
from hobbit_tui.ui.screens.listing import ListScreen
from hobbit_tui.ui.screens.prompts import export
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.grades import grade_marks
from hobbit_tui.ui.widgets.heist import outcome_mark
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key, list_keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, link, wrap
from hobbit_tui.ui.widgets.scene import Scene

POINTS = "Luck and error are in points of the best haul."


def recap_keys(called: str) -> Keys:
    return [
        *list_keys(None),
        key("n", "again", f"new {called}", f"A new {called}; after a win, at the next rank."),
        key("enter,v", "open", "review", "See each move of the chosen lair graded."),
        key("w", "watch", "watch", f"Watch the {called} again, from the chosen lair to the end."),
        key("c", "copy", "share", "Copy a line for friends that spoils nothing."),
        key("e", "export", None, f"Save the {called} as a file."),
        BACK,
        HELP,
        QUIT,
    ]


class RecapScreen(ListScreen):
    def __init__(self, services: Services, heist: AnyHeist, share_line: str) -> None:
        super().__init__(services)
        self.heist, self._share_line, self.scene = heist, share_line, Scene()

    def chosen_move(self) -> tuple[int, int | None]:
        """The chosen row's lair, from 0, and the number of its pile if it names one."""
        return self.list.index or 0, None

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """A heist given up in its first lair has none to show."""
        return bool(self.heist.done) or action not in ("open", "watch")

    def action_open(self) -> None:
        lair, pile = self.chosen_move()
        self.choose(ReviewStage(self.heist.done[lair], pile))

    def action_watch(self) -> None:
        self.choose(WatchHeist(self.heist, self.chosen_move()[0]))

    def action_again(self) -> None:
        self.choose(NewHeist(next_rank(self.heist), on=self.heist.MAP))

    def action_copy(self) -> None:
        self.app.copy_to_clipboard(self._share_line)
        self.tell("Copied, if your terminal allows it.", "good")

    def action_export(self) -> None:
        export(self, "Export the heist", f"heist-{slug(self.heist.seed)}.json", partial(save_heist, self.heist))

    def last_words(self, promotion: str, width: int, share_rows: int = 1) -> list[Text]:
        """The rank that was opened, if any, and the line to share."""
        onward = wrap((f"{promotion} Press n to play it.", "title"), width, 2) if promotion else []
        shared = self._share_line, "faint"
        rows = wrap(shared, width, share_rows) if share_rows > 1 else [fit(shared, width)]
        return [*onward, *(link(row, "copy") for row in rows)]


def lair_heads(names: int, last: Part) -> Text:
    """Over `lair_row`."""
    return _columns(names, *((head, "faint") for head in ("lair", "toll", "share", "moves", "luck", "error")), last)


def lair_row(stage: Stage, names: int, last: Part) -> Text:
    """`names` is the width of the first column, and `last` is the map's own."""
    sign, role = outcome_mark(stage)
    result = (f"{show_share(stage.share)} {sign}", role)
    luck, error = show_points(stage.account.luck, signed=True), show_points(-stage.account.error)
    marks = Text().join(grade_marks(stage.account).split(" "))
    return _columns(names, stage.lair.tale.name, show_share(stage.toll), result, marks, luck, error, last)


def _columns(names: int, *cells: Part) -> Text:
    name, toll, share, moves, luck, error, last = cells
    figures = line(fit(toll, 4, ">"), fit(share, 10, ">"), "  ", fit(moves, 9), fit(luck, 6, ">"), fit(error, 7, ">"))
    return line(fit(name, names), figures, "  ", last)
