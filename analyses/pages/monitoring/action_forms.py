"""An action's milestones, concurrence in a shorter compliance time, and a flag's answer."""

from functools import partial
from typing import Any

from django import forms
from django.utils import timezone

from analyses.monitoring import acknowledging, milestones
from analyses.monitoring.milestones import Entry
from analyses.pages.forms import text_field
from analyses.review.models import Stage
from analyses.review.schedules import Line, Schedule
from taram_site.accounts.models import User
from taram_site.fields import DateField, NumberField

_CELLS = ("planned_on", "reached_on", "reference")
_NUMBERED = {
    Stage.DEVELOPED: "Service bulletin number",
    Stage.PROPOSED: "Docket number",
    Stage.ISSUED: "AD number",
    Stage.BULLETIN: "SAIB number",
}


_note = partial(text_field, rows=2, longest=milestones.LONGEST_NOTE)


class MilestonesForm(forms.Form):
    done = "The milestones are recorded."

    def __init__(self, schedule: Schedule, data: Any = None) -> None:
        super().__init__(data)
        self.schedule = schedule
        for stage, entry in milestones.entries_of(schedule).items():
            self._add_row(Stage(stage))
            self.initial.update({f"{stage}-{name}": each for name, each in entry._asdict().items()})
        if schedule.action.is_mandatory:
            self.fields["issued-compliance_days"] = NumberField(
                label="Compliance time in the AD as issued, days",
                help_text="Only if it is not the time that the board backed.",
                required=False,
            )
        hint = "Needed to correct a milestone that was recorded as reached."
        self.fields["note"] = _note("Note", hint=hint, required=False)

    def _add_row(self, stage: Stage) -> None:
        cells: dict[str, forms.Field] = {
            "planned_on": DateField(label=f"{stage.label}: planned date", required=False),
            "reached_on": DateField(label=f"{stage.label}: actual date", required=False),
        }
        if name := _NUMBERED.get(stage):
            longest = milestones.LONGEST_REFERENCE
            cells["reference"] = forms.CharField(label=name, required=False, max_length=longest)
            cells["reference"].widget.attrs["placeholder"] = name
        for name, field in cells.items():
            field.widget.attrs |= {
                "class": "form-control form-control-sm",
                "aria-label": field.label,
            }
            self.fields[f"{stage}-{name}"] = field

    @property
    def rows(self) -> list[tuple[Line, list[forms.BoundField | None]]]:
        return [
            (
                line,
                [self[n] if (n := f"{stage}-{cell}") in self.fields else None for cell in _CELLS],
            )
            for stage, line in self.schedule.lines.items()
        ]

    @property
    def rest(self) -> list[forms.BoundField]:
        return [self[name] for name in ("issued-compliance_days", "note") if name in self.fields]

    def save(self, actor: User) -> None:
        typed = self.cleaned_data
        entries = {
            stage: Entry(**{n: typed[k] for n in Entry._fields if (k := f"{stage}-{n}") in typed})
            for stage in self.schedule.lines
        }
        action = self.schedule.action
        milestones.record_milestones(
            actor=actor, action=action, entries=entries, note=typed["note"]
        )


class ShortenForm(forms.Form):
    done = "The board's concurrence is recorded."

    compliance_days = NumberField(label="Shortened compliance time, days")
    concurred_on = DateField(
        label="Day on which the board concurred",
        initial=timezone.localdate,
        help_text="The minutes of a meeting on that day list it.",
    )
    rationale = _note("Why, and how the board concurred", hint="", required=True)

    def __init__(self, schedule: Schedule, data: Any = None) -> None:
        super().__init__(data, auto_id="shorten-%s")
        self.schedule = schedule

    def save(self, actor: User) -> None:
        milestones.shorten(actor=actor, action=self.schedule.action, **self.cleaned_data)


class AcknowledgeForm(forms.Form):
    label = forms.CharField(widget=forms.HiddenInput, max_length=60)
    reason = text_field(
        "Why it needs nothing more for now",
        hint="This is sealed in the record. The DAH does not see it.",
        longest=acknowledging.LONGEST_REASON,
    )
