"""Reading from the review's record what happened in a meeting."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.db.models import Q, QuerySet
from django.utils import timezone

from analyses.meetings.models import Item, Meeting, Sitting
from analyses.models import State
from analyses.review.judging import standing
from analyses.review.models import Decision, Move, Round, Step, Vote
from taram_site.accounts.models import Role, User

# What is done later than this after an item was taken up is done between meetings.
LONGEST_SITTING = timedelta(hours=12)
_ENDINGS = (Move.DECIDE, Move.RETURN, Move.WITHDRAW)


def board_for(meeting: Meeting) -> QuerySet[User]:
    """Today's board, and anyone who has left it since attending this meeting."""
    rolls = meeting.sittings.values_list("attendance", flat=True)
    attended = {each["id"] for roll in rolls for each in roll if each["present"]}
    members = Q(role__in=(Role.MEMBER, Role.CHAIR), is_active=True)
    return User.objects.filter(members | Q(pk__in=attended)).order_by("last_name", "username")


def round_of(item: Item) -> Round | None:
    """The submission that the meeting has before it, or has dealt with."""
    analysis, meeting = item.analysis, item.meeting
    last = analysis.rounds.last()
    if last and analysis.state == State.SUBMITTED and meeting.is_open:
        return last
    if taken := meeting.sittings.filter(round__analysis=analysis).last():
        return taken.round
    # One that was ended from its Review page on the day can still have its attendance recorded.
    return last if last and Proceeding(meeting, last, []).ending else None


@dataclass(frozen=True)
class Proceeding:
    """One submission in one meeting. It reads the round's steps and votes, so prefetch them."""

    meeting: Meeting
    round: Round
    sittings: list[Sitting]

    @property
    def sitting(self) -> Sitting:
        return self.sittings[-1]

    @cached_property
    def ending(self) -> Step | None:
        """The step that ended the round, if that was in this meeting."""
        step = next((each for each in self.round.steps.all() if each.move in _ENDINGS), None)
        decision = getattr(self.round, "decision", None)
        dated_then = decision is not None and decision.decided_on == self.meeting.held_on
        return step if step and (dated_then or self.is_during(step.created_at)) else None

    @property
    def decision(self) -> Decision | None:
        return getattr(self.round, "decision", None) if self.ending else None

    @property
    def votes(self) -> list[Vote]:
        """As they stood when the item ended."""
        until = self.sittings[0].created_at + LONGEST_SITTING
        cast = (v for v in self.round.votes.all() if self.ending or v.created_at <= until)
        return list(standing(cast).values())

    @property
    def outcome(self) -> str:
        if decision := self.decision:
            return f"Decided: {decision.summary}"
        return self.ending.get_move_display() if self.ending else "Not decided in this meeting"

    def is_during(self, moment: datetime) -> bool:
        if timezone.localdate(moment) == self.meeting.held_on:
            return True
        began = self.sittings[0].created_at if self.sittings else None
        # Attendance that is entered days later does not stretch the meeting.
        if began is None or timezone.localdate(began) > self.meeting.held_on + timedelta(1):
            return False
        return began <= moment <= began + LONGEST_SITTING


def of_meeting(meeting: Meeting) -> dict[int, list[Proceeding]]:
    """By analysis. One that was returned and submitted again has two."""
    sittings = meeting.sittings.select_related("round__decision", "round__version")
    by_round: dict[int, list[Sitting]] = defaultdict(list)
    related = ("round__steps", "round__votes", "round__decision__actions")
    for sitting in sittings.prefetch_related(*related):
        by_round[sitting.round_id].append(sitting)
    found = defaultdict(list)
    for rows in by_round.values():
        found[rows[0].round.analysis_id].append(Proceeding(meeting, rows[0].round, rows))
    return dict(found)
