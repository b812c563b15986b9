"""The Monte Carlo study of DOT/FAA/TC-17/66 section 5.1, in chunks that any worker can run.

    merge(scenario, [run_chunk(scenario, number) for number in plan(scenario)])

A chunk depends only on the scenario and its own number, and its output is plain JSON.
"""

import hashlib
import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.results.wear_out import CorrectionFactor, MethodStudy
from analyses.engine.wear_out_methods.cases import CASES, CRACK_SIZES
from analyses.engine.wear_out_methods.scenario import Scenario, check
from analyses.engine.wear_out_methods.scoring import Scorer
from analyses.engine.wear_out_methods.trials import (
    Fleet,
    candidates,
    candidates_per_round,
    draw_trials,
)

Chunk = dict[str, Any]

CHUNK_TRIALS = 1_000
MIN_KEPT_SHARE = 0.001
MAX_DRAWS = 2_000_000_000
_PILOT_KEPT = 20


def plan(scenario: Scenario) -> list[int]:
    """The numbers of the chunks to run. Refuses a scenario that cannot be run."""
    _prepare(scenario.model_dump_json())
    return list(range(math.ceil(scenario.trials / CHUNK_TRIALS)))


def run_chunk(scenario: Scenario, number: int) -> Chunk:
    """The count, sum and sum of squares of each case's correction factors in one chunk."""
    count = min(CHUNK_TRIALS, scenario.trials - number * CHUNK_TRIALS)
    if number < 0 or count <= 0:
        raise ValueError(f"This study has no chunk {number}.")
    text = scenario.model_dump_json()
    scorer = _prepare(text)
    rng = np.random.default_rng(np.random.SeedSequence(scenario.seed, spawn_key=(1, number)))
    batches = [scorer.factors(trials) for trials in draw_trials(scorer.fleet, rng, count)]
    sums: dict[str, dict[str, list[float]]] = {measure: {} for measure in batches[0]}
    for measure, by_case in sums.items():
        for case in CASES:
            factors = np.concatenate([batch[measure][case] for batch in batches])
            by_case[case] = [len(factors), float(factors.sum()), float((factors**2).sum())]
    return {"scenario": _fingerprint(text), "number": number, "sums": sums}


def merge(scenario: Scenario, chunks: Iterable[Chunk]) -> MethodStudy:
    """The study's result from all of its chunks, in any order. A repeated chunk counts once."""
    fingerprint, numbers = _fingerprint(scenario.model_dump_json()), plan(scenario)
    sums = {}
    for chunk in chunks:
        if chunk["scenario"] != fingerprint:
            raise ValueError(f"Chunk {chunk['number']} belongs to another study.")
        sums[chunk["number"]] = chunk["sums"]
    if missing := [number for number in numbers if number not in sums]:
        raise ValueError(f"{len(missing)} of {len(numbers)} chunks are missing, from {missing[0]}.")
    found = {
        measure: {case: _statistics([sums[n][measure][case] for n in numbers]) for case in CASES}
        for measure in sums[0]
    }
    for key, case in CASES.items():
        found["cases"][key] |= {"name": case.name, "counts": CRACK_SIZES[case.counts]}
    results: MethodStudy = {"scenario": _summary(scenario), "cases": found["cases"]}
    return results | {"present": found["present"]} if "present" in found else results


def run_study(scenario: Scenario) -> MethodStudy:
    return merge(scenario, (run_chunk(scenario, number) for number in plan(scenario)))


@lru_cache(maxsize=2)
def _prepare(text: str) -> Scorer:
    """The checks and tables that all the chunks of a scenario share."""
    scenario = Scenario.model_validate_json(text)
    check(scenario)
    fleet = Fleet(scenario)
    _check_kept_share(fleet)
    return Scorer(fleet)


def _check_kept_share(fleet: Fleet) -> None:
    """Refuse where nearly every fleet drawn would be discarded. The seed plays no part."""
    rng = np.random.default_rng(0)
    drawn = kept = 0
    while kept < _PILOT_KEPT and drawn < _PILOT_KEPT / MIN_KEPT_SHARE:
        drawn += candidates_per_round(fleet)
        kept += len(candidates(fleet, rng, candidates_per_round(fleet))[0])
    if kept / drawn < MIN_KEPT_SHARE:
        raise InputError.at(
            ("undiscovered",),
            f"So many cracks stay hidden in fewer than 1 in {1 / MIN_KEPT_SHARE:,.0f} simulated "
            "fleets: in the rest, more than were found have grown to obvious size. Give fewer.",
        )
    most = int(MAX_DRAWS * kept / drawn / fleet.draws_per_fleet)
    if fleet.scenario.trials > most:
        raise InputError.at(
            ("trials",),
            f"At most {most:,} trials here, because most simulated fleets are discarded for "
            "having more obvious cracks than were found.",
        )


def _fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _statistics(parts: list[list[float]]) -> CorrectionFactor:
    """Mean, standard deviation (equation 31) and the standard error of the mean."""
    count, total, squares = (math.fsum(column) for column in zip(*parts, strict=True))
    if count == 0:
        return {"mean": None, "sd": None, "standard_error": None, "trials": 0}
    mean = total / count
    sd = math.sqrt(max(squares / count - mean**2, 0.0))
    error = sd / math.sqrt(count - 1) if count > 1 else None
    return {"mean": mean, "sd": sd, "standard_error": error, "trials": int(count)}


def _summary(scenario: Scenario) -> dict[str, float]:
    return {
        "airplanes": len(scenario.ages),
        "youngest": min(scenario.ages),
        "oldest": max(scenario.ages),
        "inspected_airplanes": scenario.inspected_airplanes,
        **scenario.model_dump(exclude={"ages", "retirement_ages", "present"}),
    }
