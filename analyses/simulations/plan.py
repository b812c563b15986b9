"""A simulation as a job of `taram_site.jobs`."""

from contextlib import suppress
from typing import Any

from analyses.engine import ENGINE_VERSION, InputError, caam
from analyses.models import Version
from analyses.record import simulation_runs, versions
from analyses.record.evaluating import model_of
from taram_site.jobs.models import Job

Payload = dict[str, Any]
LABEL = "CAAM simulation"


def count_chunks(payload: Payload) -> int:
    return caam.plan(_model(payload)).chunks


def run_chunk(payload: Payload, number: int) -> Any:
    return caam.run_chunk(_model(payload), number)


def finish(job: Job, outputs: list[Any]) -> Payload:
    """Give the results to the job's version, and to later ones that wait for the same runs."""
    version, results = _version(job.payload), caam.finish(_model(job.payload), outputs)
    # This locks the analysis, so no version is saved between the query below and the commit.
    versions.attach_results(version=version, results=results)
    later = version.analysis.versions.filter(number__gt=version.number, result=None, missing=[])
    for waiting in later.order_by("number"):
        with suppress(InputError):  # It stays without results, and its page says so.
            if own := caam.recompute(model_of(waiting.document), results):
                versions.attach_results(version=waiting, results=own)
    return {"url": version.analysis.get_absolute_url()}


def _version(payload: Payload) -> Version:
    return Version.objects.get(analysis=payload["analysis"], number=payload["number"])


def _model(payload: Payload) -> caam.CaamAnalysis:
    if payload["engine"] != ENGINE_VERSION:
        raise ValueError("The risk engine was upgraded while it ran.")
    if not simulation_runs.draws_alike(payload):
        raise ValueError("The worker has another version of NumPy than the one that started it.")
    return model_of(_version(payload).document)
