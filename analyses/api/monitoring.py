"""Reports from the field. A DAH learns only what it is asked for, and what it has sent."""

import datetime
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema, Status
from pydantic import ConfigDict

from analyses.api.errors import Error, optional
from analyses.api.paging import Page, Paging, page_of
from analyses.engine import InputError
from analyses.engine.document import Prose
from analyses.engine.errors import Problem
from analyses.models import Analysis, Method
from analyses.monitoring import services
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.lists import reports_asked_of
from analyses.monitoring.models import COUNTS, Baseline, Report, Watch
from analyses.record.versions import Stale
from analyses.review.records import decision_in_force
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role, User

router = Router(tags=["monitoring"])
Total = Annotated[int, Field(strict=True, ge=0, le=services.MOST)]
_UNCOUNTED: dict[str, tuple[str, ...]] = {
    Method.CONSTANT_RATE: ("cracks",),
    Method.CAAM: ("retired", "events_after"),
}


class Asked(Schema):
    analysis: int
    action: int
    program: int = Field(description="It changes with each new decision.")
    subject: str
    organization: int | None
    fleet: int
    interval_days: int
    counts: list[str] = Field(description="The totals that each report must give.")
    counts_from: datetime.date
    due_on: datetime.date | None


class NewReport(Schema):
    """Running totals. Give each of the `counts` that is asked for, with 0 for none."""

    model_config = ConfigDict(extra="forbid")

    as_of: datetime.date
    done: Total | None = Field(None, description="Not needed where `serials` are all those done.")
    retired: Total | None = None
    cracks: Total | None = None
    events: Total | None = None
    events_after: Total | None = None
    serials: list[Prose] = []
    note: Annotated[Prose, Field(max_length=5000)] = ""
    replaces: int | None = Field(None, description="The report that this corrects.")
    program: int | None = Field(None, description="If given, 412 unless it is still in force.")


class ReportOut(Schema):
    id: int
    as_of: datetime.date
    done: int
    retired: int
    cracks: int
    events: int
    events_after: int
    serials: list[str]
    note: str
    replaces_id: int | None
    is_replaced: bool
    organization_id: int | None
    entered_by: str = Field(alias="actor_name")
    entered: datetime.datetime = Field(alias="created_at")


@router.get("/monitoring", response=Page[Asked])
def list_asked(request: HttpRequest, paging: Query[Paging]) -> Any:
    """The reporting that has been arranged, soonest due first. A DAH gets its own."""
    user = user_of(request)
    rows = Watch.objects.order_by("due_on", "pk") if user.is_faa else reports_asked_of(user)
    rows = rows.select_related("analysis", "arrangement__baseline")
    return page_of(rows.defer("arrangement__baseline__tables"), paging, _asked)


@router.get("/analyses/{int:pk}/reports", response=Page[ReportOut])
def list_reports(request: HttpRequest, pk: int, paging: Query[Paging], action: int = 1) -> Any:
    """Those on one action of the decision in force, newest first."""
    user = user_of(request)
    return page_of(_readable(user, _baseline(user, pk, action)), paging)


@router.post("/analyses/{int:pk}/reports", response={201: ReportOut, 422: Error})
def send_report(request: HttpRequest, pk: int, sent: NewReport, action: int = 1) -> Any:
    """For the DAH that was asked, or an ASE on its behalf. Repeating one changes nothing."""
    user = user_of(request)
    baseline = _baseline(user, pk, action)
    require(user, Role.ASE, Role.DAH)
    if sent.program not in (None, baseline.pk):
        raise Stale("The program has been replaced. Read what is asked for now.")
    readable = _readable(user, baseline)
    try:
        made = services.report(
            actor=user,
            baseline=baseline,
            replaces=optional(readable, sent.replaces),
            **sent.dict(include={"as_of", "serials", "note"}),
            **_totals(sent, baseline.decision.version.document["method"]),
        )
    except ValidationError as error:
        faults = error.message_dict.items()
        raise InputError(Problem((name,), " ".join(words)) for name, words in faults) from None
    return Status(201, readable.get(pk=made.pk))


def _baseline(user: User, pk: int, number: int) -> Baseline:
    if not (user.is_faa or reports_asked_of(user).filter(analysis=pk, number=number).exists()):
        raise Http404
    if (decision := decision_in_force(get_object_or_404(Analysis, pk=pk))) is None:
        raise Http404
    baseline = baseline_of(decision.pk, get_object_or_404(decision.actions, number=number).number)
    # A new decision's forecast may have been frozen only now, which ends the old reporting.
    if not (user.is_faa or services.may_report(user, baseline.arrangements.last())):
        raise Http404
    return baseline


def _readable(user: User, baseline: Baseline) -> QuerySet[Report]:
    rows = baseline.reports.annotate(
        is_replaced=Exists(Report.objects.filter(replaces=OuterRef("pk")))
    )
    return (rows if user.is_faa else rows.filter(organization=user.organization)).order_by(
        "-as_of", "-pk"
    )


def _counts(method: str) -> list[str]:
    return [name for name in COUNTS if name not in _UNCOUNTED.get(method, ())]


def _totals(sent: NewReport, method: str) -> dict[str, Any]:
    """A total that is left out is never taken as 0. The service asks for `done`."""
    totals, problems = {name: getattr(sent, name) for name in _counts(method)}, []
    for name in COUNTS:
        if name not in totals and getattr(sent, name):
            problems.append(Problem((name,), "This program has no such count."))
        elif name != "done" and totals.get(name, 0) is None:
            problems.append(Problem((name,), "Give the total to date, with 0 for none."))
    if problems:
        raise InputError(problems)
    return totals


def _asked(watch: Watch) -> dict[str, Any]:
    arrangement = watch.arrangement
    return vars(arrangement) | {
        "analysis": watch.analysis_id,
        "action": watch.number,
        "program": arrangement.baseline_id,
        "organization": arrangement.organization_id,
        "counts": _counts(watch.analysis.method),
        "counts_from": arrangement.baseline.origin,
        "due_on": watch.due_on,
    }
