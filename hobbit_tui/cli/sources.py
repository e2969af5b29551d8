"""The lair, the replay and the history behind a command."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from hobbit_tui.cli.output import warn
from hobbit_tui.errors import BadFile
from hobbit_tui.game.race import Replay
from hobbit_tui.lairs import Lair
from hobbit_tui.storage.history import History
from hobbit_tui.storage.replays import load_replay


@contextmanager
def open_history() -> Iterator[History]:
    history = History()
    try:
        yield history
    finally:
        warn(history.news())
        history.close()


def find_replay(name: str) -> Replay:
    if name != "last":
        return load_replay(name)
    with open_history() as history:
        if replay := history.last_replay():
            return replay
    raise BadFile("There is no finished run yet. Make one with: hobbit play")


def reveal(lair: Lair) -> None:
    """Note that a command is printing this lair's piles, so that playing it is no first run any more."""
    with closing(History()) as history:
        history.reveal(lair)
        if history.replaced:  # otherwise no run is at stake, and a script need not hear of the data folder
            warn(history.trouble)
