"""A cell of any file format, and the text that it shows."""

import datetime
import re
import unicodedata

Cell = str | float | datetime.date | datetime.time | datetime.timedelta


class Formatted(float):
    """A number that its cell's format shows as other text, such as 42 as `RB-042`."""

    text: str

    @classmethod
    def of(cls, value: float, text: str) -> "Formatted":
        made = cls(value)
        made.text = text
        return made


_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_INVISIBLE |= dict.fromkeys(range(0x202A, 0x202F))
_PLAIN = _INVISIBLE | dict.fromkeys(map(ord, "−‐‑‒–—"), "-") | {ord("’"): "'", 0x3000: " "}
_PLAIN |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}
_MISSING = frozenset(
    {"", "-", "--", "---", "?", "n/a", "na", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "none"}
    | {"\\n", "unknown", "unk", "tbd", "tbc", "not available", "not reported", "no data"}
)


def text_of(cell: Cell) -> str:
    """The cell as one line of text, without invisible characters or Excel's marks for text."""
    if isinstance(cell, str):
        if cell.isalnum() and cell.isascii():
            return cell
        text = cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_PLAIN)
        text = " ".join(text.replace("\0", " ").split())
        if text.startswith('="') and text.endswith('"'):
            return text[2:-1].strip()
        return text[1:].removesuffix("'") if text.startswith("'") else text
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return str(cell).removesuffix(" 00:00:00")


def shown_text(cell: Cell) -> str:
    """The same, but a number as its format shows it. That is what a name such as a serial is."""
    return cell.text if isinstance(cell, Formatted) else text_of(cell)


def is_missing(text: str) -> bool:
    """Whether the text is one of the usual ways of writing "no value"."""
    return text.lower() in _MISSING


def words_of(text: str) -> str:
    """Lower case without accents or punctuation: `Nº de Série` gives `no de serie`."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(char for char in letters if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", plain))


def column_name(index: int) -> str:
    """`Column A` for index 0, as a spreadsheet letters it."""
    letters, number = "", index + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"Column {letters}"
