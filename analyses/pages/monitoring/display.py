"""What the monitoring page says and draws."""

from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any

from analyses.engine.monitoring.forecast import Count
from analyses.engine.monitoring.status import CONCURRED_MARGIN, FALSE_ALARMS, GRACE_DAYS, Comparison
from analyses.engine.results import figure, side_of
from analyses.monitoring import standing as flags
from analyses.monitoring.baselines import baseline_for
from analyses.monitoring.standing import Standing
from analyses.reports.charts import monitoring as charts
from analyses.review.models import DecidedAction

# Findings that raise the hazard by less than this factor are not worth a line.
_NOTABLE = 1.1


@dataclass(frozen=True)
class RiskRow:
    label: str
    value: float
    side: str | None


@dataclass(frozen=True)
class _Asked:
    """Every row behind a standing is sealed, so their keys and the day settle what is shown."""

    rows: tuple[object, ...]
    today: date
    standing: Standing = field(compare=False)


def standing_of(action: DecidedAction) -> Standing:
    """Every row is read afresh, but for the forecast and the reports' serials, which are sealed."""
    last, standing = _last(action.pk), None
    for earlier in last[:1]:
        stored = action.decision.baselines.defer("tables")
        # The time tells it from a row of the same number in another store.
        for baseline in stored.filter(number=action.number, created_at=earlier.baseline.created_at):
            baseline.action, baseline.forecast = action, earlier.forecast
            standing = Standing(baseline, {each.pk: each.serials for each in earlier.history})
    standing = standing or Standing(baseline_for(action))
    last[:] = [standing]
    return standing


@lru_cache(maxsize=8)
def _last(action: int) -> list[Standing]:
    """Holds the one that this process showed last, if any."""
    return []


def overview(standing: Standing, today: date) -> dict[str, Any]:
    """Each process keeps the last few."""
    rows = (standing.baseline, standing.baseline.created_at, *standing.arrangements)
    return dict(_overview(_Asked((*rows, *standing.history), today, standing)))


@lru_cache(maxsize=8)
def _overview(asked: _Asked) -> dict[str, Any]:
    standing, today = asked.standing, asked.today
    status, baseline, forecast = standing.status, standing.baseline, standing.forecast
    day, plan = baseline.day_of(today), forecast.plan
    last = standing.reports[-1] if standing.reports else None
    view = charts.View(status, baseline.origin, day)
    # An effective action leaves nothing after it to draw.
    drawn = [count for count in forecast.counts if count.key != "after" or forecast.leaves_events]
    compared = {each.count.key: each for each in status.comparisons}
    planned = status.planned_done(baseline.day_of(last.as_of)) if last else None
    return {
        "flags": [(label, _why(label, standing, day)) for label in standing.flags_on(today)],
        "named": status.named,
        "due_on": standing.due_on,
        "last": last,
        "planned_done": None if planned is None else round(planned),
        "starts_on": plan and baseline.date_of(forecast.start_day),
        "ends_on": plan and baseline.date_of(forecast.end_day),
        "incorporation_chart": (plan or last) and charts.incorporation_chart(view),
        "findings": [_finding(count, compared.get(count.key)) for count in forecast.counts],
        "findings_chart": drawn and charts.findings_chart(view, drawn),
        "false_alarms": f"{FALSE_ALARMS:.0%}",
        "doubt": forecast.counts and forecast.counts[0].doubt,
        "risks": _risks(standing, day),
        "risk_chart": forecast.days and charts.risk_chart(view),
    }


def _finding(count: Count, found: Comparison | None) -> dict[str, Any]:
    by_order = (
        found and found.most and figure(found.most, digits=2) != figure(found.expected, digits=2)
    )
    return {"count": count, "comparison": found, "by_order": by_order}


def _risks(standing: Standing, day: int) -> list[RiskRow]:
    status, forecast = standing.status, standing.forecast
    values = {
        "Incurred before the analysis date": forecast.incurred[forecast.basis] or None,
        "Run so far": status.run_by(day).get(forecast.basis),
        "Whole program, as the board approved it": forecast.approved,
        "Whole program, on plan from the decision date": status.planned_risk,
        "Whole program, projected": (projected := status.projected_risk(day)),
    }
    if projected is not None and status.multiple > _NOTABLE:
        label = f"The same, at the hazard that the findings suggest (× {status.multiple:.1f})"
        values[label] = status.at_that_multiple(projected)
    return [
        RiskRow(label, value, side_of(value, forecast.guideline))
        for label, value in values.items()
        if value is not None
    ]


def _why(label: str, standing: Standing, day: int) -> str:
    if label == flags.FINDINGS:
        return " ".join(
            f"{each.count.label}: {each.observed:,} reported against {figure(each.expected)} "
            f"forecast. A count of {each.limit:,} or more is flagged."
            for each in standing.status.comparisons
            if each.improbable
        )
    if label == flags.OVERDUE:
        return (
            f"A report was due on {standing.due_on}, more than {GRACE_DAYS} days ago. The "
            "projection takes the work to have stood still since the last one."
        )
    return _lateness(standing, day)


def _lateness(standing: Standing, day: int) -> str:
    status, forecast = standing.status, standing.forecast
    risk, opening = status.projected_risk(day), "The program is projected to run"
    if risk is None:
        risk, opening = status.run_by(day)[forecast.basis], "The fleet has run"
    words = f"{opening} {figure(risk, status.limit)} {forecast.unit}"
    if status.concurred:
        return (
            f"{words}. The board concurred with a program above its guideline, but this is more "
            f"than {CONCURRED_MARGIN - 1:.0%} above that plan's risk."
        )
    words += f", above its guideline of {figure(forecast.guideline or 0.0)}."
    if side_of(status.planned_risk, forecast.guideline) == "above":
        words += " It is above even on plan, counted from the decision date."
    return words
