"""Which figure plays each run in the corridor."""

from hobbit_tui.game.loop import STRATEGY, Run
from hobbit_tui.ui.widgets.scene import Companion


def figure_of(run: Run) -> str:
    """A strategy plays itself, and anybody else is the hobbit."""
    return run.name if run.kind == STRATEGY else ""


def companion(run: Run, turns: int, *, behind: Run) -> Companion | None:
    """The run after that many turns, or as far as it has got. A second hobbit is a ghost, to tell them apart.

    None once it has left a corridor that goes on for the other. A dragon gives each a corridor of its own.
    """
    if run.finished and len(run.turns) < turns and not run.lair.watches:
        return None
    name = figure_of(run) if figure_of(run) or figure_of(behind) else "Ghost"
    return Companion(name, run.sack_after(min(turns, len(run.turns))))
