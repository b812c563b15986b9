"""The page on which a flag is acknowledged."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from analyses.monitoring import acknowledging
from analyses.monitoring.baselines import baseline_of
from analyses.pages.forms import objections_on, text_field
from analyses.pages.monitoring.actions import action_in_force
from analyses.pages.monitoring.views import action_number
from analyses.review.models import Milestone
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role
from taram_site.posting import is_current, once, status_of


class AcknowledgeForm(forms.Form):
    label = forms.CharField(widget=forms.HiddenInput, max_length=60)
    reason = text_field(
        "Why it needs nothing more for now",
        hint="This is sealed in the record. The DAH does not see it.",
        longest=acknowledging.LONGEST_REASON,
    )


@require_http_methods(["GET", "POST"])
@once
def acknowledge(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    action = action_in_force(user, pk, action_number(request))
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
    context = {
        "form": form,
        "title": f"Acknowledge the flag: {label[:60]}",
        "lead": f"{action}. The flag leaves the docket and the inbox, and returns on worse news.",
        "button": "Acknowledge",
        "cancel": back,
    }
    return render(request, "form_page.html", context, status=status_of(form))
