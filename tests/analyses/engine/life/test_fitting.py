import json
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from analyses.engine.errors import InputError
from analyses.engine.life import LifeData, NoEstimate, fit, fit_weibull, weibayes
from analyses.engine.life.positions import median_ranks, plotting_positions

PUBLIC = ["bearing_cage", "bleed_system_other_bases", "shock_absorber", "alloy_t7987"]


def rows(failures, suspensions=()):
    return [*failures, *suspensions], [True] * len(failures) + [False] * len(suspensions)


@pytest.mark.parametrize("name", [*PUBLIC, "turbine_wheel"])
@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_public_data(public, life_folder, name, distribution):
    expected = json.loads((life_folder / "answers.json").read_text())[name][distribution]
    found = fit(**public(name), distribution=distribution).parameters
    assert_allclose([found[key] for key in expected], list(expected.values()), rtol=1e-4)


def test_three_parameters_of_the_alloy(public):
    found = fit(**public("alloy_t7987"), distribution="weibull3")
    assert_allclose([found.beta, found.eta, found.gamma], [1.3202, 93.264, 92.993], rtol=1e-4)


def test_weibayes_of_the_bearing_cage(public):
    assert_allclose(weibayes(**public("bearing_cage"), beta=2).eta, 12_320.3, rtol=1e-5)


@pytest.mark.parametrize(
    ("failures", "suspensions", "beta", "eta"),
    [
        ([4000], [3000, 5000, 7000, 8800], 1.9488, 13_524),
        ([200, 350, 500], [0, 600], 2.3298, 505.9),
        ([10, 25, 30, 45, 50], [60] * 2000, 1.3063, 5_895.4),
    ],
)
@pytest.mark.parametrize("unit", [1, 1e-6, 1e9])
def test_small_awkward_samples_in_any_unit(failures, suspensions, beta, eta, unit):
    ages, failed = rows(failures, suspensions)
    found = fit_weibull(np.array(ages) * unit, failed)
    assert_allclose([found.beta, found.eta / unit], [beta, eta], rtol=1e-4)


def test_weibayes():
    assert_allclose(fit(*rows([100, 200], [300]), beta=2).eta, 264.58, rtol=1e-4)
    assert_allclose(weibayes([300, 400], [0, 0], 2).eta, 500 / math.sqrt(0.69314718))
    assert_allclose(weibayes([300, 400], [0, 0], 2, assumed_failures=1).eta, 500)
    assert_allclose(weibayes([50, 400, 500], [0, 1, 0], 2, gamma=100).eta, 500)
    assert_allclose(weibayes([1e9, 1], [1, 0], 80).eta, 1e9)


def test_weibayes_with_inspections_matches_the_share_found():
    found = weibayes([100, 100], [0, 0], 3, counts=[2, 8], failed_before=[1, 0])
    assert_allclose(found.distribution.cdf(100), 0.2)


@pytest.mark.parametrize("method", ["likelihood", "rank_regression"])
@pytest.mark.parametrize("distribution", ["weibull", "weibull3", "lognormal"])
@pytest.mark.parametrize(
    "data", [rows([9000], [3000, 5000, 7000, 8800]), rows([], [10, 20]), rows([5, 5]), rows([])]
)
def test_no_estimate_offers_weibayes(data, method, distribution):
    with pytest.raises(NoEstimate, match=r"No finite estimate.*Weibayes"):
        fit(*data, method=method, distribution=distribution)


@pytest.mark.parametrize("found", [[0, 0, 1, 1], [1, 1, 1, 1], [1, 0, 1, 0], [1, 1, 0, 0]])
def test_inspections_that_fix_no_slope(found):
    with pytest.raises(NoEstimate):
        fit([10, 20, 30, 40], [0] * 4, failed_before=found)


def test_gamma_runs_into_the_first_failure():
    with pytest.raises(NoEstimate, match="gamma runs into the first failure, at age 1,000"):
        fit(*rows([1000, 1200, 1400, 1600]), distribution="weibull3")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ages": [5, 0, 9]}, "row 2: a failure at age 0"),
        ({"ages": [5, 7, -9]}, "row 3: the age is negative"),
        ({"ages": [math.nan, 7, 9]}, "row 1: the age must be a number"),
        ({"failed": [1, 2, 0]}, "row 2: must be true or false"),
        ({"failed": ["F", "F", "S"]}, "row 1: must be true or false"),
        ({"failed": [1, 1]}, "2 values for 3 ages"),
        ({"counts": [1, 0.5, 1]}, "row 2: the count must be a whole number"),
        ({"gamma": 5}, "below the first failure"),
        ({"beta": -1}, "beta: must be a number above zero"),
        ({"beta": 1e-5}, "beta: is too extreme"),
        ({"beta": 2, "gamma": 10}, "lasted beyond gamma"),
        ({"beta": 2, "method": "likelihood"}, "estimates beta"),
        ({"beta": 2, "distribution": "lognormal"}, "lognormal has no beta"),
        ({"beta": 2, "distribution": "weibull3"}, "does not estimate gamma"),
        ({"method": "weibayes"}, "needs a known beta"),
        ({"method": "moments"}, "must be one of"),
        ({"method": "rank_regression", "failed_before": [0, 0, 1]}, "has no rank"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        fit(**{"ages": [5, 7, 9], "failed": [1, 1, 0], **change})


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("inspections", [0, 6])
def test_maximum_and_standard_errors_match_a_numerical_search(distribution, inspections):
    random = np.random.default_rng(1)
    ages, counts = 10 * random.weibull(2, 40), random.integers(1, 4, 40)
    failed, before = np.arange(40) >= 20, np.arange(40) < inspections

    def cost(p):
        if distribution == "weibull":
            model = stats.weibull_min(p[0], scale=p[1])
        else:
            model = stats.lognorm(p[1], scale=np.exp(p[0]))
        censored = np.where(before, model.logcdf(ages), model.logsf(ages))
        return -counts @ np.where(failed, model.logpdf(ages), censored)

    found = fit(ages, failed, counts=counts, failed_before=before, distribution=distribution)
    best = np.array([found.parameters[key] for key in found.standard_errors])
    search = optimize.minimize(cost, best * 1.1, method="Nelder-Mead", options={"xatol": 1e-6})
    assert_allclose(best, search.x, rtol=1e-5)
    assert_allclose(found.log_likelihood, -search.fun, rtol=1e-9)
    steps = np.eye(2) * 1e-3
    curvature = [
        [cost(best + u + v) - cost(best + u - v) - cost(best - u + v) + cost(best - u - v)
         for u in steps] for v in steps
    ]  # fmt: skip
    expected = np.sqrt(np.diag(np.linalg.inv(np.array(curvature) / 4e-6)))
    assert_allclose(list(found.standard_errors.values()), expected, rtol=1e-3)


def johnson(ages, failed):
    """Adjusted median ranks, one unit at a time."""
    rank, size, points = 0, len(ages), []
    for i, (age, suspended) in enumerate(sorted(zip(ages, np.logical_not(failed), strict=True))):
        if not suspended:
            rank = ((size - i) * rank + size + 1) / (size - i + 1)
            points.append((age, (rank - 0.3) / (size + 0.4)))
    return np.transpose(points)


def test_rank_regression_of_grouped_rows():
    ages, failed, counts = (
        [30, 10, 30, 49, 45, 96, 90],
        [0, 0, 1, 1, 0, 1, 1],
        [2, 3, 2, 1, 4, 3, 1],
    )
    x, fractions = johnson(np.repeat(ages, counts), np.repeat(failed, counts))
    assert_allclose(median_ranks(LifeData.of(ages, failed, counts)), [x, fractions])
    x, y = np.log(x), np.log(-np.log(1 - fractions))
    options = {"counts": counts, "method": "rank_regression"}
    found, line = fit(ages, failed, **options), stats.linregress(x, y)
    assert_allclose([found.beta, found.eta], [line.slope, np.exp(-line.intercept / line.slope)])
    found, line = fit(ages, failed, direction="x_on_y", **options), stats.linregress(y, x)
    assert_allclose([found.beta, found.eta], [1 / line.slope, np.exp(line.intercept)])
    found = fit(ages, failed, distribution="lognormal", direction="x_on_y", **options)
    line = stats.linregress(stats.norm.ppf(fractions), x)
    assert_allclose(list(found.parameters.values()), [line.intercept, line.slope])


def test_rank_regression_recovers_gamma_from_points_on_the_curve():
    ages = stats.weibull_min(2.5, 700, 1000).ppf((np.arange(1, 13) - 0.3) / 12.4)
    found = fit(*rows(ages), method="rank_regression", distribution="weibull3")
    assert_allclose([found.beta, found.eta, found.gamma], [2.5, 1000, 700], rtol=1e-5)


def test_inspection_shares_are_pooled_where_they_fall():
    data = LifeData.of([1, 1, 2, 2, 3, 3], [0] * 6, [3, 7, 1, 9, 5, 5], [1, 0] * 3)
    assert_allclose(plotting_positions(data), [[1, 2, 3], [0.2, 0.2, 0.5]])


def test_mixed_rows_plot_at_turnbulls_estimate():
    # The likelihood is F1 (1 - F1) F2 (1 - F2)^2. Alone, F1 would be 1/2 and F2 1/3.
    # F cannot fall, so they pool at 2/5.
    data = LifeData.of([1, 1.5, 2, 3], [1, 0, 0, 0], [1, 1, 1, 2], [0, 0, 1, 0])
    assert_allclose(plotting_positions(data), [[1, 2], [0.4, 0.4]], rtol=1e-4)
