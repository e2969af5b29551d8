"""Where the gold went: the best haul still within reach after each pile, and each move that lowered it."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.containers import Horizontal
from textual.widget import Widget

from hobbit_tui.figures import Exact, show
from hobbit_tui.game.loop import Run
from hobbit_tui.game.race import Rival
from hobbit_tui.game.review import Review, review
from hobbit_tui.game.story import describe_move, describe_pile
from hobbit_tui.lairs import Dragon
from hobbit_tui.ui.base import BACK, HELP, QUIT, Choosing, GameScreen, Keys, list_keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, fit, line, link, paragraphs, spread, wrap
from hobbit_tui.ui.listing import Cursor
from hobbit_tui.ui.panel import Panel


class ReviewScreen(Choosing, GameScreen):
    ABOUT = (
        "Each column is the best haul that was still within reach after a pile, given what was in the sack and "
        "every pile to come. It can only fall. Where it does, the shaded part is what that move cost.",
        "Against a dragon other moves would have met other piles, so each is judged against the dragon's whole "
        "tree: the column is the best share within reach, scaled to this run's best haul.",
    )
    BINDINGS: ClassVar[Keys] = [
        *list_keys("pile"),
        key("left,h", "mistake(-1)", "", "The mistake before."),
        key("right,l", "mistake(1)", "mistake", "The next mistake."),
        key("enter,r", "retry", "retry from here", "Play on from this pile, with the answer hidden."),
        key("t", "tree", "tree", "See the dragon's whole plan."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, run: Run, rival: Rival, result: Review | None) -> None:
        super().__init__()
        self.run, self._rival, self.review, self.cursor = run, rival, result, Cursor()

    def heading(self) -> tuple[str, Part]:
        title, result = f"Review: {self.run.lair.tale.name}", self.review
        if not result:
            return title, "working it out; Esc cancels"
        doubt = "" if result.proven else "not proven · "
        return title, f"{doubt}{show(self.run.gain, 12)} carried out of {show(result.best.value, 12)}"

    def body(self) -> Iterable[Widget]:
        yield Panel(self._draw_graph, "box", "The best haul still within reach", wheel="move")
        turns, words = Panel(self._draw_turns, "box", "Piles", "move"), Panel(self._draw_words, "box mine double")
        yield Horizontal(turns, words, classes="deck")

    def on_mount(self) -> None:
        self.game.history.reveal(self.run.lair)
        if self.review:
            self._reviewed(self.review)
        else:
            self.jobs.submit(partial(review, self.run, None, self.game.time_limit), self._reviewed)

    def _reviewed(self, result: Review) -> None:
        self.review, self.cursor.index = result, result.worst.pile.number - 1
        self.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "tree" or isinstance(self.run.lair, Dragon)

    def row_count(self) -> int:
        return len(self.run.turns)

    def action_open(self) -> None:
        """A second click only chooses: retrying is too big a step to take by accident."""

    def action_mistake(self, by: int) -> None:
        found = [turn.pile.number - 1 for turn in self.review.mistakes] if self.review else []
        onward = [index for index in found[::by] if (index - self.cursor.index) * by > 0]
        self.cursor.index = [*onward, *found[::by], self.cursor.index][0]

    def action_retry(self) -> None:
        self.game.take_over(self.run, self.cursor.index + 1, self._rival)

    def action_tree(self) -> None:
        self.game.show_tree(self.run)

    def _draw_turns(self, width: int, height: int) -> list[Text]:
        def row(index: int, width: int) -> Text:
            pile, loss = self.run.turns[index].pile, self.review.turns[index].loss if self.review else 0
            return spread(f"{pile.number} {pile.name}", (f"−{show(loss, 8)}" if loss else "", "alarm"), width)

        return self.cursor.draw(self.row_count(), width, height, row)

    def _draw_words(self, width: int, height: int) -> list[Text]:
        if not self.review:
            return []
        verdict = self.review.turns[self.cursor.index]
        facts = (f"{describe_pile(verdict.pile)} {describe_move(self.run, verdict.pile.number)}", "faint")
        fine = f"Nothing lost here: {show(verdict.reachable, 12)} was still within reach."
        parts: list[Part] = (
            [(verdict.blame, "alarm"), verdict.remedy, facts] if verdict.loss else [(fine, "good"), facts]
        )
        spaced = paragraphs(parts, width)
        return spaced if len(spaced) <= height else wrap(line(*(line(part, " ") for part in parts)), width, height)

    def _draw_graph(self, width: int, height: int) -> list[Text]:
        if not self.review:
            return []
        turns, rows = self.review.turns, height - 2
        top = max(turn.reachable + turn.loss for turn in turns)
        least = min(turn.reachable for turn in turns)
        bottom = max(0, 2 * least - top) if least < top else 0
        axis = max(len(show(number, 10)) for number in (top, least, bottom)) + 1
        per_column = -(-len(turns) // (width - axis - 1))
        groups = [turns[start : start + per_column] for start in range(0, len(turns), per_column)]
        span = (width - axis - 1) // len(groups)
        solid = span - (span > 2) - span // 8

        def level(amount: Exact) -> int:
            return max(1, Fraction(amount - bottom, top - bottom) * rows // 1) if top else 1

        lines = [line(" " * (axis + 1)) for _ in range(2)]
        labels = {rows: top, level(least): least} if level(least) < rows else {rows: top}
        grid = [
            line(fit((show(labels[y], 10) if y in labels else "", "faint"), axis - 1, ">"), (" │", "edge"))
            for y in range(rows, 0, -1)
        ]
        for group in groups:
            loss, kept = sum(turn.loss for turn in group), level(group[-1].reachable)
            chosen = group[0].pile.number <= self.cursor.index + 1 <= group[-1].pile.number
            before = max(level(group[-1].reachable + loss), min(rows, kept + bool(loss)))
            pick = f"pick({max(group, key=lambda turn: turn.loss).pile.number - 1})"
            for y, text in zip(range(rows, 0, -1), grid, strict=True):
                cell = (
                    ("█" * solid, "accent" if chosen else "edge") if y <= kept else ("▒" * solid * (y <= before), "bad")
                )
                text.append(link(fit(cell, span), pick))
            mark = f"▼ −{show(loss, 8)}" if loss else ""
            number = f"{'▸' * chosen}{group[0].pile.number}"
            lines[0].append(link(fit(fit((mark if len(mark) <= solid else mark[:1], "alarm"), solid, "^"), span), pick))
            number = number if len(number) <= solid else "▲" * chosen
            lines[1].append(link(fit(fit((number, "title" if chosen else "faint"), solid, "^"), span), pick))
        return [lines[0], *grid, lines[1]]
