"""Engine and APU risk by AC 39-8A (draft): the Continued Airworthiness Assessment Methodologies.

`compute` does everything in one process. To share a simulation among workers, ask `plan` how many
chunks it has, give each number to `run_chunk`, and pass the outputs, in any order, to `finish`.
"""

from collections.abc import Callable, Iterable

from analyses.engine.caam import deadline
from analyses.engine.caam.assembly import assemble
from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.poisson import cumulative_risk
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.caam.simulation.chunks import Output, merge, run_planned
from analyses.engine.caam.simulation.planning import Plan, plan
from analyses.engine.results import CaamResults, Results
from analyses.engine.results.caam import Action, Deadline

__all__ = [
    "CaamAnalysis",
    "Plan",
    "compute",
    "cumulative_risk",
    "finish",
    "plan",
    "recompute",
    "run_chunk",
    "solve",
]


def compute(
    model: CaamAnalysis, *, studies: bool = True, progress: Callable[[int, int], None] | None = None
) -> CaamResults:
    """`studies` are candidates, calibration and deadlines. `progress` gets chunks done and all."""
    planned, outputs = plan(model, studies=studies), []
    for number in range(planned.chunks):
        outputs.append(run_planned(planned, number))
        if progress:
            progress(number + 1, planned.chunks)
    return assemble(model, planned, merge(planned, outputs), studies=studies)


def solve(model: CaamAnalysis, action: Action | None = None) -> Deadline:
    """The latest deadline, with the warnings of the analysis at that deadline."""
    results = compute(model, studies=False)
    found = deadline.solved(Assessor(model, results["hazard_ratios"]), action)
    found = deadline.led(found, results["immediate_action"])
    if found["cycles"] is not None:
        then = deadline.moved_to(model, found["solved_for"], found["cycles"])
        results = compute(then, studies=False)
    return found | {"warnings": results["warnings"]}


def run_chunk(model: CaamAnalysis, number: int, *, studies: bool = True) -> Output:
    return run_planned(plan(model, studies=studies), number)


def finish(model: CaamAnalysis, chunks: Iterable[Output], *, studies: bool = True) -> CaamResults:
    """Exactly what `compute` gives. A chunk that is missing or from other inputs is an error."""
    planned = plan(model, studies=studies)
    return assemble(model, planned, merge(planned, chunks), studies=studies)


def recompute(model: CaamAnalysis, earlier: Results, *, studies: bool = True) -> CaamResults | None:
    """What `compute` gives, from the simulation in `earlier` results. None if that won't serve."""
    if earlier["method"] != "caam":
        return None if model.simulation else compute(model, studies=studies)
    planned, simulation = plan(model, studies=studies), earlier["simulation"]
    runs = simulation["runs"] if simulation else {}
    if any(run.key not in runs for run in planned.runs):
        return None
    return assemble(model, planned, runs, studies=studies, solved=earlier.get("deadlines", []))
