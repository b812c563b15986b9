import math

import numpy as np
import pytest
from scipy import optimize, stats

from analyses.engine import compute, parse
from analyses.engine.taram.life_model import normalized_ages
from tests.support.taram_files import (
    airplane,
    close,
    codes,
    events,
    failure,
    hazard,
    listed,
    problems,
    program,
    quick,
    wear_out,
)

CYCLES_LEFT = 4 * (35 * 365.25 - 3653)
GROWTH = {"unit": "cycles", "beta": 4, "growth_from_found": 5000, "growth_from_detectable": 12_000}
INSPECTED = listed(
    airplane("Cracked", 30_000, finding="cracked", finding_age=28_000),
    airplane("Own growth", 25_000, finding="cracked", growth=1000),
    airplane("Clean", 20_000, finding="clean"),
    airplane("Clean long ago", 40_000, finding="clean", finding_age=10_000),
    airplane("Retired", 50_000, retired=True),
    airplane("Young", 3000),
)
NORMALIZED = [33_000, 26_000, 32_000, 40_000, 50_000, 3000]
FAILED = [21_000, 26_000, 29_000, 30_500, 33_000, 34_000, 37_000, 41_000, 44_000, 52_000]
SURVIVED = [12_000, 25_000, 36_000]
FITTED = listed(
    *(airplane(f"F{age}", age, finding="cracked") for age in FAILED),
    *(airplane(f"S{age}", age) for age in SURVIVED),
)


def test_given_parameters_forecast_each_period():
    results = quick(wear_out(control_program=program()))
    expected = {"life": CYCLES_LEFT, "days_90": 360, "control": 1200}
    assert results["defect_airplanes"] == close(
        {k: failure(20_000, v) for k, v in expected.items()}
    )
    assert events(results) == close(0.1 * failure(20_000, CYCLES_LEFT))
    assert results["individual_risk"] == close(0.1 * hazard(20_000 + CYCLES_LEFT) * 0.4)
    assert results["control_individual_risk"] == close(0.1 * hazard(21_200) * 0.4)


@pytest.mark.parametrize(("unit", "age", "per_day"), [("hours", 50_000, 10), ("days", 3653, 1)])
def test_life_in_hours_or_days(unit, age, per_day):
    results = quick(wear_out(life={"unit": unit, "beta": 4, "eta": 60_000}))
    assert results["defect_airplanes"]["days_90"] == close(failure(age, 90 * per_day))
    last = age + CYCLES_LEFT / 4 * per_day
    assert results["individual_risk"] == close(0.1 * hazard(last) * per_day / 10)


def test_findings_are_normalized_to_accident_size():
    analysis = parse(wear_out(INSPECTED, life=GROWTH))
    ages = normalized_ages(analysis)
    assert ages.age.tolist() == NORMALIZED
    assert ages.failed.tolist() == [True, True, False, False, False, False]
    assert normalized_ages(analysis, "hours").age[0] == close(33_000 * 50_000 / 30_000)


@pytest.mark.parametrize("gamma", [0, 12_000])
def test_weibayes_fits_every_airplane_but_forecasts_only_those_at_risk(gamma):
    results = compute(wear_out(INSPECTED, life=GROWTH | {"gamma": gamma}))
    eta = (sum(max(age - gamma, 0) ** 4 for age in NORMALIZED) / 2) ** 0.25
    at_risk = [failure(age, CYCLES_LEFT, 4, eta, gamma) for age in (20_000, 40_000, 3000)]
    assert results["life"]["eta"] == close(eta)
    assert results["defect_airplanes"]["life"] == close(sum(at_risk))
    leading = results["leading_airplanes"]
    assert [row["serial"] for row in leading] == ["Clean long ago", "Clean", "Young"]
    assert leading[0]["risk"] == close(0.1 * at_risk[1])


@pytest.mark.parametrize(("conservative", "assumed"), [(False, 0.693147), (True, 1)])
def test_weibayes_with_no_cracks(conservative, assumed):
    results = quick(wear_out(life={"unit": "cycles", "beta": 4, "assume_one_event": conservative}))
    assert results["life"]["eta"] == close(20_000 / assumed**0.25, 1e-6)


def test_a_batch_share_weights_the_uncracked_airplanes():
    fleet = listed(airplane("A", finding="cracked"), airplane("B", 30_000), affected_share=0.25)
    results = quick(wear_out(fleet, life={"unit": "cycles", "beta": 4}))
    eta = (20_000**4 + 0.25 * 30_000**4) ** 0.25
    assert results["defect_airplanes"]["days_90"] == close(0.25 * failure(30_000, 360, 4, eta))


def likeliest(family, start):
    def cost(x):
        life = family(x)
        return -(life.logpdf(FAILED).sum() + life.logsf(SURVIVED).sum())

    return family(optimize.minimize(cost, start, method="Nelder-Mead", tol=1e-7).x)


@pytest.mark.parametrize(
    ("life", "family", "start"),
    [
        ({"fit": "maximum_likelihood"}, lambda x: stats.weibull_min(x[0], 0, x[1] * 1e4), [4, 4]),
        (
            {"fit": "maximum_likelihood_3p"},
            lambda x: stats.weibull_min(x[0], x[2] * 1e4, x[1] * 1e4),
            [2, 2, 1.8],
        ),
        (
            {"fit": "maximum_likelihood", "distribution": "lognormal"},
            lambda x: stats.lognorm(x[0], 0, x[1] * 1e4),
            [0.3, 3],
        ),
    ],
)
def test_a_likelihood_fit_drives_the_worksheet(life, family, start):
    fitted, ages = likeliest(family, start), np.array(SURVIVED)
    results = quick(wear_out(FITTED, life={"unit": "cycles", **life}))
    expected = (1 - fitted.sf(ages + 360) / fitted.sf(ages)).sum()
    assert results["defect_airplanes"]["days_90"] == close(expected, 1e-4)


def test_rank_regression_drives_the_worksheet():
    fleet = listed(*FITTED["airplanes"][:10], airplane("New", 1000))
    results = quick(wear_out(fleet, life={"unit": "cycles", "fit": "rank_regression"}))
    ranks = (np.arange(1, 11) * 12 / 11 - 0.3) / 11.4  # adjusted for the one early suspension
    beta, intercept = np.polyfit(np.log(FAILED), np.log(-np.log(1 - ranks)), 1)
    expected = failure(1000, CYCLES_LEFT, beta, math.exp(-intercept / beta))
    assert results["defect_airplanes"]["life"] == close(expected, 1e-6)


def test_a_lognormal_hazard_is_taken_at_its_peak_not_at_retirement():
    life = {"unit": "cycles", "distribution": "lognormal", "mu": 10.7, "sigma": 1}
    ages, model = (
        np.linspace(20_000, 20_000 + CYCLES_LEFT, 20_001),
        stats.lognorm(1, 0, math.exp(10.7)),
    )
    hazards = model.pdf(ages) / model.sf(ages)
    assert 0 < hazards.argmax() < 20_000
    assert quick(wear_out(life=life))["individual_risk"] == close(0.1 * hazards.max() * 0.4, 1e-6)


def test_early_failures_in_a_new_airplane_use_its_first_hour():
    fleet = listed({"serial": "New", "delivered": "2027-01-01"})
    results = quick(wear_out(fleet, life={"unit": "cycles", "beta": 0.5, "eta": 1e9}))
    assert results["individual_risk"] == close(0.1 * (0.4 / 1e9) ** 0.5)
    assert "not_wear_out" in codes(results)


def test_the_hazard_is_converted_with_each_airplanes_own_flights():
    short_hops = airplane("Hops", 19_000, hours_per_day=2, cycles_per_day=4)
    parked = airplane("Parked", 90_000, hours_per_day=0, cycles_per_day=0)
    results = quick(wear_out(listed(airplane(), short_hops, parked)))
    assert results["individual_risk"] == close(0.1 * hazard(19_000 + CYCLES_LEFT) * 2)


def test_a_threshold_gives_each_airplane_its_own_time():
    fleet = listed(airplane("Past", 30_000), airplane("Near", 24_900), airplane("Young", 5000))
    results = quick(wear_out(fleet, control_program=program(threshold=25_000)))
    expected = failure(30_000, 1200) + failure(24_900, 1200) + failure(5000, 20_000)
    assert results["defect_airplanes"]["control"] == close(expected)
    young = quick(
        wear_out(listed(airplane(cycles=5000)), control_program=program(threshold=25_000))
    )
    assert young["control_individual_risk"] == close(0.1 * hazard(25_000) * 0.4)


def test_nd_and_utilization_by_subfleet_and_by_period():
    fleets = listed(airplane(), days_90={"cycles_per_day": 6}), listed(airplane("B"), name="B")
    fleets[1]["not_detected"] = 0.3
    periods = {"control_individual": 0.5}
    results = quick(wear_out(*fleets, not_detected_by_period=periods, control_program=program()))
    expected = 0.1 * failure(20_000, 540) + 0.3 * failure(20_000, 360)
    assert events(results, "fleet_risk_90_days") == close(expected)
    assert results["control_individual_risk"] == close(0.5 * hazard(21_200) * 0.4)


def test_a_value_is_demanded_only_where_it_is_needed():
    bare = listed({"serial": "Bare", "cycles": 20_000})
    refusal = problems(wear_out(bare))["subfleets.0.airplanes"]
    assert refusal.missing and "delivery date" in refusal.message and "Bare" in refusal.message
    results = quick(wear_out(bare | {"retirement": {"ignore_years": True, "cycles": 30_000}}))
    assert results["defect_airplanes"]["life"] == close(failure(20_000, 10_000))


@pytest.mark.parametrize(
    ("row", "life", "field"),
    [
        ({"finding": "clean", "finding_age": 20_001}, {}, "subfleets.0.airplanes.0.finding_age"),
        ({"finding": "cracked"}, {"gamma": 26_000}, "life.gamma"),
        ({"hours_per_day": 0}, {}, "subfleets.0.airplanes"),
        ({}, {"beta": None, "fit": "maximum_likelihood"}, "life.fit"),
    ],
)
def test_impossible_life_data_are_refused(row, life, field):
    assert list(problems(wear_out(listed(airplane(**row)), life=GROWTH | life))) == [field]


def test_results_do_not_grow_with_the_fleet():
    def size(count):
        rows = (airplane(f"{n:05}", 20_000 + n, estimated=["hours"]) for n in range(count))
        return len(str(compute(wear_out(listed(*rows)))))

    assert size(3000) < 1.1 * size(30)


def test_the_worksheet_counts_every_airplane_at_risk_and_averages_their_control_times():
    young = airplane("Young", 21_000)  # reaches the threshold on day 1,000
    fleet = listed(airplane("Past", 30_000), young, airplane("Cracked", finding="cracked"))
    (part,) = quick(wear_out(fleet, control_program=program(threshold=25_000)))["subfleets"]
    boxes = {row["symbol"]: row["value"] for row in part["variables"]}
    assert [boxes[symbol] for symbol in ("Σ", "Σ_C", "T_C", "U")] == close([2, 2, 650, 4])


@pytest.mark.parametrize(("failures", "warned"), [(19, True), (20, False)])
def test_weibayes_is_recommended_below_twenty_failures(failures, warned):
    cracked = [airplane(str(n), 10_000 + 500 * n, finding="cracked") for n in range(failures)]
    life = {"unit": "cycles", "fit": "maximum_likelihood"}
    results = quick(wear_out(listed(*cracked, airplane()), life=life))
    assert ("few_failures" in codes(results)) == warned
