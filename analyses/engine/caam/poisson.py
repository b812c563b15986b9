"""The chances behind a risk factor, and cumulative risk (AC 39-8A section 14)."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from analyses.engine.poisson import at_least
from analyses.engine.results import CaamResults
from analyses.engine.results.caam import LEVEL, Chances
from guidelines.hazard_ratios import LEVELS


def probabilities(risk_factor: float) -> Chances:
    none = math.exp(-risk_factor)
    return {
        "none": none,
        "one": none * risk_factor,
        "two": none * risk_factor**2 / 2,
        "at_least_1": at_least(1, risk_factor),
        "at_least_2": at_least(2, risk_factor),
        "at_least_3": at_least(3, risk_factor),
    }


def cumulative_risk(conditions: Sequence[tuple[str, CaamResults]]) -> dict[str, Any]:
    """The sum over one installation's open conditions, each a title with its results.

    A condition counts at its control program, or uncorrected if it has none, with any risk
    incurred. The AC sets no guideline for the sum (14.2). `without_ratio` names the conditions
    that a level's sum omits.
    """
    rows = [_condition(title, results) for title, results in conditions]
    return {"conditions": rows, **{f"level_{n}": _level(rows, f"level_{n}") for n in LEVELS}}


def _condition(title: str, results: CaamResults) -> dict[str, Any]:
    period = results["control_program"] or results["uncorrected"]
    counted, run = period["risk_factor_ahead"].copy(), results["risk_incurred"]
    for key in LEVEL.values():
        if run and (ahead := counted[key]) is not None:
            counted[key] = ahead + (run[key] or 0.0)
    return {
        "title": title,
        "basis": "control_program" if results["control_program"] else "uncorrected",
        "risk_incurred": results["risk_incurred"],
        "risk_factor": counted,
        "per_flight_risk": period["highest_per_flight_risk"],
        "threat": period["threat"],
    }


def _level(rows: Sequence[Mapping[str, Any]], level: str) -> dict[str, Any]:
    known = [row for row in rows if row["risk_factor"][level] is not None]
    total = math.fsum(row["risk_factor"][level] for row in known) if known else None
    per_flight = math.fsum(row["per_flight_risk"][level] for row in known) if known else None
    return {
        "risk_factor": total,
        "per_flight_risk": per_flight,
        "probabilities": None if total is None else probabilities(total),
        "without_ratio": [row["title"] for row in rows if row["risk_factor"][level] is None],
    }
