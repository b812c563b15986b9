"""Which rows are airplanes. A row is judged by its structure, and asked about where that fails."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fleets.importing import hints, limits, words
from fleets.importing.cells import is_missing, text_of
from fleets.importing.headers import field_of, is_unit
from fleets.importing.names import PROSE
from fleets.importing.options import AIRPLANE_FATES, Options
from fleets.importing.quantities import rough_number
from fleets.importing.reading import Reading, row_name
from fleets.importing.row_facts import TOTAL, Rows
from fleets.importing.sections import Sections
from fleets.importing.table import Table
from fleets.importing.totals import Arithmetic

_TOTAL_WORD = re.compile(r"(?:grand |sub-? ?|fleet )?totals?:?", re.I)
_REMARK = re.compile(
    r"[#*(]\D|.*: |.*:$|(?:\S+ ){2}|\D+ \D+$|[-=_]+$"
    r"|page \d|[a-z]+ \d+[-/.]\d+[-/.]\d+$|\d+ rows?\b",
    re.I,
)
_NO_AIRPLANE = "Not an airplane"


def airplane_rows(
    table: Table,
    key: str,
    used: list[str],
    options: Options,
    reading: Reading,
    ages: Sequence[str] = (),
    findings: Sequence[str] = (),
) -> Table:
    """The table without totals, remarks and repeated headers. Each row left out is noted.

    `ages` and `findings` are the headers among `used` that give those.
    """
    at = table.headers.index
    # Even ages that are not read, such as an engine's, show which rows are totals.
    ages = ages or [each for each in table.headers if _could_be_ages(table, each)]
    aged = [at(header) for header in ages or used if header != key]
    rows = Rows(table, at(key), [*map(at, used)], aged, options, reading)
    sums, sections = Arithmetic(table.rows, rows.plain, aged), Sections(rows)
    kept, of_findings = list(rows.plain), [*map(at, findings)]
    bare: list[int] = []
    nameless: list[int] = []
    for index in rows.odd:
        if rows.given(index) in AIRPLANE_FATES:
            kept.append(index)
        elif why := _not_an_airplane(rows, index, sums, sections):
            rows.leave_out(why, index)
            skipped = rows.given(index) == "skip" and rows.name(index) and why == _NO_AIRPLANE
            if skipped and _may_be_cracked(rows, index, of_findings):
                cause = "You left out a row that may have a crack."
                reading.note(cause, table.numbers[index], value=rows.shown(index))
        elif is_missing(rows.name(index)):
            if _may_be_cracked(rows, index, of_findings) and sections.continues(index):
                continue
            nameless.append(index)
        else:
            (bare if len(rows.texts(index)) == 1 else kept).append(index)
    kept += _bare(rows, bare, bool(kept), sections) + _nameless(rows, nameless, of_findings)
    kept.sort()
    if len(kept) > limits.MAX_AIRPLANES:
        reading.error(limits.TOO_MANY_ROWS)
    if not kept:
        reading.error("There are no airplanes below the header.")
    return replace(table.part(kept), states=sections.states(kept), remarks=sections.remarks)


def _could_be_ages(table: Table, header: str) -> bool:
    if hints.says(header, hints.HOURS, hints.CYCLES):
        return True
    large = sum(
        (rough_number(cell) or 0) > 2_100 for cell in table.column(header, most=10)
    )  # no year
    return large > 2 and not field_of(header) and not hints.says(header, hints.ASIDE)


def _may_be_cracked(rows: Rows, index: int, findings: list[int]) -> bool:
    said = words.finding_meanings("", rows.options.finding_words)
    cells = (rows.table.rows[index][at] for at in findings)
    unknown = (words.key_of(cell) for cell in cells if not words.is_no_crack(cell))
    return any(
        (said.get(word) or rows.reading.recall(f"finding_words.{word}")) in (None, "cracked")
        for word in unknown
    )


def _not_an_airplane(rows: Rows, index: int, sums: Arithmetic, sections: Sections) -> str | None:
    table, name, texts, fate = rows.table, rows.name(index), rows.texts(index), rows.given(index)
    row = table.rows[index]
    if all(re.fullmatch(r"[-=_:+`]+", text) for text in texts):
        return "A blank or ruled line"
    if any(row == table.sheet.rows[number] for number in table.head_rows):
        return "The header again"
    if name and (name == table.headers[rows.at] or field_of(name) == "serial"):
        same = all(text_of(row[i]) in (table.headers[i], "") for i in rows.read)
        return "The header again" if same else fate and _NO_AIRPLANE
    aged = rows.is_aged(index)
    if (aged or not fate) and _is_total(rows, index, sums):
        return "A total"
    if index == 0 and all(map(is_unit, texts)):
        return "A row of units"
    if aged and name and not PROSE.search(name) and not texts[0].startswith("# "):
        return _NO_AIRPLANE if _doubted(rows, index, sums) else None  # never a remark
    if is_missing(name) and all(rough_number(text) == 0 or is_missing(text) for text in texts):
        return "A spare row of zeros"
    unread = len(texts) == 1 and all(row[i] == "" for i in rows.read)
    if _is_remark(name, texts, len(row)) or sections.is_telling(index):
        why = "A remark"
    elif unread or fate:
        why = _NO_AIRPLANE if fate else "Nothing in the columns that are read"
    else:
        lone = is_missing(name) or len(texts) == 1
        return _NO_AIRPLANE if not lone and _doubted(rows, index, sums) else None
    sections.read(index)
    return why


def _is_remark(name: str, texts: list[str], width: int) -> bool:
    """A line of prose, which its own commas may have split into a few cells."""
    first = texts[0]
    if first.startswith("# ") or (len(texts) == 1 and _REMARK.match(first)):
        return True
    prose = ": " in first or first.endswith(":") or (first == name and PROSE.search(first))
    return bool(prose) and len(texts) <= max(2, width // 2)


def _count(name: str) -> int | None:
    return int(name) if name.isascii() and name.isdigit() else None


def _is_total(rows: Rows, index: int, sums: Arithmetic) -> bool:
    """Whether its label, its formulas or its arithmetic leave no doubt."""
    name, first = rows.name(index), rows.texts(index)[0]
    summed = rows.summed.get(rows.table.numbers[index], ())
    worded = not re.search(r"\d", name) or (" " in name and not rows.spaced)
    if TOTAL.match(name or first) or rows.at in summed or (summed and worded):
        return True
    counts = _count(name) == index or " " in name
    if _TOTAL_WORD.fullmatch(first) and (counts or first.lower() != "total"):
        return True
    if worded and not rows.has_identity(index):
        # One age alone that equals the highest may be an airplane's that has lost its serial.
        return sums.summarizes(index, sums=is_missing(name) and len(rows.ages) < 2) > 1
    labelled = first != name and TOTAL.match(first) and _count(name)
    return bool(labelled) and sums.summarizes(index, count=_count(name)) > 0


def _doubted(rows: Rows, index: int, sums: Arithmetic) -> bool:
    """A row with a name and ages is an airplane, unless it adds up or stands out as a total."""
    number, name, first = rows.table.numbers[index], rows.name(index), rows.texts(index)[0]
    worded = not re.search(r"\d", name) or (" " in name and not rows.spaced and name[-1].isalpha())
    anonymous, called_total = not rows.has_identity(index), first.lower() == "total"
    lacking = anonymous and bool(rows.plain) and rows.has_identity(rows.plain[0])
    suspect = (
        rows.given(index)
        or called_total  # a count of airplanes, or an operator
        or number in rows.summed
        or (
            worded
            and rows.plain
            and (lacking or (anonymous and not name.isupper()) or sums.towers(index))
        )
        or (lacking and sums.towers(index))
        or (anonymous and sums.summarizes(index, sums=True) > 1)
        or (anonymous and _count(name) == 1 and sums.summarizes(index, count=1))
    )
    if not suspect:
        return False
    shown = rows.shown(index)[:80]
    text = f"{row_name(number)} may be a total or summary of others: “{shown}”. What is it?"
    choices = {"keep": "An airplane: keep it", "skip": "Not an airplane: leave it out"}
    answer = rows.ask(index, text, choices)
    if answer is None and called_total:
        rows.reading.error("This may be a total. Say whether to keep the row.", number)
    return answer not in (None, "keep")


def _bare(rows: Rows, bare: list[int], others: bool, sections: Sections) -> list[int]:
    """A lone cell may be an airplane of which nothing is known, or a heading such as `737-800`."""
    skip = "true" if rows.options.skip_empty else None
    if bare and others:
        more = f", and so do {len(bare) - 1:,} more" if bare[1:] else ""
        skip = rows.reading.ask(
            "skip_empty",
            f"{row_name(rows.table.numbers[bare[0]])} has “{rows.name(bare[0])[:60]}” and "
            f"nothing else{more}. Are such rows airplanes of this fleet?",
            {"false": "Yes, keep them without data", "true": "No, leave them out"},
            given=rows.options.skip_empty,
            seen=map(rows.name, bare),
        )
    for index in bare if skip == "true" else ():
        rows.leave_out("No data", index)
        if sections.is_heading(index) and not re.search(r"\d", rows.name(index)):
            # Operators' names head every group. One word that sets a last group apart is no name.
            sections.read(index, doubtful=len(bare) == 1 and rows.plain[0] < index)
    return [] if skip == "true" else bare


def _nameless(rows: Rows, nameless: list[int], findings: list[int]) -> list[int]:
    """Those that stay are errors. One that may have a crack is left out only by its number."""
    cells, numbers = rows.table.rows, rows.table.numbers
    harmless = [i for i in nameless if all(words.is_no_crack(cells[i][at]) for at in findings)]
    others = sorted(set(nameless).difference(harmless))
    for index in others if rows.options.skip_no_serial else ():
        rows.reading.error("Leaving out this row could lose a crack.", numbers[index])
    if not harmless:
        return nameless
    more = f", nor have {len(harmless) - 1:,} more" if harmless[1:] else ""
    skip = rows.reading.ask(
        "skip_no_serial",
        f"{row_name(numbers[harmless[0]])} has no serial number{more}. Leave such rows out?",
        {"true": "Yes: they will not count in the fleet"},
        given=rows.options.skip_no_serial,
        seen=map(rows.matter, harmless),
    )
    for index in harmless if skip == "true" else ():
        rows.leave_out("No serial number", index)
    return others if skip == "true" else nameless
