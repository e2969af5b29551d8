"""Where files live, reading them however they were saved, and writing them without risk."""

import codecs
import os
import re
import stat
from contextlib import suppress
from pathlib import Path

from hobbit_tui.errors import BadFile
from hobbit_tui.text import clean, shorten

MEGABYTE = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def home() -> Path:
    """The folder for all saved data."""
    if chosen := os.environ.get("HOBBIT_HOME"):
        return typed_path(chosen)
    from platformdirs import user_data_path

    return user_data_path("hobbit_tui", appauthor=False)


def typed_path(text: str) -> Path:
    """A path as typed, with ~ expanded where that is possible."""
    with suppress(RuntimeError):
        return Path(text).expanduser()
    return Path(text)


def fault(path: Path | str, cause: str, line: int | None = None) -> BadFile:
    """The error for something wrong in a file."""
    return BadFile(f"{shorten(clean(str(path)), 200)}{f', line {line}' if line else ''}: {cause}")


def read_text(path: Path, megabytes: int) -> str:
    """The file's text with plain newlines: UTF-8, UTF-16 or UTF-32, and failing those Windows-1252."""
    try:
        with path.open("rb") as file:
            data = file.read(megabytes * MEGABYTE + 1)
    except OSError as error:
        raise fault(path, f"cannot be read ({error.strerror}).") from error
    if len(data) > megabytes * MEGABYTE:
        raise fault(path, f"is larger than the limit of {megabytes} MB.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise fault(path, "is a workbook or an archive, not text. Save it as CSV.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) // 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise fault(path, f"is cut off or is not {encoding.upper()} text.") from error
        # Mostly UTF-8 with a stray byte, or else Windows-1252 throughout.
        text = data.decode("utf-8", "surrogateescape")
        if 2 * len(re.findall("[\udc80-\udcff]", text)) >= len(re.findall("[^\0-\x7f]", text)):
            text = data.removeprefix(codecs.BOM_UTF8).decode("ascii", "surrogateescape")
        text = text.translate(_WINDOWS_1252)
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a\0"))


def write_text(path: Path, text: str) -> None:
    """Write the whole file, or leave what was there untouched."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be swapped for another file
            path.write_bytes(text.encode())
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".hobbit-{os.getpid()}.tmp")
        try:
            with draft.open("wb") as file:
                with suppress(OSError):  # there may be no old file, or no modes on this disk
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except OSError as error:
        raise fault(path, f"cannot be written ({error.strerror}).") from error


def check_version(path: Path | str, found: object, known: int) -> None:
    """Refuse a format that this release does not know."""
    if isinstance(found, str) and re.fullmatch("[0-9]{1,9}", found):
        found = int(found)
    if type(found) is not int or found < 1:
        raise fault(path, f"the format must be a whole number, such as {known}.")
    if found > known:
        newer = f"format {min(found, 10**9)}, from a newer hobbit; this one reads up to format {known}"
        raise fault(path, f"is in {newer}. Upgrade to open it.")


def set_aside(path: Path, companions: tuple[str, ...] = ()) -> Path:
    """Give a damaged file a name that nothing else has, so that it is never overwritten."""
    number = 1
    while (spare := path.with_name(f"{path.name}.damaged-{number}")).exists():
        number += 1
    path.rename(spare)
    for suffix in companions:
        with suppress(FileNotFoundError):
            path.with_name(path.name + suffix).rename(spare.with_name(spare.name + suffix))
    return spare
