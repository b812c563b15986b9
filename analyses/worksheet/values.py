"""One field's value as text in the form, and that text as a value."""

import datetime
import re
from typing import Any

from analyses.trees.outline import read_outline, write_outline
from analyses.worksheet import quantities
from analyses.worksheet.layout import Field
from taram_site.numbers import show_number
from taram_site.wording import counted

# The ticked boxes of a `several` field share one text.
SEPARATOR = "|"


def to_text(field: Field, value: Any) -> str:
    if value is None:
        return ""
    match field.kind:
        case "number":
            return show_number(value)
        case "flag":
            return "on" if value else ""
        case "several":
            return SEPARATOR.join(map(str, value))
        case "airplanes":
            return f"{value['snapshot']}:{value['findings'] or ''}"
        case "outline":
            return write_outline(value)
    return str(value)


def own_unit(field: Field) -> str:
    """A column such as `Cycles since new` has its unit in its label."""
    in_label = "cycles" if field.key == "cycles" else ""
    return "days" if field.since else quantities.unit_named(field.unit) or in_label


def to_value(field: Field, text: str, unit: str = "") -> Any:
    """The value of text that is not blank. A ValueError says what is wrong with it."""
    match field.kind:
        case "number":
            return _number(text, unit or own_unit(field))
        case "integer":
            return _integer(text, unit or own_unit(field))
        case "date":
            return _date(text)
        case "flag":
            return True
        case "choice":
            return _chosen(field, text)
        case "several":
            return [_chosen(field, part) for part in text.split(SEPARATOR)]
        case "airplanes":
            return _reference(text)
        case "outline":
            return read_outline(text)
    return text.replace("\r\n", "\n")


def to_words(field: Field, value: Any, unit: str = "") -> str:
    """The value as a reader wants it."""
    match field.kind:
        case "flag":
            return "Yes" if value else "No"
        case "choice":
            return field.choices.get(value, str(value))
        case "several":
            return ", ".join(field.choices.get(part, str(part)) for part in value) or "None"
        case "outline":
            sizes = (counted(len(value.get(f"{key}s", ())), key) for key in ("gate", "event"))
            return " and ".join(sizes)
        case "number" | "integer":
            text, unit = to_text(field, value), unit or field.unit
            if "/" in text and abs(value) > 1:  # Nobody knows 520/73 hours for 7.12.
                return f"{value:.5g} {unit}".strip() + f" ({text})"
            return f"{text} {unit}".strip()
    return to_text(field, value)


def _number(text: str, unit: str) -> float:
    if unit and quantities.is_date(text):
        raise ValueError(f"This is a number of {unit}, which no date can stand for.")
    return quantities.amount(text, unit)


def _integer(text: str, unit: str) -> int:
    if re.fullmatch(r"[0-9]{1,30}", text):
        return int(text)
    number = _number(text, unit)
    if not number.is_integer():
        raise ValueError("Must be a whole number.")
    return int(number)


def _date(text: str) -> str:
    try:
        return datetime.date.fromisoformat(text).isoformat()
    except ValueError:
        raise ValueError("Must be a date written as YYYY-MM-DD.") from None


def _chosen(field: Field, text: str) -> Any:
    for value in field.choices:
        if str(value) == text:
            return value
    raise ValueError("Pick one of the choices.")


def _reference(text: str) -> dict[str, int | None]:
    match = re.fullmatch(r"([0-9]{1,18}):([0-9]{0,18})", text)
    if not match:
        raise ValueError("Pick one of the airplane lists.")
    return {"snapshot": int(match[1]), "findings": int(match[2]) if match[2] else None}
