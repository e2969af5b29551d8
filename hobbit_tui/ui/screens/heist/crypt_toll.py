"""Out of a lair of the crypt: what it did to the candle, and the relic at its end."""

from fractions import Fraction
from functools import partial

from rich.text import Text

from hobbit_tui.heist.crypt import words
from hobbit_tui.heist.crypt.route import DRAGON_DEPTH
from hobbit_tui.heist.crypt.state import Crypt, Vault
from hobbit_tui.heist.words import GRADING
from hobbit_tui.ui.screens.heist.crypt_play import DIGITS
from hobbit_tui.ui.screens.heist.outcome import OutcomeScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.candle import candle_gauge
from hobbit_tui.ui.widgets.heist import crypt_purse
from hobbit_tui.ui.widgets.lines import Part, fit, line, spread, wrap
from hobbit_tui.ui.widgets.panel import Panel

_BRIEF_GUIDE = "✓ is a best move, ~ a close one and ✗ a mistake. Par is what SAGE expects."
"""It leaves a low screen room for the candle."""


class CryptTollScreen(OutcomeScreen):
    ABOUT = (*words.HELP, GRADING, "SAGE has a candle too. It takes your ways down, and carries your relics.")
    heist: Crypt
    stage: Vault

    def __init__(self, services: Services, heist: Crypt, *, guided: bool) -> None:
        super().__init__(services, heist, guided=guided)
        self._choice = ""
        self.scene.set_wax(heist.candle[-2])

    def on_mount(self) -> None:
        self.jobs.submit(partial(words.describe_choice, self.stage), self._compared)

    def _compared(self, choice: str) -> None:
        self._choice = choice
        self.redraw()

    def show_scene(self) -> None:
        self.scene.tableau("toll", self.stage.lair.tale.scene)
        self.scene.set_wax(self.heist.wax)

    def heading(self) -> tuple[str, Part]:
        return self.stage.lair.tale.name, crypt_purse(self.heist, self.look)

    def guide(self, width: int) -> list[Text]:
        return super().guide(width) if self.tall else wrap((_BRIEF_GUIDE, "title"), width)

    def boxes(self) -> list[Panel]:
        mine, best = super().boxes()
        best.retitle("The best sack", "without relics" if self.stage.relics else "")
        return [Panel(self._draw_candles, "box", "The candles"), mine, best]

    def box_rows(self) -> int:
        return max(4, super().box_rows())

    def describe_haul(self) -> str:
        return f"{words.describe_haul(self.stage)}."

    def results(self) -> list[Part]:
        heist, stage, relic = self.heist, self.stage, self.stage.way.relic
        result = (words.describe_result(stage), "good" if stage.passed else "bad")
        choice = [(self._choice or " ", "faint")] if stage.other_way else []  # its row is kept while it is solved
        if not heist.wax:
            return [result, *choice, ("Your candle goes out.", "alarm")]
        won = [("You are past the dragon: the crypt is won!", "title")] if heist.cleared == DRAGON_DEPTH else []
        how = "" if relic.effect else f" To use it, press {DIGITS[relic.key]} at a pile."
        return [result, *choice, *won, line("You find the ", (relic.name, "title"), f". {relic.does}", (how, "title"))]

    def _draw_candles(self, width: int, height: int) -> list[Text]:
        heist, stage, sages = self.heist, self.stage, self.heist.sage_candle
        sage_came = len(sages) == len(heist.candle)
        theirs = _change(stage.by_sage.wax) if sage_came else (f"out in lair {len(sages) - 1}", "faint")
        return [
            spread(("You", "title"), _change(stage.net_wax), width),
            fit(candle_gauge(heist.wax, self.look), width),
            spread(("SAGE", "rival"), theirs, width),
            fit(candle_gauge(sages[-1], self.look), width),
        ][:height]


def _change(wax: Fraction) -> Part:
    return words.show_wax_change(wax), "bad" if wax < 0 else "good"
