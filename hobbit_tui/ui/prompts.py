"""The questions that more than one screen asks."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from hobbit_tui.errors import HobbitError, MissingCapacity
from hobbit_tui.figures import Exact
from hobbit_tui.game.race import Replay
from hobbit_tui.lairs import Lair
from hobbit_tui.storage.files import typed_path
from hobbit_tui.storage.levels import load_lair
from hobbit_tui.storage.numbers import parse_positive
from hobbit_tui.storage.replays import save_replay
from hobbit_tui.strategies import Strategy, load_strategy, strategy_names
from hobbit_tui.text import slug
from hobbit_tui.ui.base import View
from hobbit_tui.ui.dialogs import Choice, Form

_NATURES = {
    "focus": "one kind at a time",
    "repack": "a greedy mixer",
    "scout": "the strongest without a ledger",
    "sage": "perfect, given a ledger",
    "simple": "easily satisfied",
    "randchoice": "tosses a coin",
    "randchoice-a1": "one side of that coin",
    "randchoice-a2": "the other side",
}


def ask_strategy(view: View, title: str, then: Callable[[type[Strategy]], object]) -> None:
    names = strategy_names()

    def chosen(index: int) -> None:
        if index < len(names):
            view.game.attempt(lambda: then(load_strategy(names[index])))
        else:
            hint = "Such as thief.py:Miser. The file is run as Python."
            view.app.push_screen(Form(title, {"Strategy": ""}, lambda name: partial(then, load_strategy(name)), hint))

    options = [(name.upper(), _NATURES.get(name, "installed")) for name in names]
    view.app.push_screen(Choice(title, [*options, ("Your own…", "from a Python file")], chosen))


def open_lair(view: View, name: str | Path, then: Callable[[Lair], object], capacity: Exact | None = None) -> None:
    """Load a lair in the background, asking for a capacity if its file gives none."""

    def failed(error: HobbitError) -> None:
        if not isinstance(error, MissingCapacity):
            view.failed(error)
        elif view.is_active:
            view.app.push_screen(
                Form("How much does the sack hold?", {"Capacity": ""}, retry, "The file does not say.")
            )

    def retry(typed: str) -> Callable[[], None]:
        return partial(open_lair, view, name, then, parse_positive(typed, "capacity"))

    view.jobs.submit(lambda: load_lair(name, capacity), lambda lair: view.is_active and then(lair), failed)


def ask_lair(view: View, then: Callable[[Lair], object]) -> None:
    hint = "A .toml, .csv, .tsv, .ukp or .kp file, a bundled id, or a code such as hard:mushroom."
    form = Form("Open a lair", {"Lair": ""}, lambda name: partial(open_lair, view, name, then) if name else None, hint)
    view.app.push_screen(form)


def write_file(
    view: View, path: Path, write: Callable[[Path], object], then: Callable[[], object] | None = None
) -> None:
    """Write a file, asking first if one is there."""

    def go() -> None:
        write(path)
        view.game.tell(f"Saved as {path}", "good")
        if then:
            then()

    def start() -> None:
        if not path.exists():
            return go()
        options = [("Keep it", "nothing is written"), ("Replace it", "")]
        choice = Choice("That file exists", options, lambda yes: view.game.attempt(go) if yes else None, str(path))
        view.app.push_screen(choice)

    view.game.attempt(start)


def export_replay(view: View, replay: Replay) -> None:
    def accept(name: str) -> Callable[[], None]:
        if not name:
            raise ValueError("Type a name for the file.")
        return lambda: write_file(view, typed_path(name), partial(save_replay, replay))

    suggestion = f"{slug(replay.lair.tale.name)}.json"
    view.app.push_screen(Form("Export the replay", {"File": suggestion}, accept, "It opens with: hobbit replay FILE"))
