"""The board's decisions, for FAA users to read. They are made only in the browser."""

import datetime
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Field, Query, Router, Schema

from analyses.api.paging import Page, Paging
from analyses.monitoring.models import Flag
from analyses.review.judging import standing
from analyses.review.models import Decision
from analyses.review.schedules import Schedule, actions_in_force
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role

router = Router(tags=["decisions"])


class VoteOut(Schema):
    member: str = Field(alias="actor_name")
    choice: str
    reasons: str
    cast: datetime.datetime = Field(alias="created_at")


class MilestoneOut(Schema):
    stage: str
    assumed_on: datetime.date | None
    planned_on: datetime.date | None
    reached_on: datetime.date | None
    reference: str


class DueOut(Schema):
    label: str
    on: datetime.date | None


class ShorteningOut(Schema):
    compliance_days: float
    concurred_on: datetime.date
    rationale: str


class FlagOut(Schema):
    label: str
    acknowledged: bool


class ActionOut(Schema):
    number: int
    kind: str
    program: str = Field(description="interim, final, inspection or removal. Empty for none.")
    description: str
    assumed_lead_days: float | None
    assumed_compliance_days: float | None
    compliance_days: float | None = Field(description="As issued, or as the board last backed.")
    ad_number: str
    effective_on: datetime.date | None
    next_due: DueOut | None
    milestones: list[MilestoneOut]
    shortenings: list[ShorteningOut]
    flags: list[FlagOut] = Field(description="Today's, while the decision is in force.")


class DecisionOut(Schema):
    id: int
    condition: int
    analysis: int
    version: int
    hash: str
    in_force: bool
    decided_on: datetime.date
    chair: str
    rationale: str
    quorum: int
    against_guidelines: bool
    against_majority: bool
    control_concurrence: bool
    votes: list[VoteOut]
    actions: list[ActionOut]


@router.get("", response=Page[DecisionOut])
def list_decisions(
    request: HttpRequest,
    paging: Query[Paging],
    analysis: int | None = None,
    condition: int | None = None,
    in_force: bool | None = None,
) -> Any:
    """Newest first."""
    wanted = {
        "version__analysis": analysis,
        "version__analysis__condition": condition,
        "in_force": in_force,
    }
    rows = _decisions(request).filter(**{k: v for k, v in wanted.items() if v is not None})
    shown = list(rows[paging.offset : paging.offset + paging.limit])
    return {"count": rows.count(), "items": _described(shown)}


@router.get("/{int:pk}", response=DecisionOut)
def read_decision(request: HttpRequest, pk: int) -> Any:
    return _described([get_object_or_404(_decisions(request), pk=pk)])[0]


def _decisions(request: HttpRequest) -> QuerySet[Decision]:
    require(user_of(request), Role.ASE, Role.MEMBER, Role.CHAIR)
    return (
        Decision.objects.annotate(
            in_force=Exists(actions_in_force().filter(decision=OuterRef("pk")))
        )
        .select_related("version__analysis")
        .defer("version__document", "version__analysis__search")
        .prefetch_related("round__votes", "actions__milestones", "actions__shortenings")
        .order_by("-pk")
    )


def _described(decisions: list[Any]) -> list[dict[str, Any]]:
    analyses = [each.version.analysis_id for each in decisions]
    flags = list(Flag.objects.filter(analysis__in=analyses, since__lte=timezone.localdate()))
    return [_decision(each, flags if each.in_force else []) for each in decisions]


def _decision(decision: Any, flags: list[Flag]) -> dict[str, Any]:
    analysis = decision.version.analysis
    own = [flag for flag in flags if flag.analysis_id == analysis.pk]
    return vars(decision) | {
        "condition": analysis.condition_id,
        "analysis": analysis.pk,
        "version": decision.version.number,
        "hash": decision.version_hash,
        "chair": decision.actor_name,
        "votes": list(standing(decision.round.votes.all()).values()),
        "actions": [_action(Schedule(a, decision.decided_on), own) for a in decision.actions.all()],
    }


def _action(schedule: Schedule, flags: list[Flag]) -> dict[str, Any]:
    action = schedule.action
    return vars(action) | {
        "assumed_lead_days": action.lead_days,
        "assumed_compliance_days": action.compliance_days,
        "compliance_days": schedule.compliance_days,
        "ad_number": schedule.ad_number,
        "effective_on": schedule.effective_on,
        "next_due": schedule.next_due,
        "milestones": schedule.shown,
        "shortenings": schedule.shortenings,
        "flags": [
            {"label": flag.label, "acknowledged": flag.is_acknowledged}
            for flag in flags
            if flag.number == action.number
        ],
    }
