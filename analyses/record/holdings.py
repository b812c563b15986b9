"""Whose data a version's sources are today. A fleet may be given to a DAH after it was used."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.urls import reverse

from analyses.record.provenance import CONDITION, DRAFT, FILE, FLEET, LIST, REPORT, SUBMISSION
from fleets.models import DataRequest
from taram_site.accounts.models import Organization

# For each kind of source, its model and what to call a row of it.
_KINDS: dict[str, tuple[str, Callable[[Any], str]]] = {
    DRAFT: ("analyses.Analysis", lambda row: f"draft analysis {row.pk}"),
    SUBMISSION: ("fleets.Submission", lambda row: f"submission {row.pk}"),
    FLEET: ("fleets.Fleet", lambda row: f"the fleet “{row.name}”"),
    FILE: ("source_files.SourceFile", lambda row: f"the file “{row.name}”"),
    REPORT: ("monitoring.Report", lambda row: f"the monitoring report of {row.as_of}"),
    CONDITION: ("analyses.Condition", lambda row: f"the wording of condition {row.pk}"),
}


@dataclass(frozen=True)
class Holding:
    kind: str
    key: int
    name: str
    url: str
    organization: Organization | None

    def __str__(self) -> str:
        return f"{self.name} of {self.organization}" if self.organization else self.name


def of(sources: Iterable[Sequence[Any]]) -> list[Holding]:
    named = {(FLEET if kind == LIST else kind, key) for kind, key in sources}
    found = []
    for kind, (label, name) in _KINDS.items():
        if not (keys := [key for k, key in named if k == kind]):
            continue
        rows = apps.get_model(label).objects.filter(pk__in=keys)
        for row in rows.select_related("organization").order_by("pk"):
            found.append(Holding(kind, row.pk, name(row), _url(kind, row), row.organization))
    return found


def barred_to(organization: Organization, sources: Iterable[Sequence[Any]]) -> list[Holding]:
    """Those of another DAH. A DAH that was asked about a condition has been shown its wording."""
    asked = DataRequest.objects.filter(organization=organization)
    return [
        each
        for each in of(sources)
        if each.organization not in (None, organization)
        and not (each.kind == CONDITION and asked.filter(condition=each.key).exists())
    ]


def _url(kind: str, row: Any) -> str:
    if kind == REPORT:
        return reverse("monitoring:monitoring", args=[row.baseline.decision.version.analysis_id])
    return row.get_absolute_url()
