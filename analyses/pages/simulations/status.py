"""Where a version's simulation stands, as `status.html` shows it to one user."""

from typing import Any

from analyses.models import Version
from analyses.record import access, simulation_runs
from taram_site.accounts.models import User


def status_of(user: User, version: Version) -> dict[str, Any]:
    analysis = version.analysis
    job = simulation_runs.job_of(version) if simulation_runs.is_awaited(version) else None
    is_latest = analysis.head_id == version.pk
    return {
        "version": version,
        "job": job,
        "may_cancel": bool(job and job.owner_id == user.pk),
        "may_start": is_latest and analysis.is_open_for_editing and access.may_edit(user, analysis),
    }
