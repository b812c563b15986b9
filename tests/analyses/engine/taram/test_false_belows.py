"""Analyses that once gave a reassuring verdict. Each right value is worked out beside its test."""

import math

import pytest

from analyses.engine import compute, solve
from analyses.engine.results import cautions
from analyses.record import dotted_paths
from tests.support.files import case
from tests.support.taram_files import (
    airplane,
    close,
    codes,
    constant,
    hazard,
    listed,
    outcome,
    problems,
    program,
    verdict,
    wear_out,
)
from tests.support.uncertainty import cracking, value


def fault(name, **changes):
    return case(f"verdicts/{name}") | changes


def judged(results, key):
    row = verdict(results, key)
    return row["value"], row["guideline"], row["side"]


def caution(results, code):
    return next(each for each in cautions(results["warnings"]) if each["code"] == code)


def taken(document, offer):
    for path, new in offer["values"].items():
        *groups, key = path.split(".")
        group = dotted_paths.get(document, ".".join(groups)) if groups else document
        group[key] = new
    return document


def latent(name, rate, time=4_000):
    return {"name": name, "latent": {"rate": rate, "max_time": time}}


def test_a_latent_backup_is_failed_on_its_flights():
    results = compute(fault("latent-link"))
    assert judged(results, "individual_risk") == (close(3e-6 * 0.5), 1e-7, "above")
    assert judged(results, "control_individual_risk") == (close(3e-6 * 0.5), 1e-6, "above")
    flights = [step["value"] for step in results["trace"]["individual_risk"][:1]]
    assert flights == [close(100 * 5_000 * 4.5 * -math.expm1(-0.002))]


def test_a_latent_condition_is_present_on_its_flights():
    results = compute(fault("latent-average"))
    assert judged(results, "individual_risk") == (close(0.5 * 2e-5), 1e-7, "above")


def test_a_dispatched_link_is_too():
    mel = {"rate": 1e-5, "max_time": 100, "probability": 1, "flight_time": 2.5}
    results = compute(constant(outcomes=[outcome(chain=[{"name": "Pump", "mel": mel}])]))
    assert results["individual_risk"] == close(1e-6 * 0.5)


def test_the_ten_flights_are_counted_in_each_period_and_for_each_combination():
    """1.6 million flights, 120,000 of them in the program. Each link is failed on 1 in 50,000."""
    p, chain = -math.expm1(-2e-5), [latent("A", 1e-8), latent("B", 1e-8)]
    results = compute(constant(outcomes=[outcome(chain=chain)], control_program=program()))
    assert results["individual_risk"] == close(1e-6 * 0.5 * p)
    assert results["control_individual_risk"] == close(1e-6 * 0.5 * p * p)
    assert "too_few_flights" in codes(results)


def test_flights_that_cannot_be_counted_give_the_value_that_would_follow():
    document = fault("latent-link")
    del document["subfleets"][0]["cycles_per_day"]
    results = compute(document)
    found = caution(results, "flights_not_counted")
    assert results["individual_risk"] == close(1.5e-6 * -math.expm1(-0.002))
    assert found["field"] == "subfleets.0.cycles_per_day"
    assert "1.5E-6" in found["message"]
    assert found["verdicts"] == ["individual_risk", "control_individual_risk"]


def test_any_number_of_latent_links_still_computes():
    chain = [latent(f"Link {n}", 1e-2) for n in range(30)]
    results = compute(constant(outcomes=[outcome(chain=chain)]), studies=False)
    assert results["individual_risk"] == close(1e-6 * 0.5)
    assert "too_many_conditions" in codes(results)


def test_each_fleet_risk_has_the_basis_of_its_own_occupants():
    daily = 1e-6 * 0.008 * (10 * 200 * 300 + 6 * 60 * 3)
    results = compute(fault("basis-mixed"))
    assert results["basis"] == "weighted_events"
    assert judged(results, "control_fleet_risk") == (close(daily * 912.5), 3, "above")
    assert results["trace"]["control_fleet_risk"][-1]["value"] == close(daily * 912.5)
    assert results["mtcp_days"] == close(3 / daily)
    assert results["cumulative_risk"]["basis"] == "fatalities"
    assert solve(fault("basis-mixed"))["compliance_days"] == close(2 * (3 / daily - 365))


def test_the_studies_judge_on_that_basis_too():
    spread = {"input": "frequency.rate", "low": 9e-7, "high": 1.1e-6}
    results = compute(fault("basis-mixed", uncertainty={"inputs": [spread]}, sensitivity=[spread]))
    risk = verdict(results, "control_fleet_risk")["value"]
    assert value(results["uncertainty"], "control_fleet_risk")["p50"] == close(risk, 0.01)
    assert value(results["uncertainty"], "control_fleet_risk")["chance_above"] == 1
    assert results["sensitivity"][0]["ranges"]["control_fleet_risk"]["low"] == close(0.9 * risk)


def test_an_outcome_is_ruled_out_only_for_the_program_as_entered():
    crash, overrun = 1e-5 * 900 * 180 * 0.005, 1e-5 * 900 * 180 * 3e-5
    document = fault("solve-cannot-occur", candidates=[program(30, 40), program(30, 1_000)])
    assert solve(document)["compliance_days"] == close(2 * (3 / (crash + overrun) - 30))
    risks = [row["control_fleet_risk"]["fatalities"] for row in compute(document)["candidates"]]
    assert risks == close([60 * overrun, 50 * overrun, 530 * (crash + overrun)])


def test_a_program_that_passes_only_by_ruling_an_outcome_out_cannot_be_lengthened():
    results = compute(fault("solve-cannot-occur", control_program=program(30, 1_000)))
    assert results["solve"]["compliance_days"]["compliance_days"] == 1_000
    assert "ruled out, the limit is 676 days" in results["solve"]["compliance_days"]["message"]
    assert results["solve"]["compliance_days"]["program"]["verdicts"][0]["side"] == "below"
    assert caution(results, "ruled_out")["verdicts"] == ["control_fleet_risk"]


def test_an_interim_action_has_a_verdict_of_its_own():
    results, risk = compute(fault("interim-only-second-accident")), 1e-5 * 900 * 190 * 0.005 * 180
    assert judged(results, "interim_control_fleet_risk") == (close(risk), 1, "above")
    assert judged(results, "interim_control_individual_risk") == (close(5e-8), 1e-6, "below")


def test_the_lower_guideline_is_for_the_action_that_carries_the_flag():
    results, daily = compute(fault("interim-flag-final")), 1e-5 * 900 * 0.005 * 180
    assert judged(results, "interim_control_fleet_risk") == (close(50 * daily), 1, "below")
    assert judged(results, "control_fleet_risk") == (close((50 + 101.5) * daily), 3, "below")
    assert results["mtcp_days"] == close(1 / daily)
    assert results["interim_mtcp_days"] == close(50 + (3 / daily - 50) / 0.1)


def test_one_accident_against_a_sixteenth_of_one_is_optimistic():
    results = compute(fault("validation-1-v-0.06"))
    assert results["validation"]["finding"] == "optimistic"
    assert "27 fatalities, above 3" in caution(results, "history_disagrees")["message"]


@pytest.mark.parametrize(
    ("name", "code", "field", "said"),
    [
        ("batch-incorporation-rate", "batch_queue", "subfleets.0.affected_share", "5.02"),
        ("batch-frequency", "batch_exposure", "subfleets.0.affected_share", "above 3"),
        ("zero-of-nine", "none_seen", "outcomes.0.chain.0.p", "0.693 (ln 2) in 9"),
        ("zero-of-nine", "likely_above_total_fleet_risk", "uncertainty", "97%"),
        ("beta-contradicted", "beta_outside_bounds", "life.beta", "26.9 to 94.2"),
        ("period-values-ignored", "higher_in_period", "frequency.by_period.days_90", "above 3"),
        ("rci-end-of-program", "last_day_of_compliance", "control_program.compliance_days", "1.39"),
        ("ri-above-1e-5-no-program", "no_passenger_service", "control_program", "no control"),
        ("zero-events-10-subfleets", "no_events_many_times", "subfleets.0.frequency.events", "10"),
        ("shared-link-range", "one_quantity", "uncertainty.inputs.0.quantity", "4 chains"),
    ],
)
def test_an_unseen_assumption_is_a_caution(name, code, field, said):
    found = caution(compute(fault(name)), code)
    assert (found["field"], found["weight"]) == (field, "caution")
    assert said in found["message"]


def test_example_c1_has_no_caution_and_one_piece_of_advice():
    assert [each["weight"] for each in compute(case("handbook-c1"))["warnings"]] == ["advice"]


@pytest.mark.parametrize(("known", "days"), [("known", 170), ("unknown", 620)])
def test_who_queues_for_the_action_is_asked(known, days):
    document = fault("batch-incorporation-rate")
    document["subfleets"][0] |= {"batch_airplanes": known, "batch_exposure": "batch"}
    results = compute(document)
    assert results["control_fleet_risk"]["fatalities"] == close(1e-5 * 900 * days * 0.005 * 180)
    assert cautions(results["warnings"]) == []


def test_a_frequency_of_the_whole_fleet_falls_on_the_batch():
    document = fault("batch-frequency")
    document["subfleets"][0]["batch_exposure"] = "whole_fleet"
    results = compute(document)
    assert results["total_fleet_risk"]["fatalities"] == close(2.5e-7 * 9_000 * 7_000 * 0.01 * 180)
    assert results["individual_risk"] == close(2.5e-7 / 0.1 * 0.01)
    assert results["validation"]["predicted"] == close(5 * 0.01)


def test_a_given_life_is_asked_about_too():
    batch = listed(airplane(), affected_share=0.01)
    assert caution(compute(wear_out(batch)), "batch_exposure")["verdicts"] == ["total_fleet_risk"]
    assert "subfleets.0.batch_exposure" in problems(
        wear_out(batch | {"batch_exposure": "whole_fleet"})
    )


def test_the_hazard_on_the_last_day_is_given():
    results = compute(fault("rci-end-of-program"))
    per_hour = hazard(15_000 + 6 * 2_370, eta=70_000) * 6 / 9
    assert results["control_individual_risk_last_day"] == close(0.5 * per_hour)
    assert "1.39E-6" in verdict(results, "control_individual_risk")["note"]


@pytest.mark.parametrize(
    ("name", "code", "events"),
    [
        ("zero-of-nine", "none_seen", 3e-7 * 8 * 500 * 7_000 * math.log(2) / 9),
        ("zero-events-10-subfleets", "no_events_many_times", math.log(2) / 1e7 * 28e6 * 0.003),
    ],
)
def test_an_offer_settles_its_caution(name, code, events):
    results = compute(taken(fault(name), caution(compute(fault(name)), code)["offer"]))
    assert results["total_fleet_risk"]["weighted_events"] == close(events)
    assert code not in codes(results)


def test_one_quantity_is_drawn_once():
    offer = caution(compute(fault("shared-link-range")), "one_quantity")["offer"]
    results = compute(taken(fault("shared-link-range"), offer))
    row = value(results["uncertainty"])
    assert (row["p5"], row["p95"]) == close((0.00084, 0.084), 0.06)
    assert [each["label"] for each in results["uncertainty"]["inputs"]] == ["Fire spreads"]
    assert "one_quantity" not in codes(results)


def test_a_lower_value_by_period_that_carries_the_verdict():
    frequency = {"unit": "hours", "rate": 1e-4, "by_period": {"individual": 1e-6}}
    found = caution(compute(constant(frequency=frequency)), "lower_in_period")
    assert "5E-7 per flight hour, above 1E-7" in found["message"]


def test_a_given_life_that_the_findings_contradict():
    found = caution(compute(cracking(beta=4, eta=900_000)), "life_contradicted")
    assert found["field"] == "life.eta"
    assert "the list has 5" in found["message"]


def test_cracks_in_the_oldest_airplanes_alone_contradict_a_shallow_slope():
    old = [airplane(f"C{n}", 30_000, finding="cracked") for n in range(3)]
    fleet = listed(*old, *(airplane(f"S{n}", 27_000) for n in range(40)))
    results = compute(wear_out(fleet, life={"unit": "cycles", "beta": 2}))
    weight = 3 + 40 * 0.81
    chance = 3 / weight * 2 / (weight - 1) / (weight - 2)
    assert f"{chance * 1e4:.2f}E-4" in caution(results, "beta_outside_bounds")["message"]
