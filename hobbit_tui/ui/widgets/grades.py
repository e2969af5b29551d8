"""The marks of a run's moves."""

from rich.text import Text

from hobbit_tui.game.decisions import BEST, CLOSE, MARKS, MISTAKE, Account
from hobbit_tui.ui.widgets.lines import line

ROLES = {BEST: "good", CLOSE: "accent", MISTAKE: "alarm"}


def grade_marks(result: Account) -> Text:
    return line(" ").join(line((MARKS[each.grade], ROLES[each.grade])) for each in result.decisions)
