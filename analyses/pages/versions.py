"""Reading one stored version."""

import json

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from analyses.pages.frame import frame
from analyses.record import access, rosters, sharing
from analyses.record.versions import Refused
from analyses.reports.downloads import file_name, file_response
from analyses.reports.panels import panels_of
from analyses.reports.summary import summary_of
from taram_site.accounts.access import user_of
from taram_site.accounts.models import Organization


class ShareForm(forms.Form):
    organization = forms.ModelChoiceField(Organization.objects.all(), label="Share with")
    stop = forms.BooleanField(required=False)


@require_GET
def version(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    shown = access.get_version(user, pk, number)
    context = frame(user, shown, "record") | summary_of(shown)
    context["panels"] = [panel for panel in panels_of(shown) if panel.tab == "record"]
    if user.is_faa:
        context["offers"] = rosters.newer(context["sources"], shown.analysis.condition_id).values()
    if user.is_ase and not shown.analysis.organization_id:
        context["shares"] = shown.shares.select_related("organization")
        context["organizations"] = Organization.objects.all()
    return render(request, "analyses/version.html", context)


@require_GET
def tab(request: HttpRequest, pk: int, number: int, name: str) -> HttpResponse:
    user = user_of(request)
    shown = access.get_version(user, pk, number)
    panels = [panel for panel in panels_of(shown, for_faa=user.is_faa) if panel.tab == name]
    return render(request, f"analyses/{name}.html", frame(user, shown, name) | {"panels": panels})


@require_GET
def download(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    shown = access.get_version(user_of(request), pk, number)
    content = json.dumps(rosters.expanded(shown.document), indent=1)
    return file_response(content, "application/json", file_name(shown, ".json"))


@require_POST
def share(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    shown = access.get_version(user, pk, number)
    form = ShareForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Pick an organization.")
        return redirect(shown)
    change = sharing.unshare if form.cleaned_data["stop"] else sharing.share
    try:
        change(actor=user, version=shown, organization=form.cleaned_data["organization"])
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(shown)
