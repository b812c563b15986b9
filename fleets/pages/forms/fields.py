"""Fields that several fleet forms share."""

import datetime
import uuid
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from fleets.importing import MAX_AIRPLANES, MAX_BYTES
from fleets.record import files
from fleets.record.errors import Refused
from fleets.record.snapshots import Record
from taram_site.fields import DateField, NumberField

FIGURES = ("hours_per_day", "cycles_per_day", "exposed_occupants")
LIMITS = f"Up to {MAX_AIRPLANES:,} airplanes and {MAX_BYTES >> 20} MB."


def key() -> forms.Field:
    return forms.UUIDField(initial=uuid.uuid4, widget=forms.HiddenInput)


def hidden() -> forms.Field:
    return forms.CharField(widget=forms.HiddenInput)


def text(label: str, required: bool = True, **more: Any) -> forms.Field:
    widget = forms.Textarea(attrs={"rows": 3})
    return forms.CharField(label=label, required=required, max_length=50_000, widget=widget, **more)


def positive(label: str, most: float, required: bool = False, **more: Any) -> forms.Field:
    return NumberField(
        label=label, required=required, max_value=most, validators=[_above_zero], **more
    )


def age(label: str, most: float = 1e6, **more: Any) -> forms.Field:
    return NumberField(label=label, required=False, min_value=0, max_value=most, **more)


def data_date(help_text: str = "The day on which the hours and cycles stood.") -> forms.Field:
    return DateField(label="Date of the data", help_text=help_text, validators=[_not_future])


def choice(label: str, required: bool = True, **more: Any) -> forms.Field:
    """A choice of rows, which `offer` fills in for the user."""
    more.setdefault("empty_label", "Choose…")
    return forms.ModelChoiceField(None, label=label, required=required, **more)


def figure_fields() -> dict[str, forms.Field]:
    return {
        "hours_per_day": positive("Flight hours per day", 24),
        "cycles_per_day": positive("Flight cycles per day", 100),
        "exposed_occupants": positive("Exposed occupants", 10_000),
    }


def given(values: Record, keys: tuple[str, ...]) -> Record:
    return {name: values[name] for name in keys if values.get(name) not in (None, "")}


def within_limit(file: Any) -> None:
    try:
        files.check_size(file.name, file.size)
    except Refused as refusal:
        raise ValidationError(str(refusal)) from None


def _above_zero(value: float) -> None:
    if value <= 0:
        raise ValidationError("Must be above 0.")


def _not_future(day: datetime.date) -> None:
    if day > timezone.localdate() + datetime.timedelta(days=1):
        raise ValidationError("This date is in the future.")
    if day.year < 1900:
        raise ValidationError("Give the year in four digits.")
