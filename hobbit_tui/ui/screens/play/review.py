"""Where the gold went: the best haul still within reach after each pile, and each move that lowered it."""

from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show
from hobbit_tui.game.judges import review
from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Rival
from hobbit_tui.game.review import Review
from hobbit_tui.game.story import describe_move, describe_pile
from hobbit_tui.ui.screens.choices import SeePlan
from hobbit_tui.ui.screens.listing import SEARCH
from hobbit_tui.ui.screens.play.turns import TURN_KEYS, TurnsScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.boxes import Horizontal
from hobbit_tui.ui.widgets.graph import draw_graph
from hobbit_tui.ui.widgets.keys import BACK, HELP, QUIT, Keys, key
from hobbit_tui.ui.widgets.lines import Part, line, paragraphs, spread, wrap
from hobbit_tui.ui.widgets.panel import Panel


class ReviewScreen(TurnsScreen):
    ABOUT = (
        "Each column is the best haul that was still within reach after a pile, given what was in the sack and "
        "every pile to come. It can only fall. Where it does, the shaded part is what that move cost.",
        "Against a dragon other moves would have met other piles, so each is judged against the dragon's whole "
        "tree: the column is the best share within reach, scaled to this run's best haul.",
    )
    BINDINGS: ClassVar[Keys] = [
        *TURN_KEYS,
        SEARCH,
        key("t", "tree", "tree", "See the dragon's whole plan."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, services: Services, run: Run, rival: Rival, result: Review | None) -> None:
        super().__init__(services, run, rival)
        self.review = result
        self.list_rows()

    def heading(self) -> tuple[str, Part]:
        title, result = f"Review: {self.run.lair.tale.name}", self.review
        if not result:
            return title, "working it out; Esc cancels"
        doubt = "" if result.proven else "not proven · "
        return title, f"{doubt}{show(self.run.gain, 12)} carried out of {show(result.best.value, 12)}"

    def body(self) -> Iterable[Widget]:
        yield Panel(self._draw_graph, "box", "The best haul still within reach")
        yield Horizontal(self.list_box("box", "Piles"), Panel(self._draw_words, "box mine double"), classes="below")

    def on_mount(self) -> None:
        if self.review:
            self._reviewed(self.review)
        else:
            self.jobs.submit(partial(review, self.run, None, self.services.time_limit), self._reviewed)

    def _reviewed(self, result: Review) -> None:
        self.review = result
        self.list_rows(result.worst.pile.number - 1)
        self.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "tree" or self.run.lair.planned

    def mistakes(self) -> list[int]:
        return [turn.pile.number - 1 for turn in self.review.mistakes] if self.review else []

    def action_pick(self, index: int) -> None:
        self.go_to_row(index)

    def action_tree(self) -> None:
        self.choose(SeePlan(self.run))

    def draw_row(self, index: int, width: int) -> Text:
        pile, loss = self.run.turns[index].pile, self.review.turns[index].loss if self.review else 0
        return spread(f"{pile.number} {pile.name}", (f"−{show(loss, 8)}" if loss else "", "alarm"), width)

    def _draw_words(self, width: int, height: int) -> list[Text]:
        if not self.review:
            return []
        verdict = self.review.turns[self.turn]
        facts = (f"{describe_pile(verdict.pile)} {describe_move(self.run, verdict.pile.number)}", "faint")
        fine = f"Nothing lost here: {show(verdict.reachable, 12)} was still within reach."
        parts: list[Part] = (
            [(verdict.blame, "alarm"), verdict.remedy, facts] if verdict.loss else [(fine, "good"), facts]
        )
        spaced = paragraphs(parts, width)
        return spaced if len(spaced) <= height else wrap(line(*(line(part, " ") for part in parts)), width, height)

    def _draw_graph(self, width: int, height: int) -> list[Text]:
        return draw_graph(self.review.turns, self.turn, width, height) if self.review else []
