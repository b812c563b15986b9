"""The shared risk engine: NumPy and SciPy, no Django, no clock, no I/O."""

from collections.abc import Callable, Mapping
from typing import Any

from analyses.engine.errors import InputError
from analyses.engine.life import fit_weibull
from analyses.engine.parsing import parse
from analyses.engine.results import Results
from analyses.engine.results.caam import Action, Deadline
from analyses.engine.results.taram import Solution
from analyses.engine.roster import Roster
from analyses.engine.study_cautions import with_study_cautions
from analyses.engine.taram import inputs, report
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.what_if.design import Unknown

# Stored with every version. Raise it when any result for the same analysis file can change.
ENGINE_VERSION = "2.1.0"

__all__ = [
    "ENGINE_VERSION",
    "InputError",
    "Roster",
    "compute",
    "fit_weibull",
    "parse",
    "solve",
    "variable_inputs",
]


def compute(
    document: Any, *, studies: bool = True, progress: Callable[..., None] | None = None
) -> Results:
    """The results of an analysis file, given as a dict or as its parsed model.

    `studies=False` gives only what recalculating as one types needs. Only a simulation, which can
    take long, reports its `progress`.
    """
    analysis = parse(document)
    if isinstance(analysis, TaramAnalysis):
        return with_study_cautions(report.results(analysis, studies=studies))
    from analyses.engine import caam

    assert isinstance(analysis, caam.CaamAnalysis)
    results = caam.compute(analysis, studies=studies, progress=progress)
    if studies and analysis.simulation is None:
        from analyses.engine.uncertainty import caam as uncertainty

        return with_study_cautions(uncertainty.with_studies(analysis, results))
    return results


def solve(document: Any, unknown: Unknown | Action = "compliance_days") -> Solution | Deadline:
    """The longest compliance time or `interval`, or highest threshold, within the fleet guideline.

    For an engine analysis it is the deadline of a `removal` or an `inspection`: by default, of the
    one that its control program has.
    """
    analysis = parse(document)
    if isinstance(analysis, TaramAnalysis):
        if unknown == "removal" or unknown == "inspection":
            raise InputError.at(("method",), f"Only CAAM solves for the deadline of a {unknown}.")
        return report.solution(analysis, unknown)
    from analyses.engine import caam

    assert isinstance(analysis, caam.CaamAnalysis)
    if unknown == "threshold" or unknown == "interval":
        what = "a threshold" if unknown == "threshold" else "an interval"
        raise InputError.at(("method",), f"Only a wear-out analysis solves for {what}.")
    return caam.solve(analysis, None if unknown == "compliance_days" else unknown)


def variable_inputs(document: Mapping[str, Any]) -> list[tuple[str, str]]:
    """(path, label) of each number that a study can vary. The document may be a draft."""
    if document.get("method") != "caam":
        return inputs.variable_inputs(document)
    from analyses.engine.caam import variables

    return variables.variable_inputs(document)
