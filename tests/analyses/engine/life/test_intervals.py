"""Failures between two inspections, against published fits and SciPy's own censored likelihood."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from analyses.engine import InputError
from analyses.engine.life import LifeData, NoEstimate, fit
from analyses.engine.life.bounds import likelihood_ratio_bounds
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Likelihood
from analyses.engine.life.positions import plotting_positions


def inspected(size=60, seed=1, shift=0.0):
    """Every kind of row: each unit is looked at twice, and a fifth show their failure at once."""
    rng = np.random.default_rng(seed)
    life, first = shift + 100 * rng.weibull(2.5, size), shift + rng.uniform(20, 90, size)
    second = first + rng.uniform(5, 60, size)
    exact = (rng.random(size) < 0.2) & (life < second)
    found = ~exact & (life < second)
    return {
        "ages": np.where(exact, life, np.where(life < first, first, second)),
        "failed": exact,
        "failed_before": found,
        "from_ages": first * (found & (life >= first)),
    }


def log_likelihood(rows, life):
    ages, exact, found = rows["ages"], rows["failed"], rows["failed_before"]
    between = life.cdf(ages[found]) - life.cdf(rows["from_ages"][found])
    sound = life.logsf(ages[~exact & ~found])
    return life.logpdf(ages[exact]).sum() + np.log(between).sum() + sound.sum()


def best(rows, make, start):
    options = {"xatol": 1e-7, "fatol": 1e-10}
    return optimize.minimize(
        lambda p: -log_likelihood(rows, make(*p)), start, method="Nelder-Mead", options=options
    )


@pytest.mark.parametrize(
    ("name", "beta", "eta"),
    [("heat_exchanger", 1.34552, 23.620), ("cracked_parts", 1.48537, 71.690)],
)
def test_published_inspection_data(public, name, beta, eta):
    found = fit(**public(name))
    assert_allclose([found.beta, found.eta], [beta, eta], rtol=2e-5)


@pytest.mark.parametrize(
    ("options", "make", "names"),
    [
        ({}, lambda b, e: stats.weibull_min(b, scale=e), ("beta", "eta")),
        ({"beta": 3}, lambda e: stats.weibull_min(3, scale=e), ("eta",)),
        ({"gamma": 45}, lambda b, e: stats.weibull_min(b, 45, e), ("beta", "eta")),
        (
            {"distribution": "weibull3"},
            lambda b, e, g: stats.weibull_min(b, g, e),
            ("beta", "eta", "gamma"),
        ),
        (
            {"distribution": "lognormal"},
            lambda m, s: stats.lognorm(s, scale=np.exp(m)),
            ("mu", "sigma"),
        ),
    ],
)
def test_each_fit_is_the_maximum_of_scipys_likelihood(options, make, names):
    rows = inspected(200, shift=100)
    found = fit(**rows, **options)
    own = [found.parameters[name] for name in names]
    other = best(rows, make, np.multiply(own, 0.98))
    assert_allclose(own, other.x, rtol=1e-4)
    assert found.log_likelihood in (None, pytest.approx(-other.fun, rel=1e-9))


@pytest.mark.parametrize("paper", [WEIBULL, LOGNORMAL])
def test_the_derivatives_are_those_of_the_value(paper):
    likelihood, point = Likelihood.of(LifeData.of(**inspected()), paper), np.array([0.4, 2.0])
    _, gradient, hessian = likelihood.at(point)
    for axis, step in enumerate(1e-5 * np.eye(2)):
        up, down = likelihood.at(point + step), likelihood.at(point - step)
        assert_allclose(gradient[axis], (up[0] - down[0]) / 2e-5, rtol=1e-6)
        assert_allclose(hessian[axis], (up[1] - down[1]) / 2e-5, rtol=1e-6)


def test_the_bounds_on_beta_are_where_the_profile_has_fallen():
    rows = inspected()
    found = fit(**rows)
    for beta in likelihood_ratio_bounds(found, []).parameters["beta"]:
        top = best(rows, lambda eta, beta=beta: stats.weibull_min(beta, scale=eta), [100])
        assert_allclose(found.log_likelihood + top.fun, stats.chi2.ppf(0.95, 1) / 2, rtol=1e-4)


def test_many_intervals_are_condensed_without_moving_the_fit():
    whole = Likelihood.of(LifeData.of(**inspected(20_000)), WEIBULL)
    exact, near = whole.maximum(), whole.condensed().maximum()
    assert (abs(near.point - exact.point) < 0.05 * np.sqrt(exact.covariance.diagonal())).all()


@pytest.mark.parametrize("width", [1e-3, 2e-4, 1e-6, 1e-13])
def test_a_narrow_interval_is_a_failure_at_that_age(width):
    ages, found = np.array([200.0, 350, 500, 600]), np.array([True, True, True, False])
    near = fit(ages, [0] * 4, failed_before=found, from_ages=ages * found * (1 - width))
    assert_allclose([near.beta, near.eta], [2.3298, 505.9], rtol=1e-3)


def test_the_plot_of_one_schedule_is_the_share_found_so_far():
    data = LifeData.of([1, 2, 3, 3], [0] * 4, [1, 2, 3, 4], [1, 1, 1, 0], [0, 1, 2, 0])
    assert_allclose(plotting_positions(data), [[1, 2, 3], [0.1, 0.3, 0.6]], rtol=1e-4)


def test_intervals_that_all_share_an_age_fix_no_slope():
    with pytest.raises(NoEstimate, match="steeper"):
        fit([10, 12, 7], [0, 0, 0], failed_before=[1, 1, 0], from_ages=[5, 8, 0])


@pytest.mark.parametrize("start", [[10, 0], [-1, 0], [np.nan, 0], [0, 5]])
def test_an_impossible_interval_is_refused_by_row(start):
    with pytest.raises(InputError, match=r"row \d"):
        fit([10, 12], [0, 0], failed_before=[1, 0], from_ages=start)
