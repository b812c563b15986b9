"""Numbers that are typed with a unit or as a date, and the echo of what was made of them."""

import datetime
import re
from contextlib import suppress
from fractions import Fraction
from typing import Any

from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.taram.control import lead_days
from analyses.engine.taram.schema.programs import Action
from taram_site.numbers import MAX_LENGTH, parse_number, show_number

_YEAR = Fraction(DAYS_PER_YEAR)
_DAYS = {"days": Fraction(1), "weeks": Fraction(7), "months": _YEAR / 12, "years": _YEAR}
_SPELLINGS = {
    "days": "(?:calendar )?days?|d",
    "weeks": "weeks?|wks?",
    "months": "(?:calendar )?months?|mos?",
    "years": "(?:calendar )?years?|yrs?|y",
    "hours": "(?:flight )?hours?|hrs?|fh|h",
    "cycles": "(?:flight |part )?cycles?|cyc|fc",
    "flights": "flights?",
}
_UNIT = re.compile(
    rf"(?<![a-z])(?:{'|'.join(f'(?P<{unit}>{how})' for unit, how in _SPELLINGS.items())})(?![a-z])"
)
_NAMED_UNIT = re.compile(rf"(?:part )?({'|'.join(_SPELLINGS)})(?: from \w+)?")
_PLAIN = re.compile(r"[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(rf"[0-9]{{1,4}}([-/.])[0-9]{{1,2}}\1[0-9]{{1,4}}$|.*{_MONTH}", re.IGNORECASE)
_SLASHED = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})")
_WRITTEN = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")


def unit_named(words: str) -> str:
    """The unit in a field's own words for it, such as `cycles from now`. A rate has none."""
    named = _NAMED_UNIT.fullmatch(words)
    return named[1] if named else ""


def amount(text: str, unit: str) -> float:
    """The number in the field's `unit`. Only calendar time is converted."""
    tidy = " ".join(text.lower().split())
    found = list(_UNIT.finditer(tidy)) if len(text) <= MAX_LENGTH else []
    if not found or found[0].start() == 0:
        return parse_number(text)
    if not unit:
        raise ValueError("Type the number alone: this field has no unit to convert it to.")
    if found[-1].end() != len(tidy):
        raise ValueError("Put a unit after each number, as in 2 years 6 months.")
    starts = [0, *(each.end() for each in found)]
    terms = (
        _term(tidy[start : each.start()]) * _factor(str(each.lastgroup), unit)
        for start, each in zip(starts, found, strict=False)
    )
    return float(sum(terms))


def _term(text: str) -> Fraction:
    text = re.sub(r"^ ?(?:and|,|\+) ?", "", text).strip()
    outside = text
    while (shorter := re.sub(r"\([^()]*\)", "0", outside)) != outside:
        outside = shorter
    if text.startswith("-") or (text.startswith("=") and re.search(r"[0-9%] ?[+-]", outside)):
        raise ValueError("Put a sum or difference in brackets before its unit: =(24-6) months.")
    number = parse_number(text)
    if abs(number) > 1e100:
        raise ValueError("This number is too large. Check the exponent.")
    return Fraction(repr(number))


def _factor(given: str, unit: str) -> Fraction:
    if given == unit or (given, unit) == ("cycles", "flights"):
        return Fraction(1)
    if given in _DAYS and unit in _DAYS:
        return _DAYS[given] / _DAYS[unit]
    raise ValueError(
        f"This field is in {unit}, and {given} do not convert to them without the utilization. "
        "Work it out after an =, as in =8*365*2.4."
    )


def is_date(text: str) -> bool:
    return len(text) <= MAX_LENGTH and bool(_DATE.match(text))


def date_of(text: str, *, day_first: bool | None = None) -> datetime.date:
    """3/4/2030 is refused, unless the order is known from elsewhere."""
    if slashed := _SLASHED.fullmatch(text):
        first, second, year = map(int, slashed.groups())
        order = day_first if day_first is not None else is_day_first(text)
        if order is None and first != second:
            raise ValueError("The day or the month could come first. Write it as YYYY-MM-DD.")
        with suppress(ValueError):
            return datetime.date(year, *((second, first) if order else (first, second)))
    for form in _WRITTEN:
        with suppress(ValueError):
            return datetime.datetime.strptime(re.sub(r"[-/., ]+", " ", text), form).date()
    raise ValueError("Must be a date written as YYYY-MM-DD, or as 1 March 2030.")


def is_day_first(text: str) -> bool | None:
    """What a date such as 31/12/2030 shows of its order. None where it shows nothing."""
    slashed = _SLASHED.fullmatch(text)
    if not slashed or max(int(slashed[1]), int(slashed[2])) <= 12:
        return None
    return int(slashed[1]) > 12


def lead_of(action: dict[str, Any]) -> float:
    """Of an action as it is typed so far."""
    if "lead_days" not in action and not {"development_days", "rulemaking_days"} <= action.keys():
        raise ValueError("Give the lead time first, since a date here is counted from its end.")
    return float(lead_days(Action.model_construct(**action)))


def days_until(text: str, as_of: str | None, lead: float = 0) -> tuple[float, str]:
    """The days to a date from `lead` days after the analysis date, and their echo."""
    date = date_of(text)
    if as_of is None:
        raise ValueError("Give the analysis date first, since a date here is counted from it.")
    days = (date - datetime.date.fromisoformat(as_of)).days - lead
    start = "the lead time" if lead else as_of
    if days < 0:
        raise ValueError(f"This date is before {'the lead time ends' if lead else as_of}.")
    return float(days), f"= {_figure(days)} days after {start}"


def echo(text: str, value: float, unit: str) -> str:
    """What was made of the text, where that is not plain. Many days are also given in years."""
    if not _PLAIN.fullmatch(text):
        return f"= {_figure(value)} {unit}".strip()
    if unit != "days" or value <= 90:
        return ""
    larger = "years" if value > 2 * _YEAR else "months"
    return f"about {value / float(_DAYS[larger]):,.1f}".removesuffix(".0") + f" {larger}"


def _figure(value: float) -> str:
    return show_number(round(value, 2) if 1e4 <= abs(value) < 1e12 else float(f"{value:.6g}"))
