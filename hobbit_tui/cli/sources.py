"""The lair, the replay and the history behind a command."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from hobbit_tui.cli import options
from hobbit_tui.cli.output import warn
from hobbit_tui.errors import BadFile
from hobbit_tui.formats.documents import read_document
from hobbit_tui.formats.replays import MEGABYTES, load_replay
from hobbit_tui.game.race import Replay
from hobbit_tui.lairs import Lair
from hobbit_tui.storage.history import History


@contextmanager
def open_history() -> Iterator[History]:
    history = History()
    try:
        yield history
    finally:
        warn(history.news())
        history.close()


def _open_replay(path: Path, with_lair: bool) -> Replay:
    encoding = options.encoding()
    if encoding and with_lair and not read_document(path, MEGABYTES).note:
        encoding = None
    replay = load_replay(path, encoding)
    for note in replay.lair.notes:
        warn(f"Note: {note}")
    return replay


def find_replay(name: str, *, with_lair: bool = False) -> Replay:
    """With a LAIR too, --encoding may be meant for that alone, so a replay that needs none gets none."""
    if name != "last":
        return _open_replay(Path(name), with_lair)
    with open_history() as history:
        if replay := history.last_replay():
            return replay
    raise BadFile("There is no finished run yet. Make one with: hobbit play")


@contextmanager
def quiet_history() -> Iterator[History]:
    """For noting what a command shows."""
    with closing(History()) as history:
        yield history
        if history.replaced:  # otherwise no run is at stake, and a script need not hear of the data folder
            warn(history.trouble)


def reveal(lair: Lair) -> None:
    """Note that a command is printing this lair's piles, so that playing it is no first run any more."""
    with quiet_history() as history:
        history.reveal(lair)
