"""--move-time, for every command that can run a person's strategy."""

from math import isfinite

import click

from hobbit_tui.errors import BadUsage
from hobbit_tui.guests.patience import PATIENCE

SHARED_MOVE_TIME = 10.0
"""The default where one report waits for several strategies."""


def limit_moves() -> None:
    """Apply that default, unless the command line gave a time."""
    PATIENCE.move_time = PATIENCE.move_time or SHARED_MOVE_TIME


def _set(context: click.Context, _parameter: click.Parameter, seconds: float | None) -> None:
    if seconds is not None and not (isfinite(seconds) and seconds > 0):
        raise BadUsage("--move-time must be a number of seconds above 0.")
    PATIENCE.move_time = seconds or PATIENCE.move_time  # it may have been given before the command's name
    context.find_root().call_on_close(lambda: setattr(PATIENCE, "move_time", None))


move_time_option = click.option(
    "--move-time",
    type=float,
    metavar="SECONDS",
    expose_value=False,
    callback=_set,
    help="Fail a strategy of your own that takes longer over one move. "
    f"[default: {SHARED_MOVE_TIME:g} in the arena and in a race printed as text; otherwise no limit]",
)
