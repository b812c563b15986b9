import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from analyses.engine import InputError, caam
from analyses.engine.caam.fields import Detection
from analyses.engine.caam.lives import Pairwise
from analyses.engine.caam.poisson import probabilities
from analyses.engine.caam.simulation.detection import Detector
from tests.analyses.engine.caam.files import close, document, results_of, simulation
from tests.support.files import ROOT
from tests.support.taram_files import codes, verdict

FORECAST = {"events": 1.3, "part_cycles": 2_165_000}
LIFE = {
    "distribution": {"beta": 3, "eta": 40_000},
    "parts": [{"cycles": 2000, "count": 100}, {"cycles": 9000, "count": 50}],
    "cycles_per_day": 5,
    "life_limit": 15_000,
}


@pytest.mark.parametrize("name", ["caam-appendix-e", "caam-event-history"])
def test_cases(name):
    results = results_of(json.loads((ROOT / f"tests/cases/{name}.json").read_text()))
    for key, values in json.loads((ROOT / f"tests/cases/{name}.expected.json").read_text()).items():
        assert {level: results[key][level] for level in values} == close(values, rel=1e-6)


def test_appendix_e_as_printed():
    program = {"control_events": 0.18, "control_part_cycles": 800_000}
    results = results_of(document(forecast=FORECAST | program))
    printed = {
        "uncorrected_risk_factor_4": (0.39, "above"),
        "uncorrected_per_flight_4": (3.6e-7, "above"),
        "uncorrected_risk_factor_3": (0.90, "below"),
        "uncorrected_per_flight_3": (8.3e-7, "above"),
        "days_60_per_flight_4": (3.6e-7, "below"),
        "control_program_risk_factor_3": (0.12, "below"),
        "control_program_risk_factor_4": (0.054, "below"),
    }
    for key, expected in printed.items():
        row = verdict(results, key)
        assert (float(f"{row['value']:.2g}"), row["side"]) == expected
        assert results["trace"][key][-1]["value"] == row["value"]
    assert (results["uncorrected"]["threat"], results["control_program"]["threat"]) == (
        "high",
        "elevated",
    )


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ([0, 0, 3, 0, 0, 0], (1 / 3, 1 / 6, None)),
        ([3, 1, 1, 1], (1, 1 / 2, None)),
        ([1, 1, 3, 1], (2 / 5, 1 / 5, None)),
        ([1, 1, 2, 1], (1 / 5, None, None)),
        ([1, 1, 1, 1, 1, 1, 3, 3, 3, 3], (0.4, 0.08, None)),
        ([1, 3, 4, 5], (3 / 4, 2 / 4, 1 / 4)),
    ],
)
def test_hazard_ratios_by_appendix_c(levels, expected):
    results = results_of(document(forecast=FORECAST, hazard_ratios=None, event_levels=levels))
    assert list(results["hazard_ratios"].values()) == [close(ratio) for ratio in expected]
    assert ("no_level_4_ratio" in codes(results)) == (expected[1] is None)


def test_ratios_that_the_counting_rule_puts_out_of_order_are_flagged():
    results = results_of(document(forecast=FORECAST, hazard_ratios=None, event_levels=[4, 1, 3]))
    assert "ratios_out_of_order" in codes(results)


def test_the_library_gives_the_ratios_of_appendix_e():
    key = "uncontained-disk-hpc-or-ipc-low-bypass-turbofan-1982-2012"
    results = results_of(document(forecast=FORECAST, hazard_ratios=None, hazard_library=key))
    assert list(results["hazard_ratios"].values()) == close([9 / 13, 4 / 13, 1 / 13])


def test_the_course_as_printed():
    mtbf = {"events": 4, "exposure_cycles": 2e6, "parts": 1000, "remaining_cycles": 500}
    assert results_of(document(mtbf=mtbf))["risk_factor"]["events"] == close(1.0)
    twin = results_of(document(forecast={"events": 0.5, "part_cycles": 300_000}))
    assert twin["per_flight_risk"]["events"] == close(3.3e-6, rel=0.02)
    chances = twin["uncorrected"]["probabilities"]["events"]
    assert [round(chances[key], 2) for key in ("none", "one", "two")] == [0.61, 0.30, 0.08]
    points = Pairwise((2000, 3000, 7000, 11_000, 50_000), (0, 0.001, 0.01, 0.06, 1))
    assert points.quantile(0.045) == close(9800)
    for independence, pod in ((1, 0.99), (0.5, 0.945), (0, 0.9)):
        dual = Detection(pod=0.9, dual_independence=independence)
        assert Detector(dual, None).constant == close(pod)
    assert probabilities(1.0)["at_least_1"] == close(0.632, rel=1e-3)


def test_an_mtbf_runs_for_twenty_years_unless_told_otherwise():
    mtbf = {"cycles": 5e6, "parts": 200, "cycles_per_day": 4, "control_cycles": 1000}
    results, per_day = results_of(document(mtbf=mtbf)), 200 * 4 / 5e6
    assert results["risk_factor"]["events"] == close(per_day * 7305)
    assert results["days_60"]["risk_factor"]["events"] == close(per_day * 60)
    assert results["control_program"]["risk_factor"]["events"] == close(0.04)
    assert results["days_to_guideline"] == close(0.1 / 0.3 / per_day)
    shorter = results_of(document(mtbf=mtbf, fleet_life_years=2))
    assert shorter["risk_factor"]["events"] == close(per_day * 730.5)
    assert shorter["days_to_guideline"] is None


def test_no_events_yet_counts_as_0_693():
    mtbf = {"events": 0, "exposure_cycles": 1e6, "parts": 1000, "remaining_cycles": 1000}
    assert results_of(document(mtbf=mtbf))["risk_factor"]["events"] == close(0.693147180560)


@pytest.mark.parametrize(
    ("distribution", "curve"),
    [
        ({"beta": 3, "eta": 40_000}, stats.weibull_min(3, scale=40_000)),
        ({"beta": 0.6, "eta": 9000, "gamma": 500}, stats.weibull_min(0.6, 500, 9000)),
        ({"mu": 10, "sigma": 0.4}, stats.lognorm(0.4, scale=math.exp(10))),
        ({"points": [{"cycles": 0, "probability": 0}, {"cycles": 12_000, "probability": 1}]},
         stats.uniform(0, 12_000)),
    ],
)  # fmt: skip
def test_a_life_distribution_agrees_with_scipy(distribution, curve):
    forced = {"above_cycles": 8000, "within_cycles": 1000}
    life = LIFE | {"distribution": distribution, "forced_removal": forced}
    results = results_of(document(life=life))
    for period, ends in (("uncorrected", (15_000, 15_000)), ("control_program", (15_000, 10_000))):
        rows = list(zip((100, 50), (2000, 9000), ends, strict=True))
        events = sum(n * (1 - curve.sf(end) / curve.sf(age)) for n, age, end in rows)
        flown = sum(n * integrate.quad(curve.sf, a, end)[0] / curve.sf(a) for n, a, end in rows)
        assert results[period]["risk_factor"]["events"] == close(events)
        assert results[period]["per_flight_risk"]["events"] == close(2 * events / flown, rel=1e-6)


@pytest.mark.parametrize(
    ("forecast", "action", "days"),
    [
        (FORECAST, None, None),
        ({"events": 0.1, "part_cycles": 1e6}, False, None),
        (FORECAST | {"days": 1300}, False, 1000 / 3),
        (FORECAST | {"days": 1300, "events_60_days": 0.4, "part_cycles_60_days": 1e6}, True, 50),
        ({"events": 0.1, "part_cycles": 1e4}, True, 0),
    ],
)
def test_immediate_action_and_time_left(forecast, action, days):
    results = results_of(document(forecast=forecast))
    assert results["immediate_action"] is action
    assert results["days_to_guideline"] == close(days, rel=1e-6)


def test_an_old_airplane_hidden_by_the_average_is_flagged():
    parts = [{"cycles": 0, "count": 1000}, {"cycles": 14_000, "count": 2}]
    results = results_of(document(life=LIFE | {"parts": parts}))
    life = stats.weibull_min(3, scale=40_000)
    worst = 2 * (life.cdf(14_300) - life.cdf(14_000)) / integrate.quad(life.sf, 14_000, 14_300)[0]
    assert results["days_60"]["worst_age_per_flight_risk"]["events"] == close(worst, 1e-6)
    assert results["immediate_action"] is False
    assert "worst_age_above" in codes(results)


@pytest.mark.parametrize(
    ("events", "flights", "threat"),
    [(1.01, 1e10, "high"), (0.5, 1e4, "high"), (1, 1e6, "elevated"), (1, 1e8, "reasonable")],
)
def test_threat_by_section_12(events, flights, threat):
    forecast = {"events": events, "part_cycles": 2 * flights}
    results = results_of(document(forecast=forecast, hazard_ratios={"level_3": 1, "level_4": 0.1}))
    assert results["uncorrected"]["threat_by_level"] == {"level_3": threat, "level_4": threat}


def test_the_files_own_guidelines_are_used():
    own = {"name": "Own", "effective": "2026-01-01", "values": {"caam_short_risk_factor_4": 0.5}}
    results = results_of(document(forecast=FORECAST, guidelines=own))
    assert verdict(results, "uncorrected_risk_factor_4")["side"] == "below"
    assert results["uncorrected"]["threat"] == "elevated"


def test_subpopulations_sum_their_events_and_show_the_highest_rate():
    small = {"events": 0.1, "part_cycles": 1e4, "control_events": 0.01, "control_part_cycles": 1e3}
    parts = [{"name": "Most", "forecast": FORECAST}, {"name": "Lot 7", "forecast": small}]
    results = results_of(document(subpopulations=parts))
    assert results["risk_factor"]["events"] == close(1.4)
    assert results["per_flight_risk"]["events"] == close(2.8 / 2_175_000)
    assert verdict(results, "uncorrected_per_flight_4")["value"] == close(6e-6)
    assert results["control_program"]["risk_factor"]["events"] == close(1.31)
    assert "no_program" in codes(results)


def test_corrected_risk_is_judged_by_the_long_term_guideline():
    results = results_of(
        document(forecast=FORECAST, corrected={"part_cycles": 1e7, "mtbf_cycles": 2e8})
    )
    assert results["corrected"]["risk_factor"]["events"] == close(0.05)
    rows = [verdict(results, f"corrected_per_flight_{level}") for level in (3, 4)]
    assert [(row["value"], row["side"]) for row in rows] == [
        (close(6.9e-9), "below"),
        (close(3e-9), "above"),
    ]


def test_cumulative_risk_of_paragraph_14_1():
    ratios = {"level_3": 1, "level_4": 1}
    controlled = FORECAST | {"control_events": 0.1, "control_part_cycles": 1e6}
    one = results_of(document(forecast=controlled, hazard_ratios=ratios))
    assert round(one["control_program"]["probabilities"]["level_4"]["at_least_1"], 3) == 0.095
    unrated = results_of(document(forecast=FORECAST, hazard_ratios={"level_3": 1}))
    total = caam.cumulative_risk([*[("Disk", one)] * 7, ("Seal", unrated)])
    chances = total["level_4"]["probabilities"]
    assert [round(chances[f"at_least_{n}"], 2) for n in (1, 2, 3)] == [0.50, 0.16, 0.03]
    assert total["level_4"]["without_ratio"] == ["Seal"]
    assert total["level_3"]["risk_factor"] == close(2.0)


@pytest.mark.parametrize(("engines", "risk", "level"), [(2, 1e-8, 4), (3, 3e-8, 3), (4, 6e-8, 3)])
def test_dual_engine_risk_as_printed(engines, risk, level):
    file = document(forecast=FORECAST, engines_per_airplane=engines, dual_engine={"rate": 1e-4})
    results = results_of(file)
    assert (results["dual_engine"]["per_flight_risk"], results["dual_engine"]["level"]) == (
        close(risk),
        level,
    )
    assert verdict(results, "shutdown_rate")["side"] == "below"


def test_dual_engine_risk_by_age_uses_the_instantaneous_rate():
    dual = {"thrust_loss_share": 0.5}
    results = results_of(document(life=LIFE, dual_engine=dual, parts_per_engine=10))
    ages = np.array([row["cycles"] for row in results["dual_engine"]["by_age"]][1:])
    curve = stats.weibull_min(3, scale=40_000)
    single = 5 * (curve.cdf(ages + 1) - curve.cdf(ages)) / curve.sf(ages)
    risks = [row["per_flight_risk"] for row in results["dual_engine"]["by_age"]][1:]
    assert risks == close(single**2, rel=1e-6)
    whole = results["uncorrected"]
    rate = 5 * whole["risk_factor"]["events"] / whole["part_cycles"]
    assert results["dual_engine"]["single_engine_rate"] == close(rate)


cycles = st.sampled_from([0, 1e-3, 1, 900, 12_000, 1e6, 1e15])
lives = st.one_of(
    st.fixed_dictionaries({"beta": st.sampled_from([0.1, 1, 3, 100]), "eta": cycles}),
    st.fixed_dictionaries(
        {"mu": st.sampled_from([-5, 9, 35]), "sigma": st.sampled_from([1e-3, 10])}
    ),
    st.fixed_dictionaries({"cycles": cycles}),
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.fixed_dictionaries(
        {"initiation": lives, "propagation": lives},
        optional={
            "shop_visits": lives,
            "replace_at_shop_visit": st.booleans(),
            "replacement": st.just("same"),
            "life_limit": st.none(),
            "calibration": st.just({}),
            "inspection": st.fixed_dictionaries(
                {"first_in": cycles, "pod": st.sampled_from([0, 1e-300, 0.5, 1])},
                optional={"interval": cycles},
            ),
            "forced_removal": st.fixed_dictionaries({"within_cycles": cycles}),
        },
    )
)
@pytest.mark.filterwarnings("error")
def test_extreme_inputs_give_finite_results_or_a_named_problem(changes):
    try:
        results = results_of(simulation(**changes, trials=5) | {"dual_engine": {}})
    except InputError as error:
        assert all(problem.path for problem in error.problems)
    else:
        assert results["risk_factor"]["events"] >= 0
