"""The page of one action of the decision in force, and that for acknowledging its flag."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from analyses.monitoring import acknowledging
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.milestones import objection_to_concurrence
from analyses.monitoring.slips import Slips
from analyses.pages.forms import form_page, objections_on
from analyses.pages.frame import frame
from analyses.pages.guards import faa_user, form_view
from analyses.pages.monitoring.action_forms import AcknowledgeForm, MilestonesForm, ShortenForm
from analyses.pages.monitoring.flags import shown_flags
from analyses.pages.monitoring.views import action_number, decided_action
from analyses.record import access
from analyses.review.models import Milestone
from taram_site.accounts.access import require
from taram_site.accounts.models import Role
from taram_site.posting import is_current, once, status_of

_STALE = "This action has changed since you opened the page. Read its record, then save again."


@form_view
@once
def action(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = faa_user(request)
    decided = decided_action(pk, number)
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


@form_view
@once
def acknowledge(request: HttpRequest, pk: int) -> HttpResponse:
    user = faa_user(request)
    action = decided_action(pk, action_number(request))
    require(user, Role.ASE, Role.CHAIR)
    baseline = baseline_of(action.decision_id, action.number)
    back = reverse("monitoring:monitoring", args=[pk]) + baseline.query
    label = request.POST.get("label") or request.GET.get("flag", "")
    if request.method == "GET" and label not in (f.label for f in acknowledging.flags_of(baseline)):
        messages.info(request, "That flag is not raised now.")
        return redirect(back)
    form = AcknowledgeForm(request.POST or None, initial={"label": label})
    milestones = Milestone.objects.filter(action__decision=action.decision_id)
    known = [baseline.pk, baseline.reports.count(), milestones.count()]
    stale = "There is news since you opened this page. Read the Monitoring tab, then send it again."
    if is_current(form, known, stale) and form.is_valid():
        with objections_on(form):
            acknowledging.acknowledge(actor=user, baseline=baseline, **form.cleaned_data)
            messages.success(request, "The flag is acknowledged. It returns on worse news.")
            return redirect(back)
    title = f"Acknowledge the flag: {label[:60]}"
    lead = f"{action}. The flag leaves the docket and the inbox, and returns on worse news."
    return form_page(request, form, title=title, lead=lead, button="Acknowledge", cancel=back)
