"""Colours and glyphs. Screens name a role, such as "gold" or "faint", and the look decides how it appears."""

import re
from functools import cache

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.theme import Theme as RichTheme
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from hobbit_tui.lairs.treasure import MATERIALS
from hobbit_tui.text import lookalike

# The 16-colour columns hold the exact values that Rich maps to the terminal's own colours.
_COLOURS = {
    # role       dark       light      dark, 16   light, 16
    "paper":    ("#14111a", "#f7efdc", "#000000", "#ffffff"),
    "raised":   ("#3a2f3f", "#e6d3a5", "#0000aa", "#aaaaaa"),
    "card":     ("#241e2c", "#eee2c4", "#000000", "#ffffff"),
    "edge":     ("#5c5068", "#a89572", "#aaaaaa", "#555555"),
    "ink":      ("#e6e3de", "#2e2417", "#ffffff", "#000000"),
    "faint":    ("#a094a8", "#6b5c47", "#aaaaaa", "#555555"),
    "accent":   ("#ffc857", "#8a4b00", "#ffff55", "#aa5500"),
    "good":     ("#8fdc8a", "#1d6b2a", "#55ff55", "#00aa00"),
    "bad":      ("#ff8073", "#b02418", "#ff5555", "#aa0000"),
    "rival":    ("#7cc7f0", "#15598c", "#55ffff", "#0000aa"),
    "copper":   ("#e8935c", "#9a4716", "#ff5555", "#aa5500"),
    "silver":   ("#c9d2de", "#535e6e", "#ffffff", "#555555"),
    "jade":     ("#86cfa8", "#256b4c", "#00aaaa", "#00aa00"),
    "gold":     ("#ffd23f", "#805f00", "#ffff55", "#aa5500"),
    "amethyst": ("#c99bff", "#6d35ad", "#ff55ff", "#aa00aa"),
    "emerald":  ("#4be07a", "#0b6e2e", "#55ff55", "#00aa00"),
    "sapphire": ("#78a9ff", "#1f48b5", "#55ffff", "#0000aa"),
    "ruby":     ("#ff7090", "#b01238", "#ff5555", "#aa0000"),
    "diamond":  ("#b5f4ff", "#0b6878", "#55ffff", "#0000aa"),
}  # fmt: skip
_GLYPHS = "●■◆▲♦○◊□♣▼◇♠"
_ASCII_GLYPHS = "o=@A%&$8HXVW"


class Look:
    """`theme` is dark or light; `art` is pixels, lines or ascii; `colours` is 0, 16, or more."""

    def __init__(self, theme: str, art: str, colours: int) -> None:
        column = (theme == "light") + 2 * (colours <= 16)
        self.colours = {role: values[column] for role, values in _COLOURS.items()}
        self.ascii = art == "ascii"
        self.pixels = art == "pixels" and colours > 16
        self.glyphs = _ASCII_GLYPHS if self.ascii else _GLYPHS
        hue = self.colours
        self.base = Style(color=hue["ink"], bgcolor=hue["paper"])
        styles = {role: Style(color=value) for role, value in hue.items()} | {
            "title": Style(color=hue["accent"], bold=True),
            "strong": Style(color=hue["ink"], bold=True),
            "alarm": Style(color=hue["bad"], bold=True),
            "tale": Style(color=hue["ink"], italic=True),
            "chosen": Style(bgcolor=hue["raised"], bold=True, reverse=not colours),
            "card": Style(bgcolor=hue["card"]),
        }
        for material in MATERIALS:
            styles[f"{material}-block"] = Style(color=hue["paper"], bgcolor=hue[material])
        self.console = Console(theme=RichTheme(styles, inherit=False), markup=False, emoji=False, highlight=False)
        self.theme = Theme(
            f"hobbit-{column}",
            primary=hue["accent"],
            foreground=hue["ink"],
            background=hue["paper"],
            surface=hue["raised"],
            dark=theme == "dark",
            variables={f"hobbit-{role}": hue[role] for role in ("edge", "faint", "rival", "bad", "accent")},
        )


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
            Segment(_EMOJI.sub(_first, each.text), each.style) if _JOINER.search(each.text) else each
            for each in segments
        ]


_JOINER = re.compile("[\u200d\u20e3\ufe0e\ufe0f\U0001f1e6-\U0001f1ff\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]")
_MODIFIERS = "[\u20e3\ufe0e\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]"
_EMOJI = re.compile(f"[\U0001f1e6-\U0001f1ff]|.(?:{_MODIFIERS}|\u200d[\u2190-\u2bff\U0001f000-\U0001faff])+")


def _first(match: re.Match[str]) -> str:
    first = match[0][0]
    if "\U0001f1e6" <= first <= "\U0001f1ff":  # half a flag, which is a letter of its country's code
        first = chr(ord(first) - 0x1F1E6 + ord("A"))
    return set_cell_size(first, cell_len(match[0]))


def _ascii(text: str) -> str:
    """Signs borrow the spaces beside them, where a single character would change their meaning."""
    for sign, plain in (("≤ ", "<="), ("≥ ", ">="), ("  ∞", "inf"), ("∞  ", "inf"), (" ∞", "oo")):
        text = text.replace(sign, plain)
    return "".join(map(_cells, re.sub(r"(?<=\d)→(?=[\d≈])", ":", text)))


@cache
def _cells(char: str) -> str:
    return lookalike(char) * cell_len(char)
