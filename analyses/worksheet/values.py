"""One field's value as text in the form, and that text as a value."""

import datetime
import re
from typing import Any

from analyses.worksheet.layout import Field
from taram_site.numbers import parse_number, show_number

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
    return str(value)


def to_value(field: Field, text: str) -> Any:
    """The value of text that is not blank. A ValueError says what is wrong with it."""
    match field.kind:
        case "number":
            return parse_number(text)
        case "integer":
            return _integer(text)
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
    return text.replace("\r\n", "\n")


def to_words(field: Field, value: Any) -> str:
    """The value as a reader wants it."""
    match field.kind:
        case "flag":
            return "Yes" if value else "No"
        case "choice":
            return field.choices.get(value, str(value))
        case "several":
            return ", ".join(field.choices.get(part, str(part)) for part in value) or "None"
        case "number" | "integer":
            return f"{to_text(field, value)} {field.unit}".strip()
    return to_text(field, value)


def _integer(text: str) -> int:
    if re.fullmatch(r"[0-9]{1,30}", text):
        return int(text)
    number = parse_number(text)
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
