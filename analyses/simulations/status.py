"""Where a version's simulation stands, as `simulations/status.html` shows it to one user."""

from typing import Any

from analyses import access
from analyses.models import Version
from analyses.simulations import runs
from taram_site.accounts.models import User


def status_of(user: User, version: Version) -> dict[str, Any]:
    analysis = version.analysis
    job = runs.job_of(version) if runs.is_awaited(version) else None
    is_latest = analysis.head_id == version.pk
    return {
        "version": version,
        "job": job,
        "may_cancel": bool(job and job.owner_id == user.pk),
        "may_start": is_latest and analysis.is_open_for_editing and access.may_edit(user, analysis),
    }
