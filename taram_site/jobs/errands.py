"""Errands: jobs of one piece that somebody waits for, such as a PDF or an import.

`lanes` takes them in turn, and `sandbox` runs each under limits.
"""

import logging
import pkgutil
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db import connection, transaction
from django.db.models.functions import Now
from django.utils import timezone

from taram_site.accounts.models import User
from taram_site.jobs import parcels
from taram_site.jobs.models import Job

logger = logging.getLogger(__name__)

#: Of one person.
MOST_OPEN = 50
KEPT = timedelta(days=30)
#: How long an errand may wait for its turn, and its answer for its reader.
PATIENCE = timedelta(hours=1)
#: What was too large is not tried again at each reload.
REFUSAL_STANDS = timedelta(minutes=10)
TOO_LARGE = 422
_OWNER_LOCK = 0x7A4A_0012

#: The errand that this thread is running, and who is told how far it has got.
current: ContextVar[Job | None] = ContextVar("errand", default=None)
listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


class Failed(Exception):
    """The text is for the errand's owner, and `status` is the HTTP answer."""

    def __init__(self, text: str, status: int) -> None:
        super().__init__(text)
        self.status = status


class Made(NamedTuple):
    """What an errand's function returns. If `reusable`, it answers all who ask by the same key."""

    content: bytes
    reusable: bool = False


@dataclass(frozen=True)
class Errand:
    #: The dotted path of a function from the `Job` to `Made`. It commits when the job does.
    function: str
    owner: User
    title: str
    #: From `parcels.key_of`, over everything that the answer depends on.
    key: str
    payload: Any = None
    #: Bytes that the function gets from `given`.
    given: bytes | None = None


def order(errand: Errand) -> Job:
    """Queue an errand, unless its owner has already. Raises `Failed` if it is refused."""
    if refusal := _recent_refusal(errand.key):
        raise refusal
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_OWNER_LOCK, errand.owner.pk])
        own = Job.errands.filter(owner=errand.owner, state__in=Job.OPEN)
        if same := own.filter(key=errand.key).first():
            return same
        if own.count() >= MOST_OPEN:
            raise Failed(f"You have {MOST_OPEN} files waiting. Ask again when they are done.", 429)
        job = Job.objects.create(
            kind=errand.function,
            owner=errand.owner,
            title=errand.title,
            key=errand.key,
            payload=errand.payload or {},
            chunks_total=1,
        )
        if errand.given is not None:
            parcels.put(job.given_key, errand.given, 2 * PATIENCE)
    # No other process can see the work of an open transaction.
    if connection.in_atomic_block or not settings.ERRANDS_IN_SANDBOX:
        perform(job)
        job.refresh_from_db()
    return job


def given(job: Job) -> bytes:
    if (content := parcels.get(job.given_key)) is None:
        raise Failed("Its file is no longer kept. Send it again.", 409)
    return content


def report(stage: str) -> None:
    """Tell the owner how far the errand has got, in words that quote none of its data."""
    if tell := listener.get():
        tell(stage)


def output_of(job: Job) -> bytes:
    """Of an errand that has ended. Raises `Failed` if there is none."""
    if job.state == Job.State.CANCELLED:
        raise Failed(job.error or "It was cancelled.", 409)
    if job.state == Job.State.FAILED:
        raise Failed(job.error, (job.result or {}).get("status", 500))
    if (content := parcels.get(job.result["parcel"])) is None:
        raise Failed("It is no longer kept. Ask for it again.", 409)
    return content


def settle(job: Job) -> bool:
    """End the errand if another with its key has given the answer in the meantime."""
    if parcels.has(job.key):
        _end(job, Job.State.DONE, result={"parcel": job.key})
    elif refusal := _recent_refusal(job.key):
        fail(job, refusal)
    else:
        return False
    return True


def perform(job: Job) -> None:
    """What the function writes stands only if the job is still open, so it is written once."""
    reset = current.set(job)
    try:
        with transaction.atomic():
            made: Made = pkgutil.resolve_name(job.kind)(job)
            key = job.key if made.reusable else f"from/{job.pk}"
            parcels.put(key, made.content, KEPT if made.reusable else PATIENCE)
            if not _end(job, Job.State.DONE, result={"parcel": key}):
                transaction.set_rollback(True)
    except Failed as failure:
        fail(job, failure)
    except MemoryError:
        raise
    except Exception:
        logger.exception("Job %s failed", job.pk)
        text = f"An internal error stopped it. The server's log has it as job {job.pk}."
        fail(job, Failed(text, 500))
    finally:
        current.reset(reset)


def fail(job: Job, failure: Failed) -> None:
    _end(job, Job.State.FAILED, error=str(failure), result={"status": failure.status})


def sweep() -> None:
    """Give up on errands that nobody can still be waiting for, and forget what is old."""
    unattended = Job.errands.filter(state__in=Job.OPEN).exclude(held_until__gt=Now())
    for job in unattended.filter(created_at__lt=Now() - PATIENCE):
        fail(job, Failed("No worker finished it within an hour. Ask for it again.", 503))
    Job.errands.filter(ended_at__lt=Now() - KEPT).delete()
    parcels.drop_expired()


@transaction.atomic
def _end(job: Job, state: Job.State, **outcome: Any) -> bool:
    still_open = Job.objects.filter(pk=job.pk, state__in=Job.OPEN)
    ended = still_open.update(state=state, ended_at=timezone.now(), **outcome)
    parcels.drop(job.given_key)
    return bool(ended)


def _recent_refusal(key: str) -> Failed | None:
    refused = Job.errands.filter(key=key, result__status=TOO_LARGE)
    job = refused.filter(ended_at__gt=Now() - REFUSAL_STANDS).first()
    return Failed(job.error, TOO_LARGE) if job else None
