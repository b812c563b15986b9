"""Analyses that could get a false "below", and the cautions that stand where one still could."""

import json
import math

import pytest

from analyses.engine import caam, compute
from analyses.record import dotted_paths, libraries
from guidelines import hazard_ratios
from tests.analyses.engine.caam.files import SIMULATION, close, document, doubted, results_of
from tests.support.caam import disk
from tests.support.files import CASES, case
from tests.support.taram_files import verdict


def misled(name, **changes):
    return json.loads((CASES / "verdicts" / f"{name}.json").read_text(encoding="utf-8")) | changes


def judged(results, key):
    return verdict(results, key)["value"], verdict(results, key)["side"]


def test_a_shutdown_rate_in_hours_is_judged_per_flight():
    assert judged(compute(misled("ifsd-hours")), "shutdown_rate") == (close(5e-4), "above")
    entered = compute(misled("ifsd-hours", dual_engine={"rate": 5e-5}))
    assert judged(entered, "shutdown_rate") == (close(2.5e-4), "above")


def test_a_library_row_with_no_level_4_event_assumes_the_next():
    results = compute(misled("library-no-level-4"))
    assert judged(results, "control_program_risk_factor_4") == (close(4 / 8 / 5 * 1.8), "above")
    assert results["hazard_ratio_steps"][1]["paragraph"] == "AC 39-8A C.3.2.2"


def test_every_library_row_gives_what_its_counts_give_typed_in_or_picked():
    rows = [entry for entry in hazard_ratios.LIBRARY if entry.ratio(3)]
    assert sum(entry.assumes_level_4 for entry in rows) == 25
    base = document(hazard_ratios=None, forecast={"events": 1, "part_cycles": 1e6})
    for entry, pick in zip(rows, libraries.LIBRARIES["hazard_ratios"](), strict=True):
        levels = [n for n, count in enumerate(entry.counts, 3) for _ in range(count)]
        typed = base | {"event_levels": [0] * (entry.total_events - len(levels)) + levels}
        ratios = results_of(base | {"hazard_library": entry.key})["hazard_ratios"]
        counted = results_of(typed)["hazard_ratios"]
        assert ratios == {key: close(ratio) for key, ratio in counted.items()}, entry.key
        top, bottom = pick.fill["hazard_ratios.level_4"].split("/")
        assert int(top) / int(bottom) == close(ratios["level_4"])


def test_a_follow_on_from_such_a_row_needs_no_level_4_figure():
    results = compute(misled("library-no-level-4", risk_incurred={"level_3": 0.25}))
    assert results["risk_incurred"]["level_4"] == close(0.05)
    assert verdict(results, "control_program_risk_factor_4")["value"] == close(0.23)


def test_the_60_day_test_looks_ahead():
    results = compute(misled("incurred-60-day"))
    assert judged(results, "uncorrected_risk_factor_4") == (close(0.00072), "below")
    assert results["immediate_action"] is False
    assert judged(results, "control_program_risk_factor_4") == (close(0.11048), "above")


def test_engines_are_all_at_the_worst_age_unless_said_to_be_staggered():
    hazard = 5 / 24_000 * (20_000 / 24_000) ** 4
    for dual in ({}, {"up_to_cycles": 5000}, {"life": {"beta": 5, "eta": 24_000}}):
        results = compute(misled("dual-wearout", dual_engine=dual))
        assert judged(results, "dual_engine_risk") == (close(hazard**2, 1e-3), "above")
    told = compute(misled("dual-wearout", dual_engine={"staggered": True}))
    assert judged(told, "dual_engine_risk") == (close(3.1e-10, 0.02), "below")
    assert doubted(told)["not_staggered"] == ["dual_engine_risk"]


def test_two_parts_in_one_engine_add_their_risks_per_flight():
    key, corrected = "control_program_per_flight_4", {"part_cycles": 1e9, "mtbf_cycles": 1e9}
    unsaid, apart, together = (
        compute(misled("two-parts-one-engine", same_engines=said, corrected=corrected))
        for said in (None, False, True)
    )
    assert judged(unsaid, key) == judged(apart, key) == (close(3e-6), "below")
    assert key in doubted(unsaid)["same_engines"]
    assert doubted(apart) == doubted(together) == {}
    assert judged(together, key) == (close(6e-6), "above")
    assert together["trace"][key][-1]["filled"] == "0.06 × 0.3 / 6,000 + 0.06 × 0.3 / 6,000"
    assert together["control_program"]["flights"] == close(6000)
    assert judged(together, "corrected_per_flight_4") == (close(4e-9 * 0.3), "above")
    assert caam.cumulative_risk([("", together)])["level_4"]["per_flight_risk"] == close(6e-6)


def test_the_worst_airplane_also_carries_the_parts_that_have_no_ages():
    file = misled("two-parts-one-engine", same_engines=True)
    life = {"parts": [{"cycles": 0}], "cycles_per_day": 3, "distribution": {"beta": 1, "eta": 2e5}}
    file["subpopulations"][0] = {"name": "Stage 5", "life": life}
    assert compute(file)["days_60"]["worst_age_per_flight_risk"]["level_4"] == close(6e-6)


def test_appendix_e_is_quiet():
    assert doubted(compute(case("caam-appendix-e"))) == {}
    assert doubted(compute(disk())) == {}


FORECAST = {"events": 0.5, "part_cycles": 1e9}
NONE_YET = {"events": 0, "exposure_cycles": 1e8, "parts": 4000, "remaining_cycles": 10_000}
LIFE = {"cycles_per_day": 1, "distribution": {"beta": 3, "eta": 2e5}}
NEW = LIFE | {"parts": [{"cycles": 0, "count": 2000}]}


def listed(count, **row):
    return [{"serial": f"{row}{n}", "cycles": 0, **row} for n in range(count)]


FLEET = LIFE | {"parts_per_row": 2, "airplanes": listed(1000)}
PARKED = {"airplanes": listed(10) + listed(4000, cycles_per_day=0), "parts_per_row": 2}
RF_4 = "uncorrected_risk_factor_4"
# A file, a verdict that its caution doubts, and a figure of the message that was worked by hand.
DOUBTS = {
    "no_level_4_ratio": (document(hazard_ratios={"level_3": 0.5}, forecast=FORECAST), RF_4, "0.25"),
    "zero_ratio": (
        document(hazard_ratios={"level_3": 0.5, "level_4": 0}, forecast=FORECAST), RF_4, "0.25"),
    "no_risk": (document(forecast=FORECAST | {"events": 0}), RF_4, "no base events"),
    "spread_evenly": (
        document(forecast=FORECAST | {"events": 1, "days": 240}), "days_60_risk_factor_4", "0.15"),
    "no_events": (document(mtbf=NONE_YET), RF_4, "0.12"),
    "no_events_many_times": (
        document(subpopulations=[{"name": n, "mtbf": NONE_YET} for n in "AB"]), RF_4, "0.0832"),
    "fleet_life_ends_first": (document(life=NEW | {"life_limit": 20_000}), RF_4, "0.6"),
    "short_fleet_life": (
        document(life=NEW | {"cycles_per_day": 2}, fleet_life_years=5), RF_4, "0.234"),
    "parked_left_out": (document(life=LIFE | PARKED), RF_4, "0.117"),
    "list_unit": (
        document(life=FLEET | {"airplanes": listed(1000, hours=20_000)}, cycles_per_flight=3),
        RF_4, "0.926"),
    "parts_per_row": (
        document(life=FLEET | {"parts_per_row": 4, "distribution": {"beta": 1, "eta": 1e9}}),
        "uncorrected_per_flight_4", "1.2E-9"),
    "not_calibrated": (
        document(forecast=FORECAST | {"events": 0.1}, experience={"events": 1, "predicted": 0.06}),
        RF_4, "0.5"),
    "incurred_at_lower_ratio": (
        document(forecast=FORECAST | {"control_events": 0.1, "control_part_cycles": 1e6},
                 risk_incurred={"level_3": 0.2, "level_4": 0.03, "level_5": 0, "events": 0.25}),
        "control_program_risk_factor_4", "0.105"),
    "no_engine_ages": (document(forecast=FORECAST, dual_engine={}), "dual_engine_risk", "no ages"),
    "likely_above_uncorrected_risk_factor_4": (
        document(forecast=FORECAST | {"events": 0.3}, uncertainty={"inputs": [
            {"input": "forecast.events", "low": 0.3, "high": 3}]}), RF_4, "trials"),
}  # fmt: skip


@pytest.mark.parametrize("code", DOUBTS)
def test_an_assumption_that_carries_a_verdict_is_a_caution(code):
    file, key, words = DOUBTS[code]
    results = compute(file)
    found = next(each for each in results["warnings"] if each["code"] == code)
    assert key in found["verdicts"]
    assert words in found["message"]
    weights = [each["weight"] for each in results["warnings"]]
    assert weights == sorted(weights, reverse=True)
    if offer := found.get("offer"):
        settled = json.loads(json.dumps(file))
        for path, value in offer["values"].items():
            dotted_paths.put(settled, path, value)
        assert code not in doubted(compute(settled))


def test_the_same_assumption_is_advice_where_no_verdict_rests_on_it():
    results = compute(document(mtbf=NONE_YET | {"exposure_cycles": 1e11, "cycles_per_day": 4}))
    assert {w["code"]: w["weight"] for w in results["warnings"]} == {"no_events": "advice"}


def test_a_simulation_is_doubted_by_its_integrals():
    lives = {"initiation": {"beta": 3, "eta": 2e5}, "propagation": {"cycles": 0}}
    parts = {"parts": NEW["parts"], "cycles_per_day": 1, "life_limit": 20_000}
    results = results_of(document(simulation=SIMULATION | lives | parts))
    assert RF_4 in doubted(results)["fleet_life_ends_first"]
    grown = -math.expm1(-(0.1**3)) / -math.expm1(-((7305 / 2e5) ** 3))
    assert f"{grown * verdict(results, RF_4)['value']:.3g}" in str(results["warnings"])
