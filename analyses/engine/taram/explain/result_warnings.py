"""Warnings about what the risk values show."""

from analyses.engine.results import Notice, Verdict, by_weight, figure, notice, side_of
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions import cautions
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.cautions.weighing import together, weighed
from analyses.engine.taram.explain.fleet_warnings import fleet_warnings
from analyses.engine.taram.explain.outcome_warnings import outcome_warnings
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.individual import IndividualRisk
from analyses.engine.taram.special import REASONABLE_FLIGHTS

SENSITIVITY_SHARE = 2 / 3  # 5.7.2


def warnings(assessment: Assessment, verdicts: list[Verdict]) -> list[Notice]:
    """Sub-fleets that share an input would each warn of it, so repeats are dropped.

    Cautions come first.
    """
    doubt = Doubt(assessment, verdicts)
    advice = [
        *_passenger_service(assessment),
        *_individual(assessment),
        *_history(assessment),
        *outcome_warnings(assessment.sheet),
        *fleet_warnings(assessment.sheet),
        *_mtcp(assessment),
        *_sensitivity_prompt(assessment, verdicts),
    ]
    found = [*cautions(doubt), *(weighed(doubt, each) for each in _once(advice))]
    return by_weight(_once([*found, *together(doubt, found)]))


def _once(found: list[Notice]) -> list[Notice]:
    return list({(each["field"], each["message"]): each for each in found}.values())


def _sensitivity_prompt(assessment: Assessment, verdicts: list[Verdict]) -> Notices:
    near = [
        row["label"].lower()
        for row in verdicts
        if row["guideline"]
        and side_of(row["value"], row["guideline"] * SENSITIVITY_SHARE) == "above"
    ]
    if near and not assessment.analysis.sensitivity:
        yield notice(
            "sensitivity_recommended",
            ("sensitivity",),
            "5.7.2",
            f"Above two thirds of its guideline: {'; '.join(near)}. The handbook recommends a "
            "sensitivity study of the inputs that rest on judgment.",
        )


def _passenger_service(assessment: Assessment) -> Notices:
    sheet, program = assessment.sheet, assessment.program or assessment.interim
    limit = sheet.guideline("control_individual_limit")
    urgent = sheet.guideline("control_individual_urgent")
    if not (program and limit and urgent):
        return
    passenger = program.individual.in_passenger_service()
    path = ("control_program" if assessment.program else "interim_action",)
    if passenger and side_of(passenger.value, limit) == "above":
        yield notice(
            "no_passenger_service",
            path,
            "Table 3",
            f"Control program individual risk is above {figure(limit)} per flight hour. Airplanes "
            "should not be in commercial passenger service at that level for any period.",
        )
    elif passenger and side_of(passenger.value, urgent) == "above":
        yield notice(
            "urgent_action",
            path,
            "Table 3",
            f"Control program individual risk is above {figure(urgent)} per flight hour. Consider "
            "urgent action. Its rulemaking time then takes the place of MTCP (6.14.6).",
        )
    elif side_of(program.individual.value, urgent) == "above":
        yield notice(
            "urgent_action_no_passengers",
            path,
            "C.2.9",
            f"Control program individual risk is above {figure(urgent)} per flight hour outside "
            "passenger service. No guideline applies, but urgent action is still worth weighing.",
        )


def _individual(assessment: Assessment) -> Notices:
    yield from _one_individual(assessment, assessment.individual, "the fleet's life")
    if program := assessment.program:
        yield from _one_individual(assessment, program.individual, "the control program")


def _one_individual(assessment: Assessment, risk: IndividualRisk, period: str) -> Notices:
    entered = assessment.analysis.special_conditions
    for tested in risk.tested:
        if len(tested.conditions) == 1 and (tested.out_of or entered) and not tested.counts:
            index = next(
                (i for i, each in enumerate(entered) if each is tested.conditions[0]), None
            )
            yield notice(
                "too_few_flights",
                ("outcomes",) if index is None else ("special_conditions", index),
                "6.14.5.2",
                f"{tested.names[0]} is expected on {figure(tested.flights, REASONABLE_FLIGHTS)} "
                f"flights in {period}. That is fewer than {REASONABLE_FLIGHTS}, so it is left out "
                "of that period's individual risk.",
            )
    if risk.plain_sum > 1:
        yield notice(
            "rate_not_probability",
            ("outcomes",),
            "6.10.1",
            "Individual risk is above 1 per flight hour, so it is a rate and no longer a "
            "probability. Check the inputs and their units.",
        )


def _history(assessment: Assessment) -> Notices:
    check, path = assessment.validation, ("observed_outcomes",)
    predicted, observed = check["predicted"], check["observed"]
    if predicted is None:
        if observed is not None:
            yield notice(
                "no_past_exposure",
                path,
                "6.14.11",
                "History cannot be predicted without the past exposure, the past DA of a "
                "forecast, or the age of every listed airplane.",
            )
    elif check["finding"] in ("conservative", "optimistic"):
        yield notice(
            "history_disagrees",
            path,
            "6.14.11",
            f"These inputs predict {figure(predicted)} unsafe outcomes to date, against "
            f"{observed} observed. The analysis looks {check['finding']}: review its estimates.",
        )
    elif observed is None and predicted > 0.5:
        yield notice(
            "history_not_given",
            path,
            "C.2.5.5",
            f"These inputs predict {figure(predicted)} unsafe outcomes to date. If there have been "
            "none, the analysis is likely conservative. Enter the number observed.",
        )


def _mtcp(assessment: Assessment) -> Notices:
    days, life = assessment.mtcp.value, assessment.sheet.life_days
    if days is not None and life is not None and side_of(days, life) == "above":
        yield notice(
            "mtcp_past_fleet_life",
            ("subfleets",),
            "6.14.6.1",
            f"MTCP is longer than the fleet's remaining life of {figure(life)} days, so it needs "
            "another iteration with the fleet's size over time.",
        )
