"""The JSON of a replay or a heist, as it may come back from an editor or a chat."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hobbit_tui.formats.files import decode, read_bytes

_NOTE = "The text is not UTF-8, so it is read as {}. If that garbles it, give --encoding, such as cp1251 or gbk."
_DOUBLE_BYTE = ("cp932", "gbk", "cp950")
"""In these the second byte of a letter can be a backslash, which breaks the JSON if it is read as Windows-1252."""
_OPENING = re.compile(r"^[ \t]*(```|~~~).*\n(?=\s*\{)", re.MULTILINE)
_CLOSING = re.compile(r"^[ \t]*(```|~~~)|(?<=\})[ \t]*```[ \t]*$", re.MULTILINE)


class Document(NamedTuple):
    text: str
    """On the lines that it has in the file."""
    note: str = ""
    """What to tell the person, if the code page had to be assumed."""


def read_document(path: Path, megabytes: int, encoding: str | None = None) -> Document:
    data = read_bytes(path, megabytes)
    text, guessed = decode(path, data, encoding)
    text = _unfenced(text)
    if not guessed:
        return Document(text)
    if not _is_json(text):
        for code_page in _DOUBLE_BYTE:
            with suppress(UnicodeError):
                other = _unfenced(data.decode(code_page))
                if _is_json(other):
                    return Document(other, _NOTE.format(code_page))
    return Document(text, _NOTE.format("Windows-1252"))


def _unfenced(text: str) -> str:
    """What the first Markdown fence round an object holds, unless the text is itself an object."""
    opening = None if text.lstrip().startswith("{") else _OPENING.search(text)
    if not opening:
        return text
    closing = _CLOSING.search(text, opening.end())
    end = closing.start() if closing else len(text)
    return "\n" * text.count("\n", 0, opening.end()) + text[opening.end() : end]


def _is_json(text: str) -> bool:
    try:
        json.loads(text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return False
    return True
