"""The crypt's corridor in plain characters. The dark is shaded, and the candle's light is a clearing in it."""

from math import ceil, hypot, sqrt

from rich.text import Text

from hobbit_tui.ui.art import sketch
from hobbit_tui.ui.art.crypt.sketched_places import PLACES
from hobbit_tui.ui.art.sketch import Art, Sheet, floor_for, stamp, to_lines
from hobbit_tui.ui.art.stage import BONE_BED, GALLERY, GUTTERING, TALLEST, Moment, Stage

WRAITH = (
    r"    .--.    ",
    r"   / o o\   ",
    r"  /     _\  ",
    r" /     /    ",
    r"'~^~^~'     ",
)
REACHING_WRAITH = (
    r"    .--.  _E",
    r"   / > <\/  ",
    r"  /   O  ==E",
    r" /      /   ",
    r"'~^~^~^'    ",
)
BONE_DRAGON = (
    r"   /|\       \\.--.___  ",
    r"  /|||\      =( (O)  .) ",
    r" /+=+=+\=+=+' `.VVVVV'  ",
    r"/ ( ( ( ( /     ^^^^    ",
    r"\=_/\_  _/\_            ",
)
_STAIRWAY = (
    r"   .-/\-.   ",
    r"  /      \  ",
    r" |   __   | ",
    r" |  /__\  | ",
    r" |_/____\_| ",
)
_ARCH = (r"   _.-^-._   ", r" .'       '. ")
_BAY = 19
_FLAMES = (" ( ", "(_)"), (" ) ", "(_)")
_LOW_FLAMES = (" ' ", " , "), (" . ", " ; ")
_SMOKE = (" ( ", "  )", " ( ", " ' ")
_HIGHEST = 8


def stage_for(view: Moment, width: int, rows: int) -> Stage:
    return sketch.stage_for(view, width, rows)._replace(gap=5)


def draw(view: Moment, width: int, rows: int) -> list[Text]:
    stage, floor = stage_for(view, width, rows), floor_for(rows)
    sheet = backdrop(view, width, rows, round(view.place * stage.stride), stage.candle)
    sketch.lay_heaps(sheet, view, stage, floor)
    if view.outside:
        stairway(sheet, stage.front, floor, lit=True)
    if view.cave == BONE_BED:
        creature(sheet, BONE_DRAGON, max(-8, stage.dragon(view)), floor, view.wax)
    else:
        creature(sheet, REACHING_WRAITH if view.wax < GUTTERING else WRAITH, stage.dragon(view) + 15, floor, view.wax)
    candle(sheet, view, stage.candle, floor)
    sketch.act(sheet, view, stage, floor)
    return to_lines(sheet)


def backdrop(view: Moment, width: int, rows: int, scrolled: int, flame: int) -> Sheet:
    """The arcade is drawn above the thieves' heads if there is room, where it cannot be taken for a part of them."""
    place, floor = PLACES[view.cave], floor_for(rows)
    reach = 4 + 3.4 * sqrt(view.wax) if view.wax else 0
    sheet = [
        [(" ", "ink") if hypot(x - flame, 3 * (y - floor + 3)) < reach else ("░", "edge") for x in range(width)]
        for y in range(rows)
    ]
    for y, grain in ((0, place.roof), (floor, place.floor)):
        sheet[y] = [(grain[(x + scrolled) % len(grain)], place.role) for x in range(width)]
    sheet[floor + 1 :] = [[("▒", "edge")] * width for _ in sheet[floor + 1 :]]
    sill = floor - 5 if floor > 8 else 4
    for left in range(-(scrolled % _BAY), width, _BAY):
        if sill > 5:
            stamp(sheet, _ARCH, left, sill - 3, "edge")
        if floor > 8:
            stamp(sheet, tuple(f"|{text:^11}|" for text in place.thing), left, sill, "edge")
            stamp(sheet, place.thing, left + 2, sill, place.role)
    if floor <= 8:
        clear(sheet, place.thing, flame - 43, sill, place.role)
    for x in (flame - 8, flame + 3) if view.cave == GALLERY else (flame - 26, flame - 31):
        stamp(sheet, ("}i{" if view.cave == GALLERY else "^v^",), x, max(2, floor - 5 + x % 2), "faint")
    return sheet


def clear(sheet: Sheet, art: Art, left: int, bottom: int, role: str) -> None:
    """Stamp it with a margin of its own, so that it stands out from the dark."""
    for y, text in enumerate(art, bottom - len(art)):
        start, end = left + len(text) - len(text.lstrip()) - 1, left + len(text.rstrip()) + 1
        for x in range(max(0, start), min(len(sheet[0]), end)) if y >= 0 else ():
            sheet[y][x] = (" ", "ink")
    stamp(sheet, art, left, bottom, role)


def creature(sheet: Sheet, art: Art, left: int, floor: int, wax: int) -> None:
    clear(sheet, art, left, floor, "alarm" if wax < GUTTERING else "diamond")


def stairway(sheet: Sheet, middle: int, floor: int, *, lit: bool) -> None:
    """With the glint of a relic at its end."""
    clear(sheet, _STAIRWAY, middle - 6, floor, "diamond" if lit else "faint")
    stamp(sheet, ("-<>-" if lit else " <> ",), middle - 2, floor - 3, "title" if lit else "faint")
    for side, rays in ((-7, ("\\", "-", "/")), (6, ("/", "-", "\\"))) if lit else ():
        stamp(sheet, rays, middle + side, floor - 2, "title")


def candle(sheet: Sheet, view: Moment, middle: int, floor: int) -> None:
    """It is measured in half rows, and stands in a dish that is set in the floor."""
    wax, room = view.wax, min(_HIGHEST, floor - 1)
    whole, half = divmod(ceil(2 * room * min(wax, TALLEST) / TALLEST), 2)
    stick = (*["._."] * half, *["|#|"] * whole)
    stamp(sheet, (*stick, "\\=/"), middle - 1, floor + 1, "strong")
    if not wax:
        stamp(sheet, _SMOKE, middle - 1, floor, "faint")
    elif wax < GUTTERING:
        stamp(sheet, _LOW_FLAMES[view.fluttering], middle - 1, floor - len(stick), "alarm")
    else:
        stamp(sheet, _FLAMES[view.fluttering], middle - 1, floor - len(stick), "title")
