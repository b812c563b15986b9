"""A forecast from another tool, set against itself and against the program's times (7.3.1.5)."""

import math

from analyses.engine.arrays import first, is_above
from analyses.engine.errors import dotted
from analyses.engine.results import figure, in_full, known, notice
from analyses.engine.results.time_limits import in_days
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import PER_HOUR, Notices
from analyses.engine.taram.mtcp import first_iteration, risk_at_mtcp
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS
from analyses.engine.taram.subfleets import (
    ForecastFleet,
)


def cautions(doubt: Doubt) -> Notices:
    for fleet in doubt.sheet.fleets:
        if isinstance(fleet, ForecastFleet):
            yield from _control_too_low(doubt, fleet)
            yield from _hazard_too_low(doubt, fleet)
    yield from _mtcp_too_long(doubt)


def _control_too_low(doubt: Doubt, fleet: ForecastFleet) -> Notices:
    """Wear-out does not slow down, so DA_C is at least the first 90 days' pace over T_C."""
    program, defects = doubt.assessment.program, fleet.forecast.defect_airplanes
    if program is None or program.horizon.days < NINETY_DAYS.days:
        return
    least = min(defects.days_90 * program.horizon.days / NINETY_DAYS.days, defects.life)
    path = (*fleet.path, "forecast", "defect_airplanes", "control")
    if is_above(least, known(defects.control)) and (reversal := doubt.under({dotted(path): least})):
        yield notice(
            "forecast_too_low",
            path,
            "7.3.1.5",
            f"DA_C is {figure(known(defects.control))}, but the pace of the first 90 days gives "
            f"{figure(least)} in this program's {in_full(program.horizon.days)} days. Was it "
            "forecast for these times?" + reversal.told("At that pace"),
            reversal.keys,
        )


def _hazard_too_low(doubt: Doubt, fleet: ForecastFleet) -> Notices:
    """The largest hazard is at least DA over the hours flown."""
    days, per_day = fleet.airplane_days("life", FLEET_LIFE), fleet.stated_per_day("hours", "life")
    if not (days and per_day):
        return
    least, given = (
        fleet.count("life", FLEET_LIFE) / (days * per_day),
        fleet.forecast.hazard_per_hour.life,
    )
    path = (*fleet.path, "forecast", "hazard_per_hour", "life")
    if is_above(least, given):
        yield notice(
            "forecast_too_low",
            path,
            "7.4",
            f"A largest hazard of {figure(given)} cannot give this DA, which needs an average of "
            f"{figure(least)} {PER_HOUR}.",
            set(doubt.key("individual_risk")) & set(doubt.below()),
        )


def _mtcp_too_long(doubt: Doubt) -> Notices:
    found, program = doubt.assessment.mtcp, doubt.assessment.program
    if found.status != "given":
        return
    risk = risk_at_mtcp(doubt.sheet, found)
    most = first(first_iteration(doubt.sheet, known(risk.guideline), risk.basis), math.inf)
    most = max(most, NINETY_DAYS.days)
    if program and program.horizon.threshold is None and is_above(program.judged.share, 1.0):
        most = min(most, program.horizon.days)
    if known(found.value) > 1.1 * most:
        yield notice(
            "forecast_too_low",
            ("forecast_mtcp_days",),
            "5.4.5",
            f"By this forecast's own DA, the guideline is passed within {in_days(most)}, "
            "sooner than the MTCP entered.",
            ["mtcp_days"],
        )
