"""The shared risk engine: NumPy and SciPy, no Django, no clock, no I/O."""

from collections.abc import Callable
from typing import Any

from analyses.engine.errors import InputError
from analyses.engine.life import fit_weibull
from analyses.engine.parsing import parse
from analyses.engine.results import Results
from analyses.engine.results.taram import Solution
from analyses.engine.roster import Roster
from analyses.engine.taram import report
from analyses.engine.taram.inputs import variable_inputs
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.what_if.design import Unknown

# Stored with every version. Raise it when any result for the same analysis file can change.
ENGINE_VERSION = "2.0.0"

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
        return report.results(analysis, studies=studies)
    from analyses.engine import caam

    assert isinstance(analysis, caam.CaamAnalysis)
    results = caam.compute(analysis, studies=studies, progress=progress)
    if studies and analysis.simulation is None:
        from analyses.engine.uncertainty import caam as uncertainty

        results |= uncertainty.studies(analysis, results)
    return results


def solve(document: Any, unknown: Unknown = "compliance_days") -> Solution:
    """The longest compliance time, or the highest threshold, within the fleet guideline."""
    analysis = parse(document)
    if not isinstance(analysis, TaramAnalysis):
        raise InputError.at(("method",), "Solving is for constant-rate and wear-out analyses.")
    return report.solution(analysis, unknown)
