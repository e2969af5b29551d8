"""Unpacking a workbook within limits, before a library that trusts it sees any of it."""

import io
import re
from contextlib import suppress
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from hobbit_tui.errors import TooLarge
from hobbit_tui.formats.files import MEGABYTE
from hobbit_tui.formats.numbers import MOST_PILES
from hobbit_tui.formats.sheets.grid import PREAMBLE

MEGABYTES = 64
MOST_ROWS = MOST_PILES + PREAMBLE
MOST_CELLS = 2_000_000
_LAST_ROW = 2**20
"""Of any spreadsheet."""
_MOST_PARTS = 2000
_MOST_ELEMENTS = 2_500_000
_MOST_HELD = 50_000
"""Elements that the library holds at once: in one row or string, or outside them all."""
_UNREAD = re.compile(r"xl/(calcChain|pivot|media/|comments|threadedComments|externalLinks/|embeddings/)")
_EMPTY = (re.compile(rb'<c r="[^<>]*?(?:/>|></c>)'), re.compile(rb'<row r="[^<>]*?(?:/>|></row>)'))
"""Cells, and then rows, that have only a style or a height."""
_ENDS_IN_A_VALUE = b"v></c></row"
"""The end of a row that surely holds something."""
_RESPELT = {
    # Strict Open XML differs from the usual kind in these names.
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
    # The library half undoes this escape, after which text that only looks like one cannot be told from one.
    b"_x005F_": b"_x005f_",
}
_TOO_LONG = f"has more than the limit of {MOST_PILES:,} rows."
_TOO_FAR = f"spans more than the limit of {MOST_CELLS:,} cells. Delete what stands far below the piles."
_TOO_FULL = "holds too many cells or styles for a level. Save the sheet of piles as CSV."


def unpack(data: bytes) -> io.BytesIO:
    """The archive again, uncompressed, so that a part which lied about its size cannot swell later."""
    copy, census = io.BytesIO(), _Census()
    with ZipFile(io.BytesIO(data)) as archive, ZipFile(copy, "w") as plain:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MEGABYTES * MEGABYTE:
            raise TooLarge(f"unpacks to more than the limit of {MEGABYTES} MB.")
        if len(parts) > _MOST_PARTS:
            raise TooLarge(_TOO_FULL)
        for part in parts:
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise ValueError("no spreadsheet packs a workbook this way")
            if not _UNREAD.match(part.filename):
                with archive.open(part) as file:
                    content = census.take(file.read(part.file_size))
                plain.writestr(part.filename, _respelt(content))
    return copy


def _respelt(content: bytes) -> bytes:
    for old, new in _RESPELT.items():
        content = content.replace(old, new)
    return content


def _too_full_to_tidy(content: bytes, elements: int) -> bool:
    """Whether more elements than the limit must be left, once those that hold nothing are gone."""
    most_that_go = content.count(b"=")  # each has an attribute
    if elements - most_that_go > _MOST_ELEMENTS:
        return True
    values = content.count(b"</v>") + content.count(b"</is>")
    return 2 * values > _MOST_ELEMENTS  # each stays, with the cell round it


class _Census:
    """Counts the XML of all parts against the limits, and leaves out the cells and rows that hold nothing."""

    def __init__(self) -> None:
        self.elements = self.outside = self.inside = 0
        self.reach = self.last_row = 0
        """The rows down to the last that holds anything, empty ones too: in the earlier parts, and in this one."""
        self.within: set[str] = set()
        """The tag of the row or shared string that is open, if one is. The parser takes it out with no call to us."""

    def take(self, content: bytes) -> bytes:
        """The part, tidied. That is slow, so a part that is plainly over a limit is refused first.

        Too many rows are named before too many cells, since saving as CSV would not help.
        """
        if content.count(_ENDS_IN_A_VALUE) > MOST_ROWS:
            raise TooLarge(_TOO_LONG)
        ends = content.count(b"</")
        self.elements += content.count(b"<") - ends
        if self.elements > _MOST_ELEMENTS:
            may_be_too_long = ends > MOST_ROWS and content.count(b"</row>") > MOST_ROWS
            if not may_be_too_long and _too_full_to_tidy(content, self.elements):
                raise TooLarge(_TOO_FULL)
        for empty in _EMPTY:
            content, removed = empty.subn(b"", content)
            self.elements -= removed
        if content.count(b"<row") > MOST_ROWS:
            raise TooLarge(_TOO_LONG)
        if self.elements > _MOST_ELEMENTS:
            raise TooLarge(_TOO_FULL)
        self._parse(content)
        return content

    def _parse(self, content: bytes) -> None:
        parser = expat.ParserCreate(intern=None)  # no name is kept, so sharing them only costs time
        parser.StartElementHandler, parser.EndElementHandler = self._start, self.within.discard
        parser.StartDoctypeDeclHandler = self._doctype
        with suppress(expat.ExpatError):  # not XML, which matters only if the library reads it
            parser.Parse(content, True)
        self.reach, self.last_row = self.reach + self.last_row, 0
        self.within.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.within:
            self.inside = held = self.inside + 1
        elif tag.rpartition(":")[2] in ("row", "si"):
            self.within.add(tag)
            self.inside = held = 0
            self._check_reach(attributes.get("r", ""))
        else:
            self.outside = held = self.outside + 1
        if held > _MOST_HELD:
            raise TooLarge(_TOO_FULL)

    def _check_reach(self, reference: str) -> None:
        row = float(reference or 0)
        if row > _LAST_ROW or self.reach + row > MOST_CELLS:
            raise TooLarge(_TOO_FAR)
        self.last_row = max(self.last_row, int(row))

    def _doctype(self, *_: object) -> None:
        raise ValueError("its XML declares entities, which can swell without limit")
