"""Runs one chunk of a plan, and merges chunks. Outputs are JSON, and depend only on the seed."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.simulation.planning import Plan, Run, even_split
from analyses.engine.caam.simulation.routine import routine_work
from analyses.engine.caam.simulation.sampling import sample, stride_of
from analyses.engine.caam.simulation.scenario import Scenario
from analyses.engine.caam.simulation.tally import QUANTITIES, Tally
from analyses.engine.results.caam import Quantity, RunTotals, SimulatedRun

Output = dict[str, Any]
# The most that one call of `sample` is given, unless a single trial is larger.
BLOCK_DRAWS = 250_000
BLOCK_STINTS = 200_000
QUICK_BLOCKS = 4  # The quick sampler keeps little of each crack, so it is given this many.


def _quantities(scenario: Scenario, tally: Tally) -> Floats:
    in_shop = scenario.program.shop_inspection is not None
    return tally.quantities(scenario.parts_per_engine, in_shop)


def run_planned(plan: Plan, number: int) -> Output:
    """Sums and sums of squares over the chunk's batches, by quantity and month."""
    if not 0 <= number < plan.chunks:
        raise ValueError(f"There is no chunk {number}: this simulation has {plan.chunks}.")
    chunk = plan.work[number]
    scenario = chunk.run.scenarios[chunk.population]
    rng = np.random.default_rng([chunk.run.seed, chunk.population, chunk.piece])
    stints = scenario.stints.row.size
    stride = stride_of(scenario, chunk.run.trials)
    at_once = max(chunk.draws / stride, scenario.cracks_per_trial * chunk.trials / QUICK_BLOCKS)
    blocks = math.ceil(at_once / BLOCK_DRAWS)
    batches = min(max(chunk.least_batches, blocks), chunk.trials)
    blocks = max(blocks, math.ceil(batches * stints / BLOCK_STINTS))
    moments = np.zeros((3, len(QUANTITIES), scenario.months))
    part_cycles = early = 0.0
    for trials in np.array_split(even_split(chunk.trials, batches), min(blocks, batches)):
        tally = sample(scenario, trials, rng, stride)
        counts, size = _quantities(scenario, tally), trials[:, None]
        moments[0] += counts.sum(axis=1)
        moments[1] += (counts**2 / size).sum(axis=1)
        moments[2] += (counts.cumsum(axis=2) ** 2 / size).sum(axis=1)
        part_cycles += tally.part_cycles
        early += tally.replacement_events_60_days
    return {
        "number": number,
        "run": chunk.run.key,
        "batches": batches,
        "moments": moments.tolist(),
        "part_cycles": part_cycles,
        "replacement_events_60_days": early,
    }


def merge(plan: Plan, outputs: Iterable[Output]) -> dict[str, SimulatedRun]:
    """Each run's results by its key. Chunks are added in number order, however they arrived."""
    by_number = {output["number"]: output for output in outputs}
    grouped: dict[str, dict[int, list[Output]]] = {}
    for number, chunk in enumerate(plan.work):
        if number not in by_number:
            raise ValueError(f"Chunk {number} of this simulation is missing.")
        if by_number[number]["run"] != chunk.run.key:
            raise ValueError(f"Chunk {number} was run on other inputs.")
        populations = grouped.setdefault(chunk.run.key, {})
        populations.setdefault(chunk.population, []).append(by_number[number])
    runs = {run.key: run for run in plan.runs}
    return {key: _run_results(runs[key], populations) for key, populations in grouped.items()}


def _run_results(run: Run, outputs: dict[int, list[Output]]) -> SimulatedRun:
    each = [_estimates(s, run.trials, outputs[n]) for n, s in enumerate(run.scenarios)]
    # Populations are drawn independently, so their variances add.
    mean, variance, running_variance = np.sum([estimates for estimates, _ in each], axis=0)
    running, error, running_error = mean.cumsum(axis=1), variance**0.5, running_variance**0.5

    def by_quantity(means: Floats, errors: Floats) -> dict[Quantity, Any]:
        return {
            name: {"mean": means[row].tolist(), "standard_error": errors[row].tolist()}
            for row, name in enumerate(QUANTITIES[: len(means)])
        }

    return {
        "totals": by_quantity(running[:, -1], running_error[:, -1]),
        "monthly": by_quantity(mean, error),
        "cumulative": by_quantity(running[:2], running_error),
        "populations": [summary for _, summary in each],
    }


def _estimates(scenario: Scenario, trials: int, outputs: list[Output]) -> tuple[Floats, RunTotals]:
    """One population's monthly means, and the variances of those and of their running sums."""
    moments = np.array([output["moments"] for output in outputs], dtype=float)
    sums, squares, running_squares = moments.sum(axis=0)
    scale = (sum(output["batches"] for output in outputs) - 1) * trials
    routine = routine_work(scenario)
    # Noise can take a month in which nearly nothing happens a little under zero.
    mean = np.maximum(_quantities(scenario, routine)[:, 0] + sums / trials, 0)
    variance = np.maximum(squares - sums**2 / trials, 0) / scale
    running_variance = np.maximum(running_squares - sums.cumsum(axis=1) ** 2 / trials, 0) / scale

    def per_trial(key: str) -> float:
        return math.fsum(output[key] for output in outputs) / trials

    return np.array([mean, variance, running_variance]), {
        "events": float(mean[0].cumsum()[-1]),
        "standard_error": math.sqrt(running_variance[0, -1]),
        "part_cycles": max(routine.part_cycles + per_trial("part_cycles"), 0.0),
        "replacement_events_60_days": per_trial("replacement_events_60_days"),
    }
