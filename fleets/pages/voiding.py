"""Voiding a snapshot or a finding set."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from fleets.models import FindingSet, Snapshot
from fleets.pages.common import form_for, get_fleet, refusals, show_form
from fleets.pages.forms import fields
from fleets.record import snapshots, voiding
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role


class VoidForm(forms.Form):
    reason = fields.text("Reason", help_text="Kept on the record, and seen by the FAA only.")


@roles(Role.ASE)
def void(request: HttpRequest, pk: int, number: int, condition: int | None = None) -> HttpResponse:
    user, fleet = user_of(request), get_fleet(request, pk)
    data: Snapshot | FindingSet
    if condition is None:
        data = get_object_or_404(snapshots.visible_snapshots(user), fleet=fleet, number=number)
    else:
        sets = snapshots.visible_findings(user)
        data = get_object_or_404(sets, fleet=fleet, condition=condition, number=number)
    if data.is_void:
        return redirect(data)
    form = form_for(request, VoidForm)
    if form.is_valid():
        with refusals(form):
            voiding.void(actor=user, data=data, reason=form.cleaned_data["reason"])
            messages.success(request, f"Voided {data}.")
            return redirect(fleet)
    told = voiding.obstacles(data) or [
        *voiding.consequences(data),
        "It stays on record, and analyses that use it will say so. This cannot be undone.",
    ]
    context = {"title": f"Void {data}", "lead": " ".join(told), "button": "Void"}
    return show_form(request, form, cancel=data.get_absolute_url(), **context)
