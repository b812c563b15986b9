"""The latest deadline of a removal or an inspection that keeps a program within its guidelines.

It is solved on the risk factors, which add up as time passes. Risk per flight is an average, and
is shown at the deadline that is found.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from analyses.engine.arrays import is_above
from analyses.engine.caam import forecasts
from analyses.engine.caam.assessment import JUDGED_LEVELS, Assessor
from analyses.engine.caam.fields import ForcedRemoval
from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.schema import CaamAnalysis, Simulation
from analyses.engine.caam.simulated import exposures_in
from analyses.engine.caam.simulation.chunks import merge, run_planned
from analyses.engine.caam.simulation.planning import Plan, plan
from analyses.engine.caam.verdicts import Verdicts
from analyses.engine.caam.working import Working
from analyses.engine.errors import InputError, dotted
from analyses.engine.results import Notice, Verdict, figure, known
from analyses.engine.results.caam import LEVEL, Action, Deadline, RunTotals
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.search import Crossing, crossing

Tried = dict[str, list[RunTotals]]
# The cautions on a program, from the analysis at its deadline, its exposures and its verdicts.
# There is no such analysis where the deadline is never reached.
Weigh = Callable[[CaamAnalysis | None, Sequence[Exposure], list[Verdict]], list[Notice]]
DRAWS_ON_A_PAGE = 300_000  # in each of the dozen or so simulations of a search
FEWEST_TRIALS = 1_000
# Shares of the longest life left. An inspection can come too soon to find a crack, so risk need
# not rise with its deadline: the first crossing is the one that counts.
_LADDER = (0, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 1)
_HALVINGS = 7
_NOUNS: dict[Action, str] = {"removal": "the removal", "inspection": "the first inspection"}


def deadlines(assessor: Assessor, earlier: Sequence[Deadline], weigh: Weigh) -> list[Deadline]:
    """Those stored with a version, whose simulations are kept within a fixed amount of work."""
    model, ran = assessor.model, {k: v for each in earlier for k, v in each["tried"].items()}
    if model.simulation:
        actions = _actions(model.simulation)
        return [_simulated(assessor, each, DRAWS_ON_A_PAGE, ran, weigh) for each in actions]
    return [_direct(assessor, weigh)] if _changes(model, "removal", 0.0) else []


def solved(assessor: Assessor, action: Action | None) -> Deadline:
    """With all of a simulation's trials. A program with neither action gets a removal of all."""
    model, simulation = assessor.model, assessor.model.simulation
    if action == "inspection" and not (simulation and simulation.inspection):
        message = "Solving for an inspection needs a simulation whose program has one on wing."
        raise InputError.at(("simulation", "inspection"), message)
    if simulation:
        own: Action = next(iter(_actions(simulation)), "removal")
        return _simulated(assessor, action or own, math.inf, {})
    if not _changes(model, "removal", 0.0):
        message = "An entered forecast has no deadline to solve for. Give an MTBF or a life."
        raise InputError.at((*model.bases()[0][0], "forecast"), message)
    return _direct(assessor)


def led(found: Deadline, immediate: bool | None) -> Deadline:
    """No deadline sets the 60-day test aside."""
    lead = "Consider immediate action, whatever the deadline (11.3). " * bool(immediate)
    return found | {"message": lead + found["message"]}


def moved_to(model: CaamAnalysis, action: Action, cycles: float) -> CaamAnalysis:
    return with_values(model, _changes(model, action, cycles))


def _actions(simulation: Simulation) -> list[Action]:
    measures = (simulation.forced_removal, simulation.inspection)
    return [action for action, measure in zip(_NOUNS, measures, strict=True) if measure]


def _changes(model: CaamAnalysis, action: Action, cycles: float) -> dict[str, Any]:
    """One deadline for every population that has a program, or for all if none has."""

    def removal(given: ForcedRemoval | None) -> ForcedRemoval:
        own = given or ForcedRemoval(within_cycles=0)
        return own.model_copy(update={"within_cycles": cycles})

    if model.simulation:
        if action == "inspection":
            return {"simulation.inspection.first_in": cycles}
        return {"simulation.forced_removal": removal(model.simulation.forced_removal)}
    every: dict[str, Any] = {}
    acting = []
    for path, _, base in model.bases():
        if base.life:
            place = dotted((*path, "life", "forced_removal"))
            every[place] = removal(base.life.forced_removal)
            acting += [place] * bool(base.life.forced_removal)
        elif base.mtbf:
            place = dotted((*path, "mtbf", "control_cycles"))
            every[place] = min(cycles, forecasts.cycles_left(base.mtbf, model))
            acting += [place] * bool(base.mtbf.control_cycles)
    return {place: every[place] for place in acting or every}


def _share(assessor: Assessor, exposures: Sequence[Exposure]) -> float:
    """The higher level's risk factor, as a share of its guideline."""
    risk = assessor.risk_factor(exposures, elapsed=True)
    limits = {n: assessor.guideline("short_risk_factor", n) for n in JUDGED_LEVELS}
    return max((risk[LEVEL[n]] or 0.0) / limit for n, limit in limits.items())


def _direct(assessor: Assessor, weigh: Weigh | None = None) -> Deadline:
    model = assessor.model

    def at(cycles: float, order: int = forecasts.FINE) -> list[Exposure]:
        outlooks = forecasts.outlooks(moved_to(model, "removal", cycles), order)
        return [each.control or each.uncorrected for each in outlooks]

    def share(cycles: float) -> float:
        return _share(assessor, at(cycles, 1))

    found = crossing(share, 1.0, 1_000.0)
    if found.value is not None:
        whole = float(round(found.value))
        found = Crossing("reached", whole - is_above(share(whole), 1.0))
    averaged = any(place.endswith("control_cycles") for place in _changes(model, "removal", 0.0))
    how = " For an MTBF this is the average until a part is corrected." * averaged
    return _told(assessor, "removal", found, at, how, {}, weigh=weigh)


def _simulated(
    assessor: Assessor, action: Action, draws: float, ran: Tried, weigh: Weigh | None = None
) -> Deadline:
    """A deadline passes only if its risk is two standard errors or more within the guideline."""
    model, asked = assessor.model, known(assessor.model.simulation).trials
    tried: Tried = {}

    def planned(cycles: float, trials: int) -> Plan:
        changes = _changes(model, action, cycles) | {"simulation.trials": trials}
        whole = plan(with_values(model, changes), studies=False)
        work = [chunk for chunk in whole.work if chunk.run is whole.runs[-1]]
        fixed = (whole.draws - sum(chunk.draws for chunk in whole.work)) / 2
        return Plan(whole.runs[-1:], work, fixed + sum(chunk.draws for chunk in work))

    def at(cycles: float) -> list[Exposure]:
        own = planned(cycles, trials)
        if (key := own.runs[0].key) not in tried:
            outputs = (run_planned(own, number) for number in range(own.chunks))
            tried[key] = ran.get(key) or merge(own, outputs)[key]["populations"]
        return exposures_in(tried[key], trials)

    def is_over(cycles: float) -> bool:
        found = at(cycles)
        margin = 2 * math.hypot(*(known(each.standard_error) for each in found))
        return is_above(_share(assessor, [*found, replace(found[0], events=margin)]), 1.0)

    try:
        cohorts = [forecasts.cohort_of(each, path, model) for path, _, each in model.populations()]
        end = float(math.ceil(max(forecasts.uncorrected_span(each).max() for each in cohorts)))
        probe = planned(end, 2)
        each = sum(chunk.draws for chunk in probe.work) / 2
        trials = int(min(asked, max(draws - probe.draws, 0) / max(each, 1e-9)))
        if trials < min(asked, FEWEST_TRIALS):
            how = "The search is too long to run on saving. Download the file and run taram solve."
            return _told(assessor, action, Crossing("unknown"), at, how, {})
        found = _first_crossing(is_over, end)
    except InputError as error:
        how = f"A deadline that was tried cannot be simulated. {error.problems[0].message}"
        return _told(assessor, action, Crossing("unknown"), at, how, {})
    how = f" Deadlines were tried on {trials:,} trials each, with a margin of two standard errors."
    return _told(assessor, action, found, at, how, tried, end, weigh)


def _first_crossing(is_over: Callable[[float], bool], end: float) -> Crossing:
    low = None
    for high in (float(round(end * share)) for share in _LADDER):
        if is_over(high):
            break
        low = high
    else:
        return Crossing("never")
    if low is None:
        return Crossing("passed")
    for _ in range(_HALVINGS):
        middle = (low + high) // 2
        low, high = (low, middle) if is_over(middle) else (middle, high)
    return Crossing("reached", low)


def _told(
    assessor: Assessor,
    action: Action,
    found: Crossing,
    at: Callable[[float], list[Exposure]],
    how: str,
    tried: Tried,
    end: float = math.inf,
    weigh: Weigh | None = None,
) -> Deadline:
    noun, model = _NOUNS[action], assessor.model
    told = Deadline(
        solved_for=action,
        status="unknown",
        cycles=found.value,
        message=how.strip(),
        program={"verdicts": []},
        tried=tried,
    )
    if found.status == "passed":
        told["status"], cycles = "none", 0.0
        message = f"Even with {noun} at once, a risk factor is above its short-term guideline."
    elif found.status == "never":
        told["status"], cycles = "any", end
        message = f"The risk factors stay within their guidelines however late {noun} comes."
    elif found.value is not None:
        told["status"], cycles = "limit", found.value
        message = (
            f"The risk factors stay within their guidelines if {noun} comes within "
            f"{figure(cycles, digits=15)} cycles. That is a ceiling, not a target (11.1.3)."
        )
    else:
        return told
    names = [name for _, name, _ in (model.populations() if model.simulation else model.bases())]
    verdicts, exposures = Verdicts(assessor, Working()), at(cycles)
    named = dict(zip(names, exposures, strict=True))
    verdicts.add_period("control_program", assessor.period(names, exposures), named)
    told["program"]["verdicts"] = rows = [r for r in verdicts.rows if r["value"] is not None]
    if any(row["side"] == "above" and "per_flight" in row["key"] for row in rows):
        lead = "Risk per flight is above its guideline, which must be met too (11.1.2)."
        message = f"{lead} {message}"
    if weigh and told["status"] != "none":
        then = moved_to(model, action, cycles) if cycles < math.inf else None
        told["warnings"] = weigh(then, exposures, verdicts.rows)
    told["message"] = message + how
    return told
