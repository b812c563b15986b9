import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from analyses.engine.errors import InputError
from analyses.engine.life.distributions import Lognormal, Weibull

PAIRS = [
    (Weibull(4, 30_000), stats.weibull_min(4, scale=30_000)),
    (Weibull(1, 30_000), stats.weibull_min(1, scale=30_000)),
    (Weibull(0.7, 30_000), stats.weibull_min(0.7, scale=30_000)),
    (Weibull(2.5, 30_000, 900), stats.weibull_min(2.5, 900, 30_000)),
    (Lognormal(10, 0.4), stats.lognorm(0.4, scale=np.exp(10))),
    (Lognormal(10, 1.5), stats.lognorm(1.5, scale=np.exp(10))),
]
AGES = np.array([50.0, 1_000, 20_000, 60_000])
each_pair = pytest.mark.parametrize(("ours", "scipys"), PAIRS)


@each_pair
def test_agrees_with_scipy(ours, scipys):
    assert_allclose(ours.cdf(AGES), scipys.cdf(AGES), rtol=1e-11)
    assert_allclose(ours.cumulative_hazard(AGES), -scipys.logsf(AGES), rtol=1e-11)
    assert_allclose(ours.hazard(AGES), scipys.pdf(AGES) / scipys.sf(AGES), rtol=1e-11)
    fractions = [0, 1e-15, 0.1, 0.999, 1]
    assert_allclose(ours.quantile(fractions), scipys.ppf(fractions), rtol=1e-11)
    expected = -np.expm1(scipys.logsf(AGES + 2_000) - scipys.logsf(AGES))
    assert_allclose(ours.conditional_failure(AGES, 2_000), expected, rtol=1e-10)


@each_pair
def test_a_tiny_step_keeps_its_digits(ours, scipys):
    expected = 1e-9 * scipys.pdf(20_000) / scipys.sf(20_000)
    assert_allclose(ours.conditional_failure(20_000, 1e-9), expected, rtol=1e-10)


@each_pair
def test_edges(ours, scipys):
    assert list(ours.conditional_failure([0, 5e3, 5e3, 5e3], [0, 0, -1, np.inf])) == [0, 0, 0, 1]
    assert_allclose(ours.conditional_failure(0, 5_000), scipys.cdf(5_000), rtol=1e-11)


@each_pair
@pytest.mark.parametrize(("start", "end"), [(10, 500), (10, 150_000), (50_000, 55_000)])
def test_largest_hazard_is_the_top_of_a_fine_grid(ours, scipys, start, end):
    ages = np.geomspace(start, end, 20_001)
    with np.errstate(divide="ignore"):
        expected = np.exp(scipys.logpdf(ages) - scipys.logsf(ages)).max()
    assert_allclose(ours.largest_hazard(start, end), expected, rtol=1e-6)


def test_a_falling_hazard_is_unbounded_at_gamma():
    assert list(Weibull(0.5, 100, 10).largest_hazard([0, 0], [5, 20])) == [0, np.inf]


@pytest.mark.parametrize("parameters", [(0, 1), (1, np.nan), (1, np.inf), (1, 1, -1)])
def test_refuses_impossible_parameters(parameters):
    with pytest.raises(InputError, match="must be a number"):
        Weibull(*parameters)
