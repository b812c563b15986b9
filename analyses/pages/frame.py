"""The heading and tabs around every page of an analysis (`analyses/frame.html`)."""

from typing import Any

from analyses.models import Version
from analyses.record import access
from analyses.review.rechecks.queries import shown_with
from taram_site.accounts.models import User


def frame(user: User, version: Version, tab: str) -> dict[str, Any]:
    analysis = version.analysis
    state, state_label = access.state_for(user, analysis)
    informed = access.sees_deliberation(user, analysis)
    return {
        "analysis": analysis,
        "version": version,
        "tab": tab,
        "state": state,
        "state_label": state_label,
        "informed": informed,
        "superseded": informed and analysis.head_id != version.pk,
        "rechecks": shown_with(version) if informed else [],
        "editable": access.may_edit(user, analysis) and analysis.is_open_for_editing,
    }
