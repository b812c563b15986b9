"""A request's wait for an errand. A program waits to the end, and a browser is shown progress."""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from taram_site.jobs import errands, seats
from taram_site.jobs.errands import Errand, Failed
from taram_site.jobs.lanes import Lanes
from taram_site.jobs.models import Job
from taram_site.jobs.worker import count_workers

#: How long a browser waits before it is shown progress.
BRIEFLY = 2.0
#: Waiting requests in one web process: of one person, and of everybody.
MOST_OWN, MOST = 64, seats.THREADS - 56

_lock = threading.Lock()
_waiting: Counter[int] = Counter()
_stand_in: Lanes | None = None


class Pending(Exception):
    """The errand goes on, and the browser is to be shown `progress_page`."""

    def __init__(self, job: Job) -> None:
        self.job = job


def is_browser(request: HttpRequest) -> bool:
    """Whether a person will see the answer as a page. Off HTTPS, browsers send only the second."""
    if is_api(request):
        return False
    if destination := request.headers.get("Sec-Fetch-Dest"):
        return destination == "document"
    return "Upgrade-Insecure-Requests" in request.headers


def result_of(request: HttpRequest, errand: Errand) -> bytes:
    """Raises `Failed`, or for a browser `Pending`."""
    with _counted(errand.owner.pk):
        job = errands.order(errand)
        _wait(job, BRIEFLY if is_browser(request) else float("inf"))
    if job.is_open:
        raise Pending(job)
    return errands.output_of(job)


def _wait(job: Job, seconds: float) -> None:
    start = time.monotonic()
    while job.is_open and (waited := time.monotonic() - start) < seconds:
        see_to(job)
        with seats.aside():
            time.sleep(min(0.03 + waited / 20, 2))
        job.refresh_from_db(fields=["state", "stage", "result", "error"])


def see_to(job: Job) -> None:
    """While no worker is alive, this process runs errands as a worker would."""
    global _stand_in
    if _stand_in is None and job.is_open and not count_workers():
        with _lock:
            if _stand_in is None:
                _stand_in = Lanes(wanted=lambda: not count_workers())
                _stand_in.start()


def progress_page(request: HttpRequest, job: Job, *, back: str = "") -> HttpResponse:
    """When the errand is done, the page asks for its own address again."""
    context = {"job": job, "back": back}
    response = render(request, "jobs/waiting.html", context, status=202)
    response["Cache-Control"] = "no-store"
    return response


def failure_page(
    request: HttpRequest, title: str, failure: Failed, *, back: str = ""
) -> HttpResponse:
    if is_api(request):
        detail = f"{title} failed. {failure}"
        return JsonResponse({"detail": detail, "errors": []}, status=failure.status)
    context = {"title": title, "cause": str(failure), "back": back}
    return render(request, "jobs/failed.html", context, status=failure.status)


def is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


@contextmanager
def _counted(owner_id: int) -> Iterator[None]:
    with _lock:
        if _waiting[owner_id] >= MOST_OWN or _waiting.total() >= MOST:
            raise Failed("Too many requests are waiting for files. Ask again later.", 429)
        _waiting[owner_id] += 1
    try:
        yield
    finally:
        with _lock:
            _waiting[owner_id] -= 1
