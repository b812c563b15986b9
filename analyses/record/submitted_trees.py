"""The fault trees that DAHs have sent: which a worksheet is offered, and which a version holds."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from analyses.models import Version
from analyses.trees.submitted import marks_of
from fleets.models import DataFile
from fleets.record.snapshots import visible_files
from taram_site.accounts.models import User

#: Gates and events that must be the same, unless either tree has fewer.
LEAST_SHARED = 3


def offered(user: User, condition_id: int) -> QuerySet[DataFile]:
    """Those accepted for the condition, then those sent for no condition, each newest first."""
    accepted = visible_files(user).filter(
        options__has_key="tops", submission__response__accepted=True
    )
    fitting = accepted.filter(Q(submission__condition=condition_id) | Q(submission__condition=None))
    return fitting.select_related("submission__organization").order_by(
        "submission__condition", "-pk"
    )


def choices(user: User, condition_id: int) -> dict[str, str]:
    keys = ("pk", "name", "submission__organization__name", "submission__sent_at")
    rows = offered(user, condition_id).values_list(*keys)
    return {str(pk): f"{name}, from {sender} on {day:%Y-%m-%d}" for pk, name, sender, day in rows}


def submissions_in(version: Version) -> Iterator[int]:
    """Known by their gates and events, whether those were picked, uploaded, pasted or retyped."""
    if not (ours := [marks for tree in _trees(version.document) if (marks := marks_of(tree))]):
        return
    sent = DataFile.objects.filter(
        options__has_key="tops", submission__sent_at__lte=version.created_at
    )
    for submission, theirs in sent.values_list("submission", "records").iterator():
        if theirs and any(
            len(own.intersection(theirs)) >= min(LEAST_SHARED, max(len(own), 2), len(theirs))
            for own in ours
        ):
            yield submission


def _trees(document: dict[str, Any]) -> Iterator[list[dict[str, Any]]]:
    for outcome in filter(None, document.get("outcomes", ())):
        for link in filter(None, outcome.get("chain", ())):
            tree = link.get("tree") or {}
            yield list(filter(None, [*tree.get("gates", ()), *tree.get("events", ())]))
