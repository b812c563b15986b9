"""Whether the slips of a decision's actions take a program past its guideline."""

from contextlib import suppress
from datetime import date
from functools import cached_property, partial

from django.utils import timezone

from analyses.engine import InputError
from analyses.engine.monitoring.slip import Rerun, Slipped, Timing, from_forecast
from analyses.engine.taram.assessment import Assessment
from analyses.models import Method
from analyses.monitoring.models import Baseline, Flag, Report
from analyses.monitoring.worse_news import WAITING_DAYS, News, first_day, returns_on
from analyses.record.evaluating import model_of
from analyses.review.models import Decision, Program
from analyses.review.schedules import Schedule, schedules_of

SLIP = "Slip past the guideline"
UNJUDGED = "Slip cannot be judged"
UNCONCURRED = "Shortened without concurrence"
LABELS = (SLIP, UNJUDGED, UNCONCURRED)


class Slips:
    """Each method takes an action's number. Make a new one after each change."""

    def __init__(
        self, decision: Decision, *loaded: Baseline, schedules: list[Schedule] | None = None
    ) -> None:
        self.decision, self.version = decision, decision.version
        self.schedules = {each.action.number: each for each in schedules or schedules_of(decision)}
        self.baselines = {each.number: each for each in loaded}
        if self.baselines.keys() != self.schedules.keys():
            others = decision.baselines.exclude(pk__in=[each.pk for each in loaded])
            self.baselines |= {each.number: each for each in others}

    @cached_property
    def begun(self) -> set[int]:
        """The actions on which work has been reported."""
        own = Report.objects.filter(baseline__decision=self.decision, correction=None)
        return set(own.filter(done__gt=0).values_list("baseline__number", flat=True))

    def planned_days(self, number: int) -> float | None:
        """The compliance time of the analysis. For CAAM, the days until its last part is due."""
        days = self.schedules[number].action.compliance_days
        return self.baselines[number].forecast.compliance_days or None if days is None else days

    def is_judged_by_reports(self, number: int) -> bool:
        """Once work is reported, its pace says more than a milestone that nobody has entered."""
        forecast = self.baselines[number].forecast if number in self.begun else None
        return bool(forecast and forecast.plan and forecast.days)

    def waited_until(self, number: int, today: date) -> date:
        """The day up to which a milestone that has not been entered counts as not reached."""
        return self.decision.decided_on if self.is_judged_by_reports(number) else today

    def timing(self, number: int, today: date) -> Timing:
        schedule, planned = self.schedules[number], self.planned_days(number)
        allowed = schedule.compliance_days
        stretch = allowed / planned if planned and allowed is not None else 1.0
        # Against a compliance time of nothing, half of any other counts as a slip.
        added = (allowed or 0.0) / 2 if planned == 0 else 0.0
        return Timing((schedule.slip(self.waited_until(number, today)) or 0) + added, stretch)

    def timings(self, number: int, today: date) -> dict[str, Timing]:
        """Those that the action's risk depends on, by program."""
        own = self.schedules[number].action.program
        programs = (own, Program.INTERIM) if own == Program.FINAL else (own,)
        return {
            each.action.program: self.timing(other, today)
            for other, each in self.schedules.items()
            if own and each.action.program in programs
        }

    def is_late(self, number: int, today: date) -> bool:
        return any(each.is_late for each in self.timings(number, today).values())

    def risks(self, number: int, today: date) -> list[Slipped] | None:
        """None where they cannot be worked out."""
        if not (program := self.schedules[number].action.program):
            return []
        if self._rerun:
            return self._rerun.risks(program, self.timings(number, today))
        return from_forecast(self.baselines[number].forecast, self.timing(number, today))

    def holds(self, number: int, label: str, today: date) -> bool:
        if label == UNCONCURRED:
            schedule = self.schedules[number]
            backed = schedule.concurred_days
            backed = self.planned_days(number) if backed is None else backed
            return schedule.issued_days is not None and schedule.issued_days < (backed or 0.0)
        if not self.is_late(number, today):
            return False
        if (risks := self.risks(number, today)) is not None:
            return label == SLIP and any(each.is_past for each in risks)
        timing = self.timing(number, today)
        return label == UNJUDGED and (timing.slip > WAITING_DAYS or timing.stretch > 1)

    def news(self, number: int, label: str, day: date) -> News:
        if label == UNCONCURRED:
            return News(counts={"shorter": -(self.schedules[number].issued_days or 0.0)})
        timings = self.timings(number, day)
        counts: dict[str, float] = {}
        for program, timing in timings.items():
            counts |= {f"{program} slip": timing.slip, f"{program} stretch": timing.stretch}
        shares = [each.value / each.limit for each in self.risks(number, day) or ()]
        overdue = timings != self.timings(number, self.decision.decided_on)
        return News(max(shares, default=None), counts, waiting=overdue)

    def publish(self) -> None:
        """Rewrite the docket's rows. Call it with the analysis locked."""
        analysis_id, today = self.version.analysis_id, timezone.localdate()
        Flag.objects.filter(analysis=analysis_id, of_schedule=True).delete()
        Flag.objects.bulk_create(
            Flag(
                analysis_id=analysis_id,
                number=number,
                label=label,
                since=since,
                of_schedule=True,
                returns_on=returns_on(baseline, label, partial(self.news, number)),
            )
            for number, baseline in self.baselines.items()
            for label in LABELS
            if (since := first_day(today, partial(self.holds, number, label)))
        )

    @cached_property
    def _rerun(self) -> Rerun | None:
        document = self.version.document
        if document["method"] == Method.CAAM:
            return None
        with suppress(InputError):  # A later engine may refuse the file.
            assessment = Assessment(model_of(document))
            if assessment.sheet.knows_any_day:
                day = (self.decision.decided_on - date.fromisoformat(document["as_of"])).days
                return Rerun(assessment, self.version.verdicts, max(day, 0))
        return None
