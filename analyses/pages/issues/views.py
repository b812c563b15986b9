from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_POST

from analyses.issues import handling
from analyses.issues.attachments import visible_attachments
from analyses.issues.similar import similar_to, text_of
from analyses.models import Condition
from analyses.pages.forms import objections_on
from analyses.pages.guards import readers
from analyses.pages.issues.forms import FORMS
from analyses.record import access
from analyses.record.versions import Refused
from analyses.reports.downloads import attached_file
from analyses.worklists import dates
from fleets.record.errors import Refused as DataRefused
from taram_site.accounts.access import require, roles, user_of
from taram_site.accounts.models import Role, User
from taram_site.posting import is_current, once, status_of

_STALE = "The issue has changed since you opened this page. Read it, then send this again."


@readers
@once
def act(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    user = user_of(request)
    condition = get_object_or_404(access.visible_conditions(user), pk=pk)
    require(user, *FORMS[name].roles)
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = FORMS[name](condition, *sent, initial={"into": request.GET.get("into")})
    if (not form.shows or is_current(form, form.state, _STALE)) and form.is_valid():
        with objections_on(form, DataRefused):
            form.save(user)
            messages.success(request, form.done)
            return redirect(condition)
    context = {
        "form": form,
        "title": form.title,
        "lead": f"{pk}. {access.title_for(user, condition)}",
        "button": form.button,
        "cancel": condition.get_absolute_url(),
    }
    if name == "close":
        awaited = sorted({step.words for step in dates.awaited([pk])[pk]})
        context |= {"obstacles": handling.obstacles(condition), "awaited": awaited}
    if name == "merge":
        context["similar"] = titled(user, similar_to(user, text_of(condition), besides=pk))
    return render(request, "analyses/issues/act.html", context, status=status_of(form))


@readers
@require_POST
def take(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    condition = get_object_or_404(access.visible_conditions(user), pk=pk)
    try:
        handling.take(actor=user, pk=pk)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, "The issue is yours.")
    return redirect(condition)


@readers
@require_GET
def attachment(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(visible_attachments(user_of(request)), pk=pk)
    return attached_file(file.name, bytes(file.content))


@roles(Role.ASE, Role.DAH)
@require_POST
def similar(request: HttpRequest) -> HttpResponse:
    """A post, so that what is being typed stays out of the logs."""
    user = user_of(request)
    typed = (request.POST.get(name, "") for name in ("title", "airplane_models", "description"))
    found = titled(user, similar_to(user, "\n".join(typed)))
    return render(request, "analyses/issues/similar.html", {"similar": found, "aside": True})


def titled(user: User, conditions: list[Condition]) -> list[tuple[Condition, str]]:
    return [(each, access.title_for(user, each)) for each in conditions]
