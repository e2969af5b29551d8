"""Loads: the ways to pack what is on offer that leave no room for one more item of it.

Where dropping is free, any other sack is part of a load, and never better than that load. Of a kind that binds, every
count is tried. The work is in proportion to the loads given, however large the counts.
"""

from collections.abc import Mapping, Sequence
from operator import itemgetter, mul

from hobbit_tui.figures import Exact
from hobbit_tui.rules import Lot, Pile, Sack, binds

_Choice = tuple[Exact, int, int, Exact | None, "_Choice | None"]
"""A kind whose count is open: its weight, how many may be added and its unit; the weight of all that is lighter, or
None if it binds; and the choice to make next."""


def every_load(offer: Sequence[Lot], capacity: Exact, limit: int) -> list[Sack] | None:
    """None if there are more than `limit`."""
    found = load_counts(offer, capacity, limit + 1)
    if len(found) > limit:
        return None
    kinds = [lot.kind for lot in offer]
    return [Sack(capacity, zip(kinds, counts, strict=True)) for counts in found]


def load_counts(offer: Sequence[Lot], capacity: Exact, limit: int) -> list[list[int]]:
    """The first `limit` loads, each as a count for each lot."""
    packer = Packer([lot.kind for lot in offer], capacity)
    return list(map(packer.unpack, packer.loads(dict(enumerate(offer)), limit)))


class Packer:
    """Lists loads of some kinds, which are named by their index. A sack is its counts packed into one integer."""

    def __init__(self, kinds: Sequence[Pile], capacity: Exact) -> None:
        self._capacity = capacity
        self.units: list[int] = []
        """What one item of each kind adds to a sack."""
        self._radices: list[int] = []
        binding, free, unit = [], [], 1
        for at, kind in enumerate(kinds):
            radix = capacity // kind.weight + 1
            self.units.append(unit)
            self._radices.append(radix)
            if binds(kind):
                binding.append((kind.weight, at, unit, True))
            else:
                free.append((kind.weight, at, unit, False))
            unit *= radix
        # Counts are chosen for the kinds that bind, and then for the others, heaviest first.
        free.sort(key=itemgetter(0), reverse=True)
        self._last_first = (binding + free)[::-1]

    def pack(self, counts: Sequence[int]) -> int:
        return sum(map(mul, counts, self.units))

    def unpack(self, sack: int) -> list[int]:
        counts = []
        for radix in self._radices:
            counts.append(sack % radix)
            sack //= radix
        return counts

    def loads(self, offer: Mapping[int, Lot], limit: int) -> list[int]:
        """The first `limit` loads. Ties between loads are broken by this order, so it must not change."""
        room, kept = self._capacity, 0
        lighter: Exact = 0
        first: _Choice | None = None
        for weight, at, unit, binding in self._last_first:
            if at in offer:
                _, least, most = offer[at]
                if least:
                    room -= least * weight
                    kept += least * unit
                if spare := most - least:
                    first = (weight, spare, unit, None if binding else lighter, first)
                    lighter += spare * weight
        if not first:
            return [kept]
        found: list[int] = []
        _choose(first, room, kept, found, limit)
        return found


def _choose(choice: _Choice, room: Exact, sack: int, found: list[int], limit: int) -> None:
    """Add to `found` each load that this choice and the later ones can make of `sack`.

    Free kinds come heaviest first, so the room left at the end need only be smaller than the last kind that was cut
    short. A count is lowered only while the lighter kinds could still fill the gap that it opens.
    """
    weight, spare, unit, lighter, following = choice
    count = room // weight
    if count > spare:  # quicker than min
        count = spare
    room -= count * weight
    sack += count * unit
    while count >= 0:
        if following:
            _choose(following, room, sack, found, limit)
        else:
            found.append(sack)
        if (lighter is not None and room >= lighter) or len(found) >= limit:
            return
        count, room, sack = count - 1, room + weight, sack - unit
