"""One action's monitoring as it stands, and the rows that the lists keep of it."""

from datetime import date, timedelta
from functools import cached_property

from django.db.models import Case, When
from django.utils import timezone

from analyses.engine.monitoring.progress import Observation
from analyses.engine.monitoring.status import Status
from analyses.monitoring.models import Arrangement, Baseline, Flag, Report, Watch
from analyses.monitoring.worse_news import News, returns_on

USUAL_INTERVAL = 90
FINDINGS = "Findings above forecast"
ABOVE_GUIDELINE = "Program above guideline"
BEYOND_APPROVAL = "Program behind plan"
OVERDUE = "Report overdue"


class Standing:
    """Make a new one after each change."""

    def __init__(self, baseline: Baseline, serials: dict[int, list[str]] | None = None) -> None:
        """`serials` are those of any reports that have been read already."""
        self.baseline, self.decision, self.forecast = baseline, baseline.decision, baseline.forecast
        self.analysis_id = self.decision.version.analysis_id
        self.arrangements = list(baseline.arrangements.select_related("organization"))
        reports = baseline.reports.select_related("organization").order_by("as_of", "pk")
        if known := {pk: listed for pk, listed in (serials or {}).items() if listed}:
            unread = Case(When(pk__in=list(known), then=None), default="serials")
            reports = reports.defer("serials").annotate(unread=unread)
        self.history = list(reports)
        for report in self.history if known else ():
            report.serials = known.get(report.pk) or vars(report)["unread"]
        self.replaced = {report.replaces_id for report in self.history}

    @property
    def arrangement(self) -> Arrangement | None:
        return self.arrangements[-1] if self.arrangements else None

    @property
    def reports(self) -> list[Report]:
        """Those that stand, oldest first."""
        return [report for report in self.history if report.pk not in self.replaced]

    @property
    def fleet(self) -> int | None:
        return self.arrangement.fleet if self.arrangement else self.forecast.fleet

    @cached_property
    def status(self) -> Status:
        day_of, due = self.baseline.day_of, self._next_report
        seen = [Observation(day_of(r.as_of), **r.counts, serials=r.serials) for r in self.reports]
        return Status(self.forecast, seen, self.fleet or 1, day_of(due) if due else None)

    @property
    def due_on(self) -> date | None:
        return None if self.status.complete else self._next_report

    @property
    def flags(self) -> dict[str, date]:
        """Each flag, and the day from which it shows unless another report comes."""
        return self._flags(self.status.first_late_day())

    def flags_on(self, today: date) -> list[str]:
        """Those that show on a day, which needs no search for the day on which they start."""
        day = self.baseline.day_of(today)
        flags = self._flags(day if self.status.is_late(day) else None)
        return [label for label, since in flags.items() if since <= today]

    def _flags(self, late: int | None) -> dict[str, date]:
        status, date_of, found = self.status, self.baseline.date_of, {}
        if any(each.improbable for each in status.comparisons):
            found[FINDINGS] = self.reports[-1].as_of
        if late is not None:
            found[BEYOND_APPROVAL if status.concurred else ABOVE_GUIDELINE] = date_of(late)
        if status.overdue_day is not None:
            found[OVERDUE] = date_of(status.overdue_day)
        return found

    def publish(self) -> None:
        """Rewrite the docket's and the inbox's rows. Call it with the analysis locked."""
        own = {"analysis_id": self.analysis_id, "number": self.baseline.number}
        Flag.objects.filter(**own, of_schedule=False).delete()
        Watch.objects.filter(**own).delete()
        Flag.objects.bulk_create(
            Flag(**own, label=label, since=since, returns_on=self.returns_on(label))
            for label, since in self.flags.items()
        )
        if self.arrangement:
            Watch.objects.create(**own, arrangement=self.arrangement, due_on=self.due_on)

    def news(self, label: str, day: date) -> News:
        """What an acknowledgement of the flag on that day accepts."""
        if label == OVERDUE:
            return News(counts={"due": (self.due_on or day).toordinal()}, waiting=True)
        if label in (ABOVE_GUIDELINE, BEYOND_APPROVAL):
            today = self.baseline.day_of(day)
            risk = self.status.projected_risk(today)
            return News(risk=risk or self.status.run_by(today).get(self.forecast.basis))
        counts = self.reports[-1].counts if self.reports else {}
        if label == FINDINGS:
            return News(counts={k: n for k, n in counts.items() if k not in ("done", "retired")})
        return News(counts={"reports": len(self.history)})

    def returns_on(self, label: str) -> date | None:
        return returns_on(self.baseline, label, self.news)

    @property
    def _next_report(self) -> date | None:
        """A mandated action needs reports even where nobody has been asked for them."""
        arrangement, mandatory = self.arrangement, self.baseline.action.is_mandatory
        if not mandatory and not (arrangement and arrangement.organization_id):
            return None
        interval = timedelta(days=arrangement.interval_days if arrangement else USUAL_INTERVAL)
        if self.reports:
            return self.reports[-1].as_of + interval
        starts = [self.baseline.date_of(self.forecast.start_day)] if mandatory else []
        starts += [timezone.localdate(first.created_at) for first in self.arrangements[:1]]
        return min(starts) + interval
