from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from taram_site.accounts.access import user_of
from taram_site.jobs.models import Job
from taram_site.jobs.services import cancel_job, jobs_visible_to


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "jobs/detail.html", {"job": _job(request, pk)})


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    if job.result_url:
        return HttpResponseClientRedirect(job.result_url)
    return render(request, "jobs/progress.html", {"job": job})


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    cancel_job(job, actor=user_of(request))
    return redirect("jobs:progress" if "HX-Request" in request.headers else "jobs:detail", pk)


def _job(request: HttpRequest, pk: int) -> Job:
    return get_object_or_404(jobs_visible_to(user_of(request)).defer("payload"), pk=pk)
