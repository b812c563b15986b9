"""Ways to ask for the uncertainty studies and to read them."""

import numpy as np

from analyses.engine import compute, parse
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.uncertainty.model import Model
from tests.support.taram_files import listed, wear_out

SHARES = {"p5": 0.05, "p50": 0.5, "p95": 0.95}


def ranged(path, low, high, distribution="lognormal"):
    return {"input": path, "low": low, "high": high, "distribution": distribution}


def study(document, *inputs, trials=20_000, **settings):
    asked = {"inputs": list(inputs), "trials": trials, **settings}
    found = compute(document | {"uncertainty": asked})["uncertainty"]
    assert found["status"] == "done", found
    return found


def value(found, key="total_fleet_risk"):
    return next(row for row in found["values"] if row["key"] == key)


def assert_follows(row, quantile, chance=None):
    """Within four of the study's own standard errors, which must themselves be small."""
    for name, share in SHARES.items():
        assert abs(row[name] - quantile(share)) < 4 * row["errors"][name] < 0.3 * row[name], name
    if chance is not None:
        assert abs(row["chance_above"] - chance) < 4 * row["errors"]["chance_above"] < 0.02


def moves(document, key="total_fleet_risk"):
    rows = compute(document)["break_even"]["inputs"]
    return {row["input"]: row["verdicts"][key] for row in rows}


def model_of(document):
    assessment = Assessment(parse(document))
    return Model(assessment, verdicts(assessment))


def cracking(size=40, cracks=5, **life):
    """A fleet of mixed ages and utilization, with some airplanes cracked and some found clean."""
    random = np.random.default_rng(size)
    cycles, pace = random.integers(8_000, 45_000, size), random.uniform(1, 5, size)
    findings = ["cracked"] * cracks + ["clean"] * (size // 8) + [None] * size
    airplanes = [
        {"serial": f"S{n}", "delivered": f"{2000 + n % 20}-06-01", "finding": findings[n]}
        | {"cycles": int(cycles[n]), "hours": 50_000, "cycles_per_day": float(pace[n])}
        for n in range(size)
    ]
    action = {"lead_days": 100, "compliance_days": 400}
    life = {"unit": "cycles", "growth_from_found": 4_000, **(life or {"beta": 4})}
    return wear_out(listed(*airplanes), life=life, not_detected=0.002, control_program=action)
