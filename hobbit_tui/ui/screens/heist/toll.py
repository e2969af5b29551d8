"""Out of a lair of the halls: is the toll paid?"""

from hobbit_tui.figures import show_share
from hobbit_tui.heist.halls import words
from hobbit_tui.heist.halls.state import Hall, Halls
from hobbit_tui.heist.words import GRADING
from hobbit_tui.ui.screens.heist.outcome import OutcomeScreen
from hobbit_tui.ui.widgets.heist import purse
from hobbit_tui.ui.widgets.lines import Part


class TollScreen(OutcomeScreen):
    ABOUT = (*words.ABOUT, GRADING, words.IN_HAND)
    heist: Halls
    stage: Hall

    def heading(self) -> tuple[str, Part]:
        return self.stage.lair.tale.name, purse(self.heist)

    def describe_haul(self) -> str:
        return f"{words.describe_haul(self.stage)}, {show_share(self.stage.share)}."

    def results(self) -> list[Part]:
        return [(words.describe_result(self.stage), "good" if self.stage.passed else "bad")]

    def caveat(self) -> str:
        return words.describe_caveat(self.stage)
