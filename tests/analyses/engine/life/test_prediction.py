import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from analyses.engine.life import Fit, LifeData, Weibull, fit
from analyses.engine.life.prediction import Count, forecast, of_modes
from tests.support.life_simulations import coverage


def test_a_known_life_leaves_only_the_binomial():
    given = Fit(Weibull(1, 100), "given", LifeData.of([50], [0], [40]))
    ahead = forecast(given, 30, 0.9)
    assert (ahead["lower"], ahead["upper"]) == stats.binom.interval(0.9, 40, 1 - np.exp(-0.3))


def test_unequal_chances_are_close_to_their_exact_sum():
    chances, exact = np.linspace(0.01, 0.9, 50), [1.0]
    for p in chances:
        exact = np.convolve(exact, [1 - p, p])
    count = Count.of(chances, np.ones(50))
    assert_allclose([count.at_most(k) for k in range(51)], np.cumsum(exact), atol=0.01)


def test_weibayes_of_rare_failures_gives_the_negative_binomial():
    found = fit([10, 10], [1, 0], counts=[3, 1_000_000], beta=1)
    ahead = forecast(found, 40, 0.9)
    assert (ahead["lower"], ahead["upper"]) == stats.nbinom.interval(0.9, 3.5, 1 / 5)


def test_competing_modes_share_the_failures_as_drawn_lives_do():
    data, rng = LifeData.of([0, 80], [0, 0], [10, 10]), np.random.default_rng(1)
    lives = [Weibull(0.7, 150), Weibull(4, 120)]
    each, _ = of_modes([Fit(life, "given", data) for life in lives], data, 100, 0.9)
    drawn = np.array([life.eta * rng.weibull(life.beta, 400_000) for life in lives])
    first, mode = drawn.min(axis=0), drawn.argmin(axis=0)
    taken = [
        sum(10 * ((mode == k) & (first < age + 100))[first > age].mean() for age in (0, 80))
        for k in (0, 1)
    ]
    assert_allclose([row["failures"] for row in each], taken, rtol=0.01)


@pytest.mark.parametrize("options", [{}, {"beta": 3, "inspections": True}])
def test_a_90_percent_interval_holds_the_count_about_that_often(options):
    held, _, plug_in = coverage(100, 8, **options)
    assert 0.84 <= held <= 0.97 and plug_in < 0.7
