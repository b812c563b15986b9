"""Gathers the results of a TARAM analysis as plain JSON values."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.results import VariableGroup, Verdict, by_weight
from analyses.engine.results.taram import (
    OutcomeRisks,
    Solution,
    SubfleetRisks,
    TaramResults,
    TaramStudies,
)
from analyses.engine.study_cautions import likely_above
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.cautions.life import in_the_other_unit
from analyses.engine.taram.explain import breakdown
from analyses.engine.taram.explain.chain_trees import chain_trees
from analyses.engine.taram.explain.result_warnings import warnings
from analyses.engine.taram.explain.trace import trace
from analyses.engine.taram.explain.variables import shared_variables
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.what_if import design, inspection_design
from analyses.engine.taram.what_if.curves import cumulative_risk
from analyses.engine.taram.what_if.sensitivity import sensitivity
from analyses.engine.uncertainty import taram as uncertainty
from analyses.engine.wear_out_methods.stored import wear_out_studies

Found = TypeVar("Found")


def results(analysis: TaramAnalysis, *, studies: bool = True) -> TaramResults:
    with _within_range():
        assessment = Assessment(analysis)
        found = _of_record(assessment)
        if studies:
            found = {**found, **_studies(assessment, found["verdicts"])}
            studied = [
                *likely_above(found["verdicts"], found["uncertainty"]),
                *in_the_other_unit(Doubt(assessment, found["verdicts"])),
            ]
            found["warnings"] = by_weight([*found["warnings"], *studied])
        return _finite(found)


def solution(analysis: TaramAnalysis, unknown: design.Unknown) -> Solution:
    with _within_range():
        assessment = Assessment(analysis)
        if unknown == "interval":
            found, shown = inspection_design.solve(assessment)
        else:
            found = design.solve(assessment, unknown)
            shown = design.as_shown(assessment, found)
        found["warnings"] = warnings(shown, [])
        return _finite(found)


def _of_record(assessment: Assessment) -> TaramResults:
    values = _finite(assessment.values())
    outcomes, subfleets = breakdown.by_outcome(assessment), breakdown.by_subfleet(assessment)
    parts: list[SubfleetRisks | OutcomeRisks] = [*subfleets, *outcomes]
    groups = [VariableGroup(title=part["name"], variables=part["variables"]) for part in parts]
    judged = verdicts(assessment)
    return {
        **values,
        "occurrences": breakdown.occurrences(assessment.sheet),
        "outcomes": outcomes,
        "subfleets": subfleets,
        "validation": assessment.validation,
        "verdicts": judged,
        "trace": trace(assessment),
        "warnings": warnings(assessment, judged),
        "variables": groups + shared_variables(assessment),
    }


def _studies(assessment: Assessment, judged: list[Verdict]) -> TaramStudies:
    found = list(chain_trees(assessment.analysis))
    trees: TaramStudies = {"fault_trees": found} if found else {}
    return {
        **trees,
        "sensitivity": sensitivity(assessment),
        "cumulative_risk": cumulative_risk(assessment),
        "candidates": design.candidates(assessment),
        **inspection_design.studies(assessment),
        **wear_out_studies(assessment.sheet),
        "leading_airplanes": breakdown.leading_airplanes(assessment.sheet),
        **uncertainty.studies(assessment, judged),
    }


@contextmanager
def _within_range() -> Iterator[None]:
    """Inputs that are each within their limits can still overflow together."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
            yield
    except ArithmeticError:
        message = "These inputs give a value too large or too small to hold. Check their units."
        raise InputError.at((), message) from None


def _finite(value: Found) -> Found:
    waiting: list[Any] = [value]
    for each in waiting:
        if (kind := type(each)) is str:
            continue
        if kind is dict or kind is list:
            waiting += each.values() if kind is dict else each
        elif isinstance(each, float) and not math.isfinite(each):
            raise OverflowError
    return value
