"""An earlier engine's results are submitted, and decided on, only once they are rechecked."""

from analyses.engine import ENGINE_VERSION
from analyses.models import Version
from analyses.review.rechecks import job, queries, services


def catch_up(version: Version) -> None:
    """Do now what the workers have not reached, unless that would take long."""
    if _is_due(version) and not job.is_long(version):
        services.recheck(version)


def hindrance(version: Version) -> str:
    """Why its results cannot be relied on, or "" where they can."""
    if _is_due(version):
        return f"Engine {ENGINE_VERSION} has not yet recomputed this version."
    found = queries.latest_of(version)
    if found and found.differs and not found.answer:
        return f"Engine {ENGINE_VERSION} does not confirm this version's results."
    return ""


def _is_due(version: Version) -> bool:
    return queries.is_outdated(version) and queries.due().filter(pk=version.pk).exists()
