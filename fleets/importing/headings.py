"""Text that heads a column in use: a spanning header, a row of units, a scale in the title.

Such text can turn `Hours` into an engine's, a month's or thousands, so it is understood or asked.
"""

import re
from collections.abc import Mapping

from fleets.importing import hints
from fleets.importing.headers import FIELDS, unit_named
from fleets.importing.options import Options
from fleets.importing.quantities import rough_number
from fleets.importing.reading import Reading
from fleets.importing.table import Table

AGES = (
    *("hours", "cycles", "age", "days", "from_age"),
    *("finding_age", "finding_hours", "finding_cycles", "last_clean_age"),
)
_OWN = {"hours": "airframe's hours since new", "cycles": "airframe's cycles since new"}
_SCALES = {"tens": 10, "hundreds": 100, "thousands": 1000, "minutes": 1 / 60}
_OF_A_COMPONENT = re.compile(
    rf"{hints.COMPONENT.pattern}(?: \d)? "
    r"(?:hours|times?|cycles|status|data|util|usage|report|log|list)"
    r"|\bsince (?!new|deliver|manufactur|\d)"
)
_PERIOD = re.compile(r"\b(?:month|week|quarter|year|annual|period|ytd|flown|during|utili[sz])")
_HOURS_IN_A_YEAR = 8_784


def settle_headings(
    table: Table, mapped: dict[str, str], chosen: set[str], options: Options, reading: Reading
) -> list[str]:
    """The headers whose heading says that they are something else. Asks about those unknown."""
    under: dict[str, list[str]] = {}
    for field, header in mapped.items():
        for text in table.headings.get(header, ()) if header not in chosen else ():
            if not _understood(text, field.partition(" ")[0]):
                under.setdefault(text, []).append(header)
        if field in AGES and header not in chosen:
            for text in table.titles.values():
                if _narrows(text, table, header):
                    under.setdefault(text, []).append(header)
            lines = (*table.titles.values(), *table.headings.get(header, ()))
            dated = any(hints.undated(line) != hints.spoken(line) for line in lines)
            if dated and _could_be_a_period(table, header, _HOURS_IN_A_YEAR / 12):
                reading.note(
                    "Small enough to be one month's. Read as totals since new.", column=header
                )
    others = []
    for text, headers in under.items():
        what = " and ".join(
            _OWN.get(field) or FIELDS.get(field.partition(" ")[0], field).lower()
            for field, header in mapped.items()
            if header in headers
        )
        choices = {
            "totals": "Yes, use them",
            "other": "No, they are something else: do not use them",
        }
        if hints.SCALE.search(text):  # one answer serves `scales` too
            choices |= {scale: f"Yes, in {scale}" for scale in ("thousands", "hundreds", "tens")}
        question = f"“{text[:120]}” heads {_columns(headers)}. Are they the {what}?"
        if ask_heading(text, question, choices, options, reading) == "other":
            others += headers
    return others


def _understood(text: str, field: str) -> bool:
    if hints.SCALE.search(text) and field in AGES:
        return True  # `scales` asks
    if field in ("hours", "cycles", "age", "days", "hours_per_day", "cycles_per_day"):
        return hints.is_plain(text)
    if field.startswith("finding_"):
        return hints.is_plain(text) or hints.says(text, hints.FINDING)
    return field not in ("serial", "model") or not hints.says(text, hints.COMPONENT)


def _narrows(title: str, table: Table, header: str) -> bool:
    """Whether a title makes an age under it a component's, or that of one period."""
    words = hints.spoken(title)
    if hints.says(table.about(header), hints.AIRFRAME):
        return False
    if _OF_A_COMPONENT.search(words):
        return True
    return bool(_PERIOD.search(words)) and _could_be_a_period(table, header, _HOURS_IN_A_YEAR / 2)


def _could_be_a_period(table: Table, header: str, most: float) -> bool:
    if re.search(r"sn\b|total|new|\btt|insp|\bage\b", hints.spoken(table.about(header))):
        return False
    ages = sorted(rough_number(cell) or 0 for cell in table.column(header, most=200))
    return bool(ages) and 0 < ages[len(ages) * 3 // 4] < most


def scales(
    table: Table, mapped: Mapping[str, str], options: Options, reading: Reading
) -> dict[str, float]:
    """What to multiply each column of ages by, where any text on the sheet speaks of a scale."""
    ages = {header: field for field, header in mapped.items() if field in AGES}
    under: dict[str, list[str]] = {}
    for header, field in ages.items():
        own = [t for t in (header, *table.headings.get(header, ())) if hints.SCALE.search(t)]
        lines = (
            line for line in (*table.titles.values(), *table.remarks) if hints.SCALE.search(line)
        )
        for text in own or [line for line in lines if _concerns(line, field)]:
            under.setdefault(text, []).append(header)
    factors = {}
    for text, headers in under.items():
        choices = {"totals": "As they are written", "thousands": "In thousands"}
        choices |= {"hundreds": "In hundreds", "tens": "In tens"}
        if not any("cycles" in ages[header] for header in headers):
            choices["minutes"] = "In minutes"
        question = (
            f"The sheet says “{text[:120]}”. How are the values in {_columns(headers)} given?"
        )
        answer = ask_heading(text, question, choices, options, reading)
        for header in headers if answer in _SCALES else ():
            factors[header] = _SCALES[str(answer)]
            reading.note(f"Given in {answer}, and converted.", column=header)
    return factors


def _concerns(line: str, field: str) -> bool:
    """`Hours in thousands` leaves the cycles alone."""
    hours, cycles = hints.says(line, hints.HOURS), hints.says(line, hints.CYCLES)
    return hours == cycles or not field.endswith("cycles" if hours else "hours")


def wrong_unit(table: Table, field: str, header: str) -> str | None:
    """The unit that the sheet states for a column, if the field needs the other one."""
    stated = (
        unit_named(text) for text in (table.units.get(header, ""), *table.headings.get(header, ()))
    )
    needed = next((unit for unit in ("hours", "cycles") if unit in field), None)
    return next((unit for unit in stated if unit and needed and unit != needed), None)


def notes_on_ages(table: Table) -> list[str]:
    """Lines that may make the ages a component's, other than the titles that `_narrows` finds."""
    titles = [t for t in table.titles.values() if not _OF_A_COMPONENT.search(hints.spoken(t))]
    return [
        line
        for line in (*titles, *table.remarks)
        if hints.says(line, hints.HOURS, hints.CYCLES, hints.AGE)
        and (hints.says(line, hints.COMPONENT) or "overhaul" in line.lower())
    ]


def ask_heading(
    text: str, question: str, choices: dict[str, str], options: Options, reading: Reading
) -> str | None:
    key = text[:120].strip()
    given, matter = options.headings.get(key), f"heading:{hints.undated(key)}"
    return reading.ask(f"headings.{key}", question, choices, given=given, matter=matter)


def _columns(headers: list[str]) -> str:
    return f"column{'s' * (len(headers) > 1)} {' and '.join(headers)}"
