from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET

from analyses.review.inbox import SHOWN, shared_with, trays_of
from taram_site.accounts.access import user_of


@require_GET
def inbox(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if user.is_admin:
        return redirect("accounts:people")
    context: dict[str, object] = {"trays": trays_of(user)}
    if user.is_dah:
        context["page"] = Paginator(shared_with(user), SHOWN).get_page(request.GET.get("page"))
    return render(request, "review/inbox.html", context)
