"""Puts a CAAM analysis's results together, from its inputs and any finished simulation."""

from collections.abc import Sequence
from functools import partial

from analyses.engine.caam import incurred, periods, programs, urgency
from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.calibration import against_experience, calibrate
from analyses.engine.caam.cautions import at_deadline, weighed
from analyses.engine.caam.deadline import deadlines, led
from analyses.engine.caam.direct import direct_outlooks
from analyses.engine.caam.dual_engine import dual_engine
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.ratios import ratios_of
from analyses.engine.caam.schema import CaamAnalysis, Simulation
from analyses.engine.caam.simulated import Runs, simulated_outlooks
from analyses.engine.caam.simulation.planning import Plan
from analyses.engine.caam.verdicts import Verdicts, counts_incurred
from analyses.engine.caam.working import Working, ac
from analyses.engine.results import CaamResults, step
from analyses.engine.results.caam import Deadline, First60Days, Period

_YES_NO = {True: "Yes", False: "No", None: None}


def assemble(
    model: CaamAnalysis,
    plan: Plan,
    runs: Runs,
    *,
    studies: bool = True,
    solved: Sequence[Deadline] = (),
) -> CaamResults:
    """The simulations behind deadlines that were `solved` before are not run again."""
    working = Working()
    _list_installation(model, working)
    assessor = Assessor(model, ratios_of(model, working))
    risk_incurred = incurred.describe(model, assessor.ratios, working)
    verdicts = Verdicts(assessor, working)
    if model.simulation:
        outlooks = simulated_outlooks(model.simulation, plan, runs, working)
    else:
        outlooks = direct_outlooks(model, working)
    spans = periods.exposures(model, outlooks)
    uncorrected = _judged("uncorrected", spans["uncorrected"], verdicts)
    days_60, days = _timing(outlooks, uncorrected, verdicts)
    control, corrected = (
        _judged(key, spans[key], verdicts) if key in spans else None
        for key in ("control_program", "corrected")
    )
    if control:
        _warn_of_no_program(outlooks, working)
    # The headline values are those of the `forecast` or `simulation` just as it is written.
    headline = control if model.simulation and control else uncorrected
    dual = model.dual_engine
    results: CaamResults = {
        "method": "caam",
        "hazard_ratios": assessor.ratios,
        "hazard_ratio_steps": [working.steps[level][0] for level in assessor.ratios],
        "guidelines": assessor.guidelines(),
        "risk_incurred": risk_incurred,
        "risk_factor": headline["risk_factor"],
        "per_flight_risk": headline["per_flight_risk"],
        "standard_error": headline["standard_error"],
        "uncorrected": uncorrected,
        "days_60": days_60,
        "immediate_action": bool(urgency.dual_above(assessor, outlooks))
        or urgency.immediate_action(assessor, days_60, uncorrected),
        "days_to_guideline": days,
        "control_program": control,
        "corrected": corrected,
        "dual_engine": dual_engine(dual, uncorrected, verdicts) if dual else None,
        "same_engines": bool(model.same_engines),
        "experience": against_experience(model, working),
        "rejected_actions": programs.rejected_actions(model, working),
        "programs": [],
        "calibration": None,
        "simulation": None,
        "verdicts": verdicts.rows,
        "trace": verdicts.trace,
        "warnings": working.warnings,
        "variables": working.variables,
    }
    if model.simulation:
        _add_studies(results, model.simulation, plan, runs, assessor, working)
    if studies:
        found = deadlines(assessor, solved, partial(at_deadline, assessor, outlooks, results))
        results["deadlines"] = [led(each, results["immediate_action"]) for each in found]
    results["consider_grounding"] = programs.consider_grounding(
        model, control, results["programs"], working, results.get("deadlines", ())
    )
    results["warnings"] = weighed(assessor, outlooks, results)
    return results


def _list_installation(model: CaamAnalysis, working: Working) -> None:
    working.list_variables(
        "Installation",
        ("", "Name", model.installation, ""),
        ("", "Engines per airplane", model.engines_per_airplane, "engines"),
        ("", "Suspect parts per engine", model.parts_per_engine, "parts"),
        ("", "Sub-populations in the same engines", _YES_NO[model.same_engines], ""),
        ("", "Cycles per flight", model.cycles_per_flight, "cycles"),
        ("", "Fleet life", None if model.forecast else model.fleet_life_years, "years"),
    )


def _judged(key: str, exposures: dict[str, Exposure], verdicts: Verdicts) -> Period:
    names, elapsed = list(exposures), counts_incurred(key)
    period = verdicts.assessor.period(names, list(exposures.values()), elapsed=elapsed)
    verdicts.add_period(key, period, exposures)
    return period


def _timing(
    outlooks: Sequence[Outlook], uncorrected: Period, verdicts: Verdicts
) -> tuple[First60Days, float | None]:
    assessor = verdicts.assessor
    days_60 = urgency.first_60_days(assessor, outlooks, verdicts.working)
    counted = {each.name: each.days_60 for each in outlooks if each.days_60}
    rates = {each.name: urgency.early_rate(each) for each in outlooks}
    verdicts.add_period("days_60", days_60, counted, rates)
    days, note = urgency.days_to_guideline(assessor, outlooks, days_60, uncorrected)
    risk = "risk incurred + E × HR" if assessor.model.risk_incurred else "E × HR"
    formula = f"the day on which {risk} reaches a short-term guideline"
    last = step("Time to the short-term guideline", formula, note, days, "days", ac("11.3"))
    verdicts.add("days_to_guideline", "", [last], None, "planning", note)
    return days_60, days


def _warn_of_no_program(outlooks: Sequence[Outlook], working: Working) -> None:
    for number, each in enumerate(outlooks):
        if not each.control:
            message = f"{each.name} has no control program, so its uncorrected risk is counted."
            working.warn("no_program", message, ("subpopulations", number), ac("5.10"))


def _add_studies(
    results: CaamResults,
    simulation: Simulation,
    plan: Plan,
    runs: Runs,
    assessor: Assessor,
    working: Working,
) -> None:
    trials, seed = simulation.trials, simulation.seed
    working.list_variables("Simulation", ("", "Trials", trials, ""), ("", "Seed", str(seed), ""))
    if simulation.calibration is None:
        message = "The simulation has not been calibrated against experience to date."
        working.warn("no_calibration", message, ("simulation", "calibration"), ac("10.3"))
    elif plan.runs[-1].role == "calibration":
        run = runs[plan.runs[-1].key]
        results["calibration"] = calibrate(
            simulation.calibration, run, assessor.model.as_of, working
        )
    kept = {run.key: runs[run.key] for run in plan.runs}
    names = [each["name"] for each in results["uncorrected"]["subpopulations"]]
    results["programs"] = programs.compare_programs(assessor, names, plan, runs, working)
    results["simulation"] = {"trials": trials, "seed": seed, "runs": kept}
