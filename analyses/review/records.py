"""Reading a review back, for the pages and the PDF. All of it is deliberation: FAA users only."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import F, Max, QuerySet, prefetch_related_objects

from analyses.models import Analysis, Version
from analyses.review import programs
from analyses.review.judging import Tally, predates, standing
from analyses.review.models import (
    CautionAnswer,
    Comment,
    DecidedAction,
    Decision,
    Move,
    Round,
    Step,
    Vote,
)
from analyses.review.rechecks.queries import differing
from taram_site.compiled import among, compiled, first


@dataclass(frozen=True)
class Ballot:
    """The votes of one round: those that stand, and those that their members changed."""

    round: Round
    version_number: int
    votes: list[Vote]
    replaced: list[Vote]
    answers: Sequence[CautionAnswer] = ()

    @property
    def tally(self) -> Tally:
        return Tally.of(self.votes)


@dataclass(frozen=True)
class ReviewRecord:
    """The review that led up to a version, from the previous decision on.

    Each step and comment has a `version_number`. `ballots` ends with the latest round.
    """

    version: Version
    steps: list[Step]
    ballots: list[Ballot]
    comments: list[Comment]
    decision: Decision | None

    @property
    def ballot(self) -> Ballot | None:
        """The last round on this very version."""
        last = self.ballots[-1] if self.ballots else None
        return last if last and last.round.version_id == self.version.pk else None

    @property
    def votes(self) -> list[Vote]:
        return self.ballot.votes if self.ballot else []

    @cached_property
    def early_votes(self) -> list[Vote]:
        """Those cast before a recomputation that differs, if that came before the decision."""
        until = self.decision.created_at if self.decision else None
        finding = differing(self.version, until) if self.votes else None
        return [vote for vote in self.votes if predates(vote, finding)]

    @cached_property
    def actions(self) -> list[DecidedAction]:
        return list(self.decision.actions.all()) if self.decision else []

    @property
    def left_out(self) -> str:
        return programs.left_out(self.version, self.actions) if self.actions else ""

    @cached_property
    def meeting_day(self) -> date | None:
        """That of the last meeting to take the submission up before it was decided."""
        if self.decision is None:
            return None
        taken = Round.objects.filter(
            pk=self.decision.round_id, sittings__created_at__lte=self.decision.created_at
        )
        return taken.aggregate(day=Max("sittings__meeting__held_on"))["day"]

    @property
    def check(self) -> Step | None:
        """The independent check that this version passed in its last round."""
        passed = (step for step in self.steps if step.move == Move.PASS_CHECK)
        return next((s for s in passed if self.ballot and s.round_id == self.ballot.round.pk), None)

    @property
    def returns(self) -> list[Step]:
        """The steps that carry `findings`."""
        return [step for step in self.steps if step.findings]

    @property
    def open_comments(self) -> list[Comment]:
        return [comment for comment in self.comments if not hasattr(comment, "resolution")]


def review_record(version: Version) -> ReviewRecord:
    """What `analyses/review/record.html` renders as `review`. Once decided, it never changes."""
    analysis, number = version.analysis_id, version.number
    decisions = {each.version_number: each for each in _between(analysis, 0, number, of=Decision)}
    closed = max(decisions.keys() - {number}, default=0)
    comments = _between(analysis, closed, number, of=Comment)
    prefetch_related_objects(comments, "answers")
    return ReviewRecord(
        version=version,
        steps=_steps(version, closed),
        ballots=list(_ballots(_between(analysis, closed, number, of=Round))),
        comments=comments,
        decision=decisions.get(number),
    )


def decision_in_force(analysis: Analysis) -> Decision | None:
    """The latest decision. Reopening or withdrawing a later revision does not lift it."""
    return first(_last_decision(analysis.pk))


def steps_after(step: Step) -> list[Step]:
    later = Step.objects.filter(analysis=step.analysis_id, pk__gt=step.pk)
    return list(later.annotate(version_number=F("version__number")))


def _steps(version: Version, closed: int) -> list[Step]:
    """From just after the previous decision, to this version's own if it has one."""
    found: list[Step] = []
    for step in _between(version.analysis_id, 0, version.number, of=Step):
        found.append(step)
        if step.move == Move.DECIDE:
            if step.version_number > closed:
                break
            found.clear()
    return found


def _ballots(rounds: list[Any]) -> Iterator[Ballot]:
    keys = [each.pk for each in rounds]
    cast, given = (_of_rounds(keys, of=model) if keys else [] for model in (Vote, CautionAnswer))
    for round in rounds:
        votes, answers = (
            [row for row in rows if row.round_id == round.pk] for rows in (cast, given)
        )
        stand = list(standing(votes).values())
        replaced = [vote for vote in votes if vote not in stand]
        yield Ballot(round, round.version_number, stand, replaced, answers)


@compiled
def _of_rounds(rounds: list[int], *, of: Any) -> QuerySet[Any]:
    return of.objects.filter(round__in=among(rounds))


@compiled
def _between(analysis: int, after: int, until: int, *, of: Any) -> QuerySet[Any]:
    """The rows of one model on a span of an analysis's versions, each with `version_number`."""
    rows = of.objects.annotate(version_number=F("version__number")).filter(
        version__analysis=analysis, version_number__gt=after, version_number__lte=until
    )
    return rows.select_related("resolution") if of is Comment else rows


@compiled
def _last_decision(analysis: int) -> QuerySet[Decision]:
    decisions = Decision.objects.filter(version__analysis=analysis)
    return decisions.select_related("version").reverse()[:1]
