"""The constant-rate fleet here runs 5E-5 weighted events a day, and 0.25 in its 5,000 days."""

import pytest

from analyses.engine import InputError, compute, solve
from tests.support.files import case
from tests.support.taram_files import (
    airplane,
    close,
    codes,
    constant,
    events,
    failure,
    hazard,
    listed,
    outcome,
    program,
    summary,
    verdict,
    wear_out,
)

DAILY = 5e-5
STAGES = {"development_days": 200, "rulemaking_days": 150, "compliance_days": 400}
INCURRED = {"fatalities": 0.5, "weighted_events": 0.005}


def steady(*fleets, **more):
    return constant(*fleets or [summary(average=100)], outcomes=[outcome(p=0.1)]) | more


@pytest.mark.parametrize(
    ("action", "days"),
    [
        (STAGES, 550),
        (STAGES | {"concurrent": True}, 400),
        (STAGES | {"concurrent": True, "parts_days": 30}, 430),
        (program(average_incorporation_days=60), 160),
        (program(incorporation_per_day=1), 150),
        (program(incorporation_per_day=0.125), 400),  # half by day 200 on average, half on day 400
    ],
)
def test_control_time(action, days):
    results = compute(steady(control_program=action))
    assert results["control_days"] == close(days)
    assert events(results, "control_fleet_risk") == close(DAILY * days)


def test_preventing_a_second_accident_lowers_the_guideline_and_mtcp():
    results = compute(steady(control_program=program(prevents_second_accident=True)))
    assert verdict(results, "control_fleet_risk")["guideline"] == 0.0067
    assert verdict(results, "total_fleet_risk")["guideline"] == 0.02
    assert results["mtcp_days"] == close(0.0067 / DAILY)


def test_an_interim_action_buys_time():
    interim = program(20, 160, remaining_risk=0.25, remaining_individual_risk=0.5)
    results = compute(steady(interim_action=interim, control_program=program()))
    assert events(results, "interim_residual_fleet_risk") == close(0.25 * DAILY * 4900)
    assert results["interim_residual_individual_risk"] == close(0.5 * 5e-8)
    assert results["mtcp_days"] == close(400)
    assert results["interim_mtcp_days"] == close(100 + 300 / 0.25)
    assert events(results, "control_fleet_risk") == close(DAILY * (100 + 0.25 * 200))
    assert results["control_individual_risk"] == close(5e-8)


def test_wear_out_can_outgrow_an_interim_action():
    document = wear_out(interim_action=program(0, 200, remaining_risk=0.9))
    results = compute(document | {"control_program": program(0, 4000)})
    assert results["control_individual_risk"] == close(0.9 * 0.1 * hazard(28_000) * 0.4)
    early, whole = failure(20_000, 400), failure(20_000, 8000)
    assert events(results, "control_fleet_risk") == close(0.1 * (early + 0.9 * (whole - early)))


def test_a_program_that_only_reduces_the_risk_leaves_a_residual():
    results = compute(steady(control_program=program(remaining_risk=0.1)))
    assert events(results, "residual_fleet_risk") == close(0.1 * DAILY * 4700)
    assert results["residual_individual_risk"] == close(5e-9)
    assert verdict(results, "residual_fleet_risk")["side"] == "above"


def test_risk_already_incurred_stays_counted():
    document = steady(control_program=program(), risk_incurred=INCURRED)
    results = compute(document)
    assert results["control_fleet_risk"] == close({"fatalities": 2, "weighted_events": 0.02})
    assert events(results) == close(0.25)
    assert results["mtcp_days"] == close(300)
    assert solve(document)["compliance_days"] == close(400)
    spent = compute(document | {"risk_incurred": {"fatalities": 3, "weighted_events": 0.03}})
    assert (spent["mtcp_days"], spent["solve"]["compliance_days"]["status"]) == (0, "none")


@pytest.mark.parametrize(
    ("rate", "side", "code"),
    [
        (1e-5, "below", None),
        (1e-4, "above", "urgent_action"),
        (1e-3, "above", "no_passenger_service"),
    ],
)
def test_the_two_individual_control_guidelines(rate, side, code):
    results = compute(steady(control_program=program(), frequency={"unit": "hours", "rate": rate}))
    assert verdict(results, "control_individual_risk")["side"] == side
    assert codes(results) & {"urgent_action", "no_passenger_service"} == ({code} - {None})


def test_those_guidelines_are_for_passenger_service_only():
    cargo = summary("Cargo", passenger_service=False, frequency={"unit": "hours", "rate": 1e-3})
    results = compute(steady(cargo, summary(), control_program=program()))
    assert verdict(results, "control_individual_risk")["side"] is None
    passenger = verdict(results, "control_individual_risk_passenger")
    assert (passenger["value"], passenger["side"]) == (close(5e-8), "below")


def test_the_curves_show_the_risk_with_and_without_the_program():
    curve = compute(steady(control_program=program(remaining_risk=0.1)))["cumulative_risk"]
    days = curve["days"]
    assert curve["uncorrected"] == close([DAILY * day for day in days])
    expected = [DAILY * (min(day, 300) + 0.1 * max(day - 300, 0)) for day in days]
    assert curve["with_program"] == close(expected)
    assert (days[-1], curve["guideline"], curve["mtcp_days"]) == (5000, 0.02, close(400))


def test_candidates_stand_beside_the_program_of_record():
    options = [program(100, 1000, name="Slow"), program(0, 100)]
    rows = compute(steady(control_program=program(), candidates=options))["candidates"]
    assert [row["name"] for row in rows] == ["Control program", "Slow", "Candidate 2"]
    assert [events(row, "control_fleet_risk") for row in rows] == close([0.015, 0.03, 0.0025])
    assert [row["verdicts"][0]["side"] for row in rows] == ["below", "above", "below"]


@pytest.mark.parametrize(
    ("action", "status", "days"),
    [
        (program(), "limit", 600),
        (program(average_incorporation_days=100), "limit", 1200),
        (program(average_incorporation_days=0), "any", None),
        (program(lead=400), "limit", 0),
        (program(lead=401), "none", None),
        (program(incorporation_per_day=1), "any", None),
    ],
)
def test_the_longest_compliance_time(action, status, days):
    found = solve(steady(control_program=action))
    assert (found["status"], found["compliance_days"]) == (status, days and close(days))
    assert {"limit": "ceiling", "none": "No compliance", "any": "Any"}[status] in found["message"]


def test_any_program_will_do_where_the_total_risk_is_within_the_guideline():
    assert solve(constant(summary(average=79), control_program=program()))["status"] == "any"


def test_the_highest_threshold_has_a_closed_form_for_one_airplane():
    found = solve(wear_out(listed(airplane()), control_program=program()), "threshold")
    assert 0.1 * failure(20_000, found["threshold"] - 20_000) == close(0.02)
    assert found["program"]["control_individual_risk"] == close(0.04 * hazard(found["threshold"]))


@pytest.mark.parametrize(
    ("document", "unknown", "field"),
    [
        (constant(), "compliance_days", "control_program.lead_days"),
        (case("handbook-c2"), "compliance_days", "subfleets.0.forecast"),
        (case("handbook-c1"), "threshold", "method"),
    ],
)
def test_what_cannot_be_solved_says_why(document, unknown, field):
    with pytest.raises(InputError, match=f"^{field}: "):
        solve(document, unknown)


@pytest.mark.parametrize("compliance", [0, 18_000])
@pytest.mark.parametrize(("airplanes", "urgent"), [(1, True), (10, False)])
def test_the_warnings_of_a_solution_are_those_of_its_program(compliance, airplanes, urgent):
    """R_CI is 0.2 × 0.4 × h(t), which passes 1E-6 between the two fleets' ceilings."""
    fleet = listed(*(airplane(str(n)) for n in range(airplanes)))
    solved = solve(wear_out(fleet, not_detected=0.2, control_program=program(100, compliance)))
    age = 20_000 + 4 * solved["program"]["control_days"]
    assert (0.2 * 0.4 * hazard(age) > 1e-6) == urgent
    assert ("urgent_action" in codes(solved)) == urgent
