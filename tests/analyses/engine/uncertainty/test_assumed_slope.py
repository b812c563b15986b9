"""The slope that Weibayes assumes is uncertain by default."""

import numpy as np
import pytest
from scipy import stats

from analyses.engine import compute
from tests.support import coverage
from tests.support.files import case
from tests.support.taram_files import close, problems
from tests.support.uncertainty import cracking, ranged, study, value


def slope(document, *inputs, **settings):
    rows = study(document, *inputs, trials=100, **settings)["inputs"]
    return next((row for row in rows if row["input"].endswith("beta")), None)


@pytest.mark.parametrize(("factor", "whose"), [(None, "Our judgment"), (2, "The analyst's")])
def test_with_no_cracks_it_is_the_judgment_alone(factor, whose):
    row, within = slope(cracking(cracks=0), beta_factor=factor), factor or 1.5
    assert [row["p5"], row["p50"], row["p95"]] == close([4 / within, 4, 4 * within], 1e-3)
    assert (row["origin"], row["best"]) == ("judgment", 4)
    assert row["description"].startswith(whose)


def test_the_findings_update_it_as_a_grid_over_slope_and_scale_does():
    file, _ = coverage.fleet(np.random.default_rng(5), slope=2, cracks=12)
    rows = file["subfleets"][0]["airplanes"]
    failed = np.array([row["finding_age"] for row in rows if "finding" in row])
    sound = np.array([row["cycles"] for row in rows if "finding" not in row])
    slopes, weights = np.geomspace(1, 10, 150), []
    for beta in slopes:
        life = stats.weibull_min(beta, scale=4e4 * np.exp(np.linspace(-1, 5, 80) / beta)[:, None])
        likelihood = life.logpdf(failed).sum(axis=1) + life.logsf(sound).sum(axis=1)
        # Jeffreys's prior is the root of the expected count, on a grid that is even in its log.
        prior = np.sqrt(-life.logsf([*failed, *sound]).sum(axis=1))
        judged = stats.norm.pdf(np.log(beta / 4) / np.log(1.5) * 1.645)
        weights.append(judged * np.exp(likelihood) @ prior)
    below = (np.cumsum(weights) - np.array(weights) / 2) / sum(weights)
    row = slope(file)
    expected = np.interp([0.05, 0.5, 0.95], below, slopes).tolist()
    assert [row["p5"], row["p50"], row["p95"]] == close(expected, 3e-3)
    assert row["p50"] < 3.5


def test_it_is_held_where_turned_off_or_replaced():
    other = ranged("not_detected", 0.001, 0.004)
    assert slope(cracking(), beta_factor=1) is None
    assert slope(cracking(), other, from_counts=False) is None
    assert slope(cracking(), other, from_counts=False, beta_factor=1.2)["origin"] == "judgment"
    assert slope(cracking(beta=4, eta=90_000), other) is None
    assert slope(cracking(), ranged("life.eta", 6e4, 9e4)) is None
    assert slope(cracking(), ranged("life.beta", 3, 5))["origin"] == "given"
    assert "uncertainty.beta_factor" in problems(cracking() | {"uncertainty": {"beta_factor": 0.5}})


def test_the_best_estimate_stays_the_handbooks():
    file = case("spar-weibayes")
    drawn, fixed = (compute(file | {"uncertainty": {"beta_factor": f}}) for f in (None, 1))
    assert drawn["verdicts"] == fixed["verdicts"]
    wide, narrow = (value(each["uncertainty"], "individual_risk") for each in (drawn, fixed))
    assert wide["p95"] / wide["p5"] > narrow["p95"] / narrow["p5"]


def test_the_simulation_takes_the_range_that_the_study_gives():
    file, _ = coverage.fleet(np.random.default_rng(1))
    row = value(study(file, trials=2_000))
    ends = coverage.fleet_risk_range(file, trials=2_000).tolist()
    assert ends == close([row["p5"], row["p95"]], 0.01)


def test_the_90_percent_range_holds_the_truth():
    assert 0.85 <= coverage.coverage(200, trials=200)[0] <= 0.95


def test_an_engines_weibayes_life_takes_it_too():
    life = {"weibayes": True, "distribution": {"beta": 3}, "cycles_per_day": 5}
    life |= {"life_limit": 20_000, "parts": [{"cycles": 5_000, "count": 100}]}
    file = {key: part for key, part in case("caam-appendix-e").items() if key != "forecast"}
    row = slope(file | {"life": life})
    assert [row["p5"], row["p95"]] == close([2, 4.5], 1e-3)
    assert slope(file | {"life": life}, beta_factor=1) is None
