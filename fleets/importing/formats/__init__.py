"""From a file's bytes to sheets of cells. The content decides the format, never the name."""

import re
from dataclasses import dataclass

from fleets.importing import limits
from fleets.importing.formats import delimited, isolated
from fleets.importing.formats.encoding import decode
from fleets.importing.formats.sheet import HeaderScore, Sheet
from fleets.importing.limits import UnreadableFile

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x04\x06\x00")
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed archive",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"{\\rtf": "a word-processor document",
}
_MARKUP = re.compile(r"\s*<(?:[?!]|(?:html|head|meta|body|table|div|style|h\d|p|workbook)\b)", re.I)


@dataclass
class Contents:
    sheets: list[Sheet]
    encoding: str | None = None
    encoding_assumed: bool = False


def read_contents(
    data: bytes, encoding: str | None, score: HeaderScore, quotes: str | None = None
) -> Contents:
    limits.check_size(len(data))
    if data.startswith(_WORKBOOKS):
        return Contents(isolated.read_sheets(data))
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise UnreadableFile(f"This is {kind}, not a table. Send the list as CSV or xlsx.")
    text, encoding, assumed = decode(data, encoding)
    if _MARKUP.match(text) or "<table" in text[:4096].lower().partition(",")[0]:
        return Contents(isolated.read_sheets(text), encoding, assumed)
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        raise UnreadableFile("This is JSON, not a table. Send the list as CSV or xlsx.")
    return Contents([delimited.read_sheet(text, score, quotes)], encoding, assumed)
