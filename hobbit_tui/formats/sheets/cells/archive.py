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
                    content = _tidied(file.read(part.file_size))
                census.take(content)
                plain.writestr(part.filename, content)
    return copy


def _tidied(content: bytes) -> bytes:
    """Without what holds nothing, and in the spelling that the library reads."""
    if content.count(b"</v>") + content.count(b"</is>") > MOST_CELLS:
        raise TooLarge(_TOO_FULL)
    for old, new in _RESPELT.items():
        content = content.replace(old, new)
    for empty in _EMPTY:
        content = empty.sub(b"", content)
    return content


class _Census:
    """Counts the XML of all parts without keeping any."""

    def __init__(self) -> None:
        self.elements = self.outside = self.inside = 0
        self.reach = self.last_row = 0
        """The rows down to the last that holds anything, empty ones too: in the earlier parts, and in this one."""
        self.within = ""
        """The tag of the row or shared string that is open."""

    def take(self, content: bytes) -> None:
        if content.count(b"<row") > MOST_ROWS:
            raise TooLarge(_TOO_LONG)
        self.elements += content.count(b"<") - content.count(b"</")
        if self.elements > _MOST_ELEMENTS:
            raise TooLarge(_TOO_FULL)
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler = self._doctype
        with suppress(expat.ExpatError):  # not XML, which matters only if the library reads it
            parser.Parse(content, True)
        self.reach, self.last_row = self.reach + self.last_row, 0
        self.within = ""

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.within:
            self.inside += 1
        elif tag.rpartition(":")[2] in ("row", "si"):
            self.within, self.inside = tag, 0
            self._check_reach(attributes.get("r", ""))
        else:
            self.outside += 1
        if self.inside > _MOST_HELD or self.outside > _MOST_HELD:
            raise TooLarge(_TOO_FULL)

    def _end(self, tag: str) -> None:
        if tag == self.within:
            self.within = ""

    def _check_reach(self, reference: str) -> None:
        row = float(reference or 0)
        if row > _LAST_ROW or self.reach + row > MOST_CELLS:
            raise TooLarge(_TOO_FAR)
        self.last_row = max(self.last_row, int(row))

    def _doctype(self, *_: object) -> None:
        raise ValueError("its XML declares entities, which can swell without limit")
