"""What a line goes through on its way to the terminal. Each filter keeps every cell in its place."""

import re
from functools import cache

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

from hobbit_tui.text import lookalike


class AsciiFilter(LineFilter):
    """Leaves nothing but ASCII on the screen, cell for cell, borders and users' names included."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            segment if segment.text.isascii() else Segment(_ascii(segment.text), segment.style) for segment in segments
        ]


class EmojiFilter(LineFilter):
    """Terminals disagree on the width of an emoji made of several characters, so only its first is drawn."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            Segment(re.sub(_EMOJI, _first, each.text), each.style)
            if not each.text.isascii() and _JOINED.search(each.text)
            else each
            for each in segments
        ]


_JOINED = re.compile("[\u200d\u20e3\ufe0e\ufe0f\U0001f1e6-\U0001f1ff\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]")
_MODIFIERS = "[\u20e3\ufe0e\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]"
_EMOJI = f"[\U0001f1e6-\U0001f1ff]|.(?:{_MODIFIERS}|\u200d[\u2190-\u2bff\U0001f000-\U0001faff])+"


def _first(match: re.Match[str]) -> str:
    first = match[0][0]
    if "\U0001f1e6" <= first <= "\U0001f1ff":  # half a flag, which is a letter of its country's code
        first = chr(ord(first) - 0x1F1E6 + ord("A"))
    return set_cell_size(first, cell_len(match[0]))


def _ascii(text: str) -> str:
    """Signs borrow the spaces beside them, where a single character would change their meaning."""
    for sign, plain in (("≤ ", "<="), ("≥ ", ">="), ("  ∞", "inf"), ("∞  ", "inf"), (" ∞", "oo")):
        text = text.replace(sign, plain)
    return "".join(map(_cells, re.sub(r"(?<=\d)→(?=[\d≈])|(?<=weight)→(?=value)", ":", re.sub(_EMOJI, _first, text))))


@cache
def _cells(char: str) -> str:
    return lookalike(char) * cell_len(char)
