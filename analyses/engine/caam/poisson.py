"""The chances behind a risk factor, and cumulative risk (AC 39-8A section 14)."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from analyses.engine.poisson import at_least
from analyses.engine.results import Results
from guidelines.hazard_ratios import LEVELS


def probabilities(risk_factor: float) -> dict[str, float]:
    none = math.exp(-risk_factor)
    return {
        "none": none,
        "one": none * risk_factor,
        "two": none * risk_factor**2 / 2,
        **{f"at_least_{events}": at_least(events, risk_factor) for events in (1, 2, 3)},
    }


def cumulative_risk(conditions: Sequence[tuple[str, Results]]) -> dict[str, Any]:
    """The sum over one installation's open conditions, each a title with its results.

    A condition counts at its control program, or uncorrected if it has none. The AC sets no
    guideline for the sum (14.2). `without_ratio` names the conditions that a level's sum omits.
    """
    rows = [_condition(title, results) for title, results in conditions]
    return {"conditions": rows, **{f"level_{n}": _level(rows, f"level_{n}") for n in LEVELS}}


def _condition(title: str, results: Results) -> dict[str, Any]:
    basis = "control_program" if results["control_program"] else "uncorrected"
    risks = {key: results[basis][key] for key in ("risk_factor", "per_flight_risk", "threat")}
    return {"title": title, "basis": basis, "risk_incurred": results["risk_incurred"], **risks}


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
