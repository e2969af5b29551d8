"""What stands where in the corridor. Both ways of drawing it start from here."""

from dataclasses import dataclass
from typing import NamedTuple


class Heap(NamedTuple):
    number: int
    form: str
    material: str
    glyph: str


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
    burdened: bool = False
    """Whether the hobbit carries the idol."""
    forgone: int = 0
    """How high the treasure let go is heaped beside the dragon, from 0 to 8."""

    @property
    def striding(self) -> bool:
        return int(self.place * 6) % 2 == 1


class Stage(NamedTuple):
    """Positions in columns. A sprite's pixel is `scale` columns wide."""

    width: int
    scale: int

    @property
    def front(self) -> int:
        """The middle of the present pile."""
        return min(self.width - 13 * self.scale, max(64 * self.scale, self.width * 3 // 4))

    @property
    def stride(self) -> int:
        return 32 * self.scale

    @property
    def hobbit(self) -> int:
        return self.front - 23 * self.scale

    @property
    def dragon(self) -> int:
        return max(-12 * self.scale, min(0, self.hobbit - 42 * self.scale))

    def heap(self, number: int, place: float) -> int:
        return self.front + round((number - place) * self.stride)

    def visible(self, view: Moment) -> list[tuple[Heap, int]]:
        """The heaps that the dragon does not hide, each with its middle."""
        placed = ((heap, self.heap(heap.number, view.place)) for heap in view.heaps)
        return [(heap, x) for heap, x in placed if x > self.dragon + 27 * self.scale]


def noise(x: int, y: int = 0) -> int:
    """A fixed scatter from 0 to 255, so that a stretch of rock looks the same each time it is drawn."""
    mixed = (x * 374761393 + y * 668265263) & 0xFFFFFFFF
    mixed = (mixed ^ mixed >> 13) * 1274126177 & 0xFFFFFFFF
    return mixed >> 16 & 255
