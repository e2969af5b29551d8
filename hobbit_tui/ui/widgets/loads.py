"""The loads at a pile, each drawn with its worth and what it keeps."""

from collections.abc import Sequence
from functools import lru_cache

from rich.text import Text

from hobbit_tui.figures import show
from hobbit_tui.game.loads import KEYS
from hobbit_tui.game.packing import Packing
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.text import noun
from hobbit_tui.ui.theme.look import Look
from hobbit_tui.ui.widgets.bars import Marks, bar, bar_width, marks, slot_cells
from hobbit_tui.ui.widgets.lines import fit, line, link
from hobbit_tui.ui.widgets.relic_marks import added_slots, marked_worth

_LONG_BAR = 40
"""Beyond this, room goes to the names of what a load holds."""


def draw_loads(
    loads: list[Sack], packing: Packing, ledger: Ledger | None, width: int, height: int, look: Look, *, as_is: bool
) -> list[Text]:
    """The one that is packed is marked, and a click packs one. `as_is` adds the sack on arrival, if it is no load."""
    sacks = [*loads, packing.arrival] if as_is and packing.arrival not in loads else loads
    chosen = sacks.index(packing.sack) if packing.sack in sacks else -1
    rows = _rows(tuple(sacks), len(loads), packing.arrival, tuple(packing.kinds), ledger, width, height, look)
    first = max(0, min(chosen + 2 - height, len(sacks) - height))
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
    sacks: tuple[Sack, ...],
    loads: int,
    arrival: Sack,
    piles: tuple[Pile, ...],
    ledger: Ledger | None,
    width: int,
    height: int,
    look: Look,
) -> list[list[Text]]:
    """Each sack's lines: its picture, its worth and what it holds, the last below if there is room."""
    kinds, room, two_lines = marks(piles, arrival.capacity, look), width - 3, height >= 2 * len(sacks)
    worths = [marked_worth(sack, ledger, max(7, width // 4)) for sack in sacks]
    figures = max(map(len, worths)) + 1
    picture = min(bar_width(sack, room - figures) for sack in sacks)
    slotted = all(slot_cells(sack, picture) for sack in sacks)
    if two_lines:
        beside = room - 1
    elif slotted:
        beside = room - figures - picture - 2
    else:
        beside = max(room // 2 - figures, room - figures - _LONG_BAR - 2)
    captions = captions_of(sacks, kinds, beside)
    listed = max(text.cell_len for text in captions) + 2
    if not two_lines and not slotted:
        picture = max(10, room - figures - listed)
    rows = []
    for index, (sack, worth, caption) in enumerate(zip(sacks, worths, captions, strict=True)):
        letter, action = (KEYS[index], f"load({index})") if index < loads else ("u", "undo")
        key = line((letter, "title" if index < loads else "faint"), ("=" if sack == arrival else " ", "faint"))
        drawn = fit(bar(sack, picture, kinds, look, solid=two_lines, added=added_slots(ledger)), picture)
        top = line(key, drawn, fit(worth, figures, ">"))
        words = (
            line(caption, ("  as it is", "faint")) if sack == arrival and caption.cell_len + 10 <= beside else caption
        )
        if two_lines:
            row = [fit(top, width - 1), fit(line("   ", words), width - 1)]
        else:
            row = [fit(line(top, "  ", words) if beside >= 6 else top, width - 1)]
        rows.append([link(text, action) for text in row])
        if height >= 3 * len(sacks) - 1:
            rows[-1].append(Text())
    return rows


def captions_of(sacks: Sequence[Sack], kinds: Marks, width: int) -> list[Text]:
    """What each holds, all in the fullest style that fits."""
    for style in ("names", "nouns", "glyphs"):
        captions = [kept(sack, kinds, style) for sack in sacks]
        if max(text.cell_len for text in captions) <= width:
            break
    return captions


def kept(load: Sack, kinds: Marks, style: str) -> Text:
    """What a load holds, with `names`, with their last words as `nouns`, or with `glyphs` alone."""

    def part(pile: Pile, count: int) -> Text:
        if style == "glyphs":
            return line(show(count, 9), kinds[pile.number])
        name = pile.named(count) if style == "names" or not pile.name else noun(pile.named(count))
        return line(kinds[pile.number], f" {show(count, 12)} {name}" if pile.name else f" {show(count, 12)} of {name}")

    parts = [part(pile, count) for pile, count in load.rows]
    return line(" " if style == "glyphs" else "  ").join(parts) if parts else line(("nothing", "faint"))
