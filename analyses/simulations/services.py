"""What people may do about a version's simulation."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from analyses.engine import InputError
from analyses.models import Version
from analyses.record import access, simulation_runs
from analyses.record.versions import Refused, locked
from taram_site.accounts.models import User
from taram_site.audit.log import record


@transaction.atomic
def start_again(*, actor: User, version: Version) -> None:
    """Run a simulation that was cancelled or failed. One that is running or done is left alone."""
    if not access.may_edit(actor, version.analysis):
        raise PermissionDenied
    analysis = locked(version.analysis_id)
    if analysis.head_id != version.pk or not analysis.is_open_for_editing:
        raise Refused("Only the latest version of an analysis that can be edited is simulated.")
    latest, job = analysis.latest, simulation_runs.job_of(version)
    if not simulation_runs.is_awaited(latest) or (job and job.is_open):
        return
    try:
        simulation_runs.follow_save(actor=actor, version=latest)
    except InputError as error:
        raise Refused(f"The simulation cannot run. {error}") from None
    record(actor=actor, action="simulation.restarted", subject=analysis, version=latest.number)
