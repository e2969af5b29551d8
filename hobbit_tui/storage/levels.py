"""Finding a lair by whatever the user calls it, and saving one.

The formats' modules are imported when used, since the title screen needs none of them.
"""

import gc
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hobbit_tui.errors import BadFile, BadUsage, TooLarge
from hobbit_tui.figures import Exact
from hobbit_tui.game.seeded import generate, is_code
from hobbit_tui.lairs import FixedLair, Lair, LedgerLair
from hobbit_tui.lairs.ledgers import LEDGER_TALE
from hobbit_tui.ledger import Ledger
from hobbit_tui.storage import numbers
from hobbit_tui.storage.columns import Columns, parse_columns
from hobbit_tui.storage.files import (
    ARCHIVE,
    check_encoding,
    check_instance,
    decode,
    fault,
    home,
    read_bytes,
    typed_path,
    write_text,
)
from hobbit_tui.text import clean, quote, slug, suggest

SUFFIXES = (".toml", ".csv", ".tsv", ".txt", ".ukp", ".kp", ".xlsx")
READ_ONLY = (".ukp", ".kp", ".xlsx")
"""Suffixes that a level cannot be saved under."""
_GUESSED = "The text is not UTF-8, so it is read as Windows-1252. If that garbles it, give --encoding, such as cp1251."
_JSON = r"\s*(\{\s*\"|\[\s*[{\[])"
_MODELLING = {"AMPL": r"^[ \t]*(param|set)\b[^\n=]{0,200}:=", "MiniZinc": r"^[ \t]*\w+ *= *\[[^\[\]]*\][ \t]*;"}
_AS_A_SHEET = "Write it as a sheet: a line 'capacity,100', a line 'weight,value', then a line for each item."
_PEEK_BYTES = 100_000
"""Larger files are listed by name without being read."""


class Listing(NamedTuple):
    """A level in the user's folder. `lair` is None if it is large or cannot be read as it stands."""

    path: Path
    name: str
    lair: Lair | None


def bundled_folder() -> Path:
    """Inside the package once installed; beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "levels" if (package / "levels").is_dir() else package.parent / "levels"


def user_folder() -> Path:
    return home() / "levels"


def free_path(name: str) -> Path:
    """A file name among the user's levels that nothing has yet."""
    paths = (user_folder() / f"{slug(name)}-{number}.toml" for number in count(1))
    return next(path for path in paths if not os.path.exists(path))


def bundled_ids() -> list[str]:
    return sorted(path.stem for path in bundled_folder().glob("*.toml"))


@cache
def _bundled(code: str) -> Lair:
    lair = read_level(bundled_folder() / f"{code}.toml")
    lair.tale = replace(lair.tale, code=code)
    return lair


def campaign() -> list[Lair]:
    """The bundled lairs, in playing order."""
    return sorted(map(_bundled, bundled_ids()), key=lambda lair: lair.tale.order)


def user_files() -> list[Path]:
    try:
        return sorted(path for path in user_folder().iterdir() if path.suffix.lower() in SUFFIXES and path.is_file())
    except OSError:
        return []


def user_levels() -> list[Listing]:
    listings = []
    for path in user_files():
        try:
            lair = read_level(path) if path.stat().st_size < _PEEK_BYTES else None
        except (BadFile, OSError):
            lair = None
        listings.append(Listing(path, lair.tale.name if lair else clean(path.name), lair))
    return listings


def load_lair(
    name: str | os.PathLike[str],
    capacity: Exact | None = None,
    *,
    instance: int | None = None,
    encoding: str | None = None,
    columns: str | Sequence[str] | None = None,
) -> Lair:
    """The lair with that bundled id, path, seed code, or file name in the user's folder; in that order.

    `capacity` replaces the lair's own. `instance` picks, from 1, among the lairs of a file that holds several,
    `encoding` is the file's code page, and `columns` says what its columns hold, such as "name,weight,-".
    The lair's `notes` say what was left out or assumed.
    Raises BadFile, or BadUsage for a malformed seed code or a wrong option.
    """
    text = os.fspath(name)
    path = typed_path(text)
    if encoding is not None:
        check_encoding(encoding)
    given = None if columns is None else parse_columns(columns)
    if isinstance(name, str) and text.lower() in bundled_ids():
        _check_no_table(text, instance, given)
        return _resized(_bundled(text.lower()), capacity)
    if os.path.exists(path) and not path.is_dir():
        return read_level(path, capacity, instance, encoding, given)
    if is_code(text):
        _check_no_table(text, instance, given)
        return _resized(from_code(text), capacity)
    if mine := next((path for path in user_files() if text in (path.stem, path.name)), None):
        return read_level(mine, capacity, instance, encoding, given)
    if path.suffix or len(path.parts) > 1:
        raise fault(text, "there is no such file.")
    names = [*bundled_ids(), "daily", *(path.stem for path in user_files())]
    raise BadFile(f"There is no lair or file called {quote(text)}.{suggest(text, names) or ' See: hobbit levels'}")


def _check_no_table(name: Path | str, instance: int | None, columns: Columns | None) -> None:
    check_instance(name, instance, 1)
    if columns:
        raise BadUsage(str(fault(name, "has no columns. --columns is for sheets and benchmark files.")))


def from_code(code: str) -> Lair:
    """The lair of a seed code, or of idol:RATIO."""
    kind, _, ratio = code.partition(":")
    if kind.strip().lower() != "idol":
        return generate(code)
    from hobbit_tui.lairs.idol import idol_dragon

    try:
        return idol_dragon(Fraction(numbers.parse_number(ratio, "The idol's ratio")))
    except ValueError as error:
        raise BadUsage(f"{error} Try idol:1.6.") from error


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
) -> Lair:
    """The level in a file of any known format."""
    data = read_bytes(path, numbers.LEVEL_MEGABYTES)
    try:
        if data.startswith(ARCHIVE):
            from hobbit_tui.storage.workbooks import read_workbook

            lair: Lair = read_workbook(path, data, capacity, instance, columns)
        else:
            text, guessed = decode(path, data, encoding)
            lair = _parse(path, text, capacity, instance, columns)
            lair.notes = (_GUESSED, *lair.notes) if guessed else lair.notes
        if isinstance(lair, FixedLair):
            numbers.check_piles(lair.piles)
        resized = _resized(lair, capacity)
    except (ValueError, TooLarge) as error:
        raise fault(path, str(error)) from error
    resized.notes = lair.notes
    return resized


def _parse(path: Path, text: str, capacity: Exact | None, instance: int | None, columns: Columns | None) -> Lair:
    """A benchmark file is told by its content. The suffix tells the other formats, and failing that the content."""
    from hobbit_tui.storage.instances import read_benchmark
    from hobbit_tui.storage.toml_levels import is_toml, read_toml

    if lair := read_benchmark(path, text, capacity, instance, columns):
        return lair
    suffix = path.suffix.lower()
    is_sheet = suffix in (".csv", ".tsv")
    for language, sign in _MODELLING.items():
        if not is_sheet and suffix != ".toml" and re.search(sign, text[:100_000], re.MULTILINE):
            raise fault(path, f"is {language} data, which cannot be read here. {_AS_A_SHEET}")
    if suffix == ".toml" or (not is_sheet and suffix != ".json" and is_toml(text)):
        _check_no_table(path, instance, columns)
        return read_toml(path, text, capacity)
    from hobbit_tui.storage.sheets import read_sheet
    from hobbit_tui.storage.sheets.cells.json_items import cut_json
    from hobbit_tui.storage.sheets.cells.text import cut_text

    check_instance(path, instance, 1)
    is_json = suffix == ".json" or (not is_sheet and re.match(_JSON, text))
    grid = cut_json(path, text) if is_json else cut_text(path, text, columns)
    return read_sheet(path, grid, path.stem, capacity, columns)


def _resized(lair: Lair, capacity: Exact | None) -> Lair:
    """A ledger is scored by its odds, so one that is too large is refused here, before anyone plays it."""
    if isinstance(lair, LedgerLair):
        if capacity not in (None, lair.capacity):
            ledger = Ledger(lair.ledger.piles, capacity or 1, lair.ledger.safe, lair.ledger.deal)
            lair = LedgerLair(ledger, replace(LEDGER_TALE, name=lair.tale.name, rival=lair.tale.rival), lair.seed)
        lair.ledger.check_size()
        return lair
    if capacity is None or capacity == lair.capacity:
        return lair
    if not isinstance(lair, FixedLair):
        raise BadUsage("A dragon's piles are cut to fit its own sack, so its capacity cannot be changed.")
    return FixedLair(lair.piles, capacity, lair.tale.bare())


def save_level(lair: Lair, path: Path) -> None:
    """Write a level as TOML, or as a sheet if the path ends in .csv or .tsv. Replaces any file there."""
    from hobbit_tui.storage.sheets.writing import write_sheet
    from hobbit_tui.storage.toml_levels import write_toml

    suffix = path.suffix.lower()
    if suffix in (*READ_ONLY, ".json"):
        raise BadUsage(f"Levels are saved as .toml, .csv or .tsv, not {suffix}.")
    delimiter = {".csv": ",", ".tsv": "\t", ".txt": "\t"}.get(suffix)
    if not delimiter:
        return write_text(path, write_toml(lair))
    if not isinstance(lair, FixedLair):
        raise BadUsage("A sheet holds only piles in a fixed order. Save it as .toml.")
    write_text(path, write_sheet(lair, delimiter))
