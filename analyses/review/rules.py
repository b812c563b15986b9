"""The workflow's rules. Who may act is one question, and whether the state allows it another."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from analyses.models import Analysis, State
from analyses.record import provenance
from analyses.record.versions import Refused
from analyses.review.models import Choice, Move, Round, Step, Vote
from taram_site.accounts.models import User
from taram_site.compiled import compiled, first

COMMENT, VOTE, RECHECK, CONCUR = "comment", "vote", "recheck", "concur"


class Case:
    """An analysis and the people around it. Make a new one after each change."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis

    @cached_property
    def last_round(self) -> Round | None:
        return first(_last_round(self.analysis.pk))

    @cached_property
    def steps_taken(self) -> int:
        return len(self._steps)

    @property
    def open_round(self) -> Round | None:
        in_review = self.analysis.state in (State.CHECKING, State.SUBMITTED)
        return self.last_round if in_review else None

    @cached_property
    def workers(self) -> set[int]:
        """Everyone whose own work this is, whatever their role is today."""
        analysis = self.analysis
        owners = (assignee for _, move, assignee in self._steps if move == Move.REASSIGN)
        submitters = _submitters(analysis.pk)
        return {analysis.owner_id, *owners, *submitters, *provenance.of(analysis.latest).authors}

    def doubt(self, user: User) -> str:
        """To add to a refusal, where someone counts as an author only by a file's resemblance."""
        like = provenance.grounds(self.analysis.latest).get((provenance.AUTHOR, user.pk))
        return f" {provenance.resemblance(like)}" if like else ""

    @cached_property
    def checker_id(self) -> int | None:
        """Who was last asked to check the open round."""
        if self.open_round is None:
            return None
        key, asking = self.open_round.pk, (Move.REQUEST_CHECK, Move.CHANGE_CHECKER)
        asked = [who for round, move, who in self._steps if round == key and move in asking]
        return asked[-1] if asked else None

    @cached_property
    def recused(self) -> set[int]:
        return set(_recused(self.open_round.pk) if self.open_round else ())

    @cached_property
    def _steps(self) -> list[Any]:
        return _steps(self.analysis.pk)


@compiled
def _last_round(analysis: int) -> QuerySet[Round]:
    return Round.objects.filter(analysis=analysis).reverse()[:1]


@compiled
def _steps(analysis: int) -> QuerySet[Any]:
    return Step.objects.filter(analysis=analysis).values_list("round", "move", "assignee")


@compiled
def _submitters(analysis: int) -> QuerySet[Any]:
    return Round.objects.filter(analysis=analysis).values_list("actor", flat=True)


@compiled
def _recused(round: int) -> QuerySet[Any]:
    return Vote.objects.filter(round=round, choice=Choice.RECUSE).values_list("actor", flat=True)


# Each of these gives the reason why a user may not act, or "" where they may.


def _faa(user: User, case: Case) -> str:
    return "" if user.is_faa else "Only FAA staff take part in a review."


def _engineer(user: User, case: Case) -> str:
    return "" if user.is_ase else "This needs an aviation safety engineer."


def _engineer_or_chair(user: User, case: Case) -> str:
    return "" if user.is_ase or user.is_chair else "This needs an engineer or the chair."


def _analyst_or_chair(user: User, case: Case) -> str:
    allowed = user.is_chair or (user.is_ase and user.pk in case.workers)
    return "" if allowed else "This needs an engineer who worked on the analysis, or the chair."


def _independent(user: User, case: Case) -> str:
    return f"Nobody reviews their own work.{case.doubt(user)}" if user.pk in case.workers else ""


def _checker(user: User, case: Case) -> str:
    if not user.is_ase or user.pk != case.checker_id:
        return "This needs the engineer who was asked to check it."
    return _independent(user, case)


def _member(user: User, case: Case) -> str:
    return _independent(user, case) if user.is_board else "Only the board votes."


def _chair(user: User, case: Case) -> str:
    if not user.is_chair:
        return "This needs the chair."
    if user.pk in case.recused:
        return "You have recused yourself from this round."
    return _independent(user, case)


@dataclass(frozen=True)
class Rule:
    who: Callable[[User, Case], str]
    states: tuple[State, ...]
    leads_to: State | None = None  # None leaves the state as it is


_EDITABLE = (State.DRAFT, State.RETURNED)
OPEN_STATES = (State.DRAFT, State.CHECKING, State.SUBMITTED, State.RETURNED)

RULES: dict[str, Rule] = {
    Move.REQUEST_CHECK: Rule(_engineer, _EDITABLE, State.CHECKING),
    Move.CHANGE_CHECKER: Rule(_engineer_or_chair, (State.CHECKING,)),
    Move.PASS_CHECK: Rule(_checker, (State.CHECKING,), State.SUBMITTED),
    Move.FAIL_CHECK: Rule(_checker, (State.CHECKING,), State.RETURNED),
    Move.SUBMIT: Rule(_engineer, _EDITABLE, State.SUBMITTED),
    VOTE: Rule(_member, (State.SUBMITTED,)),
    Move.RETURN: Rule(_chair, (State.SUBMITTED,), State.RETURNED),
    Move.DECIDE: Rule(_chair, (State.SUBMITTED,), State.APPROVED),
    Move.WITHDRAW: Rule(_analyst_or_chair, OPEN_STATES, State.WITHDRAWN),
    Move.REOPEN: Rule(_engineer_or_chair, (State.APPROVED, State.WITHDRAWN), State.DRAFT),
    Move.REASSIGN: Rule(_engineer_or_chair, tuple(State)),
    COMMENT: Rule(_faa, OPEN_STATES),
    RECHECK: Rule(_chair, tuple(State)),
    CONCUR: Rule(_chair, tuple(State)),
}


def objection(user: User, case: Case, act: str) -> str:
    """Why it is not this user's to do, or "" where it is."""
    if not user.is_active:
        return "This account is closed."
    return _faa(user, case) or RULES[act].who(user, case)


def hindrance(case: Case, act: str) -> str:
    """Why the analysis does not allow it just now, or "" where it does."""
    analysis = case.analysis
    if analysis.organization_id:
        return "A DAH's draft never enters review. An engineer takes a copy of it."
    if analysis.state not in RULES[act].states:
        return f"That cannot be done in the present state ({analysis.get_state_display().lower()})."
    return ""


def allows(user: User, case: Case, act: str) -> bool:
    return not hindrance(case, act) and not objection(user, case, act)


def enforce(user: User, case: Case, act: str) -> None:
    """Outsiders learn nothing of the state. FAA staff on a stale page are told that it moved on."""
    if user.is_faa and (reason := hindrance(case, act)):
        raise Refused(reason)
    if reason := objection(user, case, act):
        raise PermissionDenied(reason)
