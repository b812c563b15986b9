"""The rows of a constant-rate or wear-out forecast."""

from dataclasses import replace

import numpy as np

from analyses.engine.arrays import Floats, first
from analyses.engine.cracks import pod_on_curve
from analyses.engine.monitoring.damage import Damage
from analyses.engine.monitoring.forecast import Forecast
from analyses.engine.monitoring.plans import Turns
from analyses.engine.monitoring.rows import BUILT_LATER, NEVER_DUE, Gathering, Life, Repeats, Rows
from analyses.engine.results import known
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import Program
from analyses.engine.taram.subfleets import ConstantRateFleet, WearOutFleet
from analyses.engine.taram.subfleets.base import ScheduledFleet

Columns = dict[str, Floats | float]


def rows_of(
    assessment: Assessment, forecast: Forecast, order: Turns, unlisted: dict[int, tuple[int, Life]]
) -> Rows:
    """`unlisted` has the size, and the events by day, of each sub-fleet that has no list."""
    sheet, program = assessment.sheet, assessment.program
    end = forecast.start_day + forecast.compliance_days
    found, weights, growth = Gathering(), sheet.weights("life"), (0.0, 0.0)
    for index, fleet in enumerate(sheet.fleets):
        columns: Columns = {"fatalities": weights @ sheet.occupants[:, index]}
        if isinstance(fleet, ConstantRateFleet):
            rate = fleet.effective("life")
            columns["weighted_events"] = latency = rate.value / (rate.failure or 1.0)
            columns["fatalities"] *= latency
        if not isinstance(fleet, ScheduledFleet):
            size, life = unlisted[index]
            found.add(life, 1, count=size, share=1 / size, **columns)
            continue
        schedule = fleet.schedule()
        columns |= {"start": schedule.start, "end": schedule.end, "share": fleet.share}
        columns["turn"] = np.where(schedule.start <= end, 0.0, BUILT_LATER)
        if order.members:
            cohort = order.members[index]
            columns["turn"] = np.where(cohort < len(order.sizes), cohort, float(NEVER_DUE))
        if isinstance(fleet, WearOutFleet):
            damage = Damage(fleet, "life")
            life, own = _wearing(damage)
            growth = (damage.from_found, damage.from_detectable)
            if program and program.inspection and (due := program.corrected) and forecast.plan:
                aged = fleet.ageing("life", replace(due, days=due.days + forecast.decision_day))
                own["modified_at"] = damage.now + aged
        else:
            life, own = _constant(fleet)
        first = found.add(life, len(schedule.start), **columns, **own)
        found.name(fleet.roster.serial.tolist(), schedule.rows, first)
    rows = found.rows(end, growth[1])
    rows.from_found, rows.from_detectable = growth
    rows.repeats = _repeats(program) if program and program.inspection else None
    return rows


def _repeats(program: Program) -> Repeats:
    inspection, grown = known(program.inspection), np.linspace(1, 0, 200)
    pods = [first(inspection.pod, 0.0)] * 2
    if inspection.pod_curve:
        pods = pod_on_curve(inspection.pod_curve, known(inspection.crack_size), grown).tolist()
    return Repeats(
        interval=inspection.interval,
        growth=known(program.sheet.analysis.life).growth_from_detectable,
        pods=pods,
        remaining=first(program.action.remaining_risk, 0.0),
    )


def _wearing(damage: Damage) -> tuple[Life, Columns]:
    fleet, schedule = damage.fleet, damage.fleet.schedule()
    per_day = schedule.per_day(fleet.age_unit)
    oldest = (damage.now + per_day * (schedule.end - schedule.start)).max(initial=0.0)
    youngest = float(damage.now.min(initial=oldest))
    hazard = fleet.distribution.cumulative_hazard
    life = Life.of(hazard, youngest, float(oldest) + damage.from_detectable)
    own = {"age": damage.now, "per_day": per_day, "sound_until": damage.sound_until}
    return life, {"missed": fleet.not_detected("life"), **own}


def _constant(fleet: ScheduledFleet) -> tuple[Life, Columns]:
    assert isinstance(fleet, ConstantRateFleet)
    schedule, rate = fleet.schedule(), fleet.effective("life").failure
    per_day = schedule.per_day(fleet.frequency.unit)
    most = float((per_day * (schedule.end - schedule.start)).max(initial=0.0))
    return Life.of(lambda flown: rate * flown, 0.0, most, renews=True), {"per_day": per_day}
