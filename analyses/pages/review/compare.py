from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Version
from analyses.pages.frame import frame
from analyses.record import access
from analyses.review import comparison
from taram_site.accounts.access import user_of
from taram_site.accounts.models import User


class PairForm(forms.Form):
    """`after` is a version of the analysis in the address, and `before` one of `other`."""

    other = forms.IntegerField(min_value=1, required=False)
    before = forms.IntegerField(min_value=1, required=False)
    after = forms.IntegerField(min_value=1, required=False)


@require_GET
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    context = frame(user, access.get_version(user, pk), "history")
    form = PairForm(request.GET)
    try:
        if not form.is_valid():
            raise Http404
        before, after = _pair(user, pk, **form.cleaned_data)
    except Http404:
        context["pair"] = request.GET
        return render(request, "analyses/review/compare.html", context, status=404)
    context |= {
        "pair": {"other": before.analysis_id, "before": before.number, "after": after.number},
        "sides": [(v, access.sees_deliberation(user, v.analysis)) for v in (before, after)],
        "changes": comparison.compare(before, after),
    }
    return render(request, "analyses/review/compare.html", context)


def _pair(
    user: User, pk: int, other: int | None, before: int | None, after: int | None
) -> tuple[Version, Version]:
    """By default the latest version that the user may see, and the one before it."""
    second = access.get_version(user, pk, after)
    if before or other not in (None, pk):
        return access.get_version(user, other or pk, before), second
    earlier = access.visible_versions(user).filter(analysis=pk, number__lt=second.number)
    return earlier.order_by("-number").first() or second, second
