"""The corridor as a widget: it scrolls when the hobbit walks, and is still otherwise."""

from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from rich.text import Text
from textual.strip import Strip
from textual.timer import Timer

from hobbit_tui.figures import Exact, show
from hobbit_tui.lairs import Dragon, Lair
from hobbit_tui.lairs.treasure import appearance
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.ui.art import pixels, sketch
from hobbit_tui.ui.art.stage import Heap, Moment, Stage
from hobbit_tui.ui.widgets.bars import mark
from hobbit_tui.ui.widgets.lines import fit, line
from hobbit_tui.ui.widgets.panel import Panel

IN_SIGHT = 8
"""No terminal shows more piles than this."""
_WALK_SECONDS = 0.35
_ORNAMENTS = (Pile(1, 1, "Silver goblets", 1), Pile(1, 1, "Ruby jewel", 2), Pile(1, 1, "Gold chest", 3))


class Scene(Panel):
    """Until told what to `show`, it is a picture with no lair in it."""

    def __init__(self, classes: str = "") -> None:
        super().__init__(self._draw, classes)
        self._piles: Sequence[Pile] = _ORNAMENTS
        self._capacity: Exact = 1
        self._view = Moment(place=3)
        self._goal = 3
        self._labelled = False
        self._timer: Timer | None = None
        self._picture: tuple[object, Sequence[Text | Strip]] = (None, [])

    def show(
        self,
        lair: Lair,
        piles: Sequence[Pile],
        *,
        outside: bool = False,
        labelled: bool = True,
        awake: bool = False,
        sack: Sack | None = None,
        forgone: Exact = 0,
    ) -> None:
        """Stand at the last of `piles`, or beyond it at the way out. Only an idol's scene shows the last two."""
        goal = (piles[-1].number if piles else 1) + outside
        walked = self._labelled and goal == self._goal + 1
        moved = goal != self._goal or not self._labelled
        self._piles, self._capacity, self._labelled, self._goal = piles[-IN_SIGHT:], lair.capacity, labelled, goal
        self._view = replace(self._view, awake=awake or lair.watches or isinstance(lair, Dragon), outside=outside)
        self._view = replace(self._view, gilded=False, burdened=False, forgone=0)
        if lair.tale.scene == "idol":
            burdened = bool(sack and any(pile.weight == lair.capacity for pile, _ in sack.rows))
            idol = lair.steps[0].pile.value if isinstance(lair, Dragon) else 0
            height = min(8, -(-5 * forgone // idol)) if idol else 0
            self._view = replace(self._view, gilded=True, burdened=burdened, forgone=height)
        if moved:
            self._stop()
            if walked and self.is_mounted and self.app.animation_level != "none":
                started = monotonic()
                self._view = replace(self._view, place=goal - 1)
                self._timer = self.set_interval(1 / 20, lambda: self._walk(monotonic() - started))

    def _walk(self, elapsed: float) -> None:
        left = max(0, 1 - elapsed / _WALK_SECONDS)
        self._view = replace(self._view, place=self._goal - left**2)
        if not left:
            self._stop()
        self.redraw()

    def _stop(self) -> None:
        if self._timer:
            self._timer.stop()
        self._timer, self._view = None, replace(self._view, place=self._goal)

    def _draw(self, width: int, height: int) -> Sequence[Text | Strip]:
        labelled = self._labelled and height > 7
        look, rows = self.look, height - labelled
        if rows < 6:
            return []
        heaps = tuple(
            self._heap(pile)
            for pile in self._piles[-1 if self._view.gilded else 0 :]  # the idol's dragon sweeps up what is left
            if pile.number < self._view.place + 1
        )
        view, artist = replace(self._view, heaps=heaps), pixels if look.pixels else sketch
        stage = artist.stage_for(width, rows)
        view = replace(view, heaps=tuple(heap for heap, _ in stage.visible(view)))
        if self._picture[0] != (view, width, rows, look):
            self._picture = ((view, width, rows, look), artist.draw(view, width, rows))
        labels = [self._labels(stage, view)] if labelled else []
        return [*self._picture[1], *labels]

    def _heap(self, pile: Pile) -> Heap:
        form, material = appearance(pile, self._capacity)
        if self._view.gilded and pile.weight == self._capacity:
            form = "colossus"
        return Heap(pile.number, form, material, mark(pile, self._capacity, self.look)[0])

    def _labels(self, stage: Stage, view: Moment) -> Text:
        """Under each heap its name, weight and value."""
        piles, row, edge = {pile.number: pile for pile in self._piles}, Text(), stage.width
        for heap, x in reversed(stage.visible(view)):
            pile, here = piles[heap.number], heap.number == self._goal
            figures = f" {show(pile.weight, 10)}→{show(pile.value, 10)}"
            name = line(pile.label)
            label = line((heap.glyph + " ", heap.material), (name.plain + figures, "strong" if here else "faint"))
            left = min(x - label.cell_len // 2, edge - label.cell_len - 1)
            if left >= 0 and (here or x < left + label.cell_len + 2):  # an old label is left out rather than cut
                row, edge = line(fit(label, edge - left), row), left
        return line(" " * edge, row)
