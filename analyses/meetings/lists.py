"""What the docket, the inbox and the timeline read of meetings. FAA users only."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from analyses.meetings.models import Item, Meeting


def open_meetings() -> QuerySet[Meeting]:
    """Those to come, and those whose minutes are not sealed yet, earliest first."""
    return Meeting.objects.filter(cancelled="", minutes=None)


def open_items() -> QuerySet[Item]:
    """For a subquery, such as `.filter(analysis=OuterRef("pk")).values("meeting__held_on")[:1]`."""
    return Item.objects.filter(meeting__in=open_meetings()).order_by("meeting__held_on", "pk")


def next_meetings(analyses: Iterable[Any]) -> dict[int, Meeting]:
    """The earliest open meeting of each analysis. `analyses` is a query or a list of ids."""
    items = open_items().filter(analysis__in=analyses).select_related("meeting")
    return {item.analysis_id: item.meeting for item in items.reverse()}
