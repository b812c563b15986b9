"""Each action's milestones against the lead time that its analysis assumed. FAA users only."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone

from analyses.review.models import Action, DecidedAction, Decision, Milestone, Shortening, Stage

_AD = (Stage.DEVELOPED, Stage.ISSUED, Stage.EFFECTIVE, Stage.PARTS)
STAGES: dict[str, tuple[Stage, ...]] = {
    Action.EMERGENCY_AD: _AD,
    Action.IMMEDIATE_RULE: _AD,
    Action.NPRM: (Stage.DEVELOPED, Stage.PROPOSED, *_AD[1:]),
    Action.SAIB: (Stage.BULLETIN,),
    Action.NO_ACTION: (),
}
# These are waited for only where the analysis or a plan names a time for them.
_OPTIONAL = (Stage.DEVELOPED, Stage.PARTS)
# An AD that nothing gives a date is to be planned within this many days.
PLANNING_DAYS = 7


@dataclass(frozen=True)
class Line:
    """One stage of an action."""

    stage: Stage
    assumed_on: date | None
    planned_on: date | None = None
    reached_on: date | None = None
    reference: str = ""

    @property
    def label(self) -> str:
        return self.stage.label

    @property
    def days_late(self) -> int | None:
        """Against the analysis, once it is reached or planned."""
        day = self.reached_on or self.planned_on
        return (day - self.assumed_on).days if day and self.assumed_on else None

    @property
    def applies(self) -> bool:
        dated = self.assumed_on or self.planned_on or self.reached_on
        return self.stage not in _OPTIONAL or bool(dated)


@dataclass(frozen=True)
class Due:
    """The milestone that an action waits for. `on` is unset where nothing gives it a date."""

    label: str
    on: date | None

    @property
    def is_overdue(self) -> bool:
        return self.on is not None and self.on < timezone.localdate()


class Schedule:
    """It reads the action's `milestones` and `shortenings`, so prefetch them for many."""

    def __init__(self, action: DecidedAction, decided_on: date) -> None:
        self.action, self.decided_on = action, decided_on
        self.history: list[Milestone] = list(action.milestones.all())
        self.shortenings: list[Shortening] = list(action.shortenings.all())
        self.standing = {row.stage: row for row in self.history}

    @cached_property
    def lines(self) -> dict[str, Line]:
        lines: dict[str, Line] = {}
        for stage in STAGES[self.action.kind]:
            row = self.standing.get(stage)
            given = (row.planned_on, row.reached_on, row.reference) if row else (None, None, "")
            lines[stage] = Line(stage, self._assumed_on(stage), *given)
        return lines

    @property
    def shown(self) -> list[Line]:
        return [line for line in self.lines.values() if line.applies]

    @property
    def ad_number(self) -> str:
        return self.lines[Stage.ISSUED].reference if self.action.is_mandatory else ""

    @property
    def effective_on(self) -> date | None:
        return self.lines[Stage.EFFECTIVE].reached_on if self.action.is_mandatory else None

    @property
    def awaited(self) -> list[Line]:
        """A stage that was passed over is not waited for. Parts may come at any time."""
        shown = self.shown
        passed = [
            n for n, line in enumerate(shown) if line.reached_on and line.stage != Stage.PARTS
        ]
        return [line for line in shown[max(passed, default=-1) + 1 :] if not line.reached_on]

    @property
    def next_due(self) -> Due | None:
        """None once all is reached. A stage with no date of its own is due by the next one's."""
        if not (awaited := self.awaited):
            return None
        # A CAAM program starts at once, which is no date that a rule could be held to.
        is_timed = self.action.compliance_days is not None
        dates = [line.planned_on or (line.assumed_on if is_timed else None) for line in awaited]
        if any(dates) or not self.action.is_mandatory:
            return Due(awaited[0].label, next(filter(None, dates), None))
        reached = [line.reached_on for line in self.shown if line.reached_on]
        since = max([self.decided_on, *reached])
        return Due("Plan the milestones", since + timedelta(PLANNING_DAYS))

    @property
    def assumed_start(self) -> date | None:
        """When the analysis has the compliance time start, counted from the decision."""
        return self._after(self.action.lead_days)

    def start(self, today: date) -> date | None:
        """When it starts as things stand. What has not been reached comes today at the soonest."""
        action, lines = self.action, self.lines
        if action.lead_days is None:
            return None
        effective = lines[Stage.EFFECTIVE].reached_on or self._expected_effective(today)
        parts = lines[Stage.PARTS]
        if not parts.applies:
            return effective
        usual = effective + timedelta(round(action.lead_days) - self._days_to_effective)
        return max(effective, parts.reached_on or max(parts.planned_on or usual, today))

    def slip(self, today: date) -> int | None:
        """Days by which the start is later than assumed, or if negative earlier."""
        start, assumed = self.start(today), self.assumed_start
        return (start - assumed).days if start and assumed else None

    @property
    def concurred_days(self) -> float | None:
        """The compliance time that the board last backed."""
        shortened = self.shortenings[-1].compliance_days if self.shortenings else None
        return self.action.compliance_days if shortened is None else shortened

    @property
    def issued_days(self) -> float | None:
        row = self.standing.get(Stage.ISSUED)
        return row.compliance_days if row else None

    @property
    def compliance_days(self) -> float | None:
        """What operators are, or will be, held to."""
        return self.concurred_days if self.issued_days is None else self.issued_days

    @property
    def _days_to_effective(self) -> int:
        return round((self.action.lead_days or 0.0) - self.action.parts_days)

    def _expected_effective(self, today: date) -> date:
        effective, developed = self.lines[Stage.EFFECTIVE], self.lines[Stage.DEVELOPED]
        before = [line for line in self.awaited if line.stage != Stage.PARTS]
        days = [today, *(line.planned_on or today for line in before)]
        if not effective.planned_on:
            days += [line.assumed_on or today for line in before if not line.planned_on]
        if developed.applies and not self.lines[Stage.ISSUED].reached_on:
            # Rulemaking that has to follow development slips with it.
            expected = max(today, developed.planned_on or developed.assumed_on or today)
            ready = developed.reached_on or (developed in before and expected)
            days += [ready + timedelta(self._rulemaking_days)] if ready else []
        return max(days)

    @cached_property
    def _rulemaking_days(self) -> int:
        """As assumed, or the fewer that the plan for the effective date left when it was made."""
        assumed, plan = round(self.action.following_days), self.standing.get(Stage.EFFECTIVE)
        if not (plan and plan.planned_on):
            return assumed
        known = [r for r in self.history if r.stage == Stage.DEVELOPED and r.pk < plan.pk]
        then = known[-1] if known else Line(Stage.DEVELOPED, None)
        entered = timezone.localdate(plan.created_at)
        expected = then.planned_on or self.lines[Stage.DEVELOPED].assumed_on or entered
        left = (plan.planned_on - (then.reached_on or max(expected, entered))).days
        return min(left, assumed) if left >= 0 else assumed

    def _assumed_on(self, stage: Stage) -> date | None:
        action = self.action
        if stage == Stage.EFFECTIVE and action.lead_days is not None:
            return self._after(self._days_to_effective)
        if stage == Stage.PARTS and action.parts_days:
            return self.assumed_start
        return self._after(action.development_days) if stage == Stage.DEVELOPED else None

    def _after(self, days: float | None) -> date | None:
        return None if days is None else self.decided_on + timedelta(round(days))


def actions_in_force() -> QuerySet[DecidedAction]:
    """Those of each analysis's latest decision, each with its `analysis_id` and `decided_on`."""
    later = Decision.objects.filter(
        version__analysis=OuterRef("decision__version__analysis"), pk__gt=OuterRef("decision")
    )
    return DecidedAction.objects.filter(~Exists(later)).annotate(
        analysis_id=F("decision__version__analysis"), decided_on=F("decision__decided_on")
    )


def schedules_in_force(analyses: Iterable[Any]) -> dict[int, list[Schedule]]:
    """By analysis, in three queries. `analyses` is a query or a list of ids."""
    actions = actions_in_force().filter(decision__version__analysis__in=analyses)
    found = defaultdict(list)
    action: Any
    for action in actions.prefetch_related("milestones", "shortenings"):
        found[action.analysis_id].append(Schedule(action, action.decided_on))
    return dict(found)


def schedules_of(decision: Decision) -> list[Schedule]:
    actions = decision.actions.prefetch_related("milestones", "shortenings")
    return [Schedule(action, decision.decided_on) for action in actions]
