"""Turns an analysis file into the model of its method, or names every fault in it."""

from typing import Any

from pydantic import ValidationError

from analyses.engine.document import BaseAnalysis
from analyses.engine.errors import InputError, Problem
from analyses.engine.messages import REQUIRED, problems_of
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.agreement import disagreements
from analyses.engine.taram.schema.completeness import gaps_and_clashes
from analyses.engine.taram.schema.trees import tree_faults, with_shared_events

METHODS = ("constant_rate", "wear_out", "caam")


def parse(document: Any) -> BaseAnalysis:
    """The model of an analysis file. A model that is already parsed passes through."""
    if isinstance(document, BaseAnalysis):
        return document
    if not isinstance(document, dict):
        raise InputError.at((), "An analysis file must be a group of keys and values.")
    method = document.get("method")
    if method is None or method == "":
        raise InputError.at(("method",), REQUIRED, missing=True)
    if method not in METHODS:
        raise InputError.at(("method",), "Must be 'constant_rate', 'wear_out' or 'caam'.")
    return _parse_caam(document) if method == "caam" else parse_taram(document)


def parse_taram(document: dict[str, Any]) -> TaramAnalysis:
    problems = list(gaps_and_clashes(document))
    try:
        analysis = TaramAnalysis.model_validate(document)
    except ValidationError as error:
        raise InputError(_one_for_each_field(problems_of(error) + problems)) from None
    if not (problems := problems or list(tree_faults(analysis))):
        analysis = with_shared_events(analysis)
    if problems := problems or list(disagreements(analysis)):
        raise InputError(_one_for_each_field(problems))
    return analysis


def _parse_caam(document: dict[str, Any]) -> BaseAnalysis:
    from analyses.engine.caam.schema import CaamAnalysis

    try:
        return CaamAnalysis.model_validate(document)
    except ValidationError as error:
        raise InputError(_one_for_each_field(problems_of(error))) from None


def _one_for_each_field(problems: list[Problem]) -> list[Problem]:
    first: dict[Any, Problem] = {}
    for problem in problems:
        first.setdefault(problem.path, problem)
    return list(first.values())
