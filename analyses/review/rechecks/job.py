"""Having the workers recompute what is due: a task for each version, a job for a long simulation.

Stored tasks and jobs name this module, so it must not move.
"""

from contextlib import suppress
from typing import Any

from django.db import transaction

from analyses.engine import ENGINE_VERSION, InputError, caam
from analyses.models import Method, Version
from analyses.record.evaluating import SECONDS_ON_SAVE, model_of
from analyses.record.versions import locked
from analyses.review.rechecks import queries, services
from taram_site.jobs.models import Job
from taram_site.jobs.services import start_job
from taram_site.jobs.tasks import defer_each

LABEL = "Recomputing after an upgrade"
Payload = dict[str, Any]


def queue(analysis_id: int | None = None) -> None:
    """Behind everything that someone is waiting for. Queuing twice does no harm."""
    due = queries.due().filter(analysis=analysis_id) if analysis_id else queries.due()
    calls = ({"version_id": pk} for pk in due.values_list("pk", flat=True))
    defer_each(f"{__name__}.run", calls, priority=-1_000)


def run(version_id: int) -> None:
    version = queries.due().filter(pk=version_id).select_related("result").first()
    if version is None:
        return
    if not is_long(version):
        services.recheck(version)
        return
    payload = {"version": version_id, "engine": ENGINE_VERSION}
    with transaction.atomic():
        owner = locked(version.analysis_id).owner
        if not Job.objects.filter(kind=__name__, payload=payload, state__in=Job.OPEN).exists():
            title = f"Recomputing analysis {version.analysis_id} with engine {ENGINE_VERSION}"
            start_job(kind=__name__, owner=owner, payload=payload, title=title)


def is_long(version: Version) -> bool:
    if version.document["method"] == Method.CAAM:
        with suppress(InputError):  # `recheck` records it.
            return caam.plan(model_of(version.document)).seconds > SECONDS_ON_SAVE
    return False


def count_chunks(payload: Payload) -> int:
    return caam.plan(model_of(_version(payload).document)).chunks


def run_chunk(payload: Payload, number: int) -> Any:
    return caam.run_chunk(model_of(_version(payload).document), number)


def finish(job: Job, outputs: list[Any]) -> Payload:
    version = _version(job.payload)
    services.recheck(version, lambda model: caam.finish(model, outputs))
    return {"url": version.get_absolute_url()}


def _version(payload: Payload) -> Version:
    if payload["engine"] != ENGINE_VERSION:
        raise ValueError("The risk engine was upgraded while it ran.")
    return Version.objects.get(pk=payload["version"])
