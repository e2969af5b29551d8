"""What stands where in the corridor. Both ways of drawing it start from here."""

from dataclasses import dataclass
from typing import NamedTuple


class Heap(NamedTuple):
    number: int
    form: str
    material: str
    glyph: str


FULL = 8
"""The bulge of a full sack. An overfull one has one more."""


class Walker(NamedTuple):
    name: str = ""
    """Whose figure to draw; empty for the hobbit."""
    bulge: int = 3
    burdened: bool = False
    """Whether it carries the idol."""


@dataclass(frozen=True)
class Moment:
    """Only the piles already met are ever in it, so no picture can betray what lies ahead."""

    heaps: tuple[Heap, ...] = ()
    place: float = 1
    """The pile that the hobbit stands at; between two while walking."""
    awake: bool = False
    outside: bool = False
    """Whether the way out is in sight."""
    gilded: bool = False
    """Whether the dragon is the golden one that owns the idol."""
    leader: Walker = Walker()
    rival: Walker | None = None
    cave: str = ""
    """A chapter or a depth; empty for the plain cave."""
    lag: float = 0
    """How many piles ago the sleeping dragon was passed."""
    taken: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    """The material of each piece in the air, on its way into the leader's sack or out of it."""
    flight: float = 0
    """How far those pieces have got, from 0 to 1."""
    forgone: int = 0
    """How high the treasure let go is heaped beside the dragon, from 0 to 8."""

    @property
    def striding(self) -> bool:
        return int(self.place * 6) % 2 == 1


class Stage(NamedTuple):
    """Positions in columns. A sprite's pixel is `scale` columns wide."""

    width: int
    scale: int
    paired: bool = False
    """Whether two thieves need room."""

    @property
    def front(self) -> int:
        """The middle of the present pile."""
        margin, least = (10, 70) if self.paired else (13, 64)
        return min(self.width - margin * self.scale, max(least * self.scale, self.width * 3 // 4))

    @property
    def stride(self) -> int:
        return 32 * self.scale

    @property
    def hobbit(self) -> int:
        return self.front - 23 * self.scale

    @property
    def rival(self) -> int:
        return self.hobbit - 18 * self.scale

    def dragon(self, view: Moment) -> int:
        hidden, gap = (15, 50) if self.paired else (12, 42)
        return max(-hidden * self.scale, min(0, self.hobbit - gap * self.scale)) - round(view.lag * 6 * self.scale)

    def heap(self, number: int, place: float) -> int:
        return self.front + round((number - place) * self.stride)

    def visible(self, view: Moment) -> list[tuple[Heap, int]]:
        """The heaps that the dragon does not hide, each with its middle."""
        placed = ((heap, self.heap(heap.number, view.place)) for heap in view.heaps)
        return [(heap, x) for heap, x in placed if x > max(0, self.dragon(view) + 27 * self.scale)]


def noise(x: int, y: int = 0) -> int:
    """A fixed scatter from 0 to 255, so that a stretch of rock looks the same each time it is drawn."""
    mixed = (x * 374761393 + y * 668265263) & 0xFFFFFFFF
    mixed = (mixed ^ mixed >> 13) * 1274126177 & 0xFFFFFFFF
    return mixed >> 16 & 255
