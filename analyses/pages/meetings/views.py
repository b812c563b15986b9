"""The list of meetings, an agenda with its packet, and the minutes."""

from collections.abc import Callable

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET

from analyses.meetings import proceedings, services
from analyses.meetings.lists import open_meetings
from analyses.meetings.minutes import draft
from analyses.meetings.models import Meeting, Minutes
from analyses.pages.forms import form_page
from analyses.pages.guards import faa_only, form_view
from analyses.pages.meetings.forms import CancelForm, PlanForm, SealForm, saved
from analyses.reports import meetings as pdfs
from analyses.reports.downloads import file_response
from taram_site.accounts.access import require, roles, user_of
from taram_site.accounts.models import Role
from taram_site.audit.hashing import digest
from taram_site.jobs.errands import Failed
from taram_site.jobs.waiting import Pending, failure_page, progress_page
from taram_site.posting import is_current, once


@require_GET
@faa_only
def meetings(request: HttpRequest) -> HttpResponse:
    counted = Meeting.objects.annotate(count=Count("items")).select_related("minutes")
    counted = counted.defer("minutes__content")
    past = counted.exclude(pk__in=open_meetings()).order_by("-held_on", "-pk")
    context = {
        "coming": counted.filter(pk__in=open_meetings()).order_by("held_on", "pk"),
        "page": Paginator(past, 50).get_page(request.GET.get("page")),
    }
    return render(request, "analyses/meetings/meetings.html", context)


@require_GET
@faa_only
def meeting(request: HttpRequest, pk: int) -> HttpResponse:
    held = get_object_or_404(Meeting, pk=pk)
    taken = proceedings.of_meeting(held)
    items = held.items.select_related("analysis__owner").defer("analysis__search")
    rows = [(item, taken.get(item.analysis_id, [None])[-1]) for item in items]
    context = {"meeting": held, "rows": rows, "has_begun": bool(taken)}
    return render(request, "analyses/meetings/meeting.html", context)


@form_view
@roles(Role.CHAIR)
@once
def plan(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    held = None if pk is None else get_object_or_404(Meeting, pk=pk)
    if held and not held.is_open and request.method == "GET":
        return redirect(held)
    form = PlanForm(held, request.POST or None)
    stale = "The meeting has been changed since you opened this page. Save again to replace that."
    is_fresh = is_current(form, held and [held.held_on, held.place, form.agenda], stale)
    if is_fresh and (made := saved(form, services.plan, actor=user_of(request), meeting=held)):
        return redirect(made)
    return form_page(request, form, "analyses/meetings/plan.html", meeting=held)


@form_view
@roles(Role.CHAIR)
@once
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    held, form = get_object_or_404(Meeting, pk=pk), CancelForm(request.POST or None)
    if saved(form, services.cancel, actor=user_of(request), meeting=held):
        return redirect(held)
    title = f"Call off the meeting of {held.held_on}"
    return form_page(
        request, form, title=title, button="Call it off", cancel=held.get_absolute_url()
    )


@form_view
@faa_only
@once
def minutes(request: HttpRequest, pk: int) -> HttpResponse:
    user, held = user_of(request), get_object_or_404(Meeting, pk=pk)
    form = SealForm(request.POST or None)
    if request.method == "POST":
        require(user, Role.CHAIR)
        if saved(form, services.seal, actor=user, meeting=held):
            messages.success(request, "The minutes are sealed.")
            return redirect("meetings:minutes", pk)
    sealed = Minutes.objects.filter(meeting=held).first()
    content = sealed.content if sealed else draft(held)
    context = {"meeting": held, "minutes": sealed, "content": content, "hash": digest(content)}
    return form_page(request, form, "analyses/meetings/minutes.html", **context)


@require_GET
@faa_only
def packet(request: HttpRequest, pk: int) -> HttpResponse:
    held = get_object_or_404(Meeting, pk=pk)
    return _served(request, held, "packet", lambda: pdfs.fetch_packet(request, held))


@require_GET
@faa_only
def minutes_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    sealed = get_object_or_404(Minutes, meeting=pk)
    return _served(request, sealed.meeting, "minutes", lambda: pdfs.fetch_minutes(request, sealed))


def _served(
    request: HttpRequest, held: Meeting, kind: str, fetch: Callable[[], bytes]
) -> HttpResponse:
    back = held.get_absolute_url()
    try:
        content = fetch()
    except Pending as pending:
        return progress_page(request, pending.job, back=back)
    except Failed as failure:
        return failure_page(request, f"The {kind} of {held.held_on}", failure, back=back)
    name = f"meeting-{held.held_on}-{kind}.pdf"
    return file_response(content, "application/pdf", name, inline=True)
