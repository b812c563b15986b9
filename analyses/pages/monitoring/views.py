from collections.abc import Callable
from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_GET

from analyses.engine import InputError
from analyses.models import Analysis
from analyses.monitoring import services
from analyses.monitoring.baselines import baseline_for
from analyses.monitoring.follow_on import start_follow_on
from analyses.monitoring.lists import reports_asked_of
from analyses.monitoring.models import Report, query_for
from analyses.monitoring.standing import USUAL_INTERVAL, Standing
from analyses.pages.forms import form_page, objections_on
from analyses.pages.frame import frame
from analyses.pages.guards import faa_user, form_view
from analyses.pages.monitoring.display import overview, standing_of
from analyses.pages.monitoring.flags import flags_and_actions
from analyses.pages.monitoring.forms import COUNTS_OF, ArrangementForm, FollowOnForm, ReportForm
from analyses.record import access, rosters
from analyses.record.versions import Refused
from analyses.review.models import DecidedAction
from analyses.review.records import decision_in_force
from analyses.review.schedules import schedules_of
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role, User
from taram_site.posting import is_current, once


@require_GET
def monitoring(request: HttpRequest, pk: int) -> HttpResponse:
    user = faa_user(request)
    latest = access.get_version(user, pk)
    context = frame(user, latest, "monitoring")
    if decision := decision_in_force(latest.analysis):
        schedules, number = schedules_of(decision), action_number(request)
        action = next((each.action for each in schedules if each.action.number == number), None)
        if action is None:
            raise Http404
        standing = standing_of(action)
        context |= overview(standing, timezone.localdate()) | _history(standing, user)
        context |= {"standing": standing, "decision": decision, "forecast": standing.forecast}
        context |= flags_and_actions(standing, schedules, dict(context["flags"]))
        if latest.analysis.revision > 1:
            earlier = Report.objects.filter(baseline__decision__version__analysis=pk)
            earlier = earlier.exclude(baseline__decision=decision).select_related("organization")
            earlier = earlier.order_by("-baseline", "-as_of", "-pk")
            context["earlier"] = _rows(list(earlier), latest.analysis.method)
    return render(request, "analyses/monitoring/monitoring.html", context)


@form_view
@once
def arrange(request: HttpRequest, pk: int) -> HttpResponse:
    user, standing = _for_engineer(request, pk)
    version, current = standing.decision.version, standing.arrangement
    if current:
        initial = forms.model_to_dict(current)
    else:
        lists = rosters.sources(version.document).values()
        owners = {source.snapshot.fleet.organization_id for source in lists}
        initial = {"subject": version.title, "fleet": standing.fleet}
        initial |= {"organization": owners.pop() if len(owners) == 1 else None}
        initial |= {"interval_days": USUAL_INTERVAL}
    form = ArrangementForm(request.POST or None, initial=initial | _seen(standing))
    counted = standing.forecast.fleet
    form.fields["fleet"].help_text = f"In {standing.forecast.noun}. " + (
        f"The analysis counts {counted:,}." if counted else "The analysis does not give it."
    )
    stale = "The reporting has been changed since you opened this page. Save again to replace it."
    is_fresh = is_current(form, current and current.pk, stale)
    if is_fresh and _saved(form, standing, services.arrange, actor=user):
        return redirect(_page("monitoring", standing))
    return _form_page(request, pk, form, title="Who reports", lead=version.title)


@form_view
def report(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    """The DAH's only page here. Its context holds nothing of the forecast or the decision."""
    user = user_of(request)
    if user.is_dah:
        get_object_or_404(reports_asked_of(user), analysis=pk, number=action_number(request))
        standing = _standing(request, pk)
    else:
        user, standing = _for_engineer(request, pk)
    arrangement = standing.arrangement
    if not services.may_report(user, arrangement):
        raise Http404
    if arrangement is None:
        return redirect(_page("arrange", standing))
    replaces = None
    if number is not None:
        replaces = next((each for each in _readable(standing, user) if each.pk == number), None)
        if replaces is None:
            raise Http404
    method = standing.decision.version.document["method"]
    form = ReportForm(
        method,
        request.POST or None,
        request.FILES or None,
        initial=_initial(standing, replaces, _readable(standing, user)),
        by_serial=standing.forecast.lists_serials,
    )
    if _saved(form, standing, services.report, actor=user, replaces=replaces):
        messages.success(request, "The report is on record.")
        return redirect(_page("report" if user.is_dah else "monitoring", standing))
    shared = access.visible_versions(user).filter(pk=standing.decision.version_id).first()
    context = _history(standing, user) | {
        "replaces": replaces,
        "arrangement": arrangement,
        "noun": standing.forecast.noun,
        "counts_from": standing.baseline.origin,
        "due_on": standing.due_on,
        "shared": shared,
    }
    return form_page(request, form, "analyses/monitoring/report.html", **context)


@form_view
@once
def follow_on(request: HttpRequest, pk: int) -> HttpResponse:
    user, standing = _for_engineer(request, pk)
    initial = {"as_of": timezone.localdate()} | _seen(standing)
    form = FollowOnForm(request.POST or None, initial=initial)
    latest = access.get_version(user, pk)
    stale = f"The analysis has moved on since you opened this page. Read version {latest.number}."
    is_fresh = is_current(form, [latest.number, latest.analysis.revision], stale)
    if is_fresh and (version := _saved(form, standing, start_follow_on, actor=user)):
        messages.warning(request, _what_next(standing, form.cleaned_data["as_of"]))
        return redirect(version.analysis)
    lead = (
        "Opens the next revision, with the risk run since the last analysis still counted "
        "(AC 39-8A, draft, 9.2.12). The decision stays in force until the board makes another."
    )
    title = "Start a follow-on analysis"
    return _form_page(request, pk, form, title=title, lead=lead, button="Open the worksheet")


def _what_next(standing: Standing, as_of: date) -> str:
    if not standing.forecast.days:
        risk = "The risk incurred could not be worked out: add your own figure."
    else:
        risk = "The risk incurred up to that day is filled in."
    return (
        f"The analysis is now dated {as_of}. {risk} The other inputs are still the old ones: "
        "bring the fleet, its ages, the findings and the control program up to that day."
    )


def _for_engineer(request: HttpRequest, pk: int) -> tuple[User, Standing]:
    user = faa_user(request)
    require(user, Role.ASE)
    return user, _standing(request, pk)


def action_number(request: HttpRequest) -> int:
    number = request.GET.get("action", "1")
    if not (number.isdecimal() and len(number) < 3):
        raise Http404
    return int(number)


def decided_action(pk: int, number: int) -> DecidedAction:
    """Of the decision in force. The caller has checked who is asking."""
    decision = decision_in_force(Analysis(pk=pk))
    if decision is None:
        raise Http404
    return get_object_or_404(decision.actions, number=number)


def _standing(request: HttpRequest, pk: int) -> Standing:
    return Standing(baseline_for(decided_action(pk, action_number(request))))


def _page(name: str, standing: Standing) -> str:
    return reverse(f"monitoring:{name}", args=[standing.analysis_id]) + standing.baseline.query


def _seen(standing: Standing) -> dict[str, Any]:
    return {"baseline": standing.baseline.pk}


def _saved(form: forms.Form, standing: Standing, service: Callable[..., Any], **more: Any) -> Any:
    """What the service returns, or None with its objections on the form."""
    if not form.is_valid():
        return None
    values = dict(form.cleaned_data)
    with objections_on(form, InputError):
        if values.pop("baseline") != standing.baseline.pk:
            raise Refused("The program has been replaced since you opened this page. Open it anew.")
        return service(baseline=standing.baseline, **values, **more)
    return None


def _readable(standing: Standing, user: User) -> list[Report]:
    own = user.organization_id
    return [each for each in standing.history if user.is_faa or each.organization_id == own]


def _initial(standing: Standing, replaces: Report | None, own: list[Report]) -> dict[str, Any]:
    """A correction starts from its report. A new one keeps only the list, to be added to."""
    if replaces:
        listed = {"as_of": replaces.as_of, "serials": "\n".join(replaces.serials)}
        return _seen(standing) | replaces.counts | listed
    lists = [each.serials for each in own if each.serials and each in standing.reports]
    listed = {"as_of": timezone.localdate(), "serials": "\n".join(lists[-1] if lists else ())}
    return _seen(standing) | listed


def _history(standing: Standing, user: User) -> dict[str, Any]:
    version = standing.decision.version
    columns = COUNTS_OF[version.document["method"]]
    return {
        "pk": version.analysis_id,
        "query": standing.baseline.query,
        "headings": [heading for heading, *_ in columns.values()],
        "reports": _rows(_readable(standing, user)[::-1], version.document["method"]),
        "may_correct": services.may_report(user, standing.arrangement),
    }


def _rows(reports: list[Report], method: str) -> list[tuple[Report, list[int], bool]]:
    """Each report with its counts, and whether a correction has replaced it."""
    replaced = {each.replaces_id for each in reports}
    names = COUNTS_OF[method]
    return [(r, [r.counts[name] for name in names], r.pk in replaced) for r in reports]


def _form_page(request: HttpRequest, pk: int, form: forms.Form, **words: str) -> HttpResponse:
    cancel = reverse("monitoring:monitoring", args=[pk]) + query_for(action_number(request))
    return form_page(request, form, cancel=cancel, **words)
