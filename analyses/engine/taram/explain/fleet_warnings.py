"""Mistakes and assumptions in the fleet, its frequency and its life model."""

import numpy as np

from analyses.engine.life.advice import FEW_FAILURES
from analyses.engine.life.distributions import Weibull
from analyses.engine.results import figure, notice
from analyses.engine.taram import control
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.frequency import events_if_none
from analyses.engine.taram.life_model import LifeModel, by_life
from analyses.engine.taram.normalizing import hidden_growth, lacks_growth
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.occurrence import Life
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, ForecastFleet
from analyses.engine.taram.subfleets.base import ScheduledFleet
from analyses.engine.taram.worksheet import Worksheet


def fleet_warnings(sheet: Worksheet) -> Notices:
    analysis = sheet.analysis
    for fleet in sheet.fleets:
        yield from _subfleet(fleet)
        if isinstance(fleet, ConstantRateFleet):
            yield from _frequency(fleet)
        else:
            yield from _wear_out(fleet)
        if isinstance(fleet, ScheduledFleet):
            yield from _airplanes(fleet)
    if sheet.life and analysis.life:
        for model, part in zip(sheet.life.lives, by_life(analysis), strict=False):
            for found in _life(model, analysis.life, part):
                yield found | {"message": f"{model.name}: " * bool(model.name) + found["message"]}
        yield from _shift(sheet.life.lives[0], analysis.life)
    elif analysis.life:
        message = "The life model is not used, because every sub-fleet has its DA entered."
        yield notice("life_unused", ("life",), "7.3.1.5", message)
    yield from _incorporation(sheet)


def _subfleet(fleet: FleetModel) -> Notices:
    summary = fleet.subfleet.summary
    if summary and summary.average_airplanes > summary.airplanes_now:
        yield notice(
            "growing_fleet",
            (*fleet.path, "summary"),
            "6.14.6.1",
            f"{fleet.name} is growing. Summary figures hold today's size for the 90-day risk, the "
            "control program and MTCP, which is the handbook's first iteration and understates "
            "the risk. Give the size over time (size_by_day).",
        )
    if fleet.life_days == 0 or (summary and not summary.average_airplanes):
        yield notice(
            "no_airplanes",
            fleet.path,
            "6.7",
            f"{fleet.name} has no airplane at risk, so it adds no risk.",
        )


def _frequency(fleet: ConstantRateFleet) -> Notices:
    frequency, path = fleet.frequency, fleet.frequency_path
    if frequency.events == 0:
        yield notice(
            "no_events",
            (*path, "events"),
            "6.10.1",
            f"With no events to date, F assumes {figure(events_if_none(frequency))}.",
        )
    if frequency.rate == 0:
        yield notice(
            "no_risk",
            (*path, "rate"),
            "6.10.1",
            "A rate of 0 gives no risk. With no events so far, enter 0 events and the exposure.",
        )


def _wear_out(fleet: FleetModel) -> Notices:
    path = (*(() if fleet.subfleet.not_detected is None else fleet.path), "not_detected")
    if fleet.not_detected("life") == 0:
        yield notice("no_risk", path, "7.2.3", "ND is 0, so there is no risk.")
    elif fleet.not_detected("life") == 1:
        yield notice(
            "nd_is_one",
            path,
            "7.2.3",
            "ND is 1, which says that no defect is ever found in time. Most cracks are, often "
            "by chance. Give a best estimate, not a conservative one.",
        )
    program = fleet.analysis.control_program
    if isinstance(fleet, ForecastFleet) and not program and fleet.forecast.defect_airplanes.control:
        yield notice(
            "no_control_program",
            ("control_program",),
            "6.14.7",
            "DA for a control program is entered, but the program's times are not, so its risk "
            "is not calculated.",
        )


def _airplanes(fleet: ScheduledFleet) -> Notices:
    roster, schedule, path = fleet.roster, fleet.schedule(), (*fleet.path, "airplanes")
    if roster.has_estimates.any():
        yield notice(
            "estimated_values",
            path,
            "5.7.1",
            f"Some values are estimates for {roster.named(roster.has_estimates)}. Give their "
            "basis in Part 2.",
        )
    if schedule.overdue.any():
        yield notice(
            "overdue_airplanes",
            (*fleet.path, "retirement", "overdue_days"),
            "6.8.2.2",
            f"Past a retirement limit, and taken to fly {schedule.retirement.overdue_days:g} more "
            f"days: {schedule.named(schedule.overdue)}.",
        )
    life = fleet.analysis.life
    if life and life.unit == "days" and roster.retired.any():
        yield notice(
            "retired_calendar_age",
            path,
            "7.1.3",
            f"Calendar age is counted up to the analysis date for the retired "
            f"{roster.named(roster.retired)}, which overstates how long they lasted.",
        )
    if life and (unused := ~roster.cracked & ~np.isnan(roster.growth)).any():
        yield notice(
            "growth_unused",
            path,
            "7.1.7",
            f"Growth is given but not used for {roster.named(unused)}: no crack was found.",
        )


def _life(model: LifeModel, life: Life, analysis: TaramAnalysis) -> Notices:
    weibull = model.distribution if isinstance(model.distribution, Weibull) else None
    if weibull and weibull.beta <= 1:
        kind = "early failures" if weibull.beta < 1 else "a constant failure rate"
        yield notice(
            "not_wear_out",
            ("life", "beta"),
            "6.9.2",
            f"β is {figure(weibull.beta, 1.0)}, which means {kind}, not wear-out.",
        )
    if model.assumed_failures:
        yield notice(
            "no_events",
            ("life", "assume_one_event"),
            "6.10.1",
            f"No crack has been found, so Weibayes assumes {figure(model.assumed_failures)}.",
        )
    if model.source not in ("given", "weibayes") and (model.failures or 0) < FEW_FAILURES:
        yield notice(
            "few_failures",
            ("life", "fit"),
            "7.1.8.1",
            f"The shape rests on only {model.failures} failures. If the failure mode is well "
            "understood, Weibayes with its accepted β is steadier.",
        )
    if life.hidden_damage and not hidden_growth(life):
        yield notice(
            "not_normalized",
            ("life", "growth_from_detectable"),
            "7.1.7",
            "With no growth, damage counts as of accident size once it is detectable. Give "
            "the time to grow to that size.",
        )
    is_grown = life.hidden_damage or life.growth_from_found
    if model.failures and not is_grown and lacks_growth(analysis):
        yield notice(
            "not_normalized",
            ("life", "growth_from_found"),
            "7.1.7",
            "Cracks with no growth of their own count as accident-size damage on the day they "
            "were found. Give the time to grow to that size.",
        )


def _shift(model: LifeModel, life: Life) -> Notices:
    """γ is one input for all the lives, so this is said once."""
    if model.source == "weibayes" and life.growth_from_detectable and not life.gamma:
        yield notice(
            "three_parameter",
            ("life", "gamma"),
            "7.1.8.2",
            "Crack growth is known. If the fleet is old enough, a three-parameter Weibull with "
            "that growth as γ is the best practice.",
        )


def _incorporation(sheet: Worksheet) -> Notices:
    for key in ("control_program", "interim_action"):
        action = getattr(sheet.analysis, key)
        if action and action.incorporation_per_day:
            days = control.airplanes_now(sheet) / action.incorporation_per_day
            if days > action.compliance_days:
                yield notice(
                    "slow_incorporation",
                    (key, "incorporation_per_day"),
                    "6.8.4",
                    f"At this rate the fleet needs {figure(days)} days. Airplanes not done within "
                    "the compliance time are taken to be done, or grounded, on its last day.",
                )
