"""Small CAAM files for the tests to vary."""

import json

import pytest

from analyses.engine import InputError, caam, parse

RATIOS = {"level_3": 0.69, "level_4": 0.3, "level_5": 0.08}
SIMULATION = {
    "parts": [{"cycles": 1000, "count": 30}, {"cycles": 7000, "count": 20}],
    "cycles_per_day": 4,
    "life_limit": 12_000,
    "initiation": {"beta": 3, "eta": 30_000},
    "propagation": {"cycles": 2000},
    "trials": 4000,
    "seed": 7,
}


def document(**keys):
    base = {
        "format": "taram-analysis/1",
        "method": "caam",
        "title": "Disk",
        "condition": "Disk fracture",
        "as_of": "2026-01-01",
        "engines_per_airplane": 2,
        "hazard_ratios": RATIOS,
    }
    return {key: value for key, value in (base | keys).items() if value is not None}


def simulation(**keys):
    return document(simulation=SIMULATION | keys)


def results_of(file, studies=True):
    results = caam.compute(parse(file), studies=studies)
    assert json.loads(json.dumps(results, allow_nan=False)) == results
    return results


def problems_of(file):
    with pytest.raises(InputError) as raised:
        caam.compute(parse(file))
    return {problem.field: problem for problem in raised.value.problems}


def close(value, rel=1e-9):
    return None if value is None else pytest.approx(value, rel=rel, abs=0)


def doubted(results):
    """The verdicts that each caution could reverse, by its code."""
    return {w["code"]: w["verdicts"] for w in results["warnings"] if w["weight"] == "caution"}
