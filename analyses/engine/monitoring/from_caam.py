"""The forecast of a CAAM analysis, tabulated for monitoring. A simulation is never run again."""

import math
from dataclasses import dataclass, field

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam import cohorts
from analyses.engine.caam.assessment import incurred_at, run_of, tightest_level
from analyses.engine.caam.direct import direct_outlooks
from analyses.engine.caam.forecasts import cohort_of
from analyses.engine.caam.schema import Base, CaamAnalysis, Simulation
from analyses.engine.caam.simulation.tally import MONTH_DAYS
from analyses.engine.caam.working import Working
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.monitoring import caam_rows, doubt, wording
from analyses.engine.monitoring.forecast import Cohort, Forecast, Line, grid
from analyses.engine.monitoring.rows import Rows
from analyses.engine.results import CaamResults
from analyses.engine.results.caam import Quantity, SimulatedRun


@dataclass
class _Tables:
    """Base events by day, and the share of the parts that the program's forecast has done."""

    parts: float | None
    days: Floats = field(default_factory=lambda: np.empty(0))
    uncorrected: Floats = field(default_factory=lambda: np.empty(0))
    controlled: Floats = field(default_factory=lambda: np.empty(0))
    done: Floats | None = None
    cracks: Floats | None = None  # as if every part were done
    rows: Rows | None = None
    note: str = ""


def tabulate(model: CaamAnalysis, stored: CaamResults, decision_day: float, acts: bool) -> Forecast:
    """The tightest level is judged: the one that has the fewest base events left to its limit."""
    simulation = model.simulation
    found = _simulated(model, simulation, stored) if simulation else _direct(model, stored)
    ratios: dict[str, float] = {
        key: r for key, r in stored["hazard_ratios"].items() if r is not None
    }
    limits = {key: each["short_risk_factor"] for key, each in stored["guidelines"].items()}
    incurred: dict[str, float] = {
        key: incurred_at(stored, key) for key in stored["hazard_ratios"] if key in ratios
    }
    incurred["base_events"] = getattr(model.risk_incurred, "events", None) or 0.0
    level = tightest_level(stored)
    ratios["base_events"] = 1.0
    program = stored["control_program"] if acts else None
    forecast = Forecast(
        noun="parts",
        fleet=round(found.parts) if found.parts else None,
        decision_day=decision_day,
        start_day=decision_day,
        basis=level,
        unit=f"{level.replace('_', ' ')} events",
        guideline=limits[level] if acts else None,
        approved=program and program["risk_factor"][level],
        incurred=incurred,
        notes=[found.note],
    )
    if not len(found.days):
        return forecast
    uncorrected, corrected = (
        {key: (curve * ratio).tolist() for key, ratio in ratios.items()}
        for curve in (found.uncorrected, found.controlled)
    )
    if program and found.done is not None and found.done.any():
        _add_plan(forecast, found.days, found.done)
    if found.cracks is not None:
        uncorrected["cracks"] = found.cracks.tolist()
    forecast.days = found.days.tolist()
    forecast.cohorts = [Cohort(size=1.0, uncorrected=uncorrected, corrected=corrected)]
    forecast.counts = wording.caam_counts(found.cracks is not None)
    forecast.rows, uncertain = found.rows, doubt.of_caam(model, stored)
    for count in forecast.counts:
        count.doubt = uncertain
    return forecast


def _add_plan(forecast: Forecast, days: Floats, done: Floats) -> None:
    last = int(done.argmax()) + 1
    days, shares = days[:last], done[:last].tolist()
    forecast.assumed = Line(days=days.tolist(), shares=shares)
    forecast.plan = Line(days=(days + forecast.decision_day).tolist(), shares=shares)
    forecast.compliance_days = float(days[-1])


def _simulated(model: CaamAnalysis, simulation: Simulation, stored: CaamResults) -> _Tables:
    runs = {row["role"]: run_of(stored, row) for row in stored["programs"]}
    nothing = runs["uncorrected"]
    control = runs.get("control", nothing)
    months = max(len(run["monthly"]["events"]["mean"]) for run in (nothing, control))
    days = np.arange(months + 1, dtype=np.float64) * MONTH_DAYS

    def added_up(run: SimulatedRun, quantity: Quantity) -> Floats:
        monthly = run["monthly"][quantity]["mean"]
        return np.cumsum(np.pad(monthly, (1, months - len(monthly))))

    rows = [cohort_of(given, (), model) for _, _, given in simulation.populations()]
    parts = float(sum(each.count.sum() for each in rows))
    found = _Tables(parts, days, added_up(nothing, "events"), added_up(control, "events"))
    found.note, first = wording.CAAM_LATENESS, 0.0
    if simulation.forced_removal or simulation.replace_at_shop_visit or simulation.inspection:
        found.done = np.minimum(added_up(control, "parts_needed") / parts, 1.0)
    if (inspection := simulation.inspection) and found.done is not None:
        due = [each.day_at(inspection.wait(each.age)) for each in rows]
        inspected = np.sum([_reached(r, day, days) for r, day in zip(rows, due, strict=True)], 0)
        found.done = np.maximum(found.done, inspected / parts)
        first = min(float(day.min()) for day in due)
    cracks = added_up(control, "cracks_found")
    if cracks.any() and found.done is not None:
        # The simulation inspects on the last day allowed. Operators find those cracks sooner.
        month = np.maximum(np.arange(months + 1), int(min(first / MONTH_DAYS + 1, months)))
        found.cracks = cracks[month] / np.maximum(found.done[month], 1 / parts)
    found.rows = caam_rows.simulated(model, simulation, days, found.controlled[-1], cracks)
    return found


def _direct(model: CaamAnalysis, stored: CaamResults) -> _Tables:
    bases = [base for _, _, base in model.bases()]
    sizes = [_parts(model, base) for base in bases]
    parts = sum(sizes) if all(sizes) else None
    outlooks = direct_outlooks(model, Working())
    total = math.fsum(each.uncorrected.events for each in outlooks)
    if not math.isclose(total, stored["uncorrected"]["risk_factor"]["events"], rel_tol=1e-6):
        return _Tables(parts, note=wording.ENGINE_CHANGED)
    curves = [each.events_by for each in outlooks if each.events_by]
    if len(curves) < len(outlooks):
        return _Tables(parts, note=wording.CAAM_UNTIMED)
    spans = [span for base in bases for span in _spans(base)]
    days = grid(3 * DAYS_PER_YEAR, max([model.fleet_life_years * DAYS_PER_YEAR, *spans]), spans)
    events = np.array([[curve(day) for day in days.tolist()] for curve in curves])
    # Each part flies uncorrected until it is done, so the program's events come first.
    caps = np.array([[(each.control or each.uncorrected).events] for each in outlooks])
    found = _Tables(parts, days, events.sum(axis=0), np.minimum(events, caps).sum(axis=0))
    if parts:
        found.done = np.sum([_done(model, base, days) for base in bases], axis=0) / parts
        found.rows = caam_rows.direct(model, days, events, sizes, 3 * DAYS_PER_YEAR)
    found.note = wording.CAAM_LATENESS
    return found


def _spans(base: Base) -> list[float]:
    """The days on which a population's curves bend."""
    if base.forecast:
        return [cohorts.IMMEDIATE_DAYS, base.forecast.days or 0.0]
    if not (base.mtbf and (pace := base.mtbf.cycles_per_day)):
        return []
    control = base.mtbf.control_cycles or 0.0
    return [cycles / pace for cycles in (control, 2 * control, base.mtbf.remaining_cycles or 0.0)]


def _parts(model: CaamAnalysis, base: Base) -> float:
    if base.life:
        return float(cohort_of(base.life, (), model).count.sum())
    return base.mtbf.parts if base.mtbf else 0.0


def _done(model: CaamAnalysis, base: Base, days: Floats) -> Floats:
    """How many parts the program has corrected or removed by each day."""
    if base.life:
        rows = cohort_of(base.life, (), model)
        cycles = cohorts.planned_life(rows, base.life.forced_removal)
        return _reached(rows, rows.day_at(cycles), days)
    if (mtbf := base.mtbf) and mtbf.control_cycles and mtbf.cycles_per_day:
        return mtbf.parts * np.minimum(days * mtbf.cycles_per_day / (2 * mtbf.control_cycles), 1)
    return np.zeros(len(days))


def _reached(rows: cohorts.Cohort, due: Floats, days: Floats) -> Floats:
    return np.array([rows.count[due <= day].sum() if day else 0.0 for day in days.tolist()], float)
