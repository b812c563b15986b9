"""Text outside the table's body, and the airplanes that it names or is tied to by a mark."""

import functools
import re
from collections.abc import Container, Iterator, Mapping

from fleets.importing import hints, words
from fleets.importing.cells import shown_text, text_of
from fleets.importing.names import FOOTNOTE
from fleets.importing.table import Table

# The index of an airplane's row, the place of a text about it, and that text.
Mention = tuple[int, str, str]

_TOKEN = re.compile(r"\w+(?:[-/.,:]\w+)*")
_INTRODUCES = re.compile(r"(?:\bm?s/?n|\bc/n|serial|aircraft|airplane|a/c|ship)s?(?: no)?\W*$")
_COUNTS = re.compile(r"(?:model|page|of|rev|type|series|sta)\W*$")
_MARK = re.compile(r"[*†‡§]+|[⁽]?[⁰¹²³⁴-⁹]+|[(\[]\w[)\]]|(?:note ?)?\d\b|[a-z]\b", re.I)
_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def named_in(text: str, names: Container[str]) -> list[str]:
    """`names` are in lower case. A short number or a year counts only after a word such as MSN."""
    text, found, introduced, end = text[:2000].casefold(), [], False, 0
    for token in _TOKEN.finditer(text):
        before = text[max(token.start() - 20, 0) : token.start()]
        listed = introduced and text[end : token.start()].strip(" ,&") in ("", "and")
        introduced = listed or bool(_INTRODUCES.search(before))
        parts = re.split("[/,]", re.sub(r"^m?sn[-:.]?(?=\d)", "", token[0]))
        for name in [token[0]] if token[0] in names or min(map(len, parts)) < 3 else parts:
            weak = len(name) < 3 or re.fullmatch(r"(?:19|20)\d\d", name) or _COUNTS.search(before)
            leads = not before and len(name) > 2 and hints.alarms(text)
            if name in names and (introduced or leads or not weak):
                found.append(name)
        end = token.end() if token[0] != "and" else end
    return found


def lines_of(table: Table) -> list[str]:
    """Titles, remarks, and the comments on cells that are in no airplane's row."""
    body = set(table.numbers) if table.sheet.comments else set()
    comments = [text for number, text in table.sheet.comments if number not in body]
    return [*table.titles.values(), *table.remarks, *comments]


def has_text(table: Table) -> bool:
    """Whether anything outside the body could tell of an airplane."""
    sheet = table.sheet
    return bool(lines_of(table) or sheet.comments or table.unread or hints.alarms(sheet.name))


def mentions(table: Table, headers: list[str], names: Mapping[str, int]) -> Iterator[Mention]:
    """`headers` are those of the serial and the registration, and `names` their values."""
    lines = lines_of(table)
    for line in lines:
        yield from ((names[name], "A note", line) for name in named_in(line, names))
    yield from _footnotes(table, headers, lines)
    rows = {number: i for i, number in enumerate(table.numbers)} if table.sheet.comments else {}
    for number, text in table.sheet.comments:
        if number in rows:
            yield rows[number], "A cell comment", text
    yield from _on_other_sheets(table, names)


def _mark_of(text: str) -> str:
    return re.sub(r"note|[ ()\[\]⁽⁾]", "", text.casefold().translate(_DIGITS))


def _footnotes(table: Table, headers: list[str], lines: list[str]) -> Iterator[Mention]:
    notes = [(_mark_of(mark[0]), line) for line in lines if (mark := _MARK.match(line))]
    trimmed = table.sheet.marks.get("trimmed", {})
    for at in map(table.headers.index, headers if notes else ()):
        for index, row in enumerate(table.rows):
            mark = FOOTNOTE.search(shown_text(row[at])[:200])
            raised = at in trimmed.get(table.numbers[index], ())  # which mark it was is not kept
            for own, line in notes if mark or raised else ():
                if not mark or own == _mark_of(mark[0]):
                    yield index, "A footnote", line


def _on_other_sheets(table: Table, names: Mapping[str, int]) -> Iterator[Mention]:
    """A row there counts if it has a sentence or an alarming word, and not for mere figures."""

    @functools.cache
    def tells(text: str) -> bool:
        return len(text.split()) > 4 or (hints.alarms(text) and not words.is_no_crack(text))

    for sheet in table.unread:
        top = " ".join(map(text_of, next(iter(sheet.rows.values()))))
        headed = hints.alarms(sheet.name) or (hints.alarms(top) and len(sheet.rows) < 22)
        for row in sheet.rows.values():
            if headed or any(isinstance(c, str) and not c.isdigit() and tells(c) for c in row):
                texts = [text for cell in row if (text := shown_text(cell))]
                whole = [text.casefold() for text in texts[:2] if text.casefold() in names]
                prose = (n for text in texts if " " in text for n in named_in(text, names))
                for name in dict.fromkeys([*whole, *prose]):
                    yield names[name], f"Sheet {sheet.name}", " ".join(texts)
