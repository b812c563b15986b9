"""What was forecast, who reports, what they reported, and what the lists show of it."""

from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from django.db import models
from django.utils import timezone

from analyses.models import Analysis
from analyses.review.models import DecidedAction, Decision, Signed
from taram_site.audit.models import Sealed

if TYPE_CHECKING:
    from analyses.engine.monitoring.forecast import Forecast

COUNTS = ("done", "retired", "cracks", "events", "events_after")


def query_for(number: int) -> str:
    return f"?action={number}" if number > 1 else ""


class Baseline(Sealed):
    """An action's forecast, tabulated once. Reports are set against this, never the engine."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="baselines")
    # Of the action, within its decision.
    number = models.PositiveIntegerField(default=1)
    # Day 0 of the tables: the analysis date, unless the decision came before it.
    origin = models.DateField()
    tables = models.JSONField()
    engine_version = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["decision", "number"], name="one_baseline")]

    def __str__(self) -> str:
        return f"Forecast of decision {self.decision_id}, action {self.number}"

    @cached_property
    def action(self) -> DecidedAction:
        return self.decision.actions.get(number=self.number)

    @property
    def query(self) -> str:
        """What picks this action in the address of a monitoring page."""
        return query_for(self.number)

    @cached_property
    def forecast(self) -> "Forecast":
        from analyses.engine.monitoring.forecast import Forecast

        tables, detail = self.tables, getattr(self, "detail", None)
        if detail:
            counts = [each | {"doubt": detail.doubts.get(each["key"])} for each in tables["counts"]]
            tables = tables | {"counts": counts, "rows": detail.rows}
        return Forecast.model_validate(tables)

    def day_of(self, when: date) -> int:
        return (when - self.origin).days

    def date_of(self, day: float) -> date:
        return self.origin + timedelta(days=round(day))


class Detail(Sealed):
    """A forecast's rows, and how uncertain each count is. An older forecast gets them when read."""

    baseline = models.OneToOneField(Baseline, models.PROTECT, related_name="detail")
    rows = models.JSONField(null=True)
    doubts = models.JSONField()
    engine_version = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Detail of forecast {self.baseline_id}"


class Arrangement(Signed):
    """Who reports on an action, on how many, and how often. The latest one stands."""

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
    # Of some or all of those done.
    serials = models.JSONField(default=list)
    note = models.TextField(blank=True)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")

    @property
    def counts(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in COUNTS}

    @property
    def listed(self) -> str:
        return ", ".join(self.serials)


class Watch(models.Model):
    """For the DAH's inbox: the reporting in force. Rewritten with each change."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField(default=1)  # of the action
    arrangement = models.ForeignKey(Arrangement, models.CASCADE, related_name="+")
    due_on = models.DateField(null=True)

    def __str__(self) -> str:
        return self.arrangement.subject

    @property
    def query(self) -> str:
        return query_for(self.number)

    @property
    def is_due(self) -> bool:
        return self.due_on is not None and self.due_on <= timezone.localdate()


class Flag(models.Model):
    """For the docket. A flag that silence will raise is written now, with the day it starts."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField(default=1)  # of the action
    label = models.CharField(max_length=60)
    since = models.DateField()
    # Raised by the action's milestones, and not by its reports.
    of_schedule = models.BooleanField(default=False)
    # Set once it is acknowledged: the day on which silence alone would make the news worse.
    returns_on = models.DateField(null=True)

    def __str__(self) -> str:
        return self.label

    @property
    def is_acknowledged(self) -> bool:
        return self.returns_on is not None and self.returns_on > timezone.localdate()


class Acknowledgement(Signed):
    """Why a flag needs nothing more for now. The latest one of a flag stands."""

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="acknowledgements")
    label = models.CharField(max_length=60)
    reason = models.TextField()
    # The figures behind the flag on that day. Each is worse when it is higher.
    news = models.JSONField()
