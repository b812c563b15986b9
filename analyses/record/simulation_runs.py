"""Starting, adopting and stopping the job that brings a version its simulation.

A job's payload names its analysis, the version that it started for, its runs and its engine.
"""

from typing import Any

from django.db.models import QuerySet

from analyses.engine import ENGINE_VERSION, caam
from analyses.models import Version
from analyses.record import libraries_used
from analyses.record.evaluating import model_of
from taram_site.accounts.models import User
from taram_site.jobs.models import Job
from taram_site.jobs.services import cancel_job, run_chunk, start_job
from taram_site.jobs.tasks import defer

KIND = "analyses.simulations.plan"


def is_awaited(version: Version) -> bool:
    """Whether a simulation is all that stands between the version and its results."""
    return not version.missing and version.results is None


def job_of(version: Version) -> Job | None:
    """The latest job that was started for this version or that it took over."""
    earlier = _jobs(version).filter(payload__number__lte=version.number)
    return earlier.select_related("owner").order_by("-pk").first()


def follow_save(*, actor: User, version: Version) -> None:
    """Have the latest version simulated if it needs that. The caller has locked the analysis.

    A job under way is kept if it holds every run that is needed, and otherwise cancelled. An
    incomplete draft leaves it alone, since the next save may want it.
    """
    if version.missing:
        return
    running = list(_jobs(version).filter(state__in=Job.OPEN).order_by("pk"))
    if version.results is None:
        keys = sorted({run.key for run in caam.plan(model_of(version.document)).runs})
        if running and _serves(running[-1], keys):
            running.pop()
        else:
            payload = {"analysis": version.analysis_id, "number": version.number, "runs": keys}
            payload |= {"engine": ENGINE_VERSION, "numpy": libraries_used.VERSIONS["numpy"]}
            title = f"The simulation of analysis {version.analysis_id}"
            start_job(kind=KIND, owner=actor, title=title, payload=payload)
    for job in running:
        # Not here: a job that is finishing holds its own row while it waits for the analysis.
        defer(f"{__name__}.drop", job_id=job.pk)


def drop(job_id: int) -> None:
    """Cancel a superseded job on behalf of whoever started it."""
    job = Job.objects.get(pk=job_id)
    cancel_job(job, actor=job.owner)


def run_here(version: Version) -> None:
    """Do a version's job in this process. Workers then find nothing left of it to do."""
    if is_awaited(version) and (job := job_of(version)):
        for number in range(job.chunks_total):
            run_chunk(job.pk, number)


def draws_alike(payload: dict[str, Any]) -> bool:
    """Chunks from two versions of NumPy would make a sample that neither can reproduce."""
    return payload.get("numpy") in (None, libraries_used.VERSIONS["numpy"])


def _jobs(version: Version) -> QuerySet[Job]:
    return Job.objects.filter(kind=KIND, payload__analysis=version.analysis_id)


def _serves(job: Job, keys: list[str]) -> bool:
    """A job that a save since has superseded is about to be cancelled, whatever it holds."""
    return (
        job.payload["engine"] == ENGINE_VERSION
        and draws_alike(job.payload)
        and set(keys) <= set(job.payload["runs"])
        and not Version.objects.filter(
            analysis=job.payload["analysis"], number__gt=job.payload["number"], result__isnull=False
        ).exists()
    )
