"""The keys that pack the sack at a pile: whole loads, and fine changes."""

from fractions import Fraction

from hobbit_tui.formats.numbers import MOST_DIGITS
from hobbit_tui.game.loads import KEYS, Loads
from hobbit_tui.game.packing import Packing
from hobbit_tui.game.visit import Visit
from hobbit_tui.rules import Pile
from hobbit_tui.ui.screens.base import GameScreen
from hobbit_tui.ui.screens.services import Services
from hobbit_tui.ui.widgets.keys import Keys, key
from hobbit_tui.ui.widgets.scene import Scene

LOAD_KEYS: Keys = [
    key("a", "load(0)", "load", "Pack that load: each has its letter.", "a b c…"),
    *(key(letter, f"load({index})") for index, letter in enumerate(KEYS) if index),
    key("tab,space", "next_load(1)", None, "Pack the next load."),
    key("shift+tab", "next_load(-1)"),
]
FINE_KEYS: Keys = [
    key("left,h,minus", "adjust(-1)", "", "One fewer of the chosen row."),
    key("right,l,plus,equals_sign", "adjust(1)", "count", "One more."),
    key("up,k", "move(-1)", "", "Choose the row above."),
    key("down,j", "move(1)", "row", "Choose the row below."),
    key("f", "fit", None, "Fit: fill the free room, or trim an overfull sack."),
    key("s", "swap", None, "Empty the sack of all but curses, and fill it from this pile."),
    key("x,delete", "drop", None, "Drop the whole row."),
    key("u", "undo", None, "Put the sack back as it was on arrival."),
    *(key(str(digit), f"digit({digit})") for digit in range(10)),
    key("backspace", "erase"),
]


class PackingScreen(GameScreen):
    def __init__(self, services: Services, visit: Visit) -> None:
        super().__init__(services)
        self.visit, self.scene = visit, Scene()
        self.row = 0
        """The chosen row of the sack."""
        self.said = ""
        """Why the last change could not be made as asked."""
        self.fine = False
        """Whether a key for fine changes has been used at this pile, which brings out their box."""
        self._typed: int | None = None
        """The number being typed into the chosen row."""

    @property
    def packing(self) -> Packing:
        return self.visit.packing

    @property
    def loads(self) -> Loads:
        return self.visit.loads

    @property
    def _kind(self) -> Pile:
        return self.packing.kinds[self.row]

    def edited(self, said: str, *, fine: bool = True) -> None:
        self.said, self._typed, self.fine = said, None, self.fine or fine
        self.scene.pack(self.packing.sack)

    def action_move(self, by: int) -> None:
        self.action_pick(self.row + by)

    def action_pick(self, row: int) -> None:
        self.row = max(0, min(row, len(self.packing.kinds) - 1))
        self.edited("")

    def action_load(self, index: int) -> None:
        if index < len(self.loads.sacks):
            self.edited(self.packing.choose(self.loads.sacks[index]), fine=False)

    def action_next_load(self, by: int) -> None:
        loads = self.loads.sacks
        at = loads.index(self.packing.sack) if self.packing.sack in loads else min(-by, 0)
        self.action_load((at + by) % len(loads))

    def action_adjust(self, by: int) -> None:
        self.edited(self.packing.adjust(self._kind, by))

    def action_scroll_count(self, down: int) -> None:
        self.action_adjust(-down)

    def action_nudge(self, row: int, by: int) -> None:
        self.action_pick(row)
        self.action_adjust(by)

    def action_fill_to(self, cell: int, cells: int) -> None:
        """Set the chosen row so that the load reaches a place on the bar."""
        others = self.packing.sack.with_count(self._kind, 0)
        count = (others.capacity * Fraction(cell, cells) - others.weight) // self._kind.weight
        self.edited(self.packing.set_count(self._kind, count))

    def action_digit(self, digit: int) -> None:
        count = self.packing.sack.count(self._kind)
        going_on = self._typed == count and count < 10 ** (2 * MOST_DIGITS)
        self._type(count * 10 + digit if going_on else digit)

    def action_erase(self) -> None:
        self._type((self.packing.sack.count(self._kind) if self._typed is None else self._typed) // 10)

    def _type(self, count: int) -> None:
        self.edited(self.packing.set_count(self._kind, count))
        self._typed = count

    def action_fit(self) -> None:
        self.edited(self.packing.fit(self._kind))

    def action_swap(self) -> None:
        self.row = 0
        self.edited(self.packing.swap())

    def action_drop(self) -> None:
        self.edited(self.packing.set_count(self._kind, 0))

    def action_undo(self) -> None:
        self.edited(self.packing.undo(), fine=False)
