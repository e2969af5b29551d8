"""The corridor in half-block pixels, lit by the hobbit's candle."""

from functools import cache, lru_cache
from itertools import groupby
from math import hypot, sin, sqrt

from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from hobbit_tui.ui.art import sprites
from hobbit_tui.ui.art.sprites import INKS, TONES, Sprite, enlarged
from hobbit_tui.ui.art.stage import Heap, Moment, Stage, noise

Grid = list[list[int]]

_WALL, _PILLAR, _CRACK = 0x5A4740, 0x4B3A38, 0x413133
_ROOF, _ROOF_EDGE = 0x2A2029, 0x85695A
_PATH, _FLOOR, _PEBBLE = 0xA8855C, 0x5E4636, 0x7A5D45
_CRYSTAL = 0x9FE8FF
_DARK = (8, 7, 14)
_LEVELS = 8
"""Steps of light. Few steps make long runs of one colour, which is what keeps a frame cheap to send."""
_SKY = (0x35408C, 0x5A4F9E, 0x9660A3, 0xD9779A, 0xF7A072, 0xFFD08A)


def stage_for(view: Moment, width: int, rows: int) -> Stage:
    return Stage(width, max(1, min(rows // 9, width // 58)), paired=bool(view.rival))


def draw(view: Moment, width: int, rows: int) -> list[Strip]:
    stage, height = stage_for(view, width, rows), 2 * rows
    scale = stage.scale
    floor = height - (max(2, height // 9) if rows > 6 else 1)
    scrolled = round(view.place * stage.stride)
    columns = [_column(scrolled + x, height, floor, scale) for x in range(width)]
    light = _light(stage, height, floor, view.outside)
    grid = [
        [_SHADES[level][colour] for colour, level in zip(row, levels, strict=True)]
        for row, levels in zip(zip(*columns, strict=True), light, strict=True)
    ]
    if view.outside:
        _dawn(grid, stage, floor)
    for layer, material in enumerate(("diamond", "silver", "ruby") if view.forgone else ()):
        rise = max(1, (view.forgone * 3 // 2 + 1) * (3 - layer) // 3) * scale
        left = max(stage.dragon(view) + 14 * scale, stage.hobbit - 30 * scale) + 3 * layer * scale
        _stamp(grid, _mound((26 - 4 * layer) * scale, rise, layer), left, floor + scale // 2, 7, material)
    for heap, x in stage.visible(view):
        sprite = _heap(heap, scale)
        glow = light[floor - 1][min(x, width - 1)]
        level = min(_LEVELS, glow + 2) if x <= stage.front else glow
        _stamp(grid, sprite, x - len(sprite[0]) // 2, floor + scale // 2, level, heap.material)
    dragon = sprites.DRAGON_AWAKE if view.awake else sprites.DRAGON_ASLEEP
    _stamp(grid, _mound(27 * scale, 3 * scale, 0), stage.dragon(view) - scale, floor + scale, 5)
    scales = sprites.GILDED if view.gilded else None
    _stamp(
        grid,
        enlarged(dragon, scale),
        stage.dragon(view),
        max(floor - scale, len(dragon)),
        8 if view.awake else 6,
        recoloured=scales,
    )
    if not view.awake:
        for step in (0, 1) if floor > 22 * scale else (0,):
            _stamp(
                grid,
                _snore(scale + step),
                stage.dragon(view) + (22 + 5 * step) * scale,
                floor - (9 + 4 * step) * scale,
                5 - step,
            )
    hobbit = sprites.HOBBIT_STRIDING if view.striding else sprites.HOBBIT
    _stamp(grid, enlarged(hobbit, scale), stage.hobbit, floor + scale // 2, _LEVELS)
    if view.leader.burdened:
        _stamp(grid, enlarged(sprites.FORMS["colossus"], scale), stage.hobbit - 5 * scale, floor - 2 * scale, _LEVELS)
    return to_strips(grid)


def to_strips(grid: Grid) -> list[Strip]:
    """Two rows of pixels to a line of text."""
    return [
        Strip(
            [
                Segment((" " if top == bottom else "▄") * len(list(run)), _style(top, bottom))
                for (top, bottom), run in groupby(zip(upper, lower, strict=True))
            ],
            len(upper),
        )
        for upper, lower in zip(grid[::2], grid[1::2], strict=True)
    ]


@cache
def _style(top: int, bottom: int) -> Style:
    return Style.from_color(_colour(bottom), _colour(top))


@cache
def _colour(pixel: int) -> Color:
    return Color.from_rgb(*pixel.to_bytes(3))


class _Shade(dict[int, int]):
    """Every colour as it looks at one level of light: warm near the flame, blue-black far from it."""

    def __init__(self, level: int) -> None:
        self._light = level / _LEVELS

    def __missing__(self, colour: int) -> int:
        powers = (1.3, 1.3, 1.05)
        channels = (
            round(dark + (channel - dark) * self._light**power)
            for dark, channel, power in zip(_DARK, colour.to_bytes(3), powers, strict=True)
        )
        self[colour] = int.from_bytes(bytes(channels))
        return self[colour]


_SHADES = [_Shade(level) for level in range(_LEVELS + 1)]


@lru_cache(maxsize=8)
def _light(stage: Stage, height: int, floor: int, outside: bool) -> Grid:
    scale, flame = stage.scale, (stage.hobbit + 14 * stage.scale, floor - 9 * stage.scale)

    aheads = [x - flame[0] for x in range(stage.width)]
    across = [
        (ahead / ((60 if outside else 21 if ahead > 0 else 40) * scale), 0 if ahead > 0 else 3) for ahead in aheads
    ]

    @cache
    def row(rise: int) -> list[int]:
        up = rise / (30 * scale)
        glows = ((int((1.2 - 1.05 * hypot(far, up)) * _LEVELS), least) for far, least in across)
        return [least if glow < least else glow if glow < _LEVELS else _LEVELS for glow, least in glows]

    return [row(abs(y - flame[1])) for y in range(height)]


@lru_cache(maxsize=2048)
def _column(x: int, height: int, floor: int, scale: int) -> tuple[int, ...]:
    """One column of bare rock, top to bottom, at a place along the corridor."""
    along, spare = x / scale, max(0, floor / scale - 17)
    tooth, within = divmod(along, 7)
    drip = noise(int(tooth)) / 255 * (4 + spare / 2) * max(0, 1 - abs(within - 3) / 2.2)
    roof = round((1.2 + spare / 4 + 0.7 * sin(along / 5.3) + drip) * scale)
    # A pillar widens towards the roof and the floor, leaving an arch of open wall to either side.
    arch = sqrt(30 * max(0, abs(along % 23 - 11) - 1.5)) * scale
    waist = floor - 8 * scale
    wall = [_WALL if abs(y - waist) < arch else _PILLAR for y in range(floor)]
    crack = noise(x // (3 * scale), 1) * floor // 256
    wall[crack] = _CRACK if wall[crack] == _WALL else _PILLAR
    if noise(x, 2) < 10 // scale:
        wall[noise(x, 3) * floor // 256] = _CRYSTAL
    ground = [_PEBBLE if noise(x // (2 * scale), y // scale) < 40 else _FLOOR for y in range(floor + scale, height)]
    roof = max(1, min(roof, floor))
    return (*[_ROOF] * (roof - 1), _ROOF_EDGE, *wall[roof:], *[_PATH] * scale, *ground)[:height]


def _dawn(grid: Grid, stage: Stage, floor: int) -> None:
    """The mouth of the cave, with hills and a sunrise beyond it."""
    scale, mouth = stage.scale, stage.front - 7 * stage.scale
    sun = (mouth + stage.width) // 2 + 2 * scale
    for y, row in enumerate(grid):
        edge = mouth + round(9 * scale * (1 - min(1, y / floor)) ** 3) + noise(y // scale) % 2 * scale
        for x in range(max(0, edge), stage.width):
            hill = floor - (3.5 + 1.5 * sin(x / scale / 4.5)) * scale
            if y >= hill:
                row[x] = 0x3F7A45 if y < floor else 0x6BAA4F
            elif hypot(x - sun, y - floor + 6 * scale) < 3.6 * scale:
                row[x] = 0xFFF4C2
            else:
                row[x] = _SKY[min(len(_SKY) - 1, y * len(_SKY) // max(1, floor - 3 * scale))]


@cache
def _snore(size: int) -> Sprite:
    side = size + 3
    return tuple("c" * side if y in (0, side - 1) else (" " * (side - 1 - y) + "c").ljust(side) for y in range(side))


@lru_cache(maxsize=64)
def _mound(width: int, height: int, seed: int) -> Sprite:
    """Loose treasure, lit from the left."""

    def tone(x: int, y: int) -> str:
        if height - y > height * 1.15 * (1 - abs(2 * (x + 0.5) / width - 1) ** 1.6):
            return " "
        shine = noise(x // 2 + seed * 31, y) + 110 - 220 * x // width
        return "3" if shine > 200 else "2" if shine > 80 else "1"

    return tuple("".join(tone(x, y) for x in range(width)) for y in range(height))


@lru_cache(maxsize=64)
def _heap(heap: Heap, scale: int) -> Sprite:
    """The heap's own form, standing on a mound of its material."""
    width = 17 * scale
    top = [row.center(width) for row in enlarged(sprites.FORMS[heap.form], scale)]
    loose = _mound(width, 3 * scale, heap.number)
    if heap.form != "coin":  # in shadow, so that the thing on top stands out
        loose = tuple(row.translate(str.maketrans("321", "210")) for row in loose)
    return (*top, *loose)


def _stamp(
    grid: Grid,
    sprite: Sprite,
    left: int,
    bottom: int,
    level: int,
    material: str = "gold",
    recoloured: dict[str, int] | None = None,
) -> None:
    inks = INKS | dict(zip("123", TONES[material], strict=True)) | (recoloured or {})
    inks["0"] = _SHADES[5][inks["1"]]
    shade = _SHADES[level]
    for y, letters in enumerate(sprite, bottom - len(sprite)):
        if 0 <= y < len(grid):
            row = grid[y]
            for x, letter in enumerate(letters, left):
                if letter != " " and 0 <= x < len(row):
                    row[x] = shade[inks[letter]]
