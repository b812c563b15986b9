"""The ASE's request, the DAH's answer, and the ASE's response."""

from typing import Any

from django import forms
from django.utils import timezone

from fleets.importing import MAX_BYTES
from fleets.models import Confidence, Unit
from fleets.pages.forms import fields
from fleets.record.files import MAX_ATTACHMENTS
from fleets.record.submissions.services import MAX_EVENTS, MAX_EXPOSURE
from taram_site.accounts.models import Organization
from taram_site.fields import DateField


class RequestForm(forms.Form):
    key = fields.key()
    condition = fields.choice(
        "Condition under study",
        help_text="The DAH will see its description, source and unsafe outcomes, and any findings "
        "for it on the DAH's own fleets. It will see no analysis unless you share one.",
    )
    organization = forms.ModelChoiceField(
        Organization.objects.all(), label="Design approval holder", empty_label="Choose…"
    )
    fleet = fields.choice("Fleet", required=False, empty_label="The DAH chooses or creates one")
    due = DateField(label="Due date")
    message = fields.text("What you need")

    def clean_due(self) -> Any:
        if self.cleaned_data["due"] < timezone.localdate():
            raise forms.ValidationError("This date has passed.")
        return self.cleaned_data["due"]


class ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class ManyFilesField(forms.FileField):
    widget = ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if len(data or ()) > MAX_ATTACHMENTS:
            raise forms.ValidationError(f"The limit is {MAX_ATTACHMENTS} attachments.")
        one = super().clean
        return [one(file) for file in data or ()]


class AnswerForm(forms.Form):
    ON_A_CONDITION = ("events", "exposure", "unit", "draft")

    key = fields.key()
    events = fields.age("Events", MAX_EVENTS, help_text="Occurrences of the condition. 0 counts.")
    exposure = fields.positive("Exposure", MAX_EXPOSURE, help_text="In which they were counted.")
    unit = forms.ChoiceField(
        label="Unit of exposure", required=False, choices=[("", "Choose…"), *Unit.choices]
    )
    draft = fields.choice(
        "Draft analysis",
        required=False,
        empty_label="None",
        help_text="Your organization's analyses of this condition. Start one on its page.",
    )
    trees = ManyFilesField(
        label="Fault trees",
        required=False,
        validators=[fields.within_limit],
        help_text="Open-PSA XML, or a table with the columns name, type, inputs and probability.",
    )
    attachments = ManyFilesField(
        required=False,
        validators=[fields.within_limit],
        help_text=f"Up to {MAX_ATTACHMENTS} files of any kind, {MAX_BYTES >> 20} MB each.",
    )
    confidence = forms.ChoiceField(
        label="Your confidence in these data", choices=Confidence.choices, widget=forms.RadioSelect
    )
    statement = fields.text(
        "Basis of that confidence",
        help_text="Where the data come from, how complete they are, and what was estimated.",
    )

    def clean_events(self) -> int | None:
        events = self.cleaned_data["events"]
        if events is not None and not events.is_integer():
            raise forms.ValidationError("Must be a whole number.")
        return None if events is None else int(events)


class ResponseForm(forms.Form):
    base = forms.CharField(widget=forms.HiddenInput, required=False)
    reasons = fields.text(
        "Reasons or remarks", required=False, help_text="Needed to return it. The DAH reads these."
    )
