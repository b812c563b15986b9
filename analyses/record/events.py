"""The audit events that concern one version."""

from typing import Any

from analyses.models import Analysis, Version
from taram_site.accounts.models import User
from taram_site.audit.log import record
from taram_site.audit.models import Sealed


def record_on(
    version: Version, actor: User | None, action: str, *seals: Sealed, **details: Any
) -> None:
    """The event goes in the analysis's trail, with the version's number. Call it last."""
    subject = Analysis(pk=version.analysis_id)  # Only its id is logged.
    details["version"] = version.number
    record(actor=actor, action=action, subject=subject, seals=seals, **details)
