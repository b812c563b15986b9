"""One item of a meeting: the page for the projector, and for each member's own screen."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET
from django_htmx.http import HttpResponseClientRefresh

from analyses.meetings import proceedings, services
from analyses.meetings.models import Item
from analyses.models import State
from analyses.pages.guards import faa_only, form_view
from analyses.pages.meetings.forms import AttendanceForm, saved
from analyses.pages.review.act_form import ActForm
from analyses.pages.review.forms import DecideForm, ReturnForm, VoteForm
from analyses.review import cautions, programs, rules
from analyses.review.judging import Tally, standing
from analyses.review.rechecks.queries import shown_with
from analyses.review.records import review_record
from analyses.review.rules import Case
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role, User
from taram_site.posting import is_current, once, status_of

_ACTS: dict[str, type[ActForm]] = {each.name: each for each in (VoteForm, DecideForm, ReturnForm)}
_STALE = "The item has changed since you opened the page. Read it, then save again."


class Floor:
    """An item as it stands. Make a new one after each change."""

    def __init__(self, pk: int, analysis: int) -> None:
        items = Item.objects.select_related("meeting", "analysis__owner")
        self.item = get_object_or_404(items, meeting=pk, analysis=analysis)
        self.meeting, self.case = self.item.meeting, Case(self.item.analysis)
        self.round = proceedings.round_of(self.item)
        self.sitting = self.meeting.sittings.filter(round=self.round).last()
        self.votes = list(self.round.votes.all()) if self.round else []

    @property
    def is_before_board(self) -> bool:
        is_open = self.meeting.is_open and self.item.analysis.state == State.SUBMITTED
        return is_open and self.round == self.case.open_round

    @property
    def is_in_session(self) -> bool:
        return self.meeting.is_open and self.meeting.held_on <= timezone.localdate()

    @property
    def is_live(self) -> bool:
        """Whether the page keeps asking for news."""
        return self.is_in_session and timezone.localdate() <= self.meeting.held_on + timedelta(1)

    def attendance_form(self, data: Any) -> AttendanceForm:
        """A new item starts from who was present for the one before."""
        last = self.sitting or self.meeting.sittings.last()
        initial: dict[str, Any] = {"discussion": self.sitting.discussion} if self.sitting else {}
        if last:
            there = [each["id"] for each in last.attendance if each["present"]]
            initial |= {"present": there, "guests": last.guests}
        form = AttendanceForm(self.meeting, data, initial)
        is_current(form, [self.round and self.round.pk, self.sitting and self.sitting.pk], _STALE)
        return form

    def roll(self) -> dict[str, Any]:
        stand, seen = standing(self.votes), self.sitting.attendance if self.sitting else []
        members = {each["id"]: (each["name"], each["present"]) for each in seen}
        if not seen:
            members = {m.pk: (m.display_name, None) for m in proceedings.board_for(self.meeting)}
        members = {pk: (vote.actor_name, None) for pk, vote in stand.items()} | members
        rows = [(*who, stand.get(pk), pk in self.case.workers) for pk, who in members.items()]
        latest = self.meeting.sittings.select_related("round").last()
        current = latest and self.meeting.items.filter(analysis=latest.round.analysis_id).first()
        return {
            "floor": self,
            "members": sorted(rows, key=lambda row: row[0]),
            "tally": Tally.of(self.votes),
            "quorum": settings.CARB_QUORUM,
            "elsewhere": current if self.is_live and current != self.item else None,
        }


@form_view
@faa_only
@once
def item(request: HttpRequest, pk: int, analysis: int) -> HttpResponse:
    user, floor = user_of(request), Floor(pk, analysis)
    act, failed, status = request.POST.get("act"), None, 200
    attendance = floor.attendance_form(request.POST if act == "attendance" else None)
    if act == "attendance":
        require(user, Role.CHAIR)
        if floor.round is None:
            attendance.add_error(None, "This analysis is not before the board.")
        terms = {"actor": user, "meeting": floor.meeting, "round": floor.round}
        if saved(attendance, services.record_attendance, **terms):
            return redirect(floor.item)
        status = status_of(attendance)
    elif act in _ACTS:
        failed = _ACTS[act](floor.case, request.POST)
        if not (status := failed.attempt(user) or 0):
            messages.success(request, failed.done)
            return redirect(floor.item)
        floor = Floor(pk, analysis)
    elif request.method == "POST":
        raise BadRequest("Unknown act")
    context = _context(user, floor, failed) | {"attendance": attendance}
    return render(request, "analyses/meetings/item.html", context, status=status)


@require_GET
@faa_only
def roll(request: HttpRequest, pk: int, analysis: int) -> HttpResponse:
    """What the item's page asks for every few seconds. A step of the review redraws it whole."""
    floor = Floor(pk, analysis)
    if request.GET.get("steps") not in (None, str(floor.case.steps_taken)):
        return HttpResponseClientRefresh()
    context = floor.roll() | {"deciding": "deciding" in request.GET, "polled": True}
    return render(request, "analyses/meetings/roll.html", context)


def _context(user: User, floor: Floor, failed: ActForm | None) -> dict[str, Any]:
    case, round = floor.case, floor.round or floor.case.last_round
    assert round is not None  # Only what has been submitted gets on an agenda.
    version, offered = round.version, _offered(user, floor)
    if failed and failed.name in offered:
        offered[failed.name], failed.case = failed, case
    lost = failed if failed and failed.name not in offered else ()
    agenda = list(floor.meeting.items.all())
    return floor.roll() | {
        "meeting": floor.meeting,
        "agenda": agenda,
        "following": next((each for each in agenda if each.position > floor.item.position), None),
        "analysis": case.analysis,
        "version": version,
        "round": round,
        "results": version.results,
        "assessed": programs.assessed(version),
        "notices": cautions.notices_of(version),
        "rechecks": shown_with(version),
        "review": review_record(version),
        "ending": round.steps.exclude(findings=[]).last(),
        "offered": offered,
        "deciding": "decide" in offered,
        "own_vote": standing(floor.votes).get(user.pk),
        "failed": failed,
        "stranded": [f.data for f in lost if f.widget_type == "textarea" and f.data],
    }


def _offered(user: User, floor: Floor) -> dict[str, ActForm]:
    """The chair records the attendance before ending an item here. Members vote at any time."""
    case = floor.case
    if not floor.is_before_board or user.pk in case.recused:
        return {}
    return {
        name: form(case)
        for name, form in _ACTS.items()
        if rules.allows(user, case, form.act) and (floor.sitting or form is VoteForm)
    }
