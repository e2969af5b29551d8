"""Finding a lair by whatever the player calls it: a bundled id, a path, a seed code, or one of their own levels."""

import os
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hobbit_tui.errors import BadFile, BadUsage
from hobbit_tui.figures import Exact
from hobbit_tui.formats import numbers
from hobbit_tui.formats.columns import parse_columns
from hobbit_tui.formats.files import check_encoding, fault, typed_path
from hobbit_tui.formats.levels import SUFFIXES, check_no_table, read_level
from hobbit_tui.game.seeded import generate, is_code
from hobbit_tui.lairs import Lair
from hobbit_tui.rules import TRAITS
from hobbit_tui.storage.folder import home
from hobbit_tui.text import clean, quote, slug, suggest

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
    cursed: bool = False,
    single: bool = False,
) -> Lair:
    """The lair with that bundled id, path, seed code, or file name in the user's folder; in that order.

    `capacity` replaces the lair's own. `instance` picks, from 1, among the lairs of a file that holds several,
    `encoding` is the file's code page, and `columns` says what its columns hold, such as "name,weight,-".
    `cursed` and `single` give that trait to every pile. The lair's `notes` say what was left out or assumed.
    Raises BadFile, or BadUsage for a malformed seed code or a wrong option.
    """
    text = os.fspath(name)
    path = typed_path(text)
    if encoding is not None:
        check_encoding(encoding)
    given = None if columns is None else parse_columns(columns)
    traits = [trait for trait, wanted in zip(TRAITS, (cursed, single), strict=True) if wanted]
    if isinstance(name, str) and text.lower() in bundled_ids():
        check_no_table(text, instance, given)
        return _bundled(text.lower()).with_traits(traits).resized(capacity)
    if os.path.exists(path) and not path.is_dir():
        return read_level(path, capacity, instance, encoding, given, traits)
    if is_code(text):
        check_no_table(text, instance, given)
        return from_code(text).with_traits(traits).resized(capacity)
    if mine := next((path for path in user_files() if text in (path.stem, path.name)), None):
        return read_level(mine, capacity, instance, encoding, given, traits)
    if path.suffix or len(path.parts) > 1:
        raise fault(text, "there is no such file.")
    names = [*bundled_ids(), "daily", *(path.stem for path in user_files())]
    raise BadFile(f"There is no lair or file called {quote(text)}.{suggest(text, names) or ' See: hobbit levels'}")


def named_lair(name: str) -> Lair:
    """The lair with that bundled id or seed code. No name leads to a file."""
    if name.lower() in bundled_ids():
        return _bundled(name.lower()).resized(None)
    if is_code(name):
        return from_code(name).resized(None)
    hint = suggest(name, [*bundled_ids(), "daily"]) or " Try a code such as ledger:mushroom."
    raise BadFile(f"There is no lair called {quote(name)}.{hint}")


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
