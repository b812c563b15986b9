"""Turns a simulation's merged runs into each population's outlook."""

from dataclasses import replace

import numpy as np

from analyses.engine.caam import direct, forecasts
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS
from analyses.engine.caam.lives import describe
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.schema import Simulation
from analyses.engine.caam.simulation.planning import Plan, Run
from analyses.engine.caam.simulation.scenario import Scenario
from analyses.engine.caam.simulation.tally import MONTH_DAYS
from analyses.engine.caam.working import Working, course
from analyses.engine.results import figure, step
from analyses.engine.results.caam import RunTotals, SimulatedRun

Runs = dict[str, SimulatedRun]


def exposures_of(run: Run, runs: Runs) -> list[Exposure]:
    """One for each population."""
    return exposures_in(runs[run.key]["populations"], run.trials)


def exposures_in(populations: list[RunTotals], trials: int) -> list[Exposure]:
    return [
        Exposure(
            each["events"],
            each["part_cycles"],
            "fractures in all trials / trials",
            f"{each['events'] * trials:,.0f} / {trials:,} "
            f"(standard error {figure(each['standard_error'], digits=2)})",
            course(4),
            each["standard_error"],
        )
        for each in populations
    ]


def simulated_outlooks(
    simulation: Simulation, plan: Plan, runs: Runs, working: Working
) -> list[Outlook]:
    nothing = plan.runs[0]
    control = next((exposures_of(r, runs) for r in plan.runs if r.role == "control"), None)
    uncorrected, outlooks = exposures_of(nothing, runs), []
    for number, (path, name, given) in enumerate(simulation.populations()):
        scenario = nothing.scenarios[number]
        assert given.initiation and given.propagation
        lives = {"Initiation": describe(given.initiation), "Growth": describe(given.propagation)}
        direct.describe_parts(name, given, scenario.cohort, lives, path, working)
        outlook = Outlook(name, uncorrected[number], control[number] if control else None)
        outlooks.append(_with_timing(outlook, scenario, runs[nothing.key], number, working))
    return outlooks


def _with_timing(
    outlook: Outlook, scenario: Scenario, run: SimulatedRun, number: int, working: Working
) -> Outlook:
    """Few trials have an event in 60 days, so those of today's parts are integrated instead."""
    life, cohort = scenario.life, scenario.cohort

    def integral(day: float) -> float:
        return forecasts.events_within(life, cohort, forecasts.uncorrected_span(cohort, day))

    early = forecasts.integrated(
        life, cohort, forecasts.uncorrected_span(cohort, IMMEDIATE_DAYS), 6
    )
    outlook = replace(outlook, worst_rate=early.worst_rate)
    if not scenario.renews:
        label, formula = f"Check by direct integration: {outlook.name}", early.formula
        total, parts = integral(np.inf), cohort.count.sum()
        filled = f"{parts:,.0f} parts × {figure(total / parts)} on average"
        check = step(label, formula, filled, total, "events", course(4))
        working.steps["uncorrected"].append(check)
        return replace(outlook, days_60=early, events_by=integral)
    later = run["populations"][number]["replacement_events_60_days"]
    early = replace(
        early,
        events=early.events + later,
        part_cycles=float((cohort.count * cohort.flown_by(IMMEDIATE_DAYS)).sum()),
        formula=f"{early.formula} + simulated events of replacements",
        filled=f"{early.filled} + {figure(later)}",
    )
    # Only the sum over populations is used, so each takes an equal share of the fleet's curve.
    curve = np.array([0, *run["cumulative"]["events"]["mean"]]) / len(run["populations"])
    days = np.arange(curve.size) * MONTH_DAYS
    return replace(outlook, days_60=early, events_by=lambda day: float(np.interp(day, days, curve)))
