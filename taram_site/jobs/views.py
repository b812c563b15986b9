from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role
from taram_site.jobs.models import Job
from taram_site.jobs.services import cancel_job, jobs_visible_to, label_of
from taram_site.jobs.waiting import see_to
from taram_site.jobs.worker import count_workers

PAGE_SIZE = 50


@require_safe
@roles(Role.ADMIN)
def overview(request: HttpRequest) -> HttpResponse:
    """Open jobs first. Titles, stages and errors may tell of the record, so none is fetched."""
    jobs = Job.objects.select_related("owner").defer("title", "payload", "result", "error", "stage")
    jobs = jobs.alias(waits=Q(state__in=Job.OPEN)).order_by("-waits", "-pk")
    page = Paginator(jobs, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [(job, label_of(job.kind)) for job in page]
    context = {"page": page, "rows": rows, "workers": count_workers()}
    return render(request, "jobs/overview.html", context)


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "jobs/detail.html", {"job": _job(request, pk)})


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    if job.key:
        see_to(job)
    if job.result_url:
        return HttpResponseClientRedirect(job.result_url)
    return render(request, "jobs/progress.html", {"job": job})


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    job = get_object_or_404(Job, pk=pk) if user.is_admin else _job(request, pk)
    cancel_job(job, actor=user)
    if user.is_admin:
        ended = "is cancelled" if job.state == Job.State.CANCELLED else "had already ended"
        messages.info(request, f"Job {pk} {ended}.")
        return redirect("jobs:overview")
    return redirect("jobs:progress" if "HX-Request" in request.headers else "jobs:detail", pk)


def _job(request: HttpRequest, pk: int) -> Job:
    return get_object_or_404(jobs_visible_to(user_of(request)).defer("payload"), pk=pk)
