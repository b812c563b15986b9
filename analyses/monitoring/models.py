"""What was forecast, who reports, what they reported, and what the lists show of it."""

from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from django.db import models
from django.utils import timezone

from analyses.models import Analysis
from analyses.review.models import Decision, Signed
from taram_site.audit.models import Sealed

if TYPE_CHECKING:
    from analyses.engine.monitoring.forecast import Forecast

COUNTS = ("done", "retired", "cracks", "events", "events_after")


class Baseline(Sealed):
    """A decision's forecast, tabulated once. Monitoring reads this and never the engine again."""

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="baseline")
    # Day 0 of the tables: the analysis date, unless the decision came before it.
    origin = models.DateField()
    tables = models.JSONField()
    engine_version = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Forecast of decision {self.decision_id}"

    @cached_property
    def forecast(self) -> "Forecast":
        from analyses.engine.monitoring.forecast import Forecast

        return Forecast.model_validate(self.tables)

    def day_of(self, when: date) -> int:
        return (when - self.origin).days

    def date_of(self, day: float) -> date:
        return self.origin + timedelta(days=round(day))


class Arrangement(Signed):
    """Who reports on a decision, on how many, and how often. The latest one stands."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="arrangements")
    # Unset where only the FAA's engineers enter reports.
    organization = models.ForeignKey(
        "accounts.Organization", models.PROTECT, null=True, related_name="+"
    )
    # All that the DAH is told of the analysis.
    subject = models.CharField(max_length=300)
    fleet = models.PositiveIntegerField()
    interval_days = models.PositiveIntegerField()


class Report(Signed):
    """Totals up to a date. A correction `replaces` a report, which stays on record."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="reports")
    organization = models.ForeignKey(
        "accounts.Organization", models.PROTECT, null=True, related_name="+"
    )
    as_of = models.DateField()
    done = models.PositiveIntegerField()
    retired = models.PositiveIntegerField()
    cracks = models.PositiveIntegerField()
    events = models.PositiveIntegerField()
    events_after = models.PositiveIntegerField()
    note = models.TextField(blank=True)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")

    @property
    def counts(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in COUNTS}


class Watch(models.Model):
    """For the DAH's inbox: the reporting in force. Rewritten with each change."""

    analysis = models.OneToOneField(Analysis, models.CASCADE, related_name="+")
    arrangement = models.ForeignKey(Arrangement, models.CASCADE, related_name="+")
    due_on = models.DateField(null=True)

    def __str__(self) -> str:
        return self.arrangement.subject

    @property
    def is_due(self) -> bool:
        return self.due_on is not None and self.due_on <= timezone.localdate()


class Flag(models.Model):
    """For the docket. A flag that silence will raise is written now, with the day it starts."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+")
    label = models.CharField(max_length=60)
    since = models.DateField()

    def __str__(self) -> str:
        return self.label
