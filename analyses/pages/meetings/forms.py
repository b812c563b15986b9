from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import F, Subquery
from django.db.models.expressions import OuterRef

from analyses.meetings import services
from analyses.meetings.lists import open_items
from analyses.meetings.models import Meeting
from analyses.meetings.proceedings import board_for
from analyses.models import Analysis
from analyses.pages.forms import text_field
from analyses.record.versions import Refused
from taram_site.accounts.models import User
from taram_site.fields import DateField, offer


def saved(form: forms.Form, service: Callable[..., Any], **more: Any) -> Any:
    """What the service returns, or None with its objections on the form."""
    if not form.is_valid():
        return None
    try:
        return service(**form.cleaned_data, **more)
    except ValidationError as error:
        form.add_error(None, error)
    except Refused as error:
        form.add_error(None, ValidationError(str(error), code="stale"))
    return None


class PlanForm(forms.Form):
    """Each analysis on offer has a tick, and a number `order-PK` for its place on the agenda."""

    held_on = DateField(label="Date")
    place = forms.CharField(
        label="Time and place", required=False, max_length=services.LONGEST_PLACE
    )
    analyses = forms.ModelMultipleChoiceField(
        Analysis.objects.none(),
        required=False,
        error_messages={"invalid_choice": "Analysis %(value)s is no longer in review."},
    )

    def __init__(self, meeting: Meeting | None, data: Any = None) -> None:
        super().__init__(data, initial=forms.model_to_dict(meeting) if meeting else {})
        self.agenda = services.agenda_of(meeting) if meeting else []
        elsewhere = open_items().filter(analysis=OuterRef("pk")).exclude(meeting=meeting)
        self.offered = (
            services.eligible(meeting)
            .annotate(also_on=Subquery(elsewhere.values("meeting__held_on")[:1]))
            .select_related("owner")
            .defer("search")
            .order_by(F("priority_rating").desc(nulls_last=True), "pk")
        )
        offer(self, "analyses", self.offered)

    @property
    def rows(self) -> list[tuple[Analysis, bool, str]]:
        """The agenda first. Each has whether it is ticked, and its number."""
        places = {pk: number for number, pk in enumerate(self.agenda, 1)}
        listed = sorted(self.offered, key=lambda each: places.get(each.pk, len(places) + 1))
        if not self.is_bound:
            return [(each, each.pk in places, str(places.get(each.pk, ""))) for each in listed]
        ticked = self["analyses"].data or ()
        return [(each, str(each.pk) in ticked, self._order(each)) for each in listed]

    def clean_analyses(self) -> list[Analysis]:
        """Those with no number follow, by priority."""
        ticked = list(self.cleaned_data["analyses"])
        for each in ticked:
            if (order := self._order(each)) and not (order.isdecimal() and len(order) < 5):
                raise ValidationError(f"The order of analysis {each.pk} must be a whole number.")
        return sorted(ticked, key=lambda each: int(self._order(each) or 10_000))

    def _order(self, analysis: Analysis) -> str:
        return self.data.get(f"order-{analysis.pk}", "").strip()


class AttendanceForm(forms.Form):
    present = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label="Members present",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick the members of the board who are present."},
    )
    guests = text_field("Others present", required=False, rows=1)
    discussion = text_field("Discussion, for the minutes", required=False)

    def __init__(self, meeting: Meeting, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial, auto_id="attendance-%s")
        offer(self, "present", board_for(meeting))


class CancelForm(forms.Form):
    reason = text_field("Why it is called off", rows=2)


class SealForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, max_length=64)
    remarks = text_field("Other business", required=False, hint="This ends the minutes.")
