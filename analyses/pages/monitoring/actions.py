"""The page of one action of the decision in force."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.milestones import objection_to_concurrence
from analyses.monitoring.slips import Slips
from analyses.pages.forms import objections_on
from analyses.pages.frame import frame
from analyses.pages.monitoring.action_forms import MilestonesForm, ShortenForm
from analyses.pages.monitoring.flags import shown_flags
from analyses.pages.monitoring.views import decided_action
from analyses.record import access
from analyses.review.models import DecidedAction
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role, User
from taram_site.posting import is_current, once, status_of

_STALE = "This action has changed since you opened the page. Read its record, then save again."


def action_in_force(user: User, pk: int, number: int) -> DecidedAction:
    """A DAH learns nothing of a decision, not even that there is one."""
    if not user.is_faa:
        raise Http404
    return decided_action(pk, number)


@require_http_methods(["GET", "POST"])
@once
def action(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    decided = action_in_force(user, pk, number)
    if request.method == "POST":
        require(user, Role.ASE, Role.CHAIR)
        if request.POST.get("act") not in ("milestones", "shorten"):
            raise BadRequest("Unknown act")
    baseline = baseline_of(decided.decision_id, number)
    slips, status = Slips(decided.decision, baseline), 200
    schedule, act = slips.schedules[number], request.POST.get("act")
    offered = {
        "milestones": MilestonesForm(schedule, request.POST if act == "milestones" else None),
        "shorten": ShortenForm(schedule, request.POST if act == "shorten" else None),
    }
    form: Any
    for form in offered.values():
        state = [decided.pk, len(schedule.history), len(schedule.shortenings)]
        if is_current(form, state, _STALE) and form.is_valid():
            with objections_on(form, PermissionDenied):
                form.save(user)
                messages.success(request, form.done)
                return redirect("monitoring:action", pk, number)
        status = max(status, status_of(form))
    today = timezone.localdate()
    context = frame(user, access.get_version(user, pk), "review") | offered
    context |= {
        "pk": pk,
        "action": decided,
        "schedule": schedule,
        "query": baseline.query,
        "shown_flags": shown_flags(slips, number),
        "risks": slips.risks(number, today),
        "planned_days": slips.planned_days(number),
        "by_reports": slips.is_judged_by_reports(number),
        "starts_on": schedule.start(slips.waited_until(number, today)),
        "slip": schedule.slip(slips.waited_until(number, today)),
        "may_shorten": decided.is_mandatory and not objection_to_concurrence(user, decided),
    }
    return render(request, "analyses/actions/action.html", context, status=status)
