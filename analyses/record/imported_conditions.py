"""A condition that an import recorded has that file's wording, outcomes and sub-fleet names."""

from django.db.models import QuerySet

from analyses.models import Version
from taram_site.compiled import compiled, first


def giver_of_wording(version: Version) -> Version | None:
    """The imported version whose words the condition of this one still has."""
    condition, first = version.analysis.condition, _first_under_condition(version)
    is_as_recorded = first and first.document.get("condition") == condition.description
    return first if is_as_recorded and not condition.source else None


def giver_of_models(version: Version) -> Version | None:
    """The imported version whose sub-fleets this one, or its condition, has as affected models."""
    first = _first_under_condition(version)
    if not first or first.reason == "Started" or first.analysis.copied_from_id:
        return None
    names = [row.get("name", "") for row in first.document.get("subfleets", ()) if row]
    if first.subject["models"] != ", ".join(names)[:300] or first.subject["source"]:
        return None
    shown = f"{version.subject['models']}\n{version.analysis.condition.airplane_models}"
    return first if any(name and name in shown for name in names) else None


def _first_under_condition(version: Version) -> Version | None:
    condition = version.analysis.condition
    found = first(_earliest(condition.pk, version.pk))
    return found if found and found.author_id == condition.created_by_id else None


@compiled
def _earliest(condition: int, before: int) -> QuerySet[Version]:
    return Version.objects.filter(analysis__condition=condition, pk__lt=before).order_by("pk")[:1]
