"""Creating a fleet, uploading a file, and typed corrections."""

from typing import Any

from django import forms

from fleets.models import Unit
from fleets.pages.forms import fields
from fleets.record.snapshots import FINDING_KEYS, Record
from taram_site.accounts.models import Organization
from taram_site.fields import DateField

SUMMARY = ("airplanes_now", "average_airplanes", "life_days")
AIRPLANE = ("tail", "model", "hours", "cycles", "hours_per_day", "cycles_per_day")


class FleetForm(forms.Form):
    name = forms.CharField(label="Name of the fleet", max_length=300)
    organization = forms.ModelChoiceField(
        Organization.objects.all(),
        required=False,
        label="Design approval holder",
        empty_label="None: only the FAA sees this fleet",
        help_text="Its engineers can see the fleet's airplanes and send data for it.",
    )


class UploadForm(forms.Form):
    key = fields.key()
    file = forms.FileField(
        help_text=f"CSV, TSV, xlsx, xls or ods, as it was saved. {fields.LIMITS}",
        validators=[fields.within_limit],
    )
    as_of = fields.data_date()


class NewFleetForm(UploadForm, FleetForm):
    pass


class AnswerUploadForm(UploadForm):
    """For a request that names no fleet."""

    field_order = ["fleet", "name"]
    fleet = fields.choice("Fleet", required=False, empty_label="A new fleet")
    name = forms.CharField(label="Name of the new fleet", max_length=300, required=False)

    def clean(self) -> dict[str, Any] | None:
        if bool(self.cleaned_data.get("fleet")) == bool(self.cleaned_data.get("name")):
            self.add_error("name", "Either choose a fleet or name a new one.")
        return super().clean()


class FiguresForm(forms.Form):
    as_of = fields.data_date("The day on which these figures stood.")
    airplanes_now = fields.positive("Airplanes now", 1e7, required=True)
    average_airplanes = fields.positive(
        "Average airplanes over the fleet's remaining life, Σ", 1e7, required=True
    )
    life_days = fields.positive(
        "Remaining fleet life T, days", 100_000, required=True, help_text="A year is 365.25 days."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= fields.figure_fields()
        self.fields["note"] = fields.text("Source or reason", required="base" in self.fields)

    @property
    def values(self) -> Record:
        data = self.cleaned_data
        figures = {"summary": fields.given(data, SUMMARY)} | fields.given(data, fields.FIGURES)
        return {"as_of": data["as_of"], "figures": figures, "note": data["note"]}


class NewSummaryForm(FiguresForm, FleetForm):
    key = fields.key()


class SummaryForm(FiguresForm):
    base = fields.hidden()


class AirplaneForm(forms.Form):
    base = fields.hidden()
    serial = forms.CharField(label="Serial number", max_length=64)
    tail = forms.CharField(label="Registration", max_length=64, required=False)
    model = forms.CharField(max_length=64, required=False)
    delivered = DateField(label="Delivery date", required=False)
    hours = fields.age("Flight hours")
    cycles = fields.age("Flight cycles")
    hours_per_day = fields.age("Hours per day", 24)
    cycles_per_day = fields.age("Cycles per day", 100)
    retired = forms.BooleanField(
        required=False, help_text="Its age still counts in a life fit, but it flies no more."
    )
    remove = forms.BooleanField(label="Remove it: it never belonged in this fleet", required=False)
    reason = fields.text("Reason")

    def clean_delivered(self) -> str | None:
        day = self.cleaned_data["delivered"]
        if day and not 1900 <= day.year <= 2200:
            raise forms.ValidationError("Give the year in four digits.")
        return day and day.isoformat()

    @property
    def values(self) -> Record | None:
        data = self.cleaned_data
        retired = {"retired": True} if data["retired"] else {}
        return (
            None if data.get("remove") else fields.given(data, ("delivered", *AIRPLANE)) | retired
        )


class FindingForm(forms.Form):
    base = fields.hidden()
    finding = forms.ChoiceField(
        choices=[("cracked", "Cracked"), ("clean", "Clean"), ("none", "Not inspected")],
        widget=forms.RadioSelect,
    )
    unit = forms.ChoiceField(label="Unit of age", choices=[("", "Choose…"), *Unit.choices])
    finding_age = fields.age(
        "Age at inspection", help_text="If blank, it is fixed at the age in the newest list."
    )
    growth = fields.age(
        "Growth to accident size",
        help_text="For this crack only, if the analysis's does not apply.",
    )
    last_clean_age = fields.age(
        "Age at the last clean inspection", help_text="Before this crack was found, if it had one."
    )
    reason = fields.text("Reason")

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        if data.get("finding") == "clean" and data.get("growth") is not None:
            self.add_error("growth", "Growth applies only to a crack.")
        if data.get("finding") == "clean" and data.get("last_clean_age") is not None:
            self.add_error("last_clean_age", "For a clean airplane, that is the age at inspection.")
        return super().clean()

    @property
    def values(self) -> Record | None:
        data = self.cleaned_data
        return None if data["finding"] == "none" else fields.given(data, FINDING_KEYS)
