"""Researchers' benchmark files: PYAsUKP's .ukp and kplib's .kp."""

import re
from collections.abc import Iterator
from pathlib import Path

from hobbit_tui.figures import Exact
from hobbit_tui.lairs import FixedLair, Tale
from hobbit_tui.storage import numbers
from hobbit_tui.storage.files import fault
from hobbit_tui.text import clean, quote

_Line = tuple[int, str]


def read_ukp(path: Path, text: str) -> FixedLair:
    """`n:` or `m:`, and `c:`; then lines of `weight value` between `begin data` and `end data`."""
    lines, head = _lines(text), {}
    for line, content in lines:
        if content.lower().split() == ["begin", "data"]:
            break
        match = re.fullmatch(r"([nmc])\s*:\s*(.*)", content, re.IGNORECASE)
        if not match:
            raise fault(path, f"expected 'n: COUNT', 'c: CAPACITY' or 'begin data', not {quote(content)}.", line)
        head[match[1].lower().replace("m", "n")] = (line, match[2])
    if len(head) < 2:
        raise fault(path, "needs 'n: COUNT' and 'c: CAPACITY' above 'begin data'.")
    count, capacity = _sizes(path, head["n"], head["c"])
    rows: list[_Line] = []
    for line, content in lines:
        if content.lower().split() == ["end", "data"] or len(rows) > count:
            break
        rows.append((line, content))
    return _lair(path, rows, count, capacity, ("weight", "value"))


def read_kp(path: Path, text: str) -> FixedLair:
    """The count, the capacity, then lines of `value weight`."""
    lines = _lines(text)
    first = next(lines, (1, ""))
    words = first[1].split()
    head = [(first[0], word) for word in words] if len(words) == 2 else [first, next(lines, (first[0], ""))]
    count, capacity = _sizes(path, *head)
    return _lair(
        path, [row for row, _ in zip(lines, range(count + 1), strict=False)], count, capacity, ("value", "weight")
    )


def _lines(text: str) -> Iterator[_Line]:
    for line, raw in enumerate(text.split("\n"), 1):
        if content := raw.partition("#")[0].strip():
            yield line, content


def _sizes(path: Path, *head: _Line) -> tuple[int, Exact]:
    sizes = []
    for (line, raw), what in zip(head, ("the count", "capacity"), strict=True):
        try:
            sizes.append(numbers.parse_positive(raw, what))
            numbers.check_count(int(sizes[0]))
        except ValueError as error:
            raise fault(path, str(error), line) from error
    if sizes[0].denominator != 1:
        raise fault(path, "the count must be a whole number.", head[0][0])
    return int(sizes[0]), sizes[1]


def _lair(path: Path, rows: list[_Line], count: int, capacity: Exact, order: tuple[str, str]) -> FixedLair:
    piles = []
    for number, (line, content) in enumerate(rows, 1):
        try:
            if number > count:
                raise ValueError(f"there are more piles than the {count:,} declared.")
            if len(words := content.split()) != 2:
                raise ValueError(f"expected '{' '.join(order)}', not {quote(content)}.")
            piles.append(numbers.parse_pile(number, words[order.index("weight")], words[order.index("value")]))
        except ValueError as error:
            raise fault(path, str(error), line) from error
    if len(piles) < count:
        raise fault(path, f"ends after {len(piles):,} of the {count:,} piles declared.", rows[-1][0] if rows else None)
    return FixedLair(piles, capacity, Tale(clean(path.stem)))
