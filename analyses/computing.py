"""Running the engine on an analysis file whose airplane lists may be references."""

from dataclasses import dataclass, field
from typing import Any

from analyses import part2, rosters
from analyses.engine import InputError, compute, parse
from analyses.engine.errors import Problem
from analyses.engine.results import Results
from taram_site.accounts.models import User

Document = dict[str, Any]


@dataclass
class Evaluation:
    """With no results and no problems, the answer has to come from a job."""

    results: Results | None = None
    # Values that no version may hold.
    faults: list[Problem] = field(default_factory=list)
    # What stands between a draft and its results.
    missing: list[Problem] = field(default_factory=list)
    sources: dict[str, rosters.Source] = field(default_factory=dict)

    @property
    def problems(self) -> list[Problem]:
        return self.faults + self.missing


def evaluate(document: Document, *, user: User | None, studies: bool = True) -> Evaluation:
    """Compute the file with the lists that the user may see, or say what prevents that."""
    evaluation = Evaluation()
    try:
        evaluation.sources = rosters.sources(document, user)
        model = parse(rosters.for_engine(document, evaluation.sources))
        _check_part2(document)
    except InputError as error:
        evaluation.faults = [problem for problem in error.problems if not problem.missing]
        evaluation.missing = [problem for problem in error.problems if problem.missing]
        return evaluation
    try:
        evaluation.results = compute(model, studies=studies)
    except InputError as error:
        # Each value is in order, but together they give no answer yet.
        evaluation.missing = error.problems
    return evaluation


def model_of(document: Document) -> Any:
    """The engine's model of a stored, complete analysis file."""
    return parse(rosters.for_engine(document, rosters.sources(document)))


def _check_part2(document: Document) -> None:
    keys = [row.key for row in part2.ROWS[document["method"]]]
    message = f"Unknown row. The rows of Part 2 are {', '.join(keys)}."
    if unknown := [key for key in document.get("part2") or () if key not in keys]:
        raise InputError(Problem(("part2", key), message) for key in unknown)
