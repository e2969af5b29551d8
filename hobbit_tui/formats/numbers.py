"""Numbers as people type them, read exactly, and the limits on what a file may hold.

Everything here raises ValueError with a cause; the reader that calls it adds the file and the line.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from hobbit_tui.figures import Exact
from hobbit_tui.rules import Pile, exact
from hobbit_tui.text import clean, quote

LEVEL_MEGABYTES = 16
MOST_PILES = 200_000
MOST_DIGITS = 200
MOST_COMMON_DIGITS = 1000

_TOO_BIG = 10**MOST_DIGITS
_DECIMAL = r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?"
_EVERYDAY = re.compile(r"([0-9]{1,20})\.([0-9]{1,2})")
_FRACTION = r"(?:([0-9]+) +)?([0-9]+) */ *([0-9]+)"
_GROUPED = r"([1-9][0-9]{0,2}([,. '_])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?"
_TWO_WAYS = r"[1-9][0-9]{0,2}([,.])[0-9]{3}"
_TYPOGRAPHY = str.maketrans("\xa0\u202f\u2009’−⁄０１２３４５６７８９．", "   '-/0123456789.")


def two_way_mark(text: str) -> str:
    """The mark in a number such as 1,250, which may part the thousands or the decimals."""
    match = re.fullmatch(_TWO_WAYS, text.translate(_TYPOGRAPHY).lstrip("+-"))
    return match[1] if match else ""


def decimal_marks(cells: Sequence[str]) -> set[str]:
    """The decimal marks that these cells use beyond doubt."""
    marks = set()
    for cell in cells:
        if cell.isdigit() or re.fullmatch(_TWO_WAYS, plain := cell.lstrip("+-")):
            continue
        if match := re.fullmatch(r"[0-9]*([.,])[0-9]+", plain):
            marks.add(match[1])
        elif (match := re.fullmatch(_GROUPED, plain.translate(_TYPOGRAPHY))) and match[3]:
            marks.add(plain[match.start(3) - 1])
        elif match and match[2] in ".,":
            marks.add("," if match[2] == "." else ".")
    return marks


def parse_number(raw: object, what: str, mark: str | None = ".") -> Exact:
    """`raw` as an exact number. `mark` is the decimal mark in use, if known: it decides what 1,250 means."""
    if isinstance(raw, str):
        text = raw.strip()
        if text.isascii() and text.isdigit() and len(text) < MOST_DIGITS:
            return int(text)
        number = _parse_text(text, what, mark)
    elif type(raw) is int:
        number = raw
    else:
        shown = str(raw).lower() if isinstance(raw, bool) else f"a {type(raw).__name__}"
        raise ValueError(f"{what} must be a number, not {shown}.")
    if abs(number.numerator) >= _TOO_BIG or number.denominator >= _TOO_BIG:
        raise _too_long(what)
    return number


def _too_long(what: str) -> ValueError:
    return ValueError(f"{what} has more than the limit of {MOST_DIGITS} digits.")


def _parse_text(text: str, what: str, mark: str | None) -> Exact:
    if not text:
        raise ValueError(f"{what} is empty.")
    if len(text) > 4 * MOST_DIGITS:
        raise _too_long(what)
    if match := _EVERYDAY.fullmatch(text):
        return exact(Fraction(int(match[1] + match[2]), 10 ** len(match[2])))
    plain = text.translate(_TYPOGRAPHY)
    sign = -1 if plain[0] == "-" else 1
    plain = plain[plain[0] in "+-" :]
    if match := re.fullmatch(_TWO_WAYS, plain):
        if match[1] != mark:
            whole, part = plain.split(match[1])
            small = f"{whole}.{part}".rstrip("0").rstrip(".")
            small += "0" * (len(small) == len(plain))
            raise ValueError(f"{what} {quote(text)} is ambiguous: write {whole}{part} or {small}.")
    elif (match := re.fullmatch(_GROUPED, plain)) and not re.fullmatch(_DECIMAL, plain):
        plain = f"{match[1].replace(match[2], '')}.{match[3] or 0}"
    if (match := re.fullmatch(_FRACTION, plain)) and int(match[3]):
        return exact(sign * (int(match[1] or 0) + Fraction(int(match[2]), int(match[3]))))
    if match := re.fullmatch(_DECIMAL, plain.replace(",", ".")):
        if abs(int(match[2] or 0)) > 2 * MOST_DIGITS:
            raise _too_long(what)
        return exact(sign * Fraction(match[0]))
    raise ValueError(f"{what} {quote(text)} is not a finite number. Write it like 40, 0.4 or 1/3.")


def parse_positive(raw: object, what: str, mark: str | None = ".") -> Exact:
    number = parse_number(raw, what, mark)
    if number <= 0:
        raise ValueError(f"{what} must be above 0, not {quote(raw)}.")
    return number


def parse_count(raw: object, what: str) -> int:
    number = parse_positive(raw, what)
    if number.denominator != 1:
        raise ValueError(f"{what} must be a whole number, not {quote(raw)}.")
    return int(number)


def parse_value(raw: object, mark: str | None = ".") -> Exact:
    number = parse_number(raw, "value", mark)
    if number < 0:
        raise ValueError(f"value must be at least 0, not {quote(raw)}.")
    return number


def parse_pile(number: int, weight: object, value: object, name: str = "") -> Pile:
    """A pile from a file's fields. A value of None means the same as the weight."""
    heft = parse_positive(weight, "weight")
    return Pile(heft, heft if value is None else parse_value(value), clean(name), number)


def check_count(piles: int) -> None:
    if piles > MOST_PILES:
        raise ValueError(f"has more than the limit of {MOST_PILES:,} piles.")


def check_piles(piles: Sequence[Pile]) -> None:
    """Refuse a lair that is empty, too long, or whose fractions would add up to monsters."""
    check_count(len(piles))
    if not piles:
        raise ValueError("has no piles.")
    most = 10**MOST_COMMON_DIGITS
    for denominators in ({pile.weight.denominator for pile in piles}, {pile.value.denominator for pile in piles}):
        common = 1
        for denominator in denominators:
            if (common := lcm(common, denominator)) >= most:
                raise ValueError(
                    f"its fractions' common denominator passes the limit of {MOST_COMMON_DIGITS:,} digits."
                )
