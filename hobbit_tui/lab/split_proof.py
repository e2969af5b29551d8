"""The table of cases that proves SPLIT's ratio, and its checker. docs/beyond.md has the argument.

Nothing here comes from the strategy or the rest of the game. Weights and pouches are parts of the sack.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, permutations
from typing import NamedTuple

Fills = Mapping[Fraction, Fraction]
"""A sum of best fills: for each size of pouch, how much of its best fill."""
Die = Sequence[tuple[Fraction, ...]]
"""The pouches of each face."""
Span = tuple[Fraction, Fraction]
"""The weights above the first, up to and including the second."""


class Heavy(NamedTuple):
    """An item of the best sack, of any weight in (above, up_to]."""

    above: Fraction
    up_to: Fraction
    payment: Fills


Case = tuple[Heavy, ...]

QUARTER, THIRD, HALF = Fraction(1, 4), Fraction(1, 3), Fraction(1, 2)
A, B, C, D, E = Fraction(1), Fraction(2, 3), Fraction(3, 5), Fraction(2, 5), THIRD
DIE: Die = ((A,), (A,), (A,), (A,), (C, D), (B, E))
HEAVIEST_LIGHT = THIRD
MOST_HEAVY = 2
"""Three items that each weigh over a third do not fit."""

_TO_HALF = Heavy(THIRD, HALF, {A: HALF})
_TO_C = Heavy(HALF, C, {A: HALF, B: QUARTER, C: QUARTER})
_TO_B = Heavy(C, B, {A: 3 * QUARTER, B: QUARTER})
CASES: tuple[Case, ...] = (
    (),
    (_TO_HALF,),
    (_TO_HALF, _TO_HALF),
    (_TO_C,),
    (_TO_C, Heavy(THIRD, D, {A: Fraction(3, 8), D: QUARTER})),
    (_TO_C, Heavy(D, HALF, {A: HALF})),
    (_TO_B,),
    (_TO_B, Heavy(THIRD, D, {A: QUARTER, C: QUARTER, D: QUARTER})),
    (Heavy(B, A, {A: Fraction(1)}),),
)


def faults(ratio: Fraction, die: Die, cases: Sequence[Case]) -> Iterator[str]:
    """Each reason why the cases do not prove this ratio for this die. With none, they prove it."""
    for face, pouches in enumerate(die, 1):
        if sum(pouches) > 1 or any(pouch <= 0 for pouch in pouches):
            yield f"the pouches of face {face} do not fit the sack"
    for spans in _heavy_sets(cases):
        if not any(_includes(case, spans) for case in cases):
            named = " and ".join(f"({low}, {high}]" for low, high in spans)
            yield f"no case has these heavy items: {named or 'none'}"
    for number, case in enumerate(cases, 1):
        for fault in _case_faults(case, left_over(ratio, die, case)):
            yield f"case {number} {fault}"


def left_over(ratio: Fraction, die: Die, case: Case) -> Fills:
    """The budget, which is the ratio times the average haul, less all the case's payments."""
    faces = Counter(pouch for pouches in die for pouch in pouches)
    left = {pouch: ratio * count / len(die) for pouch, count in faces.items()}
    for heavy in case:
        for pouch, part in heavy.payment.items():
            left[pouch] = left.get(pouch, Fraction(0)) - part
    return left


def room_left(case: Case) -> Fraction:
    return Fraction(1) - sum(heavy.above for heavy in case)


def covered(left: Fills, room: Fraction) -> Fraction:
    """The infimum of weight × items paid for, over the light weights that fit the room.

    It walks down the spans in which no pouch's count changes. No weight up to `top` wastes `top` of a pouch, which
    bounds all the spans not yet seen, and that bound rises until it passes the least found.
    """
    top = min(room, HEAVIEST_LIGHT)
    least = top * _items_paid(left, top)
    while sum(part * (pouch - top) for pouch, part in left.items()) < least:
        bottom = max(pouch / (pouch // top + 1) for pouch in left)
        least = min(least, bottom * _items_paid(left, top))
        top = bottom
    return least


def _items_paid(fills: Fills, weight: Fraction) -> Fraction:
    """How many items of this weight the fills are sure to be worth. It never rises with the weight."""
    return sum((part * (pouch // weight) for pouch, part in fills.items()), Fraction(0))


def _case_faults(case: Case, left: Fills) -> Iterator[str]:
    for heavy in case:
        if any(part < 0 for part in heavy.payment.values()):
            yield "has a negative payment"
        if _items_paid(heavy.payment, heavy.up_to) < 1:
            yield f"pays too little for an item of {heavy.up_to}"
    room = room_left(case)
    if min(left.values()) < 0:
        yield "spends more than the budget"
    elif room > 0 and covered(left, room) < room:
        yield f"does not cover a room of {room}"


def _heavy_sets(cases: Sequence[Case]) -> Iterator[tuple[Span, ...]]:
    """Every set of heavy items that can fit, as spans so narrow that no case tells two weights of one apart."""
    ends = {end for case in cases for heavy in case for end in (heavy.above, heavy.up_to)}
    spans = list(pairwise(sorted({HEAVIEST_LIGHT, A} | {end for end in ends if HEAVIEST_LIGHT < end < A})))
    for count in range(MOST_HEAVY + 1):
        for chosen in combinations_with_replacement(spans, count):
            if sum(low for low, _ in chosen) < 1:
                yield chosen


def _includes(case: Case, spans: tuple[Span, ...]) -> bool:
    if len(case) != len(spans):
        return False
    return any(
        all(heavy.above <= low and high <= heavy.up_to for heavy, (low, high) in zip(order, spans, strict=True))
        for order in permutations(case)
    )
