"""What each column of a file holds: saying so with --columns, and asking when that is in doubt."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from hobbit_tui.errors import BadFile, BadUsage
from hobbit_tui.text import quote, suggest

Columns = tuple[str, ...]
"""One of FIELDS for each column, from the left."""

LEFT_OUT = "-"
FIELDS = ("name", "weight", "value", "capacity", LEFT_OUT)
PREVIEW_ROWS = 8


class Preview(NamedTuple):
    """The top of a file's table, and the likeliest reading of its columns."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    columns: Columns

    @property
    def flag(self) -> str:
        """The option that gives this reading. Columns left out on the right of a wide table need no mention."""
        used = [index for index, field in enumerate(self.columns) if field != LEFT_OUT]
        width = max(max(used, default=0) + 1, 12)
        return f"--columns {','.join(self.columns[:width])}"


class UnclearColumns(BadFile):
    """A file that can be read once someone says what its columns hold. `cause` is the message without the flag."""

    def __init__(self, cause: str, preview: Preview) -> None:
        super().__init__(cause, preview)
        self.cause, self.preview = cause, preview

    def __str__(self) -> str:
        return f"{self.cause} Say what each column holds, as with {self.preview.flag}"


class ColumnNote(str):
    """A note on how the columns were read, with what a screen needs to offer another reading."""

    cause: str
    preview: Preview

    @classmethod
    def about(cls, preview: Preview, cause: str, remedy: str = "") -> Self:
        note = cls(f"{cause} {remedy or f'To change this reading, edit the flag that gives it: {preview.flag}'}")
        note.cause, note.preview = cause, preview
        return note


def parse_columns(given: str | Sequence[str]) -> Columns:
    """'name,weight,-' or a list of those words. Raises BadUsage."""
    words = given.split(",") if isinstance(given, str) else given
    columns = tuple(word.strip().lower() for word in words)
    for word in columns:
        if word not in FIELDS:
            hint = suggest(word, FIELDS) or " Write it like --columns name,weight,value"
            raise BadUsage(f"A column holds the name, weight, value or capacity, or is -, not {quote(word)}.{hint}")
        if word != LEFT_OUT and columns.count(word) > 1:
            raise BadUsage(f"Only one column can hold the {word}.")
    if "weight" not in columns:
        raise BadUsage("One column must hold the weight.")
    return columns


def places(columns: Columns) -> dict[str, int]:
    """Each field's column."""
    return {field: index for index, field in enumerate(columns) if field != LEFT_OUT}
