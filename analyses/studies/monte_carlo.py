"""The Monte Carlo study of a version, as a job plan (`taram_site.jobs.services.Plan`)."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from analyses.engine import ENGINE_VERSION
from analyses.engine.wear_out_methods import study
from analyses.engine.wear_out_methods.scenario import Scenario, make_scenario
from analyses.models import Version
from analyses.record import access, libraries_used
from analyses.record.versions import Refused
from analyses.studies.models import Study
from taram_site.accounts.models import User
from taram_site.audit.log import record
from taram_site.jobs.models import Job
from taram_site.jobs.services import jobs_visible_to, start_job

Payload = dict[str, Any]
LABEL = "Monte Carlo study"
MOST_OPEN = 5


def may_start(user: User, version: Version) -> bool:
    """A study joins the version's record, so a DAH runs them on its own drafts only."""
    return user.is_ase or access.may_edit(user, version.analysis)


def jobs_of(user: User, version: Version) -> QuerySet[Job]:
    jobs = jobs_visible_to(user).filter(kind=__name__, payload__version=version.pk)
    return jobs.defer("payload").order_by("pk")


@transaction.atomic
def start_study(*, actor: User, version: Version, scenario: Scenario) -> Job:
    """Asking again for a study that is still running gives that job."""
    if not may_start(actor, version):
        raise PermissionDenied
    User.objects.select_for_update(no_key=True).get(pk=actor.pk)  # Orders a double click.
    payload = {"version": version.pk, "scenario": scenario.model_dump()}
    running = Job.objects.filter(kind=__name__, owner=actor, state__in=Job.OPEN)
    if same := running.filter(payload=payload).first():
        return same
    if running.count() >= MOST_OPEN:
        raise Refused(f"You have {MOST_OPEN} studies running. Wait for one, or cancel it.")
    title = f"The study with {scenario.undiscovered} undiscovered and seed {scenario.seed}"
    job = start_job(kind=__name__, owner=actor, payload=payload, title=title)
    record(actor=actor, action="study.started", subject=version, job=job.pk)
    return job


def count_chunks(payload: Payload) -> int:
    return len(study.plan(make_scenario(**payload["scenario"])))


def run_chunk(payload: Payload, number: int) -> study.Chunk:
    return study.run_chunk(make_scenario(**payload["scenario"]), number)


def finish(job: Job, outputs: list[study.Chunk]) -> dict[str, str]:
    scenario = job.payload["scenario"]
    kept = Study.objects.create(
        version_id=job.payload["version"],
        started_by=job.owner,
        organization=job.owner.organization,
        scenario=scenario,
        results=study.merge(make_scenario(**scenario), outputs),
        engine_version=ENGINE_VERSION,
        libraries=libraries_used.VERSIONS,
    )
    record(actor=None, action="study.stored", subject=kept.version, seals=[kept], job=job.pk)
    return {"url": kept.get_absolute_url()}
