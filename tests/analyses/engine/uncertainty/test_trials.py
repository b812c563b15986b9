"""Many trials at once against one at a time, each parsed afresh from its own file."""

import math
import re
from contextlib import suppress

import numpy as np
import pytest

from analyses.engine import InputError
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.taram.what_if.sensitivity import reassessed
from analyses.engine.uncertainty.sources import inputs_of
from tests.support.files import case
from tests.support.random_analyses import random_analysis
from tests.support.spreadsheet_files import OPTIONS
from tests.support.taram_files import close, constant, with_every_option
from tests.support.uncertainty import cracking, model_of

LOGNORMAL = {"unit": "hours", "distribution": "lognormal", "mu": 11.5, "sigma": 0.9}
PRESENT = {"name": "Latent", "condition_present": True, "link": "Link", "p": 0.3}
SHARED = ("handbook-c1", "handbook-c2", "growing-fleet-two-outcomes", "localized-threat")
# A file is refused for these, but a trial still has a result.
BETWEEN_FIELDS = "whole life|people aboard|longer than the compliance|higher without"
FILES = {
    **{name: case(name) for name in (*SHARED, "spar-weibayes", "spar-three-parameter")},
    "inspections": case("spar-repeat-inspection"),
    **{name: OPTIONS[name] for name in ("inspections, then a modification", "POD curve")},
    "constant rate": with_every_option("constant_rate"),
    "wear-out": with_every_option("wear_out"),
    "present": with_every_option("constant_rate") | {"special_conditions": [PRESENT]},
    "early failures": with_every_option("wear_out")
    | {"life": {"unit": "cycles", "beta": 0.95, "eta": 1e5, "gamma": 100}},
    "in days": cracking() | {"life": {"unit": "days", "beta": 3}},
    "lognormal": cracking() | {"life": LOGNORMAL},
    "likelihood": cracking(fit="maximum_likelihood", gamma=1_000),
    "regression": cracking(fit="rank_regression", distribution="lognormal"),
}


def values_of(model, case):
    """An assessment's values in the terms of `Trials`."""
    values = {"fleet_risk_90_days": case.sheet.ninety_days.on("fatalities")}
    values["priority_rating"] = -math.inf if case.priority_rating is None else case.priority_rating
    for key, risk in case.fleet_risks.items():
        values[key] = risk.both[model.verdicts[key]["basis"]]
    for key, risk in case.individual_risks.items():
        values[key] = risk.value
        if "control" in key and (passenger := risk.in_passenger_service()):
            own = f"{key}_passenger"
            values[own if own in model.verdicts else key] = passenger.value
    for name in ("mtcp", "interim_mtcp"):
        if f"{name}_days" in model.verdicts:
            found = getattr(case, name)
            values[f"{name}_days"] = math.inf if found.value is None else found.value
    return values


def compare(document, size, rel, width=0.25, allowed="whole life"):
    """Moves every input at once. Gives the number of trials that the engine accepted."""
    model, random, compared = model_of(document), np.random.default_rng(1), 0
    draws = {
        path: np.clip(each.best * np.exp(random.uniform(-width, width, size)), *each.limits)
        for path, each in inputs_of(model).items()
        if not each.is_fitted
    }
    trials, stated = model(draws, planning=True), Assessment(model.analysis)
    for index in range(size):
        try:
            full = reassessed(stated, {path: v[index] for path, v in draws.items()})
            expected, judged = values_of(model, full), verdicts(full)
        except InputError as error:
            assert not trials.valid[index] or re.search(allowed, str(error)), error
            continue
        assert trials.valid[index]
        for key, values in trials.values.items():
            # Trials sum the middle of a long run of inspections by a formula.
            # Within such a run, the top of a lognormal hazard's hump counts as the worst flight's.
            summed = key.startswith("residual_") and full.program.inspection
            assert values[index] == close(expected[key], max(rel, 1e-3) if summed else rel), key
        for row in judged:
            if row["key"] in trials.above and row["side"] and rel < 1e-3:
                assert trials.above[row["key"]][index] == (row["side"] == "above")
        compared += 1
    return compared


@pytest.mark.parametrize("name", FILES)
def test_every_value_of_every_trial(name):
    with np.errstate(all="ignore"):
        assert compare(FILES[name], 16, 1e-6) >= 6


def test_every_option_of_random_analyses():
    compared = 0
    for seed in range(60):
        document = random_analysis(seed, studies=False)
        with np.errstate(all="ignore"), suppress(InputError):
            rel = 0.02 if model_of(document).has_stand_ins else 1e-6
            compared += compare(document, 3, rel, width=0.05, allowed=BETWEEN_FIELDS)
    assert compared > 120


def test_a_latency_in_one_trial_does_not_reach_another():
    model = model_of(constant(frequency={"unit": "hours", "rate": 1e-4, "latent_time": 0}))
    trials = model({"frequency.latent_time": np.array([0.0, 100.0])})
    assert trials.values["individual_risk"].tolist() == close([1e-4 * 0.005, 0.4 * 0.005])


def test_stand_ins_for_a_long_list():
    with np.errstate(all="ignore"):
        assert model_of(cracking(3_000, 12)).rows < 1_100
        assert compare(cracking(3_000, 12), 10, 0.01) >= 8
