"""Reading a level in whichever format its file has, and saving one. A new format is picked in `_parse`.

The formats' modules are imported when used, since the title screen needs none of them.
"""

import gc
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from hobbit_tui.errors import BadUsage, TooLarge
from hobbit_tui.figures import Exact
from hobbit_tui.formats import numbers
from hobbit_tui.formats.columns import Columns
from hobbit_tui.formats.files import (
    ARCHIVE,
    check_instance,
    decode,
    fault,
    read_bytes,
    write_text,
)
from hobbit_tui.formats.supply import for_single_piles
from hobbit_tui.lairs import FixedLair, Lair

SUFFIXES = (".toml", ".csv", ".tsv", ".txt", ".ukp", ".kp", ".xlsx")
READ_ONLY = (".ukp", ".kp", ".xlsx")
"""Suffixes that a level cannot be saved under."""
_GUESSED = "The text is not UTF-8, so it is read as Windows-1252. If that garbles it, give --encoding, such as cp1251."
_JSON = r"\s*(\{\s*\"|\[\s*[{\[])"
_MODELLING = {"AMPL": r"^[ \t]*(param|set)\b[^\n=]{0,200}:=", "MiniZinc": r"^[ \t]*\w+ *= *\[[^\[\]]*\][ \t]*;"}
_AS_A_SHEET = "Write it as a sheet: a line 'capacity,100', a line 'weight,value', then a line for each item."


def check_no_table(name: Path | str, instance: int | None, columns: Columns | None) -> None:
    check_instance(name, instance, 1)
    if columns:
        raise BadUsage(str(fault(name, "has no columns. --columns is for sheets and benchmark files.")))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A long file makes a great many objects and no cycles; sifting them again and again is not linear."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@_collector_paused()
def read_level(
    path: Path,
    capacity: Exact | None = None,
    instance: int | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    traits: Sequence[str] = (),
) -> Lair:
    """The level in a file of any known format, with `traits` given to every pile."""
    data = read_bytes(path, numbers.LEVEL_MEGABYTES)
    try:
        if data.startswith(ARCHIVE):
            from hobbit_tui.formats.workbooks import read_workbook

            lair: Lair = read_workbook(path, data, capacity, instance, columns)
        else:
            text, guessed = decode(path, data, encoding)
            lair = _parse(path, text, capacity, instance, columns)
            lair.notes = (_GUESSED, *lair.notes) if guessed else lair.notes
        numbers.check_piles(lair.hoard)
        resized = lair.with_traits(traits).resized(capacity)
    except (ValueError, TooLarge) as error:
        raise fault(path, str(error)) from error
    resized.notes = tuple(map(for_single_piles, lair.notes)) if "single" in traits else lair.notes
    return resized


def _parse(path: Path, text: str, capacity: Exact | None, instance: int | None, columns: Columns | None) -> Lair:
    """A benchmark file is told by its content. The suffix tells the other formats, and failing that the content."""
    from hobbit_tui.formats.benchmarks import read_benchmark
    from hobbit_tui.formats.toml_levels import is_toml, read_toml

    if lair := read_benchmark(path, text, capacity, instance, columns):
        return lair
    suffix = path.suffix.lower()
    is_sheet = suffix in (".csv", ".tsv")
    for language, sign in _MODELLING.items():
        if not is_sheet and suffix != ".toml" and re.search(sign, text[:100_000], re.MULTILINE):
            raise fault(path, f"is {language} data, which cannot be read here. {_AS_A_SHEET}")
    if suffix == ".toml" or (not is_sheet and suffix != ".json" and is_toml(text)):
        check_no_table(path, instance, columns)
        return read_toml(path, text, capacity)
    from hobbit_tui.formats.sheets import read_sheet
    from hobbit_tui.formats.sheets.cells.json_items import cut_json
    from hobbit_tui.formats.sheets.cells.text import cut_text

    check_instance(path, instance, 1)
    is_json = suffix == ".json" or (not is_sheet and re.match(_JSON, text))
    grid = cut_json(path, text) if is_json else cut_text(path, text, columns)
    return read_sheet(path, grid, path.stem, capacity, columns)


def save_level(lair: Lair, path: Path) -> None:
    """Write a level as TOML, or as a sheet if the path ends in .csv or .tsv. Replaces any file there."""
    from hobbit_tui.formats.sheets.writing import write_sheet
    from hobbit_tui.formats.toml_levels import write_toml

    suffix = path.suffix.lower()
    if suffix in (*READ_ONLY, ".json"):
        raise BadUsage(f"Levels are saved as .toml, .csv or .tsv, not {suffix}.")
    delimiter = {".csv": ",", ".tsv": "\t", ".txt": "\t"}.get(suffix)
    if not delimiter:
        return write_text(path, write_toml(lair))
    if not isinstance(lair, FixedLair):
        raise BadUsage("A sheet holds only piles in a fixed order. Save it as .toml.")
    if lair.has_traits:
        raise BadUsage("A sheet cannot say that a pile is cursed or single. Save it as .toml.")
    write_text(path, write_sheet(lair, delimiter))
