"""What the docket, the inbox and the timeline read of meetings. FAA users only."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Count, QuerySet

from analyses.meetings.models import Item, Meeting
from taram_site.accounts.models import User


def open_meetings() -> QuerySet[Meeting]:
    """Those to come, and those whose minutes are not sealed yet, earliest first."""
    return Meeting.objects.filter(cancelled="", minutes=None)


def meetings_of(user: User) -> QuerySet[Meeting]:
    """Each with its `count` of items. An engineer has those at which one of theirs is."""
    found = open_meetings()
    if not user.is_board:
        found = found.filter(pk__in=Item.objects.filter(analysis__owner=user).values("meeting"))
    return found.annotate(count=Count("items")).select_related("minutes").order_by("held_on", "pk")


def open_items() -> QuerySet[Item]:
    """For a subquery, such as `.filter(analysis=OuterRef("pk")).values("meeting__held_on")[:1]`."""
    return Item.objects.filter(meeting__in=open_meetings()).order_by("meeting__held_on", "pk")


def next_meetings(analyses: Iterable[Any]) -> dict[int, Meeting]:
    """The earliest open meeting of each analysis. `analyses` is a query or a list of ids."""
    items = open_items().filter(analysis__in=analyses).select_related("meeting")
    return {item.analysis_id: item.meeting for item in items.reverse()}
