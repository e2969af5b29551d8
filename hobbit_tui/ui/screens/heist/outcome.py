"""Out of a lair on any map: skill, then luck, then what came of the toll."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.heist.state import AnyHeist, Stage
from hobbit_tui.heist.words import GRADING
from hobbit_tui.ui.screens.base import GameScreen
from hobbit_tui.ui.screens.choices import GoOn, ReviewStage
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets import sacks
from hobbit_tui.ui.widgets.boxes import Horizontal
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key
from hobbit_tui.ui.widgets.lines import Part, line, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.reveal import Reveal
from hobbit_tui.ui.widgets.scene import IN_SIGHT, Scene
from hobbit_tui.ui.widgets.verdict import captioned, luck_words, marks_words, skill_figure, skill_words


class OutcomeScreen(GameScreen):
    UNDER_WAY = True
    BINDINGS: ClassVar[Keys] = [
        key("enter", "go_on", "go on", "On to the next ways down."),
        key("v", "review", "review", "See each move graded."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, heist: AnyHeist, *, guided: bool) -> None:
        super().__init__(services)
        self.heist, self.scene = heist, Scene()
        self.stage: Stage = heist.done[-1]
        self._guided = guided and len(heist.done) == 1
        self._verdict = Panel(self._draw_verdict, "caption")
        self._count = Reveal(self, self._verdict.redraw)

    def describe_haul(self) -> str:
        raise NotImplementedError

    def results(self) -> list[Part]:
        """What the haul won or lost."""
        raise NotImplementedError

    def caveat(self) -> str:
        """What the grades leave out."""
        return ""

    def guide(self, width: int) -> list[Text]:
        """How to read the grades, at a player's first toll."""
        return [Text(), *wrap((GRADING, "title"), width)]

    def boxes(self) -> list[Panel]:
        mine, best, ledger = self.stage.run.sack, self.stage.best, self.stage.lair.ledger
        return [
            Panel(lambda width, rows: sacks.contents(mine, width, rows, self.look, ledger), "box mine", "Your sack"),
            Panel(lambda width, rows: sacks.contents(best, width, rows, self.look), "box", "The best sack"),
        ]

    def box_rows(self) -> int:
        return 2 + max(1, len(self.stage.run.sack.rows), len(self.stage.best.rows))

    def body(self) -> Iterable[Widget]:
        deck = Horizontal(*self.boxes(), classes="deck")
        deck.styles.max_height = 2 + self.box_rows()
        yield from (self.scene, self._verdict, deck)

    def on_mount(self) -> None:
        self.show_scene()
        self._count.start()

    def show_scene(self) -> None:
        run = self.stage.run
        self.scene.show(run.lair, run.piles[-IN_SIGHT:], labelled=False, sack=run.sack)

    def on_key(self) -> None:
        self._count.finish()

    def action_go_on(self) -> None:
        self.choose(GoOn(self.heist))

    def action_review(self) -> None:
        self.choose(ReviewStage(self.stage))

    def _draw_verdict(self, width: int, _: int) -> list[Text]:
        account = self.stage.account
        figure = skill_figure(account, self._count.progress, width, self.look, roomy=self.tall)
        skill = [skill_words(account), marks_words(account), line((self.caveat(), "faint"))]
        said = [luck_words(account, self.describe_haul()), *self.results()]
        guide = self.guide(width) if self._guided else []
        below = [row for text in said for row in wrap(text, width, 2)]
        return [Text(), *captioned(figure, [text for text in skill if text], width), *below, *guide, Text()]
