"""Monitoring of TARAM programs against closed forms and a simulation of cracks."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from analyses.engine import compute
from analyses.engine.monitoring.forecast import Forecast
from analyses.engine.monitoring.freezing import freeze
from analyses.engine.monitoring.progress import Observation
from analyses.engine.monitoring.status import Status, band
from tests.support.files import case
from tests.support.taram_files import (
    airplane,
    close,
    constant,
    failure,
    listed,
    outcome,
    program,
    summary,
    wear_out,
    with_every_option,
)

# `constant()` with 100 airplanes: occurrences and weighted events a day, until day 4,000.
RATE, RISK = 1e-3, 5e-6


def status(document, *reports, decided=0, due=None, acts=True):
    frozen = freeze(document, compute(document, studies=False), decided, acts=acts)
    forecast = Forecast.model_validate_json(frozen.model_dump_json())
    return Status(forecast, reports, forecast.fleet or 50, due)


def steady(**more):
    """Incorporation from day 100 to day 500 after the decision."""
    return constant(**{"control_program": program()} | more)


def means(found):
    return {each.count.key: each.expected for each in found.comparisons}


@pytest.mark.parametrize(
    ("action", "days"),
    [
        (program(), 300),
        (program(compliance=0), 100),
        (program(0, 0), 0),
        (program(average_incorporation_days=50), 150),
        (program(average_incorporation_days=350), 450),
        (program(incorporation_per_day=0.5), 200),
        (program(incorporation_per_day=0.125), 100 + 400 - 400**2 / 1600),
    ],
)
@pytest.mark.parametrize("gap", [0, 45])
def test_on_plan_is_the_worksheet_plus_the_gap_to_the_decision(action, days, gap):
    found = status(constant(control_program=action), decided=gap)
    expected = pytest.approx(RISK * (days + gap), rel=1e-7, abs=RISK * 1e-5)
    assert found.planned_risk == expected
    assert found.projected_risk(gap) == expected
    assert found.forecast.approved == close(RISK * days)


def test_risk_so_far_is_the_exposure_of_airplanes_not_done():
    earlier = {"fatalities": 0.1, "weighted_events": 0.001}
    found = status(steady(risk_incurred=earlier), Observation(320, 20), decided=20)
    days = 120 + 200 * 0.9 + 50 * 0.8
    assert found.run_by(370) == close(
        {"weighted_events": 0.001 + RISK * days, "fatalities": 0.1 + 100 * RISK * days}
    )


def test_airplanes_retired_without_the_action_leave_the_fleet_to_be_done():
    found = status(steady(), Observation(500, 90, retired=10), due=590)
    assert found.complete and found.overdue_day is None
    assert found.projected_risk(2000) == close(RISK * 300)


def test_half_the_pace_takes_twice_as_long():
    found = status(steady(), Observation(300, 25))
    assert found.projected_risk(300) == close(RISK * (100 + 800 / 2))


def test_a_stall_is_not_hidden_by_a_good_start():
    found = status(steady(), Observation(200, 25), Observation(300, 25))
    assert found.projected_risk(300) == close(RISK * (100 + 100 * 0.875 + 3800 * 0.75))


def test_a_slow_first_month_is_not_taken_for_the_pace():
    found = status(steady(), Observation(130, 0))
    assert found.projected_risk(130) == close(RISK * 330)


def test_a_fleet_ahead_of_plan_is_projected_to_keep_to_it():
    found = status(steady(), Observation(200, 90), Observation(300, 90))
    assert found.projected_risk(300) == close(RISK * (100 + 55 + 260 * 0.1 + 40 * 0.05))


def test_a_lower_count_takes_back_the_credit_of_earlier_reports():
    found = status(steady(), Observation(200, 80), Observation(300, 20))
    assert found.run_by(300)["weighted_events"] == close(RISK * (100 + 90 + 80))


def test_silence_raises_the_flag_on_the_day_the_risk_would_pass():
    # 5E-5 a day reaches 0.02 in 400 days: 300 on plan, and 100 of standing still from day 100.
    document = steady(outcomes=[outcome(p=0.1)])
    found = status(document, due=130)
    assert found.projected_risk(180) == close(5e-5 * 380)
    assert found.first_late_day() == 201
    assert status(document, Observation(500, 100)).first_late_day() is None


def test_a_late_decision_alone_can_pass_the_guideline():
    document = steady(outcomes=[outcome(p=0.1)])
    assert not status(document, decided=99).is_late(99)
    assert status(document, decided=101).is_late(101)


def test_a_program_approved_above_its_guideline_is_late_only_against_its_plan():
    document = steady(outcomes=[outcome(p=0.2)])
    assert not status(document, Observation(300, 50)).is_late(300)
    assert status(document, Observation(300, 25)).is_late(300)


def test_partial_and_interim_actions():
    document = constant(
        control_program=program(remaining_risk=0.1),
        interim_action=program(10, 20, remaining_risk=0.5),
    )
    found = status(document, Observation(500, 100))
    assert found.incurred_by(500)["weighted_events"] == close(RISK * (20 + 0.5 * (280 + 0.1 * 200)))
    assert means(found) == close({"before": RATE * 300, "after": RATE * 20})


def test_the_risk_that_an_action_leaves_is_not_held_against_the_program():
    found = status(constant(control_program=program(remaining_risk=0.1)), Observation(500, 100))
    assert [found.projected_risk(500), found.planned_risk] == close([RISK * 300] * 2)


def test_the_control_periods_variables_end_with_the_compliance_time():
    found = status(steady(outcomes=[outcome(cp_by_period={"control": 0.001})]))
    assert found.run_by(700)["weighted_events"] == close(RISK * (500 / 10 + 200))


def test_a_latent_failure_is_counted_once():
    found = status(
        steady(frequency={"unit": "hours", "rate": 1e-6, "latent_time": 500}), Observation(100, 0)
    )
    assert means(found)["before"] == close(RATE * 100)


@pytest.mark.parametrize(("events", "flagged"), [(0, False), (1, False), (2, True)])
def test_the_poisson_tail(events, flagged):
    before = status(steady(), Observation(100, 0, events=events)).comparisons[0]
    below = sum(math.exp(-0.1) * 0.1**k / math.factorial(k) for k in range(events))
    assert before.chance == close(1 - below)
    assert before.improbable is flagged
    assert (events > band(np.array([0.1]))[1][0]) == flagged


def test_one_event_after_a_final_action_is_improbable():
    after = status(steady(), Observation(300, 50, events_after=1)).comparisons[1]
    assert (after.expected, after.chance, after.improbable) == (0, 0, True)


def test_without_a_mandate_there_is_no_plan_and_no_lateness():
    found = status(steady(outcomes=[outcome(p=1)]), acts=False)
    assert found.run_by(1000)["weighted_events"] == close(0.5)
    assert found.projected_risk(1000) is None and found.first_late_day() is None


def test_a_bad_batch_does_not_shrink_the_fleet_to_be_done():
    assert status(constant(summary(affected_share=0.2))).fleet == 100


def test_an_engine_that_disagrees_with_the_approved_results_freezes_no_forecast():
    stored = compute(steady(), studies=False)
    stored["control_fleet_risk"]["weighted_events"] *= 1.01
    forecast = freeze(steady(), stored, 0)
    assert not forecast.days and "does not give the approved results" in forecast.notes[0]


def cracking(count=100, found=0, detectable=0, action=None, **each):
    life = {"unit": "cycles", "beta": 4, "eta": 60_000}
    life |= {"growth_from_found": found, "growth_from_detectable": detectable}
    fleet = listed(*(airplane(f"A{n}", **each) for n in range(count)))
    return wear_out(fleet, life=life, control_program=action or program())


def test_wear_out_risk_on_plan_is_the_average_over_the_days_of_incorporation():
    each = quad(lambda day: failure(20_000, 4 * day), 130, 530)[0] / 400
    assert status(cracking(), decided=30).planned_risk == close(100 * 0.1 * each, 1e-4)


def test_an_inspection_finds_cracks_that_are_years_from_accident_size():
    document = cracking(found=5_000, detectable=12_000, action=program(100, 0))
    found = status(document, Observation(100, 0), Observation(100.001, 100, cracks=8))
    assert means(found)["damage"] == close(100 * failure(20_000, 400 + 12_000), 1e-4)
    assert means(found)["before"] == close(100 * 0.1 * failure(20_000, 400), 1e-4)
    # Against DA, 0.1, these eight would have been a false alarm.
    assert not any(each.improbable for each in found.comparisons)


def test_the_same_cracks_with_no_inspection_are_an_alarm():
    found = status(cracking(found=5_000, detectable=12_000), Observation(100, 0, cracks=8))
    assert found.comparisons[0].improbable


def test_with_no_growth_time_every_crack_is_compared_with_da():
    found = status(cracking(), Observation(100, 0))
    assert means(found)["damage"] == close(100 * failure(20_000, 400), 1e-4)


def test_an_airplane_found_clean_can_show_only_what_has_grown_since():
    document = cracking(detectable=12_000, action=program(100, 0), finding="clean")
    found = status(document, Observation(100, 0), Observation(100.001, 100))
    assert means(found)["damage"] == close(100 * failure(32_000, 400), 1e-4)


def test_cracks_agree_with_a_simulation_of_each_airplane():
    random, size = np.random.default_rng(1), 1_000_000
    life = 60_000 * ((40_000 / 60_000) ** 4 + random.exponential(size=size)) ** 0.25
    # 60% are inspected, evenly from day 100 to day 400.
    day = 100 + 500 * random.random(size)
    inspected = (day <= 400) & (life <= 40_000 + 4 * day + 6_000)
    at_found_size = (random.random(size) > 0.1) & (life > 41_000)
    shown = np.where(at_found_size, life - 1_000, life) <= 40_000 + 4 * np.minimum(day, 400)
    found = status(cracking(found=1_000, detectable=6_000, cycles=40_000), Observation(400, 60))
    assert means(found)["damage"] == close(100 * (inspected | shown).mean(), 0.01)


def test_under_a_threshold_each_airplane_is_planned_for_its_own_day():
    ages = {"Old": 40_000, "Middle": 26_000, "Young": 22_000}
    parked = airplane("Parked", 1_000, hours_per_day=0, cycles_per_day=0)
    fleet = listed(*(airplane(name, age) for name, age in ages.items()), parked)
    found = status(wear_out(fleet, control_program=program(100, 0, threshold=30_000)), decided=50)
    assert found.fleet == 3
    assert [found.planned_done(day) for day in (151, 1001, 2001)] == close([1, 2, 3])
    defects = failure(40_000, 600) + failure(26_000, 4_000) + failure(22_000, 8_000)
    assert found.planned_risk == close(0.1 * defects, 1e-3)
    assert found.projected_risk(50) == close(found.planned_risk, 1e-6)


def test_a_forecast_from_another_tool_is_used_where_it_is_known():
    document = case("handbook-c2")
    defects = document["subfleets"][0]["forecast"]["defect_airplanes"]
    found = status(document, Observation(90, 0, cracks=9), acts=False)
    assert means(found)["before"] == close(document["not_detected"] * defects["days_90"])
    assert "damage" not in means(found)


@pytest.mark.parametrize(
    "document",
    [
        *map(with_every_option, ("constant_rate", "wear_out")),
        *map(case, ("handbook-c1", "handbook-c2", "growing-fleet-two-outcomes", "spar-weibayes")),
    ],
)
def test_every_form_gives_finite_figures_that_silence_never_lowers(document):
    found = status(document, Observation(200, 1), decided=20, due=290)
    assert all(0 <= each.expected < math.inf for each in found.comparisons)
    risks = [found.projected_risk(day) for day in (200, 320, 321, 900, 40_000)]
    assert (np.diff(risks) >= -1e-12).all() and 0 < risks[0] < math.inf
