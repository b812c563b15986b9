"""Attaching a file to a source of Part 2, and handing it back."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_GET, require_POST

from analyses.engine import InputError
from analyses.record import access, enclosures
from analyses.reports.downloads import attached_file
from taram_site.accounts.access import user_of


@require_POST
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    """For the worksheet's script."""
    user = user_of(request)
    analysis = access.get_analysis(user, pk)
    try:
        made = enclosures.receive(
            actor=user,
            analysis=analysis,
            file=request.FILES.get("file"),
            holder=request.POST.get("holder", ""),
        )
    except InputError as error:
        return JsonResponse({"error": error.problems[0].message}, status=422)
    return JsonResponse({"sha256": made.sha256, "name": made.name})


@require_GET
def download(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(enclosures.visible_files(user_of(request)), pk=pk)
    return attached_file(file.name, bytes(file.content))
