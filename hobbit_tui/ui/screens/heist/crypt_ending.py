"""The story of a crypt that is over: the two candles, skill and luck, and the moves that cost most."""

import re
from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show, show_points
from hobbit_tui.game.decisions import Decision
from hobbit_tui.heist.crypt import words
from hobbit_tui.heist.crypt.route import PLACES
from hobbit_tui.heist.crypt.state import Crypt
from hobbit_tui.storage.heist_record import HeistRecord
from hobbit_tui.text import listed, noun, singular
from hobbit_tui.ui.screens.heist.recap import POINTS, RecapScreen, lair_heads, lair_row, recap_keys
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.boxes import Horizontal
from hobbit_tui.ui.widgets.candle import draw_candles
from hobbit_tui.ui.widgets.heist import crypt_purse
from hobbit_tui.ui.widgets.keys import Keys
from hobbit_tui.ui.widgets.lines import Part, fit, line, wrap
from hobbit_tui.ui.widgets.panel import Panel

_NAMES = 1 + max(map(len, PLACES))


class CryptEndingScreen(RecapScreen):
    ABOUT = (
        f"{POINTS} In the line to share, ★ is a lair without error, ~ one whose worst move was close, and ✗ one with a "
        "mistake.",
        "▲ is a lair that added wax, and ▼ one that burnt it, counting any fine.",
        "A point is one wax. Your depth is the number of lairs that you left with the candle burning. SAGE's candle "
        "is what perfect play keeps, on your ways down and with your relics.",
    )
    BINDINGS: ClassVar[Keys] = recap_keys("crypt")
    heist: Crypt

    def __init__(self, services: Services, heist: Crypt) -> None:
        super().__init__(services, heist, words.share_line(heist))
        self._blunders = words.costliest(heist)
        self._lair_heads = len(self._blunders) + bool(self._blunders)
        """The row that heads the lairs. Above it are the costliest moves, under a heading of their own."""
        self._deepest = HeistRecord(services.history.heists.counted(), heist.MAP).went_deepest(heist)
        self._box = self.list_box("box mine deck")
        self.scene.tableau(
            "won" if heist.won else "lost", heist.stages[-1].lair.tale.scene if heist.stages else "crypt-1"
        )
        self.scene.set_wax(heist.wax)
        self.list_rows()

    def heading(self) -> tuple[str, Part]:
        return f"The crypt is {'won' if self.heist.won else 'lost'}", crypt_purse(self.heist, self.look)

    def body(self) -> Iterable[Widget]:
        yield Horizontal(self.scene, Panel(self._draw_candles, "candles"))
        yield Panel(self._draw_words, "caption")
        yield self._box

    def on_resize(self) -> None:
        """The list scrolls, rather than crowd out the candles."""
        self._box.styles.max_height = min(self.row_count() + 2, self.app.size.height - (22 if self.tall else 16))

    def row_count(self) -> int:
        return self._lair_heads + 1 + len(self.heist.done)

    def headings(self) -> Iterable[int]:
        return 0, self._lair_heads

    def chosen_move(self) -> tuple[int, int | None]:
        index = self.list.index or 0
        if index > self._lair_heads:
            return index - self._lair_heads - 1, None
        depth, decision = self._blunders[index - 1]
        return depth - 1, decision.pile.number

    def draw_row(self, index: int, width: int) -> Text:
        if index == self._lair_heads:
            return lair_heads(_NAMES, ("relic", "faint"))
        if index > self._lair_heads:
            stage = self.heist.done[index - self._lair_heads - 1]
            found = index - self._lair_heads <= self.heist.cleared
            return lair_row(stage, _NAMES, (stage.way.relic.name if found else "", "rival"))
        if not index:
            return line((f"the {'moves' if len(self._blunders) > 1 else 'move'} that cost most", "faint"))
        depth, decision = self._blunders[index - 1]
        cost = fit((show_points(-decision.error), "bad"), 5, ">")
        where = fit(self.heist.done[depth - 1].lair.tale.name, _NAMES)
        move = line(where, f"pile {decision.pile.number} ", cost, "  ")
        return line(move, (_lesson_within(decision, width - move.cell_len), "faint"))

    def _draw_candles(self, width: int, height: int) -> list[Text]:
        return draw_candles(self.heist.candle, self.heist.sage_candle, width, height, self.look)

    def _draw_words(self, width: int, _: int) -> list[Text]:
        heist = self.heist
        record = f" {words.describe_record(heist)}" if self._deepest else ""
        said = [line((words.describe_ending(heist), "good" if heist.won else "bad"), (record, "title"))]
        if heist.done:
            said += [line(words.describe_skill_and_luck(heist)), line((words.describe_sage(heist), "rival"))]
        story = [row for text in said for row in wrap(text, width, 2)]
        return [*story, *self.last_words(words.describe_promotion(heist), width, share_rows=2)]


def _lesson_within(decision: Decision, width: int) -> str:
    """If it is too long, just the better move; then that without its materials; and failing that, where to find it."""
    forms = [decision.lesson, re.split(", worth |, by |: ", decision.lesson)[0] + "."]
    nouns = [noun(singular(pile.name)) for pile in decision.ledger.piles]
    if not decision.waste and all(nouns.count(noun(kind.named(1))) == 1 for kind, _ in decision.best.rows):
        rows = [f"{show(count)} {noun(kind.named(count))}" for kind, count in decision.best.rows]
        forms.append(f"Better was {listed(rows)}.")
    return next((form for form in forms if len(form) <= width), "Enter shows what was better.")
