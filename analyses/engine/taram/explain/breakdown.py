"""The risk of each outcome (6.2.5), of each sub-fleet (6.14.10) and of the leading airplanes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from analyses.engine.results.taram import (
    ChainLink,
    LeadingAirplane,
    OutcomeRisks,
    Risks,
    SubfleetRisks,
)
from analyses.engine.taram import chain
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.variables import outcome_variables, subfleet_variables
from analyses.engine.taram.individual import IndividualRisk
from analyses.engine.taram.periods import FLEET_LIFE
from analyses.engine.taram.schema.outcomes import Link
from analyses.engine.taram.subfleets import WearOutFleet
from analyses.engine.taram.worksheet import FleetRisk, Worksheet

LEADING_AIRPLANES = 20


def by_outcome(assessment: Assessment) -> list[OutcomeRisks]:
    return [_outcome(assessment, index) for index in range(len(assessment.analysis.outcomes))]


def by_subfleet(assessment: Assessment) -> list[SubfleetRisks]:
    return [_subfleet(assessment, index) for index in range(len(assessment.sheet.fleets))]


def occurrences(sheet: Worksheet) -> float:
    """Over the fleet's life: where the diagram of the causal chain starts (6.2)."""
    return sum(fleet.occurrences("life", FLEET_LIFE) for fleet in sheet.fleets)


def _outcome(assessment: Assessment, index: int) -> OutcomeRisks:
    outcome = assessment.analysis.outcomes[index]
    cp = chain.conditional_probability(outcome, "life")
    return {
        "name": outcome.name,
        "fir": outcome.fir,
        "cp": cp,
        "chain": list(map(_link, outcome.chain, chain.link_probabilities(outcome))),
        "expected_outcomes": occurrences(assessment.sheet) * cp,
        **_risks(assessment, lambda risk: risk.of_outcome(index), lambda r: r.of_outcome(index)),
        "variables": outcome_variables(assessment, index)["variables"],
    }


def _subfleet(assessment: Assessment, index: int) -> SubfleetRisks:
    fleet = assessment.sheet.fleets[index]
    return {
        "name": fleet.name,
        "airplanes_now": fleet.airplanes_now,
        "occurrences": fleet.occurrences("life", FLEET_LIFE),
        **_risks(assessment, lambda r: r.of_subfleet(index), lambda r: r.of_subfleet(fleet).value),
        "variables": subfleet_variables(assessment, fleet)["variables"],
    }


def _link(link: Link, p: float) -> ChainLink:
    kind: Any = next((key for key in ("tree", "latent", "mel") if getattr(link, key)), "given")
    return ChainLink(name=link.name, p=p, kind=kind)


def _risks(
    assessment: Assessment,
    fleet_part: Callable[[FleetRisk], FleetRisk],
    individual_part: Callable[[IndividualRisk], float],
) -> Risks:
    sheet, program = assessment.sheet, assessment.program
    return {
        "total_fleet_risk": fleet_part(sheet.total).both(),
        "individual_risk": individual_part(assessment.individual),
        "fleet_risk_90_days": fleet_part(sheet.ninety_days).both(),
        "control_fleet_risk": program and fleet_part(program.ahead).both(),
        "control_individual_risk": program and individual_part(program.individual),
    }


def leading_airplanes(sheet: Worksheet) -> list[LeadingAirplane]:
    """The listed wear-out airplanes that carry the most total uncorrected fleet risk."""
    total = sheet.total.on(sheet.basis)
    rows = [
        row
        for index, fleet in enumerate(sheet.fleets)
        if isinstance(fleet, WearOutFleet)
        for row in _leading(fleet, sheet.total.of_subfleet(index).on(sheet.basis), total)
    ]
    return sorted(rows, key=lambda row: -row["risk"])[:LEADING_AIRPLANES]


def _leading(fleet: WearOutFleet, risk: float, total: float) -> list[LeadingAirplane]:
    if not risk:
        return []
    schedule, terms = fleet.schedule(), fleet.probabilities("life", FLEET_LIFE)
    count = min(LEADING_AIRPLANES, len(terms))
    return [
        {
            "serial": schedule.serial(index),
            "subfleet": fleet.name,
            "age": float(fleet.ages()[index]),
            "retires_in_days": float(schedule.end[index]),
            "probability": float(terms[index]),
            "risk": (own := risk * float(terms[index] / fleet.count("life", FLEET_LIFE))),
            "share": own / total,
        }
        for index in sorted(np.argpartition(-terms, count - 1)[:count].tolist())
        if terms[index]
    ]
