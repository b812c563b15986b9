"""The forecast of a constant-rate or wear-out analysis, tabulated for monitoring."""

import math
from collections import defaultdict

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring import doubt, wording
from analyses.engine.monitoring.damage import Damage
from analyses.engine.monitoring.forecast import Cohort, Forecast, grid
from analyses.engine.monitoring.order import added_up
from analyses.engine.monitoring.plans import Turns, turns
from analyses.engine.monitoring.rows import Life, Rows
from analyses.engine.monitoring.taram_rows import rows_of
from analyses.engine.results import TaramResults, known
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import control_days, lead_days
from analyses.engine.taram.explain.words import risk_unit
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS, Horizon, Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.base import MAX_DAYS
from analyses.engine.taram.subfleets import (
    ConstantRateFleet,
    FleetModel,
    ForecastFleet,
    WearOutFleet,
)
from analyses.engine.taram.subfleets.base import ScheduledFleet

RISKS = ("fatalities", "weighted_events")
# One row a cohort, one column a day.
Tables = dict[str, Floats]


def tabulate(
    model: TaramAnalysis, stored: TaramResults, decision_day: float, acts: bool
) -> Forecast:
    """Without `acts`, the board did not mandate the file's control program."""
    assessment = Assessment(model)
    sheet, action = assessment.sheet, model.control_program if acts else None
    order = turns(sheet, action, decision_day) if action else Turns([1.0], [])
    start = decision_day + (lead_days(action) if action else 0.0)
    end = start + (action.compliance_days if action else 0.0)
    own = next(
        (row for row in stored["verdicts"] if action and row["key"] == "control_fleet_risk"), None
    )
    basis = own.get("basis", stored["basis"]) if own else stored["basis"]
    forecast = Forecast(
        noun="airplanes",
        fleet=order.fleet or _fleet_size(sheet.fleets, end),
        decision_day=decision_day,
        plan=order.plan if action else None,
        start_day=start,
        compliance_days=end - start,
        basis=basis,
        unit=risk_unit(sheet, basis),
        guideline=own["guideline"] if own else assessment.control_guideline if acts else None,
        approved=known(stored["control_fleet_risk"])[basis] if action else None,
        incurred=sheet.incurred,
        residual=True,
    )
    if not _reproduces(assessment, stored):
        return forecast.model_copy(update={"notes": [wording.ENGINE_CHANGED]})
    interim = model.interim_action if acts else None
    relief = decision_day + control_days(sheet, interim) if interim else math.inf
    marks = [day for day in (start, end, relief, *_known_days(assessment)) if day < math.inf]
    days = grid(max(2 * end, decision_day + 730), _last_day(assessment), marks)
    tables = _by_period(assessment, order, days, end)
    if interim and interim.remaining_risk is not None:
        left = np.where(days[1:] > relief + 1e-8, interim.remaining_risk, 1.0)
        tables |= {key: added_up(np.diff(tables[key]) * left) for key in RISKS}
    remaining = (model.control_program and model.control_program.remaining_risk) or 0.0
    forecast.days, forecast.cohorts = days.tolist(), _cohorts(tables, order, remaining)
    forecast.counts = wording.taram_counts(model, "inspected" in tables, remaining)
    events, cracks = doubt.of_taram(assessment, stored, max(end, decision_day + 365))
    for count in forecast.counts:
        count.doubt = cracks if count.key == "damage" else events
    forecast.rows = _rows(assessment, forecast, order)
    forecast.notes = wording.taram_notes(model, order.members is not None, bool(interim))
    return forecast


def _rows(assessment: Assessment, forecast: Forecast, order: Turns) -> Rows | None:
    unlisted, days = {}, np.array(forecast.days)
    end = forecast.start_day + forecast.compliance_days
    for index, fleet in enumerate(assessment.sheet.fleets):
        if not isinstance(fleet, ScheduledFleet):
            if not (size := _fleet_size([fleet], end)):
                return None
            tables = _whole(assessment, fleet, days, "life")
            unlisted[index] = size, Life.by_day(days, tables.get("events", tables["occurrences"]))
    has_any = _fleet_size(assessment.sheet.fleets, math.inf)
    return rows_of(assessment, forecast, order, unlisted) if has_any else None


def _reproduces(assessment: Assessment, stored: TaramResults) -> bool:
    """Whether this engine still gives the fleet risks that the board approved."""
    program = assessment.program
    pairs = [(assessment.sheet.total.both(), stored["total_fleet_risk"])]
    pairs += [(program.fleet_risk, known(stored["control_fleet_risk"]))] if program else []
    return all(math.isclose(a[key], b[key], rel_tol=1e-6) for a, b in pairs for key in b)


def _fleet_size(fleets: list[FleetModel], end: float) -> int | None:
    """Every airplane that the action applies to, whether or not it carries a bad batch."""
    total = 0.0
    for fleet in fleets:
        if isinstance(fleet, ScheduledFleet):
            total += int((fleet.schedule().start <= end).sum())
        elif points := fleet.subfleet.size_by_day:
            table = np.array(points)
            sizes = table[table[:, 0] <= end, 1].tolist()
            total += max(*sizes, float(np.interp(end, table[:, 0], table[:, 1], right=0)))
        elif fleet.airplanes_now and fleet.share:
            total += fleet.airplanes_now / fleet.share
        else:
            return None
    return round(total) or None


def _by_period(assessment: Assessment, order: Turns, days: Floats, end: float) -> Tables:
    """The control period's variables hold until a cohort is due, and the lifetime's after that."""
    life = _tables(assessment, order, days, "life")
    if not order.plans:
        return life
    control = _tables(assessment, order, days, "control")
    due = [end, *(line.days[-1] for line in order.plans[1:]), math.inf]
    within = days[1:] <= np.array(due)[:, None] + 1e-8
    return {
        key: table[:, :1] + added_up(np.where(within, np.diff(table), np.diff(life[key])))
        for key, table in control.items()
    }


def _tables(assessment: Assessment, order: Turns, days: Floats, period: Period) -> Tables:
    sheet, rows = assessment.sheet, len(order.sizes) + 1
    totals: Tables = defaultdict(lambda: np.zeros((rows, len(days))))
    for index, fleet in enumerate(sheet.fleets):
        if isinstance(fleet, WearOutFleet):
            members = order.members[index] if order.members else np.zeros(len(fleet.ages()), int)
            own = _listed(fleet, members, rows, days, period)
        else:
            whole = _whole(assessment, fleet, days, period)
            own = {
                key: np.pad(curve[None], ((0, rows - 1), (0, 0))) for key, curve in whole.items()
            }
        occurrences, weights = own.pop("occurrences"), sheet.weights(period)
        own.setdefault("events", occurrences)
        own["weighted_events"] = occurrences * weights.sum()
        own["fatalities"] = occurrences * (weights @ sheet.occupants[:, index])
        for key, table in own.items():
            totals[key] += table
    kept = (*RISKS, "events")
    return {key: table for key, table in totals.items() if sheet.knows_any_day or key in kept}


def _listed(
    fleet: WearOutFleet, members: np.ndarray, rows: int, days: Floats, period: Period
) -> Tables:
    damage, columns = Damage(fleet, period), defaultdict(list)
    for day in days.tolist():
        occurrences = fleet.not_detected(period) * fleet.probabilities(period, Horizon(day))
        for key, each in (damage.by(day) | {"occurrences": occurrences}).items():
            columns[key].append(np.bincount(members, each, rows))
    return {key: np.array(values, dtype=np.float64).T for key, values in columns.items()}


def _whole(assessment: Assessment, fleet: FleetModel, days: Floats, period: Period) -> Tables:
    if isinstance(fleet, ForecastFleet):
        defects = np.interp(days, *_given_points(assessment, fleet))
        return {"occurrences": fleet.not_detected(period) * defects}
    assert isinstance(fleet, ConstantRateFleet)
    unit = fleet.frequency.unit
    exposure = np.array([fleet.exposure(unit, period, Horizon(day)) for day in days.tolist()])
    # A latent failure weighs on many flights, but it is reported once.
    return {
        "occurrences": fleet.effective(period).value * exposure,
        "events": fleet.effective(period).failure * exposure,
    }


def _given_points(assessment: Assessment, fleet: ForecastFleet) -> tuple[Floats, Floats]:
    """DA where another tool gave it. With no fleet life, it goes on at its last rate."""
    known = {0.0: 0.0, NINETY_DAYS.days: fleet.count("days_90", NINETY_DAYS)}
    if (program := assessment.program) and program.horizon.days:
        known[program.horizon.days] = fleet.count("control", program.horizon)
    days, life = sorted(known), fleet.count("life", FLEET_LIFE)
    defects = np.maximum.accumulate([known[day] for day in days])
    rate = (defects[-1] - defects[-2]) / (days[-1] - days[-2])
    last = fleet.life_days or (days[-1] + (life - defects[-1]) / rate if rate else MAX_DAYS)
    last = max(min(last, MAX_DAYS), days[-1] + 1)
    return np.append(days, last), np.append(defects, max(life, defects[-1]))


def _known_days(assessment: Assessment) -> list[float]:
    given = [fleet for fleet in assessment.sheet.fleets if isinstance(fleet, ForecastFleet)]
    return [day for fleet in given for day in _given_points(assessment, fleet)[0].tolist()]


def _last_day(assessment: Assessment) -> float:
    """A summary fleet flies until it has used its lifetime exposure, which may take longer."""
    days = [0.0]
    for fleet in assessment.sheet.fleets:
        days.append(fleet.life_days or 0.0)
        if (summary := fleet.subfleet.summary) and summary.airplanes_now:
            days.append(summary.life_days * summary.average_airplanes / summary.airplanes_now)
    return max(days)


def _cohorts(tables: Tables, order: Turns, remaining: float) -> list[Cohort]:
    return [
        Cohort(
            size=size,
            uncorrected={key: table[row].tolist() for key, table in tables.items()},
            corrected={key: (remaining * tables[key][row]).tolist() for key in (*RISKS, "events")},
        )
        for row, size in enumerate([*order.sizes, 0.0])
        if size or any(table[row].any() for table in tables.values())
    ]
