"""Data requests: the list, a new one, and one with its submissions."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from fleets.pages.common import (
    PAGE_SIZE,
    chosen,
    form_for,
    get_request,
    page_of,
    readers,
    refusals,
    searched,
    show_form,
)
from fleets.pages.forms.exchange import RequestForm
from fleets.record import snapshots, submissions
from fleets.record.access import visible_conditions
from fleets.record.errors import Refused
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role
from taram_site.fields import offer
from taram_site.searching import containing


@readers
def request_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    found = submissions.visible_requests(user)
    if words := searched(request):
        found = found.filter(containing(words, "condition__description", "organization__name"))
    unasked = submissions.visible_submissions(user).filter(request=None).exclude(response=None)
    context = {
        "page": page_of(request, found),
        "q": words,
        "awaiting": submissions.awaiting_acceptance(user)[:PAGE_SIZE],
        "unasked": unasked[:PAGE_SIZE],
    }
    return render(request, "fleets/requests.html", context)


@roles(Role.ASE)
def new_request(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    conditions = visible_conditions(user).only("description")
    fleets = snapshots.visible_fleets(user).exclude(organization=None)
    condition, fleet = chosen(request, "condition", conditions), chosen(request, "fleet", fleets)
    holder = fleet and fleet.organization
    form = form_for(request, RequestForm, condition=condition, fleet=fleet, organization=holder)
    offer(form, "condition", conditions)
    offer(form, "fleet", fleets)
    if form.is_valid():
        with refusals(form):
            asked = dict(form.cleaned_data)
            condition_id = asked.pop("condition").pk
            return redirect(
                submissions.request_data(actor=user, condition_id=condition_id, **asked)
            )
    cancel = condition.get_absolute_url() if condition else reverse("fleets:requests")
    return show_form(
        request, form, title="Ask a DAH for data", button="Send the request", cancel=cancel
    )


@readers
def data_request(request: HttpRequest, pk: int) -> HttpResponse:
    asked = get_request(request, pk)
    sent = submissions.visible_submissions(user_of(request)).filter(request=asked)
    return render(request, "fleets/request.html", {"asked": asked, "sent": sent})


@require_POST
@roles(Role.ASE)
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    asked = get_request(request, pk)
    try:
        submissions.cancel_request(
            actor=user_of(request), request=asked, base=request.POST.get("base")
        )
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(asked)
