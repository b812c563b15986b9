"""Running errands side by side, each in a sandbox, and never two of one person's at once."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error, connection, transaction
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.db.models.functions import Now

from taram_site.jobs import errands
from taram_site.jobs.models import Job
from taram_site.jobs.sandbox import Sandbox, Stopped

logger = logging.getLogger(__name__)

#: A lane renews its hold as it works. An errand whose hold has lapsed is anyone's to take.
HOLD = timedelta(seconds=30)
_ROUND_SECONDS = 0.1
_SWEEP_SECONDS = 60
_IDLE_SECONDS = 600
_CLAIM_LOCK = 0x7A4A_0013


def _held() -> QuerySet[Job]:
    return Job.errands.filter(state=Job.State.RUNNING, held_until__gt=Now())


def claim(*, most_running: int | None = None) -> Job | None:
    """Take the oldest errand of whoever was served longest ago and has none running."""
    if not Job.errands.filter(state__in=Job.OPEN).exists():
        return None
    served = Job.errands.filter(owner=OuterRef("owner"), held_until__isnull=False)
    waiting = (
        Job.errands.filter(state__in=Job.OPEN)
        .exclude(owner__in=_held().values("owner"))
        .exclude(key__in=_held().values("key"))
        .annotate(served=Subquery(served.order_by("-held_until").values("held_until")[:1]))
        .order_by(F("served").asc(nulls_first=True), "pk")
    )
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_CLAIM_LOCK])
        if most_running is not None and _held().count() >= most_running:
            return None
        job = waiting.first()
        return job if job and _hold(job, "") else None


def _hold(job: Job, stage: str) -> bool:
    still_open = Job.objects.filter(pk=job.pk, state__in=Job.OPEN)
    return bool(still_open.update(state=Job.State.RUNNING, held_until=Now() + HOLD, stage=stage))


class Lanes(threading.Thread):
    """A worker's. With `wanted` they stand in for workers, and all stand-ins share one limit."""

    def __init__(self, wanted: Callable[[], bool] | None = None) -> None:
        super().__init__(daemon=True)
        self.wanted, self.stopping = wanted, threading.Event()
        self.busy: list[threading.Thread] = []
        self.idle: list[Sandbox] = []
        self.swept = -float("inf")

    def run(self) -> None:
        while not self.stopping.wait(_ROUND_SECONDS):
            try:
                self._round()
            except Exception as error:
                logger.warning("Errands were interrupted (%s) and will start again", error)
                connection.close()
                self.stopping.wait(2)
        for lane in self.busy:
            lane.join()
        self._close_idle(0)
        connection.close()

    def stop(self) -> None:
        """Errands in hand go back to the queue."""
        self.stopping.set()
        self.join()

    def _round(self) -> None:
        self.busy = [lane for lane in self.busy if lane.is_alive()]
        self._close_idle(_IDLE_SECONDS)
        if self.wanted and not self.wanted():
            self.stopping.wait(2)
            return
        if time.monotonic() - self.swept > _SWEEP_SECONDS:
            self.swept = time.monotonic()
            errands.sweep()
        most_running = settings.JOB_LANES if self.wanted else None
        while len(self.busy) < settings.JOB_LANES and (job := claim(most_running=most_running)):
            if not errands.settle(job):
                self.busy.append(threading.Thread(target=self._lane, args=[job], daemon=True))
                self.busy[-1].start()

    def _lane(self, job: Job) -> None:
        try:
            self._run(job)
        except (Error, OSError) as error:  # Its hold lapses, and it is taken again.
            logger.warning("Job %s was interrupted (%s)", job.pk, error)
        finally:
            connection.close()

    def _run(self, job: Job) -> None:
        sandbox = self._sandbox()
        try:
            sandbox.run(job.pk, lambda stage: not self.stopping.is_set() and _hold(job, stage))
        except Stopped as stop:
            logger.warning("Job %s was stopped. %s", job.pk, str(stop))
            status = errands.TOO_LARGE if stop.by_a_limit else 503
            errands.fail(job, errands.Failed(str(stop), status))
        except BaseException:
            sandbox.close()
            raise
        if sandbox.is_alive:
            self.idle.append(sandbox)
        unfinished = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING)
        unfinished.update(state=Job.State.QUEUED, held_until=Now(), stage="")

    def _sandbox(self) -> Sandbox:
        """The one used last, so that the others fall idle and end."""
        with suppress(IndexError):
            while not (sandbox := self.idle.pop()).is_alive:
                sandbox.close()
            return sandbox
        return Sandbox()

    def _close_idle(self, seconds: float) -> None:
        for sandbox in list(self.idle):
            if time.monotonic() - sandbox.idle_since >= seconds:
                with suppress(ValueError):  # A lane has just taken it.
                    self.idle.remove(sandbox)
                    sandbox.close()
