"""Conditions under study: the list, one condition, and its form."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from analyses.issues import reporting
from analyses.issues.attachments import attachments_of
from analyses.issues.similar import similar_to, text_of
from analyses.models import Condition, Stage
from analyses.pages import condition_form as form
from analyses.pages.guards import readers
from analyses.pages.issues.views import titled
from analyses.record import access, conditions
from analyses.worklists import issues, timeline
from analyses.worksheet import form_data
from analyses.worksheet.rendering import Renderer
from fleets.record.submissions import requests_on
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role, User
from taram_site.audit.hashing import digest
from taram_site.posting import once
from taram_site.wording import listed

PAGE_SIZE = 50


@readers
def condition_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    words = request.GET.get("q", "").replace("\0", "").strip()
    found = access.conditions_mentioning(user, words).defer("search")
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    analyses = access.visible_analyses(user).filter(condition__in=[each.pk for each in page])
    counts = dict(analyses.values_list("condition").annotate(Count("pk")))
    rows = [(each, title, counts.get(each.pk, 0)) for each, title in titled(user, list(page))]
    return render(request, "analyses/conditions.html", {"page": page, "rows": rows, "q": words})


@readers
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
        "title": access.title_for(user, shown),
        "is_reporter": access.is_reporter(user, shown),
        "attachments": attachments_of(user, shown),
    }
    if user.is_faa:
        context |= _handling(user, shown, request.GET.get("page"))
    return render(request, "analyses/condition.html", context)


def _handling(user: User, shown: Condition, page: str | None) -> dict[str, Any]:
    issue = issues.one(shown.pk)
    alike = similar_to(user, text_of(shown), besides=shown.pk) if not issue.analyses else []
    return {
        "issue": issue,
        "stages": Stage.choices,
        "page": Paginator(timeline.entries(shown), PAGE_SIZE).get_page(page),
        "similar": titled(user, alike) if issue.step else [],
        "may_manage": user.is_ase or user.is_chair,
        "may_take": user.is_ase and (issue.has_left or not issue.owner),
    }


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
    take = user.is_ase and (request.method != "POST" or "take" in request.POST)
    if request.method == "POST":
        typed = form_data.from_post(request.POST, form.LIMITS)
    if request.method == "POST" and "_redraw" not in typed:
        fields, errors = form.read(typed)
        if shown and typed.get("base") != digest(stored):
            refusal = "Someone has changed this condition. Check it, then save again to replace it."
        elif not errors and shown:
            _tell_of_drafts(request, reporting.correct(actor=user, pk=shown.pk, **fields))
            return redirect(shown)
        elif not errors:
            return redirect(conditions.record_condition(actor=user, take=take, **fields))
    context = {
        "condition": shown,
        "base": digest(stored),
        "refusal": refusal,
        "take": take,
        "unsaved": request.method == "POST",
        "sections": Renderer(typed, {}, errors, [], form.LIMITS).sections(form.LAYOUT),
    }
    template = "worksheet/sections.html" if "_redraw" in typed else "analyses/condition_form.html"
    return render(request, template, context, status=409 if refusal else 422 if errors else 200)


def _tell_of_drafts(request: HttpRequest, done: reporting.Correction) -> None:
    if retitled := listed([str(pk) for pk in done.retitled]):
        messages.success(request, f"Draft analysis {retitled} has the new title too.")
    if unsaved := listed([str(pk) for pk in done.unsaved]):
        advice = "It cannot be saved as it stands, so change the title in its worksheet."
        messages.warning(request, f"Draft analysis {unsaved} keeps its old title. {advice}")
