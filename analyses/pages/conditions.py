"""Conditions under study: the list, one condition, and its form."""

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from analyses.pages import condition_form as form
from analyses.record import access, conditions
from analyses.worksheet import form_data
from analyses.worksheet.rendering import Renderer
from fleets.record.submissions import requests_on
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role
from taram_site.audit.hashing import digest
from taram_site.posting import once
from taram_site.searching import containing

PAGE_SIZE = 50
_READERS = (Role.ASE, Role.DAH, Role.MEMBER, Role.CHAIR)


@roles(*_READERS)
def condition_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    found = access.visible_conditions(user)
    if words := request.GET.get("q", "").replace("\0", "").strip():
        found = found.filter(containing(words, "description", "airplane_models", "reference"))
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    analyses = access.visible_analyses(user).filter(condition__in=[each.pk for each in page])
    counts = dict(analyses.values_list("condition").annotate(Count("pk")))
    rows = [(each, counts.get(each.pk, 0)) for each in page]
    return render(request, "analyses/conditions.html", {"page": page, "rows": rows, "q": words})


@roles(*_READERS)
def condition(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    shown = get_object_or_404(access.visible_conditions(user), pk=pk)
    versions = (
        access.visible_versions(user)
        .filter(analysis__condition=shown)
        .select_related("analysis", "author")
        .order_by("-analysis_id", "-number")
        .distinct("analysis_id")
    )
    context = {
        "condition": shown,
        "analyses": [(each, *access.state_for(user, each.analysis)) for each in versions],
        "requests": requests_on(user, shown.pk),
        "may_amend": conditions.may_amend(user, shown),
    }
    return render(request, "analyses/condition.html", context)


@roles(Role.ASE, Role.DAH)
@once
def edit_condition(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = user_of(request)
    shown = None if pk is None else get_object_or_404(access.visible_conditions(user), pk=pk)
    if shown and not conditions.may_amend(user, shown):
        raise PermissionDenied
    stored = conditions.contents(shown) if shown else {"outcomes": [{}]}
    typed, refusal = form_data.from_document(form.LAYOUT, stored), ""
    errors: dict[str, str] = {}
    if request.method == "POST":
        typed = form_data.from_post(request.POST, form.LIMITS)
    if request.method == "POST" and "_redraw" not in typed:
        fields, errors = form.read(typed)
        if shown and typed.get("base") != digest(stored):
            refusal = "Someone has changed this condition. Check it, then save again to replace it."
        elif not errors and shown:
            return redirect(conditions.amend_condition(actor=user, pk=shown.pk, **fields))
        elif not errors:
            return redirect(conditions.record_condition(actor=user, **fields))
    context = {
        "condition": shown,
        "base": digest(stored),
        "refusal": refusal,
        "unsaved": request.method == "POST",
        "sections": Renderer(typed, {}, errors, [], form.LIMITS).sections(form.LAYOUT),
    }
    template = "worksheet/sections.html" if "_redraw" in typed else "analyses/condition_form.html"
    return render(request, template, context, status=409 if refusal else 422 if errors else 200)
