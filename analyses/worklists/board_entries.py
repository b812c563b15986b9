"""What meetings, milestones and acknowledgements add to a timeline. FAA users only."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import F
from django.urls import reverse

from analyses.meetings.models import Sitting
from analyses.monitoring.models import Acknowledgement, query_for
from analyses.review.models import Milestone, Shortening


class Entry(NamedTuple):
    at: datetime
    analysis_id: int
    who: str
    what: str
    note: str
    url: str


def entries(analyses: Iterable[Any]) -> list[Entry]:
    """Oldest first, in four queries. `analyses` is a query or a list of ids."""
    return sorted([*_of_actions(analyses), *_of_flags(analyses), *_of_meetings(analyses)])


def _of_actions(analyses: Iterable[Any]) -> Iterator[Entry]:
    path = "action__decision__version__analysis"
    row: Any
    for model in (Milestone, Shortening):
        rows = model.objects.filter(**{f"{path}__in": analyses}).select_related("action")
        for row in rows.annotate(analysis_id=F(path)):
            what, note = (row.in_words, row.note) if model is Milestone else _shortening(row)
            url = reverse("review:review", args=[row.analysis_id])
            what = f"{row.action.get_kind_display()}: {what}"
            yield Entry(row.created_at, row.analysis_id, row.actor_name, what, note, url)


def _shortening(row: Shortening) -> tuple[str, str]:
    days = f"{row.compliance_days:,g} days"
    return f"the board concurred in a compliance time of {days}", row.rationale


def _of_flags(analyses: Iterable[Any]) -> Iterator[Entry]:
    path = "baseline__decision__version__analysis"
    rows = Acknowledgement.objects.filter(**{f"{path}__in": analyses})
    for at, pk, who, label, reason, number in rows.values_list(
        "created_at", path, "actor_name", "label", "reason", "baseline__number"
    ):
        url = reverse("monitoring:monitoring", args=[pk]) + query_for(number)
        yield Entry(at, pk, who, f"Flag acknowledged: {label}", reason, url)


def _of_meetings(analyses: Iterable[Any]) -> Iterator[Entry]:
    sittings = Sitting.objects.filter(round__analysis__in=analyses)
    firsts = sittings.order_by("meeting__id", "round__id", "pk").distinct(
        "meeting__id", "round__id"
    )
    for row in firsts.select_related("meeting", "round"):
        what = f"Taken up at the board's meeting of {row.meeting.held_on}"
        url = row.meeting.get_absolute_url()
        yield Entry(row.created_at, row.round.analysis_id, row.actor_name, what, "", url)
