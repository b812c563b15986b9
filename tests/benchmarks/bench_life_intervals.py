"""The simulations of "Intervals and tests on life data" in docs/method/verification.md."""

import math
from contextlib import suppress

import numpy as np

from analyses.engine import InputError, parse
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.taram.periods import FLEET_LIFE
from analyses.engine.uncertainty.taram import _Study
from tests.support.life_simulations import coverage, false_alarms, hidden_fleet

FLEETS, STUDIES = 400, 200
FULL = {"fit": "maximum_likelihood"}


def predictions():
    for name, failures, options in (
        ("Weibayes", 3, {"beta": 3}),
        ("Weibayes, inspections", 8, {"beta": 3, "inspections": True}),
        ("Maximum likelihood", 8, {}),
        ("Maximum likelihood, inspections", 25, {"inspections": True}),
    ):
        shares = coverage(FLEETS, failures, **options)
        yield f"{name}, {failures} failures: count held, above, held by a Poisson", percents(shares)


def alarms():
    for name, subfleets, cracks, life in (
        ("Weibayes", 2, 4, {"beta": 4}),
        ("Weibayes", 6, 20, {"beta": 4}),
        ("Weibayes, assuming 2", 2, 20, {"beta": 2}),
        ("Weibayes, hidden damage", 3, 20, {"beta": 4, "hidden_damage": True}),
        ("Maximum likelihood", 3, 20, FULL),
    ):
        false = false_alarms(FLEETS, subfleets, cracks, life)
        true = false_alarms(FLEETS // 4, subfleets, cracks, life, shorter=1.5)
        what = f"{name}, {subfleets} sub-fleets, {cracks} cracks: false alarms, true ones"
        yield what, percents([false, true])


def studied(rng, life, etas):
    """Whether the study's ranges hold the true fleet risk, and the count that comes about."""
    beta = 4 * math.exp(rng.normal() * math.log(1.5) / 1.645)
    documents = [hidden_fleet(rng, 120, eta, beta, series=f"{eta}-") for eta in etas]
    truths = [
        Assessment(parse(each | {"life": {"unit": "cycles", "beta": beta, "eta": eta}})).sheet
        for each, eta in zip(documents, etas, strict=True)
    ]
    subfleets = [
        each["subfleets"][0] | {"name": f"Fleet {n}", "own_life": n > 0}
        for n, each in enumerate(documents)
    ]
    document = documents[0] | {"subfleets": subfleets, "uncertainty": {"trials": 300}}
    assessment = Assessment(parse(document | {"life": document["life"] | life}))
    with np.errstate(all="ignore"):
        study = _Study(assessment, verdicts(assessment)).uncertainty()
    risk, count = study["values"][0], study["defect_airplanes"][-1]
    truth = sum(sheet.total.both()[assessment.sheet.basis] for sheet in truths)
    chances = np.concatenate([s.fleets[0].probabilities("life", FLEET_LIFE) for s in truths])
    seen = (rng.random(len(chances)) < chances).sum()
    return risk["p5"] <= truth <= risk["p95"], count["lower"] <= seen <= count["upper"]


def studies():
    for name, life, etas in (
        ("Weibayes", {}, [60_000]),
        ("Weibayes, two lives", {}, [70_000, 50_000]),
        ("Maximum likelihood", FULL | {"beta": None}, [50_000]),
    ):
        rng, held = np.random.default_rng(1), []
        for _ in range(STUDIES):
            with suppress(InputError):
                held.append(studied(rng, life, etas))
        what = f"Hidden damage, {name}, {len(held)} fleets with a fit: risk held, count held"
        yield what, percents(np.mean(held, axis=0))


def percents(shares):
    return "; ".join(f"{share:.1%}" for share in shares)


def run():
    return [*predictions(), *alarms(), *studies()]


if __name__ == "__main__":
    for topic in (predictions, alarms, studies):
        for row in topic():
            print(*row, sep=": ", flush=True)
