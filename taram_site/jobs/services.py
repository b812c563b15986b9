"""Starting, running and cancelling long jobs."""

import inspect
import json
import logging
import pkgutil
import time
from typing import Any, Protocol

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from taram_site.accounts.models import User
from taram_site.audit.log import record
from taram_site.jobs import fairness, parcels
from taram_site.jobs.models import Chunk, Job
from taram_site.jobs.tasks import defer_each

logger = logging.getLogger(__name__)

MAX_CHUNKS = 10_000
CHUNK_TASK = fairness.CHUNK_TASK


class Plan(Protocol):
    """What a kind of job does: usually a module with these three functions.

    A ValueError from any of them fails the job, and its text is shown to the owner.
    A plan may have a `LABEL`, which is all that an administrator is told of what the job does.
    """

    def count_chunks(self, payload: Any) -> int:
        """How many independent chunks the work has."""

    def run_chunk(self, payload: Any, number: int) -> Any:
        """The JSON output of chunk 0, 1, 2... It depends on nothing else, and may run twice."""

    def finish(self, job: Job, outputs: list[Any]) -> Any:
        """Merge the outputs, which come in chunk order, and store what follows from them.

        This commits once, in the transaction that marks the job done. What it returns becomes
        `job.result`; if that is a dict with a "url", the progress bar leads there.
        """


@transaction.atomic
def start_job(*, kind: str, owner: User, payload: Any, title: str) -> Job:
    """Queue the plan at the dotted path `kind`."""
    total = _plan(kind).count_chunks(payload)
    if not 1 <= total <= MAX_CHUNKS:
        raise ValueError(f"A job has 1 to {MAX_CHUNKS:,} chunks, and this one has {total:,}")
    job = Job.objects.create(
        kind=kind, owner=owner, payload=payload, title=title, chunks_total=total
    )
    chunks = ({"job_id": job.pk, "number": number} for number in range(total))
    defer_each(CHUNK_TASK, chunks, priority=fairness.priority_for(owner.pk))
    return job


def jobs_visible_to(user: User) -> QuerySet[Job]:
    """An errand is its owner's alone: it may name a file that has been sent to nobody yet."""
    return Job.objects.filter(Q(owner=user) | Q(key="") if user.is_faa else Q(owner=user))


def label_of(kind: str) -> str:
    """The kind of work, which says nothing of its subject."""
    try:
        plan = pkgutil.resolve_name(kind)
    except (ImportError, AttributeError):
        return "Other"
    return str(getattr(inspect.getmodule(plan), "LABEL", "Other"))


def cancel_job(job: Job, *, actor: User) -> None:
    """Chunks in hand run to their end and are dropped. A job that has ended stays as it is."""
    if actor.pk == job.owner_id:
        _end(job.pk, Job.State.CANCELLED)
    elif not actor.is_admin:
        raise PermissionDenied("Only whoever started a job, or an administrator, can cancel it.")
    elif _end(job.pk, Job.State.CANCELLED, error="An administrator cancelled it."):
        # After the job's row is released: an errand that holds the chain may be waiting for it.
        with transaction.atomic():
            record(actor=actor, action="job.cancelled", subject=job, owner=job.owner_id)
    parcels.drop(job.given_key)
    job.refresh_from_db()


def fail_job(job_id: int, error: str) -> None:
    _end(job_id, Job.State.FAILED, error=error)


def run_chunk(job_id: int, number: int) -> None:
    job = Job.objects.filter(pk=job_id, state__in=Job.OPEN).first()
    if job is None:
        return
    Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(state=Job.State.RUNNING)
    started = time.monotonic()
    try:
        output = _plan(job.kind).run_chunk(job.payload, number)
        _store(job, number, json.dumps(output, allow_nan=False))
    except (OperationalError, InterfaceError):
        raise  # The database is away. The queue tries this chunk again.
    except (ValueError, PermissionDenied) as error:
        fail_job(job_id, str(error))
    except Exception:
        logger.exception("Job %s failed in chunk %s", job_id, number)
        fail_job(job_id, f"An internal error stopped it. The server's log has it as job {job_id}.")
    fairness.charge(job.owner_id, time.monotonic() - started)


@transaction.atomic
def _store(job: Job, number: int, output: str) -> None:
    still_open = Job.objects.filter(pk=job.pk, state__in=Job.OPEN)
    if not still_open.select_for_update(no_key=True).values_list("pk"):
        return
    Chunk.objects.get_or_create(job=job, number=number, defaults={"output": output})
    job.chunks_done = job.chunks.count()
    still_open.update(chunks_done=job.chunks_done)
    if job.chunks_done == job.chunks_total:
        stored = job.chunks.order_by("number").values_list("output", flat=True)
        result = _plan(job.kind).finish(job, [json.loads(text) for text in stored])
        _end(job.pk, Job.State.DONE, result=result)


@transaction.atomic
def _end(job_id: int, state: Job.State, **outcome: Any) -> bool:
    still_open = Job.objects.filter(pk=job_id, state__in=Job.OPEN)
    ended = still_open.update(state=state, ended_at=timezone.now(), **outcome)
    Chunk.objects.filter(job_id=job_id).delete()
    return bool(ended)


def _plan(kind: str) -> Plan:
    return pkgutil.resolve_name(kind)
