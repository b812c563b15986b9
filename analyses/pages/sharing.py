"""Showing an ASE what a DAH would see of a version, and then sharing it."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from analyses.models import Version
from analyses.pages.versions import version_context
from analyses.record import access, sharing
from analyses.record.advice import advised
from analyses.record.versions import Refused
from analyses.reports.panels import panels_of
from fleets.models import FindingSet
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Organization, Role, User


class ShareForm(forms.Form):
    organization = forms.ModelChoiceField(Organization.objects.all(), label="Share with")
    stop = forms.BooleanField(required=False)


@require_http_methods(["GET", "POST"])
def share(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    shown = access.get_version(user, pk, number)
    require(user, Role.ASE)
    form = ShareForm(request.POST if request.method == "POST" else request.GET)
    if not form.is_valid():
        messages.error(request, "Pick an organization.")
        return redirect(shown)
    organization = form.cleaned_data["organization"]
    if request.method == "GET":
        return _preview(request, shown, organization)
    change = sharing.unshare if form.cleaned_data["stop"] else sharing.share
    try:
        change(actor=user, version=shown, organization=organization)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(shown)


def _preview(request: HttpRequest, shown: Version, organization: Organization) -> HttpResponse:
    """Drawn by the DAH's own templates, for a stand-in who has a DAH engineer's rights."""
    reader, condition = (
        User(pk=0, role=Role.DAH, organization=organization),
        shown.analysis.condition,
    )
    panels = panels_of(shown, for_faa=reader.is_faa)
    context = version_context(reader, shown) | {
        "reader": reader,
        "barred": advised(shown, sharing.obstacles(shown, organization), organization),
        "is_shared": shown.shares.filter(organization=organization).exists(),
        "life_panels": [panel for panel in panels if panel.tab == "life"],
        "study_panels": [panel for panel in panels if panel.tab == "studies"],
        "condition": condition,
        "findings": FindingSet.objects.filter(fleet__organization=organization, condition=condition)
        .select_related("fleet")
        .defer("findings"),
    }
    return render(request, "analyses/share_preview.html", context)
