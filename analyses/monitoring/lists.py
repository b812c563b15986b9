"""What the docket and the inbox read. Neither computes anything."""

from django.db.models import OuterRef, QuerySet
from django.utils import timezone

from analyses.monitoring.models import Flag, Watch
from taram_site.accounts.models import User


def raised_flags() -> QuerySet[Flag]:
    """Today's unacknowledged flags of the analysis in the outer query."""
    return unacknowledged_flags().filter(analysis=OuterRef("pk"))


def unacknowledged_flags() -> QuerySet[Flag]:
    """Today's, of reports and of slips alike. Those of slips are `of_schedule`."""
    today = timezone.localdate()
    return Flag.objects.filter(since__lte=today).exclude(returns_on__gt=today)


def reports_asked_of(user: User) -> QuerySet[Watch]:
    if not user.is_dah:
        return Watch.objects.none()
    asked = Watch.objects.filter(arrangement__organization=user.organization)
    return asked.select_related("arrangement").order_by("due_on", "pk")
