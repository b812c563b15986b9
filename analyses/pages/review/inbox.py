from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET

from analyses.meetings.lists import meetings_of
from analyses.monitoring.lists import reports_asked_of
from analyses.pages.review.docket import PLAIN_HEADINGS
from analyses.worklists.inbox import SHOWN, issue_trays_of, reports_of, shared_with, trays_of
from fleets.record.submissions.queries import awaiting_acceptance, open_requests_for
from taram_site.accounts.access import user_of


@require_GET
def inbox(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if user.is_admin:
        return redirect("accounts:people")
    context: dict[str, object] = {
        "issue_trays": issue_trays_of(user),
        "headings": PLAIN_HEADINGS,
        "trays": trays_of(user),
        "requests": Paginator(open_requests_for(user), SHOWN).page(1),
        "submissions": Paginator(awaiting_acceptance(user), SHOWN).page(1),
    }
    if user.is_faa:
        context["meetings"] = meetings_of(user)
    if user.is_dah:
        context["reports"] = reports_of(user)[:SHOWN]
        context["watches"] = reports_asked_of(user)
        context["page"] = Paginator(shared_with(user), SHOWN).get_page(request.GET.get("page"))
    return render(request, "analyses/review/inbox.html", context)
