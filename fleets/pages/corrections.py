"""What an ASE types: a fleet's name, summary figures, one airplane, one finding."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import escape

from fleets.models import Fleet, Snapshot
from fleets.pages.browsing import Table
from fleets.pages.common import chosen, form_for, get_fleet, refusals, show_form
from fleets.pages.forms.fleets import (
    AirplaneForm,
    FindingForm,
    FleetForm,
    NewSummaryForm,
    SummaryForm,
)
from fleets.record import corrections, intake, snapshots
from fleets.record.access import shares_of, visible_conditions
from fleets.record.comparison import Change
from fleets.record.errors import Refused
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role
from taram_site.posting import is_current, once


@roles(Role.ASE)
@once
def edit_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = get_fleet(request, pk)
    form = form_for(request, FleetForm, name=fleet.name, organization=fleet.organization)
    form.fields["organization"].disabled = fleet.organization is not None
    shares = [] if fleet.organization else shares_of(fleet)
    ending = "Its data can then be shared with no other DAH."
    if shares:
        ending += f" These shares will end, except any with the DAH you pick: {'; '.join(shares)}."
    form.fields["organization"].help_text += f" {escape(ending)}"
    stale = (
        "This fleet or its shares have been changed since you opened the page. "
        "Save again to go ahead."
    )
    if is_current(form, [fleet.name, fleet.organization_id, shares], stale) and form.is_valid():
        with refusals(form):
            for ended in snapshots.amend_fleet(
                actor=user_of(request), fleet=fleet, **form.cleaned_data
            ):
                messages.warning(request, ended)
            return redirect(fleet)
    return show_form(request, form, title=f"Edit {fleet}", cancel=fleet.get_absolute_url())


@roles(Role.ASE)
def new_summary(request: HttpRequest) -> HttpResponse:
    form, user = form_for(request, NewSummaryForm), user_of(request)
    if form.is_valid():
        with refusals(form), transaction.atomic():
            named = {name: form.cleaned_data[name] for name in ("name", "organization", "key")}
            fleet = snapshots.create_fleet(actor=user, **named)
            corrections.set_summary(actor=user, fleet=fleet, **form.values)
            return redirect(fleet)
    return show_form(
        request,
        form,
        title="New fleet from summary figures",
        lead="Enough for a constant failure rate. Wear-out needs a list of airplanes.",
        button="Create the fleet",
        cancel=reverse("fleets:fleets"),
    )


@roles(Role.ASE)
def summary(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = get_fleet(request, pk)
    base = snapshots.stamp(fleet)
    figures = snapshots.standing(fleet).values_list("figures", flat=True).first() or {}
    form = form_for(request, SummaryForm, base=base, **figures.pop("summary", {}), **figures)
    if form.is_valid():
        with refusals(form):
            base = form.cleaned_data["base"]
            corrections.set_summary(actor=user_of(request), fleet=fleet, base=base, **form.values)
            return redirect(fleet)
    return show_form(
        request,
        form,
        title=f"New summary figures for {fleet}",
        lead="They become a new snapshot. Analyses keep the figures that they have.",
        cancel=fleet.get_absolute_url(),
    )


@roles(Role.ASE)
def airplane(request: HttpRequest, pk: int) -> HttpResponse:
    user, fleet = user_of(request), get_fleet(request, pk)
    base, newest = snapshots.stamp(fleet), _newest_list(fleet)
    serial = request.GET.get("serial", "")
    now = corrections.find_airplane(newest, serial)
    if serial and now is None and request.method != "POST":
        raise Http404
    form = form_for(request, AirplaneForm, **(now or {"serial": serial}), base=base)
    form.fields["serial"].disabled = bool(serial)
    if not serial:
        del form.fields["remove"]
    if form.is_valid():
        with refusals(form):
            typed = {name: form.cleaned_data[name] for name in ("serial", "reason", "base")}
            taken = None if serial else corrections.find_airplane(newest, typed["serial"])
            if taken and taken != {"serial": typed["serial"]} | (form.values or {}):
                raise Refused(f"{taken['serial']} is listed already. Correct it from the list.")
            made = corrections.correct_airplane(
                actor=user, fleet=fleet, values=form.values, **typed
            )
            messages.success(request, f"Saved as snapshot {made.number}.")
            if Change(serial, now, form.values).changes_age:
                for warning in intake.pinned_warnings(user, fleet, [typed["serial"]]):
                    messages.warning(request, warning)
            return redirect(fleet)
    return show_form(
        request,
        form,
        "fleets/airplane.html",
        title=f"Airplane {serial}" if serial else "Add an airplane",
        lead=f"{fleet}. Give ages as of {newest.as_of}. Saving makes a new snapshot.",
        cancel=fleet.get_absolute_url(),
        fleet=fleet,
        serial=now and now["serial"],
        table=now and Table.of([now]),
        conditions=visible_conditions(user).only("description"),
        usual=fleet.finding_sets.order_by("-pk").values_list("condition", flat=True).first(),
    )


@roles(Role.ASE)
def finding(request: HttpRequest, pk: int) -> HttpResponse:
    user, fleet = user_of(request), get_fleet(request, pk)
    condition = chosen(request, "condition", visible_conditions(user))
    if condition is None or not (serial := request.GET.get("serial", "")):
        raise Http404
    base = snapshots.stamp(fleet, condition.pk)
    earlier = snapshots.newest_findings(fleet, condition.pk)
    now, unit = (earlier.findings.get(serial, {}), earlier.unit) if earlier else ({}, "")
    form = form_for(request, FindingForm, base=base, unit=unit, **{"finding": "none"} | now)
    if form.is_valid():
        with refusals(form):
            typed = {name: form.cleaned_data[name] for name in ("unit", "reason", "base")}
            made = corrections.correct_finding(
                actor=user,
                fleet=fleet,
                condition_id=condition.pk,
                serial=serial,
                values=form.values,
                **typed,
            )
            messages.success(request, f"Saved as {made}.")
            return redirect(made)
    listed = corrections.find_airplane(_newest_list(fleet), serial) or {"serial": serial}
    return show_form(
        request,
        form,
        "fleets/airplane.html",
        title=f"Finding on airplane {serial}",
        lead=f"{fleet}. Condition: {condition}",
        cancel=fleet.get_absolute_url(),
        table=Table.of([listed | now], unit),
    )


def _newest_list(fleet: Fleet) -> Snapshot:
    if (newest := snapshots.lists_of(fleet).first()) is None:
        raise Http404
    return newest
