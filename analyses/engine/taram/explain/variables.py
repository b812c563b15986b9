"""The variables of table 2, as the boxes of appendix B's Part 1 hold them."""

from collections.abc import Iterator

from analyses.engine.results import Variable, VariableGroup, figure
from analyses.engine.taram import chain, control
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.fleet_steps import size_and_time, utilization
from analyses.engine.taram.explain.words import PER_HOUR, PER_UNIT, PERIOD_NAME, SUBSCRIPT
from analyses.engine.taram.individual import IndividualRisk
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.schema.programs import Inspection
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, WearOutFleet

Variables = Iterator[Variable]
_PARAMETERS = {
    "beta": ("β", "Shape", False),
    "eta": ("η", "Characteristic life", True),
    "gamma": ("γ", "Shift", True),
    "mu": ("μ", "Mean of ln(life)", False),
    "sigma": ("σ", "Deviation of ln(life)", False),
}


def subfleet_variables(assessment: Assessment, fleet: FleetModel) -> VariableGroup:
    horizons = assessment.horizons
    flights = {p: risk.of_subfleet(fleet).highest for p, risk in _individual(assessment).items()}
    rows: list[Variable] = []
    if isinstance(fleet, ConstantRateFleet):
        unit = PER_UNIT[fleet.frequency.unit]
        rows += [_in(p, "F", "Frequency", fleet.effective(p).value, unit) for p in horizons]
        rows += [_in(p, "F", "Frequency", f.per_hour, PER_HOUR) for p, f in flights.items()]
    else:
        rows += _not_detected(fleet, [*horizons, *flights])
        counts = {period: fleet.count(period, horizon) for period, horizon in horizons.items()}
        rows += [_in(p, "DA", "Defect airplanes", count) for p, count in counts.items()]
        rows += [_in(p, "h", "Hazard", f.per_hour, PER_HOUR) for p, f in flights.items()]
    rows += [_in(p, "U", "Utilization", *_utilization(fleet, p, h)) for p, h in horizons.items()]
    sizes = {period: size_and_time(fleet, period, horizon) for period, horizon in horizons.items()}
    rows += [_in(p, "Σ", "Airplanes", airplanes) for p, (airplanes, _) in sizes.items()]
    rows += [_in(p, "T", "Time", days, "days") for p, (_, days) in sizes.items()]
    rows.append(_variable("EO", "Exposed occupants", fleet.subfleet.exposed_occupants))
    return VariableGroup(title=fleet.name, variables=rows)


def outcome_variables(assessment: Assessment, index: int) -> VariableGroup:
    outcome, sheet = assessment.analysis.outcomes[index], assessment.sheet
    cps = {p: chain.conditional_probability(outcome, p) for p in assessment.horizons}
    cps |= {p: risk.highest_for(index).cp[index] for p, risk in _individual(assessment).items()}
    rows = [_in(period, "CP", "Conditional probability", cp) for period, cp in cps.items()]
    label = "Fatal injury ratio" if sheet.is_fatal else "Injury ratio"
    rows.append(_variable("FIR", label, outcome.fir))
    if outcome.exposed_occupants:
        subfleet = assessment.individual.highest_for(index).fleet.subfleet
        fir = outcome.fir * chain.exposed_share(outcome, subfleet)
        rows.append(_in("individual", "FIR", label, fir))
    if outcome.without_condition:
        cp, fir = chain.baseline(outcome, cps["life"])
        rows.append(_variable("CP_0", "CP without the condition", cp))
        rows.append(_variable("FIR_0", "FIR without the condition", fir))
    rows.append(_variable("EO", "Exposed occupants", _outcome_occupants(assessment, index)))
    return VariableGroup(title=outcome.name, variables=rows)


def shared_variables(assessment: Assessment) -> list[VariableGroup]:
    groups = []
    if life := assessment.sheet.life:
        for each in life.lives:
            title = f"Life model of {each.name}" if each.name else "Life model"
            groups.append(VariableGroup(title=title, variables=list(_life(each))))
    actions = {"Interim action": assessment.interim, "Control program": assessment.program}
    for title, program in actions.items():
        if program:
            groups.append(VariableGroup(title=title, variables=list(_program(program))))
    return groups


def _life(life: LifeModel) -> Variables:
    yield _variable("", "Source", life.method)
    summary = vars(life.distribution)
    for key, (symbol, label, is_age) in _PARAMETERS.items():
        if key in summary:
            yield _variable(symbol, label, summary[key], life.unit if is_age else "")
    if life.failures is not None:
        yield _variable("r", "Failures", life.failures)
        yield _variable("", "Suspensions", life.suspensions)


def _program(program: control.Program) -> Variables:
    action, life = program.action, program.sheet.life
    yield _variable("", "Lead time", control.lead_days(action), "days")
    yield _variable("CT", "Compliance time", action.compliance_days, "days")
    if program.horizon.threshold is not None:
        yield _variable("", "Threshold", program.horizon.threshold, life.unit if life else "")
    yield _variable("T_C", "Average time to correction", program.horizon.days, "days")
    if program.inspection and life:
        yield from _inspections(program, program.inspection, life.unit)
    if action.remaining_risk is not None:
        yield _variable("", "Share of the risk that remains", action.remaining_risk)


def _inspections(program: control.Program, inspection: Inspection, unit: str) -> Variables:
    yield _variable("", "Inspection interval", inspection.interval, unit)
    yield _variable("", "Growth from detectable size", program.inspected[0].misses.growth, unit)
    pods = [point.pod for point in inspection.pod_curve]
    pod = f"{figure(min(pods))} to {figure(max(pods))} by crack size" if pods else inspection.pod
    yield _variable("POD", "Probability of detection", pod)
    if (due := program.corrected) is not None:
        yield _variable("", "Time to the modification", due.days, "days")
        if due.threshold is not None:
            yield _variable("", "Or, if later, at an age of", due.threshold, unit)
    missed = sum(each.count for each in program.inspected)
    yield _variable("DA_R", "Defect airplanes that the inspections miss", missed)


def _not_detected(fleet: FleetModel, periods: list[Period]) -> list[Variable]:
    usual = fleet.not_detected("life")
    shown = [p for p in periods if p == "life" or fleet.not_detected(p) != usual]
    return [_in(period, "ND", "Not detected", fleet.not_detected(period)) for period in shown]


def _utilization(fleet: FleetModel, period: Period, horizon: Horizon) -> tuple[float | None, str]:
    if isinstance(fleet, ConstantRateFleet):
        return utilization(fleet, period, horizon), f"{fleet.frequency.unit} per day"
    if isinstance(fleet, WearOutFleet):
        unit = fleet.age_unit
        days = fleet.airplane_days(period, horizon)
        return fleet.exposure(unit, period, horizon) / days if days else None, f"{unit} per day"
    if fleet.subfleet.cycles_per_day and not fleet.subfleet.hours_per_day:
        return fleet.subfleet.cycles_per_day, "cycles per day"
    return fleet.subfleet.hours_per_day, "hours per day"


def _outcome_occupants(assessment: Assessment, index: int) -> float:
    risk = assessment.sheet.total.of_outcome(index)
    if (events := risk.on("weighted_events")) and len(risk.cells) > 1:
        return risk.on("fatalities") / events
    return float(risk.occupants.max())


def _individual(assessment: Assessment) -> dict[Period, IndividualRisk]:
    risks: dict[Period, IndividualRisk] = {"individual": assessment.individual}
    if assessment.program:
        risks["control_individual"] = assessment.program.individual
    return risks


def _in(period: Period, symbol: str, label: str, value: float | None, unit: str = "") -> Variable:
    return _variable(symbol + SUBSCRIPT[period], f"{label}, {PERIOD_NAME[period]}", value, unit)


def _variable(symbol: str, label: str, value: float | str | None, unit: str = "") -> Variable:
    return Variable(symbol=symbol, label=label, value=value, unit=unit)
