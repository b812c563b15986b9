"""Bytes to text."""

import codecs
import contextlib
import re

from fleets.importing.limits import UnreadableFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"<(?:\?xml|meta)[^<>]{0,200}(?:encoding|charset)=[\"']?([\w-]+)", re.I)
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "mac_roman": "Western European (Macintosh)",
    "cp850": "Western European (DOS)",
    "cp932": "Japanese",
    "gb18030": "Chinese",
}


def decode(data: bytes, encoding: str | None) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that is only an assumption.

    Digits, dates and separators are the same in every legacy code page, so one is assumed here.
    The caller asks which it is if a value that is kept depends on it.
    """
    encoding = encoding or _evident(data)
    try:
        if encoding and codecs.lookup(encoding).name in _NOT_FOR_FILES:
            raise LookupError(encoding)
        text = data.decode(encoding) if encoding else data.decode("cp1252", errors="replace")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UnreadableFile(
            f"Line {line} is not {encoding} text. Choose another encoding, or save as CSV UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise UnreadableFile(f"There is no text encoding called {encoding!r}.") from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise UnreadableFile("This is not text or a spreadsheet. Send the list as CSV or xlsx.")
    return text, encoding or "cp1252", encoding is None


def code_pages(data: bytes, shown: str) -> dict[str, str]:
    """The encodings worth offering, each with how it reads a value that we read as `shown`."""
    from charset_normalizer import from_bytes

    best = from_bytes(data[:100_000]).best()
    names = dict(_CODE_PAGES)
    if best:
        names.setdefault(best.encoding, best.encoding)
    raw = shown.encode("cp1252", errors="replace")
    return {code: f"{name}: {raw.decode(code, errors='replace')}" for code, name in names.items()}


def _evident(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    with contextlib.suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    declared = _DECLARED.search(start)
    return declared[1].decode() if declared else None
