"""The spread against distributions that are known exactly. `constant()` has a risk of 0.02."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from analyses.engine import compute, parse
from analyses.engine.taram.life_model import normalized_ages
from analyses.engine.taram.schema.uncertainty import UncertainInput
from analyses.engine.uncertainty import spreads
from tests.support.taram_files import close, constant, outcome, summary
from tests.support.uncertainty import assert_follows, cracking, ranged, study, value

Z = stats.norm.ppf(0.95)


def test_a_product_of_lognormals_is_lognormal_and_shares_follow_the_variances():
    found = study(
        constant(frequency={"unit": "hours", "rate": 2e-6}),
        ranged("frequency.rate", 1e-6, 4e-6),
        ranged("outcomes.0.chain.0.p", 0.01 / 3, 0.03),
        ranged("subfleets.0.summary.airplanes_now", 50, 200),
    )
    variances = np.log([3, 2]) ** 2 / Z**2
    exact = stats.lognorm(math.sqrt(variances.sum()), scale=0.04)
    row = value(found)
    assert_follows(row, exact.ppf, exact.sf(0.02))
    link, rate, now = row["shares"]
    assert (link["input"], rate["input"]) == ("outcomes.0.chain.0.p", "frequency.rate")
    assert abs(link["share"] - variances[0] / variances.sum()) < 4 * link["error"] < 0.03
    assert now["share"] == 0


@pytest.mark.parametrize(("events", "shape"), [(9, 9.5), (1, 1.5), (0, 1)])
def test_events_over_exposure_give_a_gamma(events, shape):
    found = study(constant(frequency={"unit": "hours", "events": events, "exposure": 2e6}))
    exact = stats.gamma(shape, scale=0.01)
    assert_follows(value(found), exact.ppf, exact.sf(0.02))


def test_with_no_events_the_median_is_the_handbooks():
    (events,) = study(constant(frequency={"unit": "hours", "events": 0, "exposure": 2e6}))["inputs"]
    assert events["p50"] == close(math.log(2)) == events["best"]


def test_one_in_nine_gives_a_beta_and_is_drawn_once_for_chains_that_share_it():
    link = {"name": "Burn-through", "p": 1 / 9, "out_of": 9}
    outcomes = [outcome(name, fir=0.025) | {"chain": [link]} for name in ("Crash", "Ditching")]
    exact = stats.beta(1.5, 8.5, scale=0.2)
    assert_follows(value(study(constant(outcomes=outcomes))), exact.ppf, exact.sf(0.02))


def test_none_in_nine_is_not_taken_as_impossible():
    link = {"name": "Burn-through", "p": 0, "out_of": 9}
    row = value(study(constant(outcomes=[outcome() | {"chain": [link]}])))
    assert_follows(row, lambda share: 2 * (1 - (1 - share) ** 0.1), 0.99**10)


@pytest.mark.parametrize(
    ("shape", "exact"),
    [
        ("uniform", stats.uniform(0.2, 0.7)),
        ("log_uniform", stats.loguniform(0.2, 0.9)),
        ("triangular", stats.triang(3 / 7, 0.2, 0.7)),
        ("normal", stats.truncnorm(-0.55 * Z / 0.35, 0.45 * Z / 0.35, 0.55, 0.35 / Z)),
    ],
)
def test_each_shape(shape, exact):
    found = study(constant(), ranged("outcomes.0.fir", 0.2, 0.9, shape))
    assert_follows(value(found), lambda share: 0.04 * exact.ppf(share), exact.sf(0.5))
    assert found["inputs"][0]["p95"] == close(exact.ppf(0.95))


def test_a_probability_is_cut_off_at_one_and_the_study_says_so():
    (fir,) = study(constant(), ranged("outcomes.0.fir", 0.25, 1))["inputs"]
    assert fir["cut_off"] == close(0.05)
    assert fir["p95"] == close(stats.lognorm(math.log(2) / Z, scale=0.5).ppf(0.95 * 0.95))
    assert "5.0% outside its valid range, 0 to 1, is cut off" in fir["description"]


@pytest.mark.parametrize(("cracks", "counted", "shape"), [(3, 3, 3.5), (0, 0.693147, 1)])
def test_the_weibayes_hazard_is_a_gamma(cracks, counted, shape):
    document = cracking(cracks=cracks)
    exact = stats.gamma(shape, scale=compute(document)["individual_risk"] / counted)
    assert_follows(
        value(study(document, beta_factor=1), "individual_risk"), exact.ppf, exact.sf(1e-7)
    )


def test_a_full_weibull_fit_has_its_known_posterior():
    """Given beta, eta^-beta × Σt^beta is gamma(r). That leaves one integral, over beta."""
    document = cracking(fit="maximum_likelihood")
    ages = normalized_ages(parse(document))
    t, failed = ages.age / 40_000, ages.failed
    planes = [a for a in document["subfleets"][0]["airplanes"] if a["finding"] != "cracked"]
    pace = np.array([a["cycles_per_day"] for a in planes])
    last = (np.array([a["cycles"] for a in planes]) + 300 * pace) / 40_000

    def density(beta):
        return beta**4 * np.prod(t[failed] ** beta) / (t**beta).sum() ** 5

    def share_below(risk, beta):
        each = 0.002 * (beta * last ** (beta - 1) / 40_000 * pace / 10).max() / (t**beta).sum()
        return density(beta) * stats.gamma.cdf(risk / each, 5)

    found, whole = study(document), integrate.quad(density, 0.05, 30)[0]
    for name, share in (("p5", 0.05), ("p50", 0.5), ("p95", 0.95)):
        risk, beta = value(found, "control_individual_risk")[name], found["inputs"][0][name]
        below = integrate.quad(lambda b, risk=risk: share_below(risk, b), 0.05, 30)[0]
        assert below / whole == pytest.approx(share, abs=0.012)
        assert integrate.quad(density, 0.05, beta)[0] / whole == pytest.approx(share, abs=0.004)


def test_a_lognormal_fit_to_complete_data_gives_the_chi_square():
    document = cracking(12, 12, distribution="lognormal", fit="maximum_likelihood")
    logs = np.log(normalized_ages(parse(document)).age)
    (fit,) = study(document, trials=100)["inputs"]
    # A prior flat in the offset and ln(slope) leaves n degrees of freedom, not n - 1.
    assert fit["p95"] == close(math.sqrt(12 * logs.var() / stats.chi2.ppf(0.05, 12)), 0.01)


def test_each_trial_is_judged_on_its_own_basis():
    """At 0.019 weighted events only EO above 3 / 0.019 passes a guideline; at 0.021, any does."""
    occupants = ranged("subfleets.0.exposed_occupants", 100, 200, "uniform")
    found = study(constant(summary(average=76)), occupants)
    assert value(found)["p50"] == close(0.019)
    assert value(found)["chance_above"] == pytest.approx((200 - 3 / 0.019) / 100, abs=0.015)
    assert found["other_basis"] == pytest.approx(0.5, abs=0.015)
    assert value(study(constant(summary(average=84)), occupants))["chance_above"] == 1


def test_mtcp_has_no_percentile_where_the_guideline_is_never_reached():
    row = value(study(constant(), ranged("frequency.rate", 0.5e-6, 4.5e-6, "uniform")), "mtcp_days")
    assert row["p50"] == close(4_000 / 2.5, 0.03)
    assert row["p95"] is None
    assert row["chance_no_value"] == pytest.approx(1 / 8, abs=0.01)


def test_the_standard_errors_are_the_scatter_between_seeds():
    inputs = (ranged("frequency.rate", 5e-7, 2e-6), ranged("outcomes.0.fir", 0.2, 0.7))
    rows = [value(study(constant(), *inputs, trials=1_000, seed=seed)) for seed in range(40)]
    for name in ("p5", "p50", "p95", "chance_above"):
        stated = np.mean([row["errors"][name] for row in rows])
        assert np.std([row[name] for row in rows]) == close(stated, 0.35)
    own = [next(s for s in row["shares"] if s["input"] == "frequency.rate") for row in rows]
    assert np.std([s["share"] for s in own]) == close(np.mean([s["error"] for s in own]), 0.35)


@pytest.mark.parametrize(
    ("low", "words"),
    [
        (1_234_567, "Uniform from 1,234,567 to 12,345,678."),
        (12_345_678, "Set to 12,345,678 in every trial."),
    ],
)
def test_a_range_is_told_as_it_was_entered(low, words):
    row = UncertainInput(
        input="frequency.exposure", distribution="uniform", low=low, high=12_345_678
    )
    assert spreads.given(row, "Exposure", low, spreads.Limits(0, 1e12)).description == words
