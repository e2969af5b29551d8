"""A dragon's whole plan, with the thief's path marked and the best ratio at every leaf."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from hobbit_tui.figures import show, show_ratio, show_share
from hobbit_tui.game.dragon_search import Ending, endings, forced_ratio
from hobbit_tui.game.loop import Run
from hobbit_tui.game.score import hindsight
from hobbit_tui.lairs import Dragon, Step
from hobbit_tui.lairs.dragons import HEADS, TAILS
from hobbit_tui.rules import Pile, ratio, share
from hobbit_tui.ui.base import BACK, HELP, QUIT, GameScreen, Keys
from hobbit_tui.ui.keys import key
from hobbit_tui.ui.lines import Part, fit, line, spread, wrap
from hobbit_tui.ui.listing import Page
from hobbit_tui.ui.panel import Panel
from hobbit_tui.ui.scene import Scene

_Forks = tuple[tuple[Step, bool], ...]


class TreeScreen(GameScreen):
    ABOUT = (
        "The dragon looks at one thing: whether you walked on with any of the pile it just laid. Each branch is "
        "one answer. At each end stand the best share and ratio of any thief who comes that way, found by "
        "trying every legal move. Your own way is marked with ▸.",
    )
    BINDINGS: ClassVar[Keys] = [
        key("up,k,pageup", "turn(-1)", "", "Scroll up."),
        key("down,j,pagedown", "turn(1)", "scroll", "Scroll down."),
        BACK,
        HELP,
        QUIT,
    ]

    def __init__(self, run: Run) -> None:
        super().__init__()
        assert isinstance(run.lair, Dragon)
        self._run, self._dragon, self._page = run, run.lair, Page()
        self._endings: list[Ending] = []
        self._summary = ""
        self._scene = Scene("tall-only")

    def heading(self) -> tuple[str, Part]:
        return f"The plan of {self._dragon.tale.name}", "weight→value"

    def body(self) -> Iterable[Widget]:
        yield self._scene
        yield Panel(self._draw, "box sheet", wheel="turn")
        yield Panel(lambda width, _: wrap((self._summary, "strong"), width, 2), "words")

    def on_mount(self) -> None:
        self._scene.show(self._dragon, self._run.piles)
        self._endings, forced = endings(self._dragon), forced_ratio(self._dragon)
        mine = ratio(hindsight(self._run).value, self._run.gain)
        average = " on average" if self._dragon.coin else ""
        self._summary = (
            f"No way out is better than {show_share(1 / forced)}{average}, a ratio of {show_ratio(forced, 6)}. "
            f"This run's was {show_ratio(mine, 6)}."
        )

    def action_turn(self, by: int) -> None:
        self._page.top += 3 * by

    def _draw(self, width: int, height: int) -> list[Text]:
        head = line(fit("", width - 21), ("best share    ratio", "faint"))
        return self._page.draw([head, *self._branch(self._dragon.first, (), "", "", width - 2)], width, height)

    def _walked(self, step: Step, forks: _Forks) -> bool:
        turns = {turn.pile: bool(turn.sack.count(turn.pile)) for turn in self._run.turns}
        return step.pile in turns and all(turns.get(fork.pile) == took for fork, took in forks)

    def _branch(self, step: Step, forks: _Forks, stem: str, answer: str, width: int) -> Iterator[Text]:
        """The step's line and all below it. The way on comes last and is not indented, to keep a deep tree narrow."""
        mine = self._walked(step, forks)
        text = line(("▸ " if mine else "  ", "title"), (stem, "edge"), (answer, "title" if mine else "faint"))
        text.append(_describe(step.pile), "strong" if mine else "faint")
        if not step.yes or not step.no:
            end = next(end for end in self._endings if end.last is step and end.forks == forks)
            figures = f"{show_share(share(end.optimum, end.gain))} {show_ratio(ratio(end.optimum, end.gain), 6):>9}"
            yield spread(text, (figures, "title" if mine else "bad"), width)
            return
        yield fit(text, width)
        below = partial(self._branch, width=width)
        if step.yes is step.no:
            yield from below(step.yes, forks, "│ ", "then ")
            return
        for took, word in ((False, "leave"), (True, "take")):
            onward = (*forks, (step, took))
            if step.toss:
                yield from below(step.yes, onward, "├── ", f"{word}, {HEADS}: ")
                yield from below(step.no, onward, "╰── " if took else "├── ", f"{word}, {TAILS}: ")
            else:
                child = step.yes if took else step.no
                yield from below(child, onward, "│ " if child.yes else "╰── " if took else "├── ", f"{word}: ")


def _describe(pile: Pile) -> str:
    return f"{pile.label} {show(pile.weight)}→{show(pile.value)}"
