import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from analyses.engine.errors import InputError
from analyses.engine.life import LifeData, NoEstimate, fit
from analyses.engine.life.checks import compare_units
from analyses.engine.life.report import life_report


def evenly(beta, size, gamma=0):
    return stats.weibull_min(beta, gamma, 1000).ppf((np.arange(size) + 0.5) / size), [1] * size


def codes(found):
    return {warning["code"] for warning in life_report(found)["warnings"]}


def test_the_bearing_cage_forecast(public):
    report = life_report(fit(**public("bearing_cage")), horizon=300)
    assert_allclose(report["forecast"]["failures"], 5.058, rtol=1e-4)
    assert report["counts"] == {"failed": 6, "failed_before": 0, "suspended": 1697}


def test_present_risk_doubles_the_failures():
    risk = life_report(fit([100, 200, 300], [1, 1, 0], beta=2))["present_risk"]
    expected = 5 - 2 * math.exp(-1 / 7) - 2 * math.exp(-4 / 7) - math.exp(-9 / 7)
    assert_allclose(risk["expected"], expected)
    assert (risk["observed"], risk["agrees"]) == (2, True)


def test_a_batch_problem_fails_the_present_risk_check():
    ages, failed = [100, 110, 120, 130, 105, 5000], [1, 1, 1, 1, 0, 0]
    found = fit(ages, failed, counts=[1, 1, 1, 1, 100, 200], method="rank_regression")
    assert "present_risk" in codes(found)


@pytest.mark.parametrize(("beta", "kind"), [(0.5, "early"), (1.05, "constant"), (3, "wear_out")])
@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_failure_type(beta, kind, distribution):
    report = life_report(fit(*evenly(beta, 30), distribution=distribution))
    assert report["failure_type"]["kind"] == kind


def test_weibayes_is_recommended_below_twenty_failures():
    assert codes(fit(*evenly(3, 19))) == {"few_failures"}
    assert codes(fit(*evenly(3, 20))) == codes(fit(*evenly(3, 19), beta=3)) == set()


def test_assumptions_that_the_data_contradict_are_named():
    assert "beta_outside_bounds" in codes(fit(*evenly(1, 30), beta=4))
    assert "failure_before_gamma" in codes(fit([50, 400], [1, 0], beta=4, gamma=100))
    assert "gamma_is_zero" in codes(fit(*evenly(8, 30, -500), distribution="weibull3"))


def test_an_infinite_bound_is_null_and_said():
    found = fit([300, 400], [0, 0], beta=2)
    assert life_report(found)["b_lives"][0]["upper"] is None
    assert codes(found) == {"no_failures", "infinite_bound"}


def test_the_clock_that_drives_the_damage_is_favored():
    cycles, failed = evenly(4, 40)
    stage = np.random.default_rng(3).uniform(1, 8, 40)
    clocks = {"hours": LifeData.of(cycles * stage, failed), "cycles": LifeData.of(cycles, failed)}
    assert compare_units(clocks)["favored"] == "cycles"
    assert compare_units({**clocks, "hours": LifeData.of(2 * cycles, failed)})["favored"] is None


@pytest.mark.parametrize("option", [{"confidence": 95}, {"horizon": -1}, {"b_lives": [100]}])
def test_impossible_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        life_report(fit(*evenly(3, 5)), **option)


def test_a_large_group_is_thinned_for_the_plot():
    report = life_report(fit([10, 20, 30], [1, 1, 0], counts=[1e8, 1e9, 1e9]))
    points = np.array(report["plot"]["points"])
    assert len(points) <= 300
    assert_allclose(points[[0, -1], 1], [0.7 / 2.1e9, 1.1 / 2.1], rtol=1e-6)


ROWS = st.tuples(
    st.integers(1, 30) | st.floats(1e-3, 1e7),
    st.sampled_from("FFSSB"),
    st.sampled_from([1, 2, 900]),
)
OPTIONS = [
    {},
    {"beta": 4},
    {"distribution": "lognormal"},
    {"distribution": "weibull3"},
    {"method": "rank_regression"},
]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(ROWS, min_size=1, max_size=8), st.sampled_from(OPTIONS))
def test_any_table_gives_a_finite_report_or_no_estimate(rows, options):
    ages, kinds, counts = map(np.array, zip(*rows, strict=True))
    before = None if "method" in options else kinds == "B"
    try:
        report = life_report(
            fit(ages, kinds == "F", counts=counts, failed_before=before, **options)
        )
    except NoEstimate as error:
        assert "No finite estimate" in str(error)
        return
    json.dumps(report, allow_nan=False)
    if "method" not in options:
        for row in report["parameters"]:
            assert (row["lower"] or -math.inf) <= row["value"] <= (row["upper"] or math.inf)
