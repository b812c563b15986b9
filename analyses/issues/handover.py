"""The work that an account holds, and handing it on. `settings.HANDOVER` names this module.

An administrator sees none of the record, so the work is listed by number alone.
"""

from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery

from analyses.models import Analysis, Condition, Stage, State
from analyses.monitoring.lists import raised_flags
from analyses.monitoring.models import Watch
from analyses.record import stages
from analyses.record.versions import locked
from analyses.review.models import Decision, Move, Step
from analyses.review.rechecks.queries import standing
from analyses.review.rules import Case
from analyses.review.steps import take
from analyses.review.workflow import checkers, engineers
from fleets.models import DataRequest
from fleets.record.submissions import open_requests_for
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record

#: What kind of work, and the numbers of its rows.
Holdings = list[tuple[str, list[int]]]
_REASON = "The last holder has left the role."


def in_play() -> QuerySet[Analysis]:
    """The FAA's analyses that are open, or have a decision that may yet be flagged."""
    decided = Exists(Decision.objects.filter(version__analysis=OuterRef("pk")))
    return Analysis.objects.filter(~Q(state=State.WITHDRAWN) | decided, organization=None)


def checks() -> Any:
    """Those under an independent check, with an alias `checker`."""
    asked = Step.objects.filter(
        analysis=OuterRef("pk"), move__in=(Move.REQUEST_CHECK, Move.CHANGE_CHECKER)
    )
    last = Subquery(asked.order_by("-pk").values("assignee")[:1])
    return Analysis.objects.filter(state=State.CHECKING).alias(checker=last)


def held_by(person: User) -> Holdings:
    """What a successor can take over."""
    analyses = in_play().filter(owner=person)
    rechecked = Q(pk__in=standing().values("version__analysis"))
    waiting = DataRequest.objects.filter(state__in=DataRequest.AWAITING_DAH)
    asked = waiting.filter(created_by=person) if person.is_ase else waiting.none()
    return _numbered(
        ("Open issues", _issues(person)),
        ("Analyses", analyses),
        ("Of those, flagged", analyses.filter(Exists(raised_flags()) | rechecked)),
        ("Independent checks", checks().filter(checker=person.pk)),
        ("Data requests, which go to the owner of their issue", asked),
    )


def left_by(person: User) -> Holdings:
    """What only this account can do, as the last of its role or organization."""
    alike = User.objects.filter(role=person.role, organization=person.organization, is_active=True)
    if alike.exclude(pk=person.pk).exists():
        return []
    if person.role == Role.CHAIR:
        waiting = Analysis.objects.filter(state=State.SUBMITTED)
        return _numbered(("Analyses that await a chair's decision", waiting))
    if not person.is_dah:
        return []
    due = Watch.objects.filter(arrangement__organization=person.organization).exclude(due_on=None)
    monitored = Analysis.objects.filter(pk__in=due.values("analysis"))
    return _numbered(
        ("Data requests to answer", open_requests_for(person)),
        ("Analyses to send monitoring reports on", monitored),
    )


def prepare(person: User) -> None:
    """Take every lock that `hand_over` needs, before the audit chain's."""
    owned, checked = in_play().filter(owner=person), checks().filter(checker=person.pk)
    above = Analysis.objects.filter(Q(pk__in=owned) | Q(pk__in=checked)).values("condition")
    held = Condition.objects.filter(Q(owner=person) | Q(pk__in=above)).order_by("pk")
    list(held.select_for_update(no_key=True).values("pk"))


def hand_over(*, actor: User, person: User, successor: User) -> list[str]:
    """Nobody may own what they review. Such work goes to another engineer, and this says so."""
    owned = Condition.objects.filter(owner=OuterRef("pk")).exclude(stage=Stage.CLOSED)
    load = Subquery(owned.order_by().values("owner").annotate(count=Count("pk")).values("count"))
    others = engineers().exclude(pk__in=[person.pk, successor.pk])
    heirs = [successor, *others.order_by(load.asc(nulls_first=True), "pk")]
    for condition in _issues(person).defer("search"):
        give_issue(actor, condition, successor, _REASON)
    given = {
        f"Analysis {pk}": give_analysis(actor, pk, heirs, _REASON)
        for pk in keys_of(in_play().filter(owner=person))
    } | {
        f"The check of analysis {pk}": _give_check(actor, pk, heirs)
        for pk in keys_of(checks().filter(checker=person.pk))
    }
    return [
        f"{work} {f'went to {heir}' if heir else 'waits in every engineer’s inbox'}, "
        f"because {successor} may not both work on it and review it."
        for work, heir in given.items()
        if heir != successor
    ]


def give_issue(actor: User, condition: Condition, owner: User, reason: str) -> None:
    seals = [stages.set_owner(condition, owner.pk)]
    stages.restate(condition.pk)
    stages.tell(condition, actor, "Given to you")
    action = "condition.taken" if owner == actor else "condition.assigned"
    details = {"owner": owner.display_name, "reason": reason}
    record(actor=actor, action=action, subject=condition, seals=seals, **details)


def give_analysis(actor: User, pk: int, heirs: Sequence[User], reason: str) -> User | None:
    """To the first who is not a reviewer of its open submission."""
    case = Case(locked(pk))
    voters = case.open_round.votes.values_list("actor", flat=True) if case.open_round else ()
    reviewers = {case.checker_id, *voters}
    if heir := next((each for each in heirs if each.pk not in reviewers), None):
        case.analysis.owner = heir
        take(actor, case, Move.REASSIGN, note=reason, assignee=heir)
    return heir


def _give_check(actor: User, pk: int, heirs: Sequence[User]) -> User | None:
    case = Case(locked(pk))
    independent = set(checkers(case))
    if heir := next((each for each in heirs if each in independent), None):
        take(actor, case, Move.CHANGE_CHECKER, note=_REASON, assignee=heir)
    return heir


def _issues(person: User) -> QuerySet[Condition]:
    return Condition.objects.filter(owner=person).exclude(stage=Stage.CLOSED).order_by("pk")


def keys_of(rows: QuerySet) -> list[int]:
    return list(rows.order_by("pk").values_list("pk", flat=True))


def _numbered(*kinds: tuple[str, QuerySet]) -> Holdings:
    return [(kind, keys) for kind, rows in kinds if (keys := keys_of(rows))]
