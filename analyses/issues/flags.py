"""Which issues have a flag up, from monitoring or from an upgrade."""

from django.db.models import Q

from analyses.monitoring.lists import unacknowledged_flags
from analyses.review.rechecks.queries import any_finding, standing


def is_flagged() -> Q:
    """For a query of conditions."""
    found = Q(pk__in=unacknowledged_flags().values("analysis__condition"))
    if any_finding():
        differing = standing().filter(differs=True, version__analysis__organization=None)
        found |= Q(pk__in=differing.values("version__analysis__condition"))
    return found
