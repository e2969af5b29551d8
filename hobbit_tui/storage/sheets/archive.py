"""Unpacking a workbook within limits, before a library that trusts it sees any of it."""

import io
import re
from contextlib import suppress
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from hobbit_tui.errors import TooLarge
from hobbit_tui.storage.files import MEGABYTE
from hobbit_tui.storage.numbers import MOST_PILES
from hobbit_tui.storage.sheets.table import PREAMBLE

MEGABYTES = 64
MOST_ROWS = MOST_PILES + PREAMBLE
_MOST_PARTS = 2000
_MOST_ELEMENTS = 2_500_000
_MOST_HELD = 50_000
"""Elements that the library holds at once: in one row or string, or outside them all."""
_UNREAD = re.compile(r"xl/(calcChain|pivot|media/|comments|threadedComments|externalLinks/|embeddings/)")
_TOO_LONG = f"has or declares more than the limit of {MOST_PILES:,} rows. Delete the empty ones, or save it as CSV."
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
                    content = file.read(part.file_size)
                census.take(content)
                plain.writestr(part.filename, content)
    return copy


class _Census:
    """Counts the XML of all parts without keeping any."""

    def __init__(self) -> None:
        self.elements = self.outside = self.inside = 0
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
        self.within = ""

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.within:
            self.inside += 1
        elif (name := tag.rpartition(":")[2]) in ("row", "si"):
            self.within, self.inside = tag, 0
            self._check_reach(attributes.get("r", ""))
        else:
            self.outside += 1
            if name == "dimension":
                self._check_reach(attributes.get("ref", ""))
        if self.inside > _MOST_HELD or self.outside > _MOST_HELD:
            raise TooLarge(_TOO_FULL)

    def _end(self, tag: str) -> None:
        if tag == self.within:
            self.within = ""

    def _check_reach(self, reference: str) -> None:
        if any(float(row) > MOST_ROWS for row in re.findall("[0-9]+", reference)):
            raise TooLarge(_TOO_LONG)

    def _doctype(self, *_: object) -> None:
        raise ValueError("its XML declares entities, which can swell without limit")
