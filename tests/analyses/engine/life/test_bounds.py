import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from analyses.engine import life
from analyses.engine.life import bounds, fit, likelihood
from analyses.engine.life.bounds import likelihood_ratio_bounds

DROP = stats.chi2.ppf(0.95, 1) / 2
SAMPLES = {
    "one failure": ([4000, 3000, 5000, 7000, 8800], [1, 0, 0, 0, 0], [0] * 5),
    "mixed": ([20, 35, 50, 60, 42, 80, 31], [1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 0, 0]),
}


def log_likelihood(model, ages, failed, before):
    with np.errstate(all="ignore"):
        censored = np.where(before, model.logcdf(ages), model.logsf(ages))
        return np.where(failed, model.logpdf(ages), censored).sum()


def test_b10_of_the_bearing_cage(public):
    found = fit(**public("bearing_cage"))
    assert_allclose(found.distribution.quantile(0.1), 3_903, rtol=2e-4)
    assert_allclose(likelihood_ratio_bounds(found, [0.1]).ages, [[2_094, 22_144]], rtol=2e-4)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_the_profile_likelihood_has_dropped_by_the_chi_square_at_each_bound(name, distribution):
    ages, failed, before = SAMPLES[name]
    found = fit(ages, failed, failed_before=before, distribution=distribution)
    bounds = likelihood_ratio_bounds(found, [0.1])
    family = stats.weibull_min if distribution == "weibull" else stats.lognorm

    def drop(shape, b10):
        model = family(shape, scale=b10 / family.ppf(0.1, shape))
        return found.log_likelihood - log_likelihood(model, *SAMPLES[name])

    def least(function, low, high):
        return optimize.minimize_scalar(lambda v: function(math.exp(v)), bounds=(low, high)).fun

    for b10 in bounds.ages[0]:
        assert_allclose(least(lambda shape, b10=b10: drop(shape, b10), -3, 3), DROP, rtol=1e-3)
    for shape in bounds.parameters["beta" if distribution == "weibull" else "sigma"]:
        assert_allclose(least(lambda b10, shape=shape: drop(shape, b10), 0, 12), DROP, rtol=1e-3)


def test_three_parameter_bounds_let_gamma_vary():
    ages = stats.weibull_min(2.2, 500, 400).ppf((np.arange(60) + 0.5) / 60)
    found = fit(ages, [1] * 60, distribution="weibull3")
    bounds = likelihood_ratio_bounds(found, [0.01])

    def drop(beta, gamma, b1):
        eta = (b1 - gamma) / (-math.log(0.99)) ** (1 / beta)
        value = stats.weibull_min.logpdf(ages, beta, gamma, eta).sum()
        return found.log_likelihood - value if np.isfinite(value) else 1e9

    for b1 in bounds.ages[0]:
        start = [found.beta, b1 - 50]
        search = optimize.minimize(lambda p, b1=b1: drop(*p, b1), start, method="Nelder-Mead")
        assert_allclose(search.fun, DROP, rtol=0.01)
    for gamma in bounds.parameters["gamma"]:
        held = stats.weibull_min.fit(ages, floc=gamma)
        value = stats.weibull_min.logpdf(ages, *held).sum()
        assert_allclose(found.log_likelihood - value, DROP, rtol=1e-4)


def test_weibayes_bounds_are_those_of_a_poisson_mean():
    bounds = likelihood_ratio_bounds(fit([100, 200, 300], [1, 1, 0], beta=2), [])
    means = 140_000 / bounds.parameters["eta"] ** 2
    assert means[0] > 2 > means[1]
    assert_allclose(stats.poisson.logpmf(2, 2) - stats.poisson.logpmf(2, means), DROP)


def test_no_failures_give_the_published_lower_bound_only():
    bounds = likelihood_ratio_bounds(fit([300, 400], [0, 0], beta=2), [])
    assert_allclose(bounds.parameters["eta"], [500 / math.sqrt(-math.log(0.05)), np.inf])


def test_inspections_that_allow_a_flat_line_leave_eta_unbounded():
    # A flat line at 3/5 has a log-likelihood of -3.37, within 1.92 of the best, about -2.
    found = fit([1, 2, 3, 4, 5], [0] * 5, failed_before=[0, 1, 0, 1, 1])
    bounds = likelihood_ratio_bounds(found, []).parameters
    assert bounds["beta"][0] == 0
    assert list(bounds["eta"]) == [0, np.inf]


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_condensing_a_large_fleet_does_not_move_the_bounds(monkeypatch, distribution):
    random = np.random.default_rng(2)
    lives, ages = 1.5 * random.weibull(6, 3000), random.uniform(0, 1, 3000)
    found = fit(np.minimum(lives, ages), lives < ages, distribution=distribution)
    condensed = likelihood_ratio_bounds(found, [0.001, 0.5])
    monkeypatch.setattr(likelihood, "_BINS", 3000)
    assert_allclose(condensed.ages, likelihood_ratio_bounds(found, [0.001, 0.5]).ages, rtol=1e-5)


@pytest.mark.parametrize(("failures", "gamma"), [(1, 0), (3, 500), (40, 0)])
def test_the_slopes_own_profile_gives_the_bounds_of_the_whole_contour(failures, gamma):
    ages = 1_000 + 9_000 * np.random.default_rng(failures).random(60)
    found = life.fit(ages, np.arange(60) < failures, gamma=gamma)
    contour = bounds.likelihood_ratio_bounds(found, []).parameters["beta"]
    assert bounds.beta_bounds(found) == pytest.approx(tuple(contour), rel=1e-4)
