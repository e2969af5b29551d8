"""The corridor in plain characters, for terminals with few colours or none."""

from itertools import groupby

from rich.text import Text

from hobbit_tui.ui.art.stage import Moment, Stage, noise

_HOBBIT = (
    r"     ,@@@,  ) ",
    r"  _  @ ..)  | ",
    r" ( \/`-'\__-' ",
    r" (__|  :|     ",
)
_STANDING, _STRIDING = r"    _| |__    ", r"   _/   \__   "
_ASLEEP = (
    r"     /\/\          z Z  ",
    r"    / /\ \   \\_  z     ",
    r"  _/^^^^^^\__/ - `--.   ",
    r" /   ___    __   ,--'   ",
    r"<__(____)>_(__)>'       ",
)
_AWAKE = (
    r"              \\__      ",
    r"     /\/\     / O `---. ",
    r"    / /\ \   /  ,vvvv-' ",
    r"  _/^^^^^^\_/  /`^^^'   ",
    r" /   ___    __/         ",
    r"<__(____)>_(__)>        ",
)
_FORMS = {
    "coin": ("(o)", "(o)(o)"),
    "gem": (r"/\ /\ ", r"\/ \/ "),
    "jewel": (" ___ ", "/_|_\\", r" \|/ "),
    "goblet": (r"\___/", " _|_ "),
    "bar": ("/__\\", "/__\\/__\\"),
    "crown": (r"|\/\/|", "|____|"),
    "shield": (" ___ ", "| + |", r" \_/ "),
    "chest": (" _____ ", "/__o__\\", "|_____|"),
    "harp": ("|~~/", "||/ ", "|/  "),
    "colossus": (r"\^^^/", "(o o)", "/|#|\\", "_|||_"),
    "idol": ("(oo)", "/||\\", " || "),
}
_SUN = (r" \ | / ", "-- O --", r" / | \ ")


def stage_for(view: Moment, width: int, rows: int) -> Stage:
    return Stage(width, 1, paired=bool(view.rival))


def draw(view: Moment, width: int, rows: int) -> list[Text]:
    stage = stage_for(view, width, rows)
    grid = [[(" ", "ink")] * width for _ in range(rows)]
    floor = rows - 1 - max(0, rows - 12) // 3
    scrolled, dark = round(view.place * stage.stride), stage.front + 9
    for x in range(width):
        roof = 1 + max(0, floor - 9) // 2 + (noise((x + scrolled) // 3) % (2 + rows // 10) if floor > 7 else 0)
        for y in range(rows):
            if y < roof or y >= floor:
                grid[y][x] = ("▒" if y in (roof - 1, floor) or noise(x + scrolled, y) < 40 else "░", "edge")
            elif x > dark + noise(y) % 3 and not view.outside:
                grid[y][x] = ("░", "edge")

    def stamp(art: tuple[str, ...], left: int, bottom: int, role: str) -> None:
        for y, text in enumerate(art, bottom - len(art)):
            for x, char in enumerate(text, left):
                if char != " " and 0 <= x < width and 0 <= y < rows:
                    grid[y][x] = (char, role)

    if rise := -(-view.forgone * 5 // 8):
        heaped = tuple(("$" * (4 * row + 3)).center(19) for row in range(rise))
        stamp(heaped, max(stage.dragon(view) + 20, stage.hobbit - 24), floor, "diamond")
    for heap, x in stage.visible(view):
        art = (*_FORMS[heap.form], heap.glyph * 9, heap.glyph * 13)
        stamp(tuple(text.center(13) for text in art), x - 6, floor, heap.material)
    if view.outside:
        stamp(_SUN, stage.front + 2, floor - 2, "accent")
    stamp(_AWAKE if view.awake else _ASLEEP, stage.dragon(view) + 1, floor, "gold" if view.gilded else "bad")
    stamp((*_HOBBIT, _STRIDING if view.striding else _STANDING), stage.hobbit, floor, "strong")
    if view.leader.burdened:
        stamp(_FORMS["colossus"], stage.hobbit - 1, floor - 1, "gold")
    return [
        Text.assemble(*(("".join(char for char, _ in run), role) for role, run in groupby(row, lambda cell: cell[1])))
        for row in grid
    ]
