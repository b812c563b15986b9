"""The guideline sets and reference tables."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from guidelines import hazard_levels, hazard_ratios, services
from guidelines.forms import InjuryRatioForm, PublishForm
from guidelines.models import GuidelineSet, InjuryRatio
from guidelines.slopes import SLOPES
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role
from taram_site.posting import is_current, once, status_of


def guidelines(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    current = services.current_set()
    context = {
        "current": current,
        "shown": current if pk is None else get_object_or_404(GuidelineSet, pk=pk),
        "sets": GuidelineSet.objects.all(),
        "ratios": InjuryRatio.objects.select_related("added_by"),
        "slopes": SLOPES.values(),
    }
    return render(request, "guidelines/guidelines.html", context)


def hazards(request: HttpRequest) -> HttpResponse:
    context = {
        "rules": hazard_levels.RULES,
        "levels": hazard_levels.LEVELS,
        "caution": hazard_ratios.CAUTION,
        "library": hazard_ratios.LIBRARY,
        "left_out": hazard_ratios.LEFT_OUT,
    }
    return render(request, "guidelines/hazards.html", context)


@roles(Role.ADMIN)
@once
def publish(request: HttpRequest) -> HttpResponse:
    form = PublishForm(request.POST or None, services.current_set())
    stale = "Another set has been published since you opened this page. Compare them first."
    if not (is_current(form, GuidelineSet.objects.count(), stale) and form.is_valid()):
        status = status_of(form, invalid=200)
        return render(request, "guidelines/publish.html", {"form": form}, status=status)
    name, effective = form.cleaned_data["name"], form.cleaned_data["effective"]
    new = services.publish_set(
        actor=user_of(request), name=name, effective=effective, rows=form.rows()
    )
    messages.success(request, f"Versions saved from {effective} on will use this set.")
    return redirect("guidelines:set", new.pk)


@roles(Role.ASE, Role.ADMIN)
@once
def add_injury_ratio(request: HttpRequest) -> HttpResponse:
    form = InjuryRatioForm(request.POST or None)
    if form.is_valid():
        services.add_injury_ratio(actor=user_of(request), **form.cleaned_data)
        return redirect("guidelines:guidelines")
    context = {
        "form": form,
        "title": "Add a fatal injury ratio",
        "lead": "Everyone who signs in, DAH engineers too, can see it. It cannot be changed later.",
        "button": "Add to the library",
        "cancel": reverse("guidelines:guidelines"),
    }
    return render(request, "form_page.html", context)
