"""Starting a Monte Carlo study of a version."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from analyses.engine import InputError
from analyses.engine.wear_out_methods.own_fleet import own_growth, own_values
from analyses.engine.wear_out_methods.scenario import MAX_AIRPLANES, make_scenario
from analyses.pages.forms import form_page
from analyses.pages.frame import frame
from analyses.pages.studies.forms import StudyForm
from analyses.record import access
from analyses.record.evaluating import model_of
from analyses.record.versions import Refused
from analyses.studies.monte_carlo import may_start, start_study
from taram_site.accounts.access import user_of


@require_http_methods(["GET", "POST"])
def new_study(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    version = access.get_version(user, pk, number)
    if not version.life_data:
        raise Http404
    if not may_start(user, version):
        raise PermissionDenied
    context = frame(user, version, "studies")
    try:
        own = _own(model_of(version.document))
    except InputError as error:
        context["refusal"] = error.problems[0].message
        return render(request, "analyses/studies/new_study.html", context)
    form = StudyForm(request.POST if request.method == "POST" else None, initial=own)
    if form.is_valid():
        try:
            start_study(
                actor=user, version=version, scenario=make_scenario(**own | form.cleaned_data)
            )
            return redirect(reverse("analyses:studies", args=[pk, number]) + "#run-a-study")
        except InputError as error:
            form.add_problems(error)
        except Refused as refusal:
            form.add_error(None, str(refusal))
    ages = own["ages"]
    context |= {"airplanes": len(ages), "youngest": min(ages), "oldest": max(ages)}
    return form_page(request, form, "analyses/studies/new_study.html", **context)


def _own(analysis: Any) -> dict[str, Any]:
    own: dict[str, Any] = own_values(analysis) | own_growth(analysis)
    if not 2 <= len(own["ages"]) <= MAX_AIRPLANES:
        raise InputError.at((), f"The study takes 2 to {MAX_AIRPLANES:,} airplanes.")
    return own
