"""Running the engine on an analysis file whose airplane lists may be references."""

from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from typing import Any

from django.db import connection

from analyses.engine import ENGINE_VERSION, InputError, caam, compute, parse
from analyses.engine.errors import Path, Problem
from analyses.engine.results import Results
from analyses.engine.trees.diagram import TooHard
from analyses.models import Analysis, Result
from analyses.record import libraries_used, part2, rosters
from analyses.record.dotted_paths import Document, get
from analyses.trees.limits import NotYet, limited
from taram_site.accounts.models import User
from taram_site.jobs import seats

# The longest simulation that is run without a job, by the engine's own rough estimate.
SECONDS_ON_SAVE = 2.0
SECONDS_WHILE_TYPING = 0.25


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


def evaluate(
    document: Document, *, user: User | None, studies: bool = True, analysis: Analysis | None = None
) -> Evaluation:
    """Compute the file with the lists that the user may see, or say what prevents that.

    A simulation stored in `analysis` is reused where it serves. A long one is never run here.
    """
    evaluation = Evaluation()
    try:
        _check_part2(document)  # First, since a draft with an input missing gets no further.
        evaluation.sources = rosters.sources(document, user)
        model = parse(rosters.for_engine(document, evaluation.sources))
        if isinstance(model, caam.CaamAnalysis):
            caam.plan(model)  # Refuses a simulation that is too large, studies and all.
    except InputError as error:
        evaluation.faults = [problem for problem in error.problems if not problem.missing]
        evaluation.missing = [problem for problem in error.problems if problem.missing]
        return evaluation
    try:
        if isinstance(model, caam.CaamAnalysis) and model.simulation:
            evaluation.results = _simulated(model, analysis, studies)
        else:
            evaluation.results = _computed(model, user, studies)
    except InputError as error:
        # Each value is in order, but together they give no answer yet.
        evaluation.missing = error.problems
    except TooHard as error:
        evaluation.missing = [Problem(("outcomes",), str(error))]
    return evaluation


def _computed(model: Any, user: User | None, studies: bool) -> Results | None:
    """Typing does not wait for a large fault tree, and a save that does holds no seat."""
    patience = None if studies else 2 * SECONDS_WHILE_TYPING
    waiting = nullcontext if connection.in_atomic_block else seats.aside
    with suppress(NotYet), limited(user and user.pk, patience, waiting):
        return compute(model, studies=studies)
    return None


def model_of(document: Document) -> Any:
    """The engine's model of a stored, complete analysis file."""
    return parse(rosters.for_engine(document, rosters.sources(document)))


def _simulated(
    model: caam.CaamAnalysis, analysis: Analysis | None, studies: bool
) -> Results | None:
    if analysis:
        stored = Result.objects.filter(version__analysis=analysis, engine_version=ENGINE_VERSION)
        stored = stored.filter(libraries__numpy=libraries_used.VERSIONS["numpy"])
        latest = stored.order_by("-version__number").first()
        if latest and (results := caam.recompute(model, latest.values, studies=studies)):
            return results
    allowed = SECONDS_ON_SAVE if studies else SECONDS_WHILE_TYPING
    if caam.plan(model, studies=studies).seconds > allowed:
        return None
    return caam.compute(model, studies=studies)


def _check_part2(document: Document) -> None:
    """Whatever has the wrong shape is left to the schema, which has words for it."""
    if document.get("method") not in tuple(part2.ROWS):
        return
    rows, shared = document.get("part2"), document.get(part2.SOURCES)
    named: list[tuple[Path, Any]] = []
    for key, row in rows.items() if isinstance(rows, dict) else ():
        named += [(("part2", key), key), (("part2", key, "same_as"), get(row, "same_as") or None)]
    for number, source in enumerate(shared if isinstance(shared, list) else ()):
        if isinstance(served := get(source, "serves"), list):
            named += [((part2.SOURCES, number, "serves"), key) for key in served]
    keys = [row.key for row in part2.ROWS[document["method"]]]
    message = f"Unknown row. The rows of Part 2 are {', '.join(keys)}."
    if unknown := [path for path, key in named if isinstance(key, str) and key not in keys]:
        raise InputError(Problem(path, message) for path in dict.fromkeys(unknown))
