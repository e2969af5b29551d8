"""The loads at a pile, each drawn with its worth and what it keeps."""

from functools import lru_cache

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.game.loads import KEYS
from hobbit_tui.game.packing import Packing
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.bars import Marks, bar, marks
from hobbit_tui.ui.widgets.lines import fit, line, link


def draw_loads(loads: list[Sack], packing: Packing, width: int, height: int, look: Look) -> list[Text]:
    """The one that is packed is marked. A click calls the action `load`."""
    chosen = loads.index(packing.sack) if packing.sack in loads else -1
    rows = _rows(tuple(loads), packing.arrival, tuple(packing.kinds), width, height, look)
    first = max(0, min(chosen + 2 - height, len(loads) - height))
    lines = []
    for index, row in list(enumerate(rows))[first : first + height]:
        for at, text in enumerate(row):
            drawn = line(("▸" if index == chosen and not at else " ", "title"), text)
            if index == chosen and text:
                drawn.stylize_before("chosen")
            lines.append(drawn)
    if first + height < len(loads):
        lines[-1] = line(lines[-1][: width - 1], link(("▼", "title"), f"load({first + height})"))
    return lines[:height]


@lru_cache(maxsize=4)
def _rows(
    loads: tuple[Sack, ...], arrival: Sack, piles: tuple[Pile, ...], width: int, height: int, look: Look
) -> list[list[Text]]:
    """Each load's lines: one with glyphs for its contents, or where there is room two, with names."""
    kinds, room = marks(piles, arrival.capacity, look), width - 3
    worths = [show(load.value, max(7, width // 4)) for load in loads]
    figures = max(map(len, worths)) + 1
    briefs = [kept(load, kinds, "glyphs") for load in loads]
    wordings = [[kept(load, kinds, style) for load in loads] for style in ("names", "nouns")]
    fitting = (each for each in wordings if max(text.cell_len for text in each) < room)
    captions = next(fitting, briefs)
    rows = []
    for index, (load, worth, brief, caption) in enumerate(zip(loads, worths, briefs, captions, strict=True)):
        letter, figure = (
            line((KEYS[index], "title"), ("=" if load == arrival and height < 2 * len(loads) else " ", "faint")),
            fit((worth, "strong"), figures, ">"),
        )
        if height >= 2 * len(loads):
            words = line(caption, ("  as it is" if load == arrival and caption.cell_len + 10 < room else "", "faint"))
            row = [line(letter, bar(load, room - figures, kinds, look), figure), line("   ", fit(words, room - 1))]
        else:
            listed = min(max(each.cell_len for each in briefs) + 2, room - figures - 10)
            drawn = bar(load, room - figures - listed, kinds, look, solid=False)
            row = [line(letter, drawn, figure, fit(line("  ", brief), listed))]
        rows.append([link(text, f"load({index})") for text in row] + [Text()] * (height >= 3 * len(loads) - 1))
    return rows


def kept(load: Sack, kinds: Marks, style: str) -> Text:
    """What a load holds, with `names`, with their last words as `nouns`, or with `glyphs` alone."""

    def part(pile: Pile, count: int) -> Text:
        if style == "glyphs":
            return line(show(count, 9), kinds[pile.number])
        name = pile.named(count) if style == "names" or not pile.name else noun(pile.named(count))
        return line(kinds[pile.number], f" {show(count, 12)} {name}" if pile.name else f" {show(count, 12)} of {name}")

    parts = [part(pile, count) for pile, count in load.rows]
    return line(" " if style == "glyphs" else "  ").join(parts) if parts else line(("nothing", "faint"))
