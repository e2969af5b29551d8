"""What is said of a heist on any map."""

import shlex

from hobbit_tui.game.loop import HUMAN
from hobbit_tui.game.seeded import today
from hobbit_tui.heist.state import AnyHeist
from hobbit_tui.ledger import Ledger
from hobbit_tui.text import plural

REPEAT = "You have been into this heist before, or seen it played, so it earns no stats and no rank."
RESUMED = "You carry on with this heist where you left it."
GRADING = (
    "✓ is a best move, ~ a close one and ✗ a mistake. Par is the share that a perfect thief such as SAGE expects. "
    "Luck is what the cards change of it, and error what your moves give up."
)


def daily_seed() -> str:
    return str(today())


def next_rank(heist: AnyHeist) -> int:
    """One higher after a person's win at the first try, if there is a higher."""
    earned = heist.won and heist.kind == HUMAN and not heist.repeat
    return min(heist.rank + 1, len(heist.RANKS)) if earned else heist.rank


def describe_safe(ledger: Ledger) -> str:
    if ledger.safe == len(ledger.piles):
        return "Every pile comes."
    return f"The door {ledger.dealer.way_out} after {plural(ledger.safe, 'pile')}."


def share_line(heist: AnyHeist, marks: str, result: str, flags: str = "") -> str:
    """The command that plays it, then the rest."""
    flags += f" --rank {heist.rank}" if heist.rank > 1 else ""
    seed = heist.seed if heist.seed.replace("-", "").isalnum() else shlex.quote(heist.seed)
    command = f"hobbit heist{flags} -- {seed}" if seed.startswith("-") else f"hobbit heist {seed}{flags}"
    ending = "won" if heist.won else "given up" if heist.given_up else "lost"
    who = f", played by {heist.name}" if heist.kind != HUMAN else ", not a first try" if heist.repeat else ""
    return f"{command} {marks} {ending} as {heist.RANKS[heist.rank].name}, {result}{who}"
