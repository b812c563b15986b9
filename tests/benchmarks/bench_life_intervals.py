"""The simulations of "Intervals and tests on life data" in docs/method/verification.md."""

import math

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
    print("Fit | Failures | Holds | Count above it | A Poisson interval holds")
    for name, failures, options in (
        ("Weibayes", 3, {"beta": 3}),
        ("Weibayes, inspections", 8, {"beta": 3, "inspections": True}),
        ("Maximum likelihood", 8, {}),
        ("Maximum likelihood, inspections", 25, {"inspections": True}),
    ):
        shares = coverage(FLEETS, failures, **options)
        print(name, failures, *(f"{share:.1%}" for share in shares), sep=" | ", flush=True)


def alarms():
    print("Fit | Sub-fleets | Cracks | One life | One life 1.5 times shorter")
    for name, subfleets, cracks, life in (
        ("Weibayes", 2, 4, {"beta": 4}),
        ("Weibayes", 6, 20, {"beta": 4}),
        ("Weibayes, assuming 2", 2, 20, {"beta": 2}),
        ("Weibayes, hidden damage", 3, 20, {"beta": 4, "hidden_damage": True}),
        ("Maximum likelihood", 3, 20, FULL),
    ):
        false = false_alarms(FLEETS, subfleets, cracks, life)
        true = false_alarms(FLEETS // 4, subfleets, cracks, life, shorter=1.5)
        print(name, subfleets, cracks, f"{false:.1%}", f"{true:.0%}", sep=" | ", flush=True)


def studied(rng, life, etas):
    """Whether the study's ranges hold the true fleet risk, and the count that comes about."""
    beta = 4 * math.exp(rng.normal() * math.log(1.5) / 1.645)
    documents = [hidden_fleet(rng, 120, eta, beta) for eta in etas]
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
    print("Fit for hidden damage | Fleet risk is held | The count is held")
    for name, life, etas in (
        ("Weibayes", {}, [60_000]),
        ("Weibayes, two lives", {}, [70_000, 50_000]),
        ("Maximum likelihood", FULL | {"beta": None}, [50_000]),
    ):
        rng, held = np.random.default_rng(1), []
        while len(held) < STUDIES:
            try:
                held.append(studied(rng, life, etas))
            except InputError:
                continue
        print(name, *(f"{share:.1%}" for share in np.mean(held, axis=0)), sep=" | ", flush=True)


if __name__ == "__main__":
    studies()
    predictions()
    alarms()
