"""Airplane records in pages."""

from typing import Any

from django import template

from fleets.pages.browsing import LABELS

register = template.Library()


@register.filter
def datum(value: Any) -> str:
    """A stored value in full. Zero is shown, and no value is blank."""
    if value is None or value is False:
        return ""
    if value is True:
        return "yes"
    if isinstance(value, int | float):
        return f"{value:,.10g}"
    return ", ".join(value) if isinstance(value, list) else str(value)


@register.filter
def key_label(key: str) -> str:
    return LABELS.get(key, key)
