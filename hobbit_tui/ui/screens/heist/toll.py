"""Out of a lair of the heist: is the toll paid?"""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.figures import show_share
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.words import GRADING
from hobbit_tui.ui.screens.base import GameScreen
from hobbit_tui.ui.screens.choices import GoOn, SeeReview
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets import sacks
from hobbit_tui.ui.widgets.heist import purse
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key
from hobbit_tui.ui.widgets.lines import Part, line, wrap
from hobbit_tui.ui.widgets.panel import Panel
from hobbit_tui.ui.widgets.reveal import Reveal
from hobbit_tui.ui.widgets.scene import IN_SIGHT, Scene
from hobbit_tui.ui.widgets.verdict import captioned, luck_words, marks_words, skill_figure, skill_words


class TollScreen(GameScreen):
    UNDER_WAY = True
    ABOUT = (*words.ABOUT, GRADING, words.IN_HAND)
    BINDINGS: ClassVar[Keys] = [
        key("enter", "go_on", "go on", "On to the next ways down."),
        key("v", "review", "review", "See each move graded."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, heist: Halls, *, guided: bool) -> None:
        super().__init__(services)
        self.heist, self.stage, self._scene = heist, heist.done[-1], Scene()
        self._guided = guided and len(heist.done) == 1
        self._verdict = Panel(self._draw_verdict, "caption")
        self._count = Reveal(self, self._verdict.redraw)

    def heading(self) -> tuple[str, Part]:
        return self.stage.lair.tale.name, purse(self.heist)

    def body(self) -> Iterable[Widget]:
        mine, best = self.stage.run.sack, self.stage.best
        deck = Horizontal(
            Panel(lambda width, height: sacks.contents(mine, width, height, self.look), "box mine", "Your sack"),
            Panel(lambda width, height: sacks.contents(best, width, height, self.look), "box", "The best sack"),
            classes="deck",
        )
        deck.styles.max_height = 4 + max(1, len(mine.rows), len(best.rows))
        yield from (self._scene, self._verdict, deck)

    def on_mount(self) -> None:
        run = self.stage.run
        self._scene.show(run.lair, run.piles[-IN_SIGHT:], labelled=False, sack=run.sack)
        self._count.start()

    def on_key(self) -> None:
        self._count.finish()

    def action_go_on(self) -> None:
        self.choose(GoOn(self.heist))

    def action_review(self) -> None:
        self.choose(SeeReview(self.stage.run, caveats=words.grade_caveats(self.stage)))

    def _draw_verdict(self, width: int, _: int) -> list[Text]:
        stage, account = self.stage, self.stage.account
        figure = skill_figure(account, self._count.progress, width, self.look, roomy=self.tall)
        skill = [skill_words(account), marks_words(account), line((words.describe_caveat(stage), "faint"))]
        said = [
            luck_words(account, f"{words.describe_haul(stage)}, {show_share(stage.share)}."),
            line((words.describe_result(stage), "good" if stage.passed else "bad")),
        ]
        guide = [Text(), *wrap((GRADING, "title"), width)] if self._guided else []
        below = [row for text in said for row in wrap(text, width, 2)]
        return [Text(), *captioned(figure, [text for text in skill if text], width), *below, *guide, Text()]
