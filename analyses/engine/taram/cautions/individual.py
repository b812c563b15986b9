"""What an individual risk's verdict does not show (6.14.5, 6.14.8, table 3)."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from analyses.engine.arrays import is_above
from analyses.engine.errors import InputError
from analyses.engine.results import figure, known, notice
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import PER_HOUR, Notices
from analyses.engine.taram.individual import IndividualRisk, individual_risk
from analyses.engine.taram.periods import FLEET_LIFE, NOW
from analyses.engine.taram.special import MOST_TESTED, conditions_on, future_flights
from analyses.engine.taram.subfleets import ListedFleet

_LIMITS = ("control_individual_urgent", "control_individual_limit")
_COUNTLESS = 1e30  # flights


def cautions(doubt: Doubt) -> Notices:
    if doubt.sheet.is_fatal:
        yield from _mean_and_sum(doubt)
        yield from _last_day(doubt)
        yield from _with_no_program(doubt)
    yield from _flights_not_counted(doubt)
    yield from _hardest_worked(doubt)


def _crossed(doubt: Doubt, name: str, own: float, other: float) -> Iterator[float]:
    """The guidelines of a verdict that lie between its value and a higher one."""
    for row in _LIMITS if "control" in name else ("individual",):
        limit = doubt.analysis.guidelines[row]
        if is_above(other, limit) and not is_above(own, limit):
            yield limit


def _judged_risks(doubt: Doubt) -> Iterator[tuple[str, IndividualRisk]]:
    for name, risk in doubt.assessment.individual_risks.items():
        yield name, (risk.in_passenger_service() or risk) if "control" in name else risk


def _mean_and_sum(doubt: Doubt) -> Notices:
    for name, risk in _judged_risks(doubt):
        period = "Over the control program" if "control" in name else "Over the fleet's life"
        if "residual" in name:
            period = f"After the {'interim action' if 'interim' in name else 'control program'}"
        for limit in _crossed(doubt, name, risk.value, risk.plain_sum):
            yield notice(
                "mean_and_sum_straddle",
                ("outcomes",),
                "6.14.10.2",
                f"{period}, the CP-weighted individual risk ({figure(risk.value, limit)}) is not "
                f"above {figure(limit)}, but the plain sum of the outcomes "
                f"({figure(risk.plain_sum, limit)}) is.",
                doubt.key(name),
            )


def _last_day(doubt: Doubt) -> Notices:
    assessment, sheet = doubt.assessment, doubt.sheet
    program = assessment.program or assessment.interim
    if not (program and sheet.hazard_varies):
        return
    name = f"{'' if assessment.program else 'interim_'}control_individual_risk"
    risks = (program.individual, program.individual_on_last_day)
    own, last = ((risk.in_passenger_service() or risk).value for risk in risks)
    for limit in _crossed(doubt, name, own, last):
        yield notice(
            "last_day_of_compliance",
            ("control_program" if assessment.program else "interim_action", "compliance_days"),
            "C.2.5.9",
            f"Individual risk is judged up to the average day of correction. An airplane that is "
            f"done on the last day allowed reaches {figure(last, limit)} {PER_HOUR}, "
            f"which is above {figure(limit)}.",
            doubt.key(name),
        )


def _with_no_program(doubt: Doubt) -> Notices:
    """R_CI's limits hold for passenger service whether or not a program has been entered."""
    assessment, sheet = doubt.assessment, doubt.sheet
    urgent, limit = (doubt.analysis.guidelines[row] for row in _LIMITS)
    lifetime = assessment.individual.in_passenger_service()
    has_action = assessment.program or assessment.interim
    if has_action or not (lifetime and is_above(lifetime.value, urgent)):
        return
    today = known(individual_risk(sheet, "control_individual", NOW).in_passenger_service()).value
    barred = is_above(lifetime.value, limit)
    passed = limit if barred else urgent
    meaning = (
        "airplanes should not be in passenger service for any period"
        if barred
        else "urgent action should be considered"
    )
    ending = "Enter a control program to see whether it comes soon enough."
    if is_above(today, passed):
        ending = "It is that high today, so no control program can keep within this limit."
    yield notice(
        "no_passenger_service" if barred else "urgent_action",
        ("control_program",),
        "Table 3",
        f"Individual risk in passenger service reaches {figure(lifetime.value, passed)} "
        f"{PER_HOUR}. Above {figure(passed)}, {meaning}. {ending}",
        doubt.key("individual_risk") if barred or is_above(today, urgent) else (),
    )


def _flights_not_counted(doubt: Doubt) -> Notices:
    sheet, conditions = doubt.sheet, conditions_on(doubt.sheet)
    risks = doubt.assessment.individual_risks
    if untested := conditions[MOST_TESTED:]:
        yield notice(
            "too_many_conditions",
            ("outcomes",),
            "6.14.5.3.4",
            f"Only {MOST_TESTED} conditions are tested for their ten flights. Individual risk "
            f"takes the other {len(untested)}, from “{untested[0].name}” on, as present on every "
            "flight, which may overstate it.",
            [key for name in risks for key in doubt.key(name) if key not in doubt.below()],
        )
    lacking = [
        f for f in sheet.fleets if conditions and future_flights(f, "life", FLEET_LIFE) is None
    ]
    if not lacking:
        return
    present = doubt.assessment.varied({})
    present.sheet.uncounted_flights = _COUNTLESS
    if not any(is_above(present.individual_risks[n].value, r.value) for n, r in risks.items()):
        return
    fleet, reversal = lacking[0], doubt.beside(lambda: present)
    if fleet.subfleet.forecast:
        needed = "its airplanes, its remaining life and its cycles per day"
    else:
        needed = "its cycles per day"
    yield notice(
        "flights_not_counted",
        (*fleet.path, "cycles_per_day"),
        "6.14.5.3.3",
        f"A latent or dispatched failure counts as present where ten flights carry it, but the "
        f"flights of {fleet.name} cannot be counted: give {needed}. With it present, individual "
        f"risk is up to {figure(present.individual.value)} {PER_HOUR}." + reversal.told("Then"),
        reversal.keys,
    )


def _hardest_worked(doubt: Doubt) -> Notices:
    """F is converted by the sub-fleet's utilization, which an airplane may be far from."""
    for fleet in (each for each in doubt.sheet.fleets if isinstance(each, ListedFleet)):
        unit, schedule = fleet.frequency.unit, fleet.schedule()
        with suppress(InputError):
            hours = schedule.per_day("hours")
            own = np.divide(
                schedule.per_day(unit), hours, out=np.zeros(len(hours)), where=hours > 0
            )
            if not own.any() or not is_above(
                factor := own.max() / fleet.units_per("hours", "life"), 1.0
            ):
                continue
            parts = {name: risk.of_subfleet(fleet) for name, risk in _judged_risks(doubt)}
            values = {
                name: float(part.value * factor) for name, part in parts.items() if part.flights
            }
            if reversal := doubt.with_values(values):
                yield notice(
                    "own_utilization",
                    (*fleet.path, "airplanes"),
                    "6.14.5.3.1",
                    f"Individual risk uses the utilization of {fleet.name} as a whole, but "
                    f"airplane {schedule.serial(int(own.argmax()))} has {figure(factor)} times its "
                    f"{unit} per flight hour."
                    + reversal.told("For such airplanes as a sub-fleet of their own"),
                    reversal.keys,
                )
