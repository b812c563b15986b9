from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from analyses.models import Method
from analyses.monitoring import serials
from analyses.monitoring.follow_on import REASON_PREFIX
from analyses.monitoring.services import INTERVALS, MOST
from analyses.pages.forms import text_field
from analyses.record.limits import MAX_REASON
from fleets.importing.limits import check_size
from fleets.importing.reading import UnreadableFile
from taram_site.accounts.models import Organization
from taram_site.fields import DateField, NumberField

# For each method, the counts that a report has: a short heading, then the form's label and help.
_DONE = (
    "Done",
    "Airplanes done",
    "With the action, or its first inspection, even if since retired.",
)
_RETIRED = ("Retired", "Airplanes retired without the action", "Permanently out of service.")
COUNTS_OF: dict[str, dict[str, tuple[str, str, str]]] = {
    Method.CONSTANT_RATE: {
        "done": _DONE,
        "retired": _RETIRED,
        "events": ("Occurrences before", "Occurrences on airplanes not yet done", ""),
        "events_after": ("Occurrences after", "Occurrences on airplanes already done", ""),
    },
    Method.WEAR_OUT: {
        "done": _DONE,
        "retired": _RETIRED,
        "cracks": (
            "Smaller cracks",
            "Airplanes found cracked, short of accident size",
            "Count each airplane once, whether the action or any other work found it.",
        ),
        "events": (
            "Accident size, before",
            "Airplanes with accident-size damage, up to being done",
            "Damage large enough to cause the unsafe outcome, whether or not it did.",
        ),
        "events_after": (
            "Accident size, after",
            "Airplanes with accident-size damage, after being done",
            "",
        ),
    },
    Method.CAAM: {
        "done": (
            "Done",
            "Suspect parts done",
            "Replaced or removed for any reason, or given the program's first on-wing inspection.",
        ),
        "cracks": ("Cracks found", "Parts found cracked by the program's inspections", ""),
        "events": ("Base events", "Base events", "Failures of the part, at any hazard level."),
    },
}


class CountField(NumberField):
    default_validators = [MinValueValidator(0), MaxValueValidator(MOST)]

    def to_python(self, value: Any) -> int | None:
        number = super().to_python(value)
        if number is not None and ("%" in str(value) or not number.is_integer()):
            raise forms.ValidationError("Give a whole number, not a share.")
        return None if number is None else int(number)


class _Form(forms.Form):
    """Names the decision that the user saw."""

    baseline = forms.IntegerField(widget=forms.HiddenInput)


class ArrangementForm(_Form):
    organization = forms.ModelChoiceField(
        Organization.objects.all(),
        required=False,
        label="DAH that reports",
        empty_label="None: FAA engineers enter the reports",
    )
    subject = forms.CharField(
        max_length=300,
        label="What to report on",
        help_text="The DAH sees this, the fleet size and the dates, and no more of the analysis.",
    )
    fleet = CountField(label="Fleet to be done")
    interval_days = forms.TypedChoiceField(
        label="A report is due",
        coerce=int,
        choices=[(days, f"Every {days} days") for days in INTERVALS],
    )


class ReportForm(_Form):
    as_of = DateField(label="Totals as of")

    def __init__(self, method: str, *args: Any, by_serial: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if by_serial:
            whole = " Name one only when all its parts are done." * (method == Method.CAAM)
            self.fields["serials"] = forms.CharField(
                required=False,
                label="Serials done to date",
                widget=forms.Textarea(attrs={"rows": 4}),
                help_text=f"Paste a column, or set them apart by commas.{whole} Optional.",
            )
            self.fields["file"] = forms.FileField(
                required=False,
                label="Or a file of them",
                help_text="CSV, Excel or text: one column, or a table with one headed “Serial”. "
                "It takes the place of the list above.",
            )
        for name, (_, label, advice) in COUNTS_OF[method].items():
            self.fields[name] = CountField(label=label, help_text=advice)
        if by_serial:
            self.fields["done"].required = False
            self.fields["done"].help_text += " Leave it empty if the serials are all of them."
        self.fields["note"] = text_field(
            "Note",
            required=False,
            longest=5000,
            hint="Which were cracked and how badly, side effects of the action, or why a "
            "total has gone down. The FAA and the reporting DAH both see it.",
        )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if "serials" in values:
            values["serials"] = serials.in_text(values["serials"])
        if file := values.pop("file", None):
            try:
                check_size(file.size)
                values["serials"], says_more = serials.in_file(file.read())
            except UnreadableFile as error:
                raise forms.ValidationError({"file": str(error)}) from None
            # If the report is refused, the list comes back in the box, to be mended there.
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["serials"] = "\n".join(values["serials"])
            if says_more and values.get("done") is None and "done" not in self.errors:
                message = (
                    f"Only the file's {len(values['serials']):,} serials were read, hidden and "
                    "struck-out ones too. Check that each one above is done, and give the total."
                )
                self.add_error("done", message)
        return values


class FollowOnForm(_Form):
    as_of = DateField(
        label="New analysis date",
        help_text="The risk incurred is counted up to this day, and the new forecast from it.",
    )
    reason = text_field("Reason", longest=MAX_REASON - len(REASON_PREFIX))
