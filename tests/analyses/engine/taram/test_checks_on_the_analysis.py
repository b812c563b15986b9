"""Validation against history, the sensitivity study and the warnings."""

import math

import pytest

from analyses.engine import compute, variable_inputs
from tests.support.taram_files import (
    airplane,
    close,
    codes,
    constant,
    failure,
    listed,
    outcome,
    problems,
    summary,
    wear_out,
)

PAST = {"unit": "hours", "events": 20, "exposure": 1e7}


@pytest.mark.parametrize(
    ("p", "observed", "finding"),
    [
        (0.02, 0, "consistent"),
        (0.03, 0, "conservative"),
        (0.1, 2, "consistent"),
        (0.5, 2, "conservative"),
        (0.01, 2, "optimistic"),
    ],
)
def test_history_is_predicted_once_for_a_shared_frequency(p, observed, finding):
    document = constant(summary(), summary("B"), frequency=PAST, outcomes=[outcome(p=p)])
    results = compute(document | {"observed_outcomes": observed})
    assert results["validation"]["predicted"] == close(20 * p)
    assert results["validation"]["finding"] == finding
    assert ("history_disagrees" in codes(results)) == (finding != "consistent")


def test_the_chance_of_the_observed_count_is_poisson():
    check = compute(constant(frequency=PAST, observed_outcomes=2))["validation"]
    assert check["probability"] == close(1 - math.exp(-0.2) * 1.2)


def test_past_exposure_comes_from_the_airplanes_or_is_asked_for():
    fleet = listed(airplane(), airplane("B", retired=True))
    assert compute(constant(fleet))["validation"]["predicted"] == close(1e-6 * 100_000 * 0.01)
    assert "no_past_exposure" in codes(compute(constant(observed_outcomes=0)))


def test_wear_out_history_runs_from_first_delivery():
    cracked = airplane("C", 50_000, finding="cracked", finding_age=45_000)
    results = compute(wear_out(listed(airplane(), airplane("B", 40_000, retired=True), cracked)))
    expected = 0.1 * sum(failure(0, age) for age in (20_000, 40_000, 45_000))
    assert results["validation"]["predicted"] == close(expected)


def test_sensitivity_ranks_the_swings_and_says_where_the_verdict_turns():
    variations = [
        {"input": "outcomes.0.fir", "low": 0.4, "high": 0.45, "rationale": "Two records"},
        {"input": "outcomes.0.chain.0.p", "low": 0.001, "high": 0.1}
        | {"second_input": "frequency.rate", "second_low": 5e-7, "second_high": 2e-6},
    ]
    results = compute(constant(sensitivity=variations))
    pair, single = (row["ranges"]["total_fleet_risk"] for row in results["sensitivity"])
    assert (pair["min"], pair["max"], pair["changes_verdict"]) == (close(0.001), close(0.4), True)
    assert (single["low"], single["high"]) == close((0.016, 0.018))
    assert not single["changes_verdict"]
    assert "sensitivity_recommended" not in codes(results)


def test_a_fitted_eta_can_be_varied_and_beta_is_fitted_again():
    variations = [{"input": "life.eta", "low": 3e4, "high": 9e4}]
    variations.append({"input": "life.beta", "low": 3, "high": 3})
    life = {"unit": "cycles", "beta": 4, "assume_one_event": True}
    fleet = listed(airplane(), airplane("B"), retirement={"cycles": 25_000})
    eta, beta = compute(wear_out(fleet, life=life, sensitivity=variations))["sensitivity"]
    assert eta["inputs"][0]["best"] == close(20_000 * 2**0.25)
    assert eta["ranges"]["total_fleet_risk"]["low"] == close(0.2 * failure(20_000, 5000, 4, 3e4))
    refitted = failure(20_000, 5000, 3, 20_000 * 2 ** (1 / 3))
    assert beta["ranges"]["total_fleet_risk"]["low"] == close(0.2 * refitted)


def test_a_variation_across_150_occupants_keeps_one_unit_but_each_cases_own_verdict():
    variation = {"input": "subfleets.0.exposed_occupants", "low": 100, "high": 200}
    (row,) = compute(constant(sensitivity=[variation]))["sensitivity"]
    assert row["ranges"]["total_fleet_risk"]["high"] == close(0.02)
    assert (row["cases"][1]["basis"], row["cases"][1]["sides"]["total_fleet_risk"]) == (
        "fatalities",
        "above",
    )


@pytest.mark.parametrize(
    ("variation", "field"),
    [
        ({"input": "title"}, "input"),
        ({"input": "outcomes.3.fir"}, "input"),
        ({"high": 1.5}, "high"),
        ({"low": 0.9}, "high"),
    ],
)
def test_a_bad_variation_is_refused_at_its_field(variation, field):
    row = {"input": "outcomes.0.fir", "low": 0.1, "high": 0.6} | variation
    assert list(problems(constant(sensitivity=[row]))) == [f"sensitivity.0.{field}"]


def test_a_draft_offers_the_numbers_that_it_has():
    draft = {
        "outcomes": [{"chain": [{"name": "Fire", "p": 0.1}, None]}],
        "life": {},
        "subfleets": 3,
    }
    assert variable_inputs(draft) == [
        ("outcomes.0.chain.0.p", "Unsafe outcomes 1: Fire: Probability"),
        ("life.eta", "Characteristic life η"),
    ]


def test_the_sensitivity_prompt_starts_above_two_thirds():
    assert "sensitivity_recommended" in codes(compute(constant(summary(average=54))))
    assert codes(compute(constant(summary(average=53)))) == set()


def link(name):
    return [outcome(chain=[{"name": name, "p": 0.1}])]


@pytest.mark.parametrize(
    ("document", "code", "field"),
    [
        (wear_out(not_detected=1), "nd_is_one", "not_detected"),
        (
            constant(outcomes=[outcome("Catastrophic failure")]),
            "hazard_category",
            "outcomes.0.name",
        ),
        (constant(outcomes=[outcome("Major")]), "hazard_category", "outcomes.0.name"),
        (
            constant(outcomes=[outcome("Could lose control")]),
            "intermediate_outcome",
            "outcomes.0.name",
        ),
        (constant(outcomes=[outcome(p=0.6), outcome("B", p=0.5)]), "outcomes_past_one", "outcomes"),
        (constant(outcomes=link("Crash is fatal")), "counted_in_fir", "outcomes.0.chain.0.name"),
        (wear_out(outcomes=link("Limit load")), "limit_load", "outcomes.0.chain.0.name"),
        (wear_out(outcomes=link("Crack undetected")), "counted_in_nd", "outcomes.0.chain.0.name"),
        (constant(summary(average=101)), "growing_fleet", "subfleets.0.summary"),
        (constant(summary(now=10, average=100)), "mtcp_past_fleet_life", "subfleets"),
        (wear_out(listed(airplane(retired=True))), "no_airplanes", "subfleets.0"),
        (
            wear_out(listed(airplane(estimated=["cycles"]))),
            "estimated_values",
            "subfleets.0.airplanes",
        ),
    ],
)
def test_a_known_mistake_is_warned_of_at_its_field(document, code, field):
    assert (code, field) in [(row["code"], row["field"]) for row in compute(document)["warnings"]]


@pytest.mark.parametrize("name", ["Major structural failure", "Hazardous material fire"])
def test_a_real_outcome_is_not_taken_for_a_category(name):
    assert "hazard_category" not in codes(compute(constant(outcomes=[outcome(name)])))
