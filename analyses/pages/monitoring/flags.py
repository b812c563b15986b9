"""The flags of one action as the pages show them, each with its acknowledgement."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone

from analyses.engine.monitoring.slip import Slipped
from analyses.engine.monitoring.status import CONCURRED_MARGIN
from analyses.engine.results import figure
from analyses.monitoring import slips as labels
from analyses.monitoring.acknowledging import flags_of
from analyses.monitoring.lists import unacknowledged_flags
from analyses.monitoring.models import Acknowledgement, query_for
from analyses.monitoring.slips import Slips
from analyses.monitoring.standing import Standing
from analyses.monitoring.worse_news import NEVER
from analyses.review.models import Program
from analyses.review.schedules import Schedule


@dataclass(frozen=True)
class Shown:
    label: str
    why: str
    given: Acknowledgement | None
    is_quiet: bool
    returns_on: date | None


def flags_and_actions(
    standing: Standing, schedules: list[Schedule], reasons: dict[str, str]
) -> dict[str, Any]:
    """For the Monitoring tab. `reasons` explains each flag that the reports raise."""
    baseline, number, today = standing.baseline, standing.baseline.number, timezone.localdate()
    slips, flagged = Slips(baseline.decision, baseline, schedules=schedules), set()
    if len(schedules) > 1:
        raised = unacknowledged_flags().filter(analysis=standing.analysis_id)
        flagged = set(raised.values_list("number", flat=True))
    else:  # There is no switch to mark, and the standing holds every report.
        slips.begun = {number for report in standing.reports if report.done}
    risks = slips.risks(number, today) if slips.is_late(number, today) else None
    return {
        "shown_flags": shown_flags(slips, number, reasons),
        "schedule": slips.schedules[number],
        "slipped": risks[0] if risks else None,
        "switch": [
            (each.action, query_for(n), n in flagged) for n, each in slips.schedules.items()
        ],
    }


def shown_flags(slips: Slips, number: int, reasons: dict[str, str] | None = None) -> list[Shown]:
    """Those of the schedule, after any of the reports that `reasons` explains."""
    baseline = slips.baselines[number]
    today, rows = timezone.localdate(), {flag.label: flag for flag in flags_of(baseline)}
    reasons = dict(reasons or {})
    for label in (label for label, flag in rows.items() if flag.of_schedule):
        reasons[label] = _why(slips, number, label, today)
    given = {each.label: each for each in baseline.acknowledgements.all()} if reasons else {}
    shown = []
    for label, why in reasons.items():
        until = rows[label].returns_on if label in rows else None
        is_quiet = label in rows and rows[label].is_acknowledged
        shown.append(
            Shown(label, why, given.get(label), is_quiet, None if until == NEVER else until)
        )
    return shown


def _why(slips: Slips, number: int, label: str, today: date) -> str:
    if label == labels.UNCONCURRED:
        return (
            f"The AD allows {slips.schedules[number].issued_days:,g} days, which is less than the"
            " board backed. The chair records the board's concurrence (8.1.4)."
        )
    causes = []
    for program, timing in slips.timings(number, today).items():
        name = f"The {Program(program).label.lower()}"
        if timing.slip > 0:
            causes.append(f"{name} will start at least {timing.slip:,g} days late.")
        if timing.stretch > 1:
            causes.append(f"{name} is allowed more time than the analysis assumed.")
    if label == labels.UNJUDGED:
        causes.append("The analysis does not say when its risk falls, so it needs a new version.")
    past = (each for each in slips.risks(number, today) or () if each.is_past)
    return " ".join([*causes, *map(_past, past)])


def _past(risk: Slipped) -> str:
    words = f"{risk.label} is then {figure(risk.value, risk.limit)} {risk.unit}"
    if risk.concurred:
        margin = f"{CONCURRED_MARGIN - 1:.0%}"
        return f"{words}, more than {margin} above what the board concurred with."
    return f"{words}, above its guideline of {figure(risk.guideline)}."
