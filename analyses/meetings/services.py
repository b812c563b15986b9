"""What the chair does to a meeting. Bad input raises `ValidationError`, keyed by field.

No vote or decision is made here. Those stay with `analyses.review.board`.
"""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from analyses.meetings import minutes, proceedings
from analyses.meetings.models import Item, Meeting, Minutes, Sitting
from analyses.models import Analysis, State
from analyses.record.events import record_on
from analyses.record.versions import Refused, Stale
from analyses.review.models import Round, signature
from analyses.review.steps import written
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.hashing import digest
from taram_site.audit.log import record
from taram_site.jobs import mail
from taram_site.jobs.tasks import defer

MOST_ITEMS, LONGEST_PLACE, LONGEST_TEXT = 30, 300, 20_000
_FARTHEST = timedelta(days=366)


def eligible(meeting: Meeting | None = None) -> QuerySet[Analysis]:
    """Those in review, and those that are on its agenda already."""
    listed = Item.objects.filter(meeting=meeting.pk if meeting else 0).values("analysis")
    return Analysis.objects.filter(
        Q(state__in=(State.CHECKING, State.SUBMITTED)) | Q(pk__in=listed)
    )


@transaction.atomic
def plan(
    *,
    actor: User,
    held_on: date,
    analyses: Sequence[Analysis],
    place: str = "",
    meeting: Meeting | None = None,
) -> Meeting:
    """Set the date and the agenda, in order, of a new meeting or of `meeting`."""
    require(actor, Role.CHAIR)
    meeting = _locked(meeting) if meeting else None
    keys, place = list(dict.fromkeys(each.pk for each in analyses)), " ".join(place.split())
    if faults := _faults(meeting, held_on, keys, place):
        raise ValidationError(faults)
    if meeting and (held_on, place, keys) == (meeting.held_on, meeting.place, agenda_of(meeting)):
        return meeting
    is_new, meeting = meeting is None, meeting or Meeting()
    meeting.held_on, meeting.place = held_on, place
    meeting.save()
    meeting.items.all().delete()
    Item.objects.bulk_create(
        Item(meeting=meeting, analysis_id=key, position=position)
        for position, key in enumerate(keys, 1)
    )
    _tell(actor, meeting, "is called" if is_new else "has changed")
    record(
        actor=actor,
        action="meeting.planned",
        subject=meeting,
        held_on=held_on,
        place=place,
        agenda=keys,
    )
    return meeting


def agenda_of(meeting: Meeting) -> list[int]:
    return list(meeting.items.values_list("analysis", flat=True))


@transaction.atomic
def cancel(*, actor: User, meeting: Meeting, reason: str) -> Meeting:
    require(actor, Role.CHAIR)
    meeting = _locked(meeting)
    if meeting.sittings.exists():
        raise Refused("The meeting has begun. Seal its minutes instead.")
    meeting.cancelled = _short(written(reason, "Say why it is called off."), "reason")
    meeting.save()
    _tell(actor, meeting, "is called off")
    record(actor=actor, action="meeting.cancelled", subject=meeting, reason=meeting.cancelled)
    return meeting


@transaction.atomic
def record_attendance(
    *,
    actor: User,
    meeting: Meeting,
    round: Round,
    present: Collection[User],
    guests: str = "",
    discussion: str = "",
) -> Sitting:
    """Take an item up, or amend who was there and what was said. Repeating it changes nothing."""
    require(actor, Role.CHAIR)
    meeting = _locked(meeting)
    if meeting.held_on > timezone.localdate():
        raise Refused(f"The meeting is on {meeting.held_on}. Change its date to hold it now.")
    item = meeting.items.filter(analysis=round.analysis_id).first()
    if item is None or proceedings.round_of(item) != round:
        raise Stale("That submission is not before this meeting any more. Read the item again.")
    board, there = list(proceedings.board_for(meeting)), {each.pk for each in present}
    if not there or not there <= {member.pk for member in board}:
        raise ValidationError({"present": "Tick the members of the board who are present."})
    terms = {
        "attendance": [
            {"id": m.pk, "name": m.display_name, "present": m.pk in there} for m in board
        ],
        "guests": _short(guests, "guests"),
        "discussion": _short(discussion, "discussion"),
    }
    last = meeting.sittings.filter(round=round).last()
    if last and all(getattr(last, name) == value for name, value in terms.items()):
        return last
    made = Sitting.objects.create(meeting=meeting, round=round, **terms, **signature(actor))
    record_on(round.version, actor, "meeting.sitting", made, held_on=meeting.held_on)
    return made


@transaction.atomic
def seal(*, actor: User, meeting: Meeting, remarks: str = "", seen: str | None = None) -> Minutes:
    """Make the minutes from the record, which ends the meeting. `seen` digests the draft read."""
    require(actor, Role.CHAIR)
    meeting = _locked(meeting)
    content = minutes.draft(meeting)
    if not (meeting.sittings.exists() or content["concurrences"]):
        raise Refused("No item has been taken up. Record the attendance, or call the meeting off.")
    if seen is not None and seen != digest(content):
        raise Stale("The record has changed since you opened the page. Read the minutes again.")
    made = Minutes.objects.create(
        meeting=meeting, content=content, remarks=_short(remarks, "remarks"), **signature(actor)
    )
    defer("analyses.reports.meetings.order_minutes", minutes_id=made.pk)
    _tell(actor, meeting, "has its minutes")
    record(actor=actor, action="meeting.minutes_sealed", subject=meeting, seals=[made])
    return made


def _locked(meeting: Meeting) -> Meeting:
    meeting = Meeting.objects.select_for_update(no_key=True).get(pk=meeting.pk)
    if not meeting.is_open:
        raise Refused("It was called off." if meeting.cancelled else "Its minutes are sealed.")
    return meeting


def _short(text: str, field: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise ValidationError({field: f"The limit is {LONGEST_TEXT:,} characters."})
    return text.strip()


def _faults(meeting: Meeting | None, held_on: date, keys: list[int], place: str) -> dict[str, str]:
    today, faults = timezone.localdate(), {}
    taken = set(meeting.sittings.values_list("round__analysis", flat=True)) if meeting else set()
    if meeting is None or held_on != meeting.held_on:
        if taken:
            faults["held_on"] = "The meeting has begun, so its date cannot change."
        # West of Greenwich, an evening meeting is on the day before UTC's.
        elif not today - timedelta(1) <= held_on <= today + _FARTHEST:
            faults["held_on"] = f"Must lie between today, {today} (UTC), and a year from now."
    if len(place) > LONGEST_PLACE:
        faults["place"] = f"The limit is {LONGEST_PLACE} characters."
    if len(keys) > MOST_ITEMS:
        faults["analyses"] = f"An agenda holds at most {MOST_ITEMS} items."
    elif strays := set(keys) - set(eligible(meeting).values_list("pk", flat=True)):
        faults["analyses"] = f"Analysis {min(strays)} is not in review."
    elif dropped := taken - set(keys):
        faults["analyses"] = (
            f"Analysis {min(dropped)} has been taken up, so it stays on the agenda."
        )
    return faults


def _tell(actor: User, meeting: Meeting, news: str) -> None:
    """The board and the engineers who present. The message holds nothing that anyone typed."""
    owners = Q(pk__in=meeting.items.values("analysis__owner"), role=Role.ASE)
    people = User.objects.filter(Q(role__in=(Role.MEMBER, Role.CHAIR)) | owners).exclude(
        pk=actor.pk
    )
    subject = f"The board's meeting of {meeting.held_on} {news}"
    link = mail.link(meeting.get_absolute_url)
    mail.notify(people, subject, f"{subject}.\n\n{link}\n")
