import pytest

from analyses.engine import compute
from tests.support.taram_files import (
    close,
    codes,
    constant,
    events,
    outcome,
    problems,
    program,
    summary,
    verdict,
)


def test_several_outcomes_combine_as_in_the_handbooks_example():
    outcomes = [outcome("A", 0.9, 0.1), outcome("B", 0.2, 0.25)]
    results = compute(constant(outcomes=outcomes))
    a, b = 1e-6 * 0.1 * 0.9, 1e-6 * 0.25 * 0.2
    assert events(results) == close(4 * (0.09 + 0.05))
    assert results["individual_risk"] == close((0.1 * a + 0.25 * b) / 0.35)
    assert results["individual_risk_sum"] == close(a + b)
    assert [part["individual_risk"] for part in results["outcomes"]] == close([a, b])
    assert [events(part) for part in results["outcomes"]] == close([0.36, 0.2])
    assert "mean_and_sum_straddle" in codes(results)


def test_an_outcome_is_left_out_of_the_periods_in_which_it_cannot_occur():
    winter = outcome(
        "Winter", 1, 0.1, cannot_occur={"days_90": True, "control": True, "mtcp": True}
    )
    document = constant(
        summary(average=100), outcomes=[outcome(), winter], control_program=program()
    )
    results = compute(document)
    assert events(results) == close(5 * 0.105)
    assert events(results, "fleet_risk_90_days") == close(5e-6 * 90)
    assert events(results, "control_fleet_risk") == close(5e-6 * 300)
    assert results["control_individual_risk"] == close(5e-9)
    assert results["mtcp_days"] == close(4000)


def test_a_localized_threat_has_two_firs():
    results = compute(constant(outcomes=[outcome(fir=1, exposed_occupants=1)]))
    assert results["total_fleet_risk"] == close({"fatalities": 0.04, "weighted_events": 0.04})
    assert results["individual_risk"] == close(1e-6 * 0.01 * 0.01)


@pytest.mark.parametrize(
    ("without", "increment"),
    [({"fir": 0.2}, 0.01 * 0.3), ({"cp": 0.004}, 0.006 * 0.5), ({"cp": 0.004, "fir": 0.2}, 0.0042)],
)
def test_incremental_risk_leaves_out_what_would_happen_anyway(without, increment):
    results = compute(constant(outcomes=[outcome(without_condition=without)]))
    assert events(results) == close(4 * increment)
    assert results["individual_risk"] == close(1e-6 * increment)


def test_a_negative_increment_is_refused():
    document = constant(outcomes=[outcome(without_condition={"fir": 0.6})])
    assert list(problems(document)) == ["outcomes.0.without_condition.fir"]


def test_non_fatal_injuries_are_counted_but_not_judged():
    results = compute(constant(non_fatal_injury="Burns", control_program=program()))
    total = verdict(results, "total_fleet_risk")
    assert (total["value"], total["unit"]) == (close(2), "injuries")
    assert {(row["guideline"], row["side"]) for row in results["verdicts"]} == {(None, None)}
    assert (results["mtcp_days"], results["priority_rating"], results["solve"]) == (None, None, {})


@pytest.mark.parametrize(("occupants", "basis"), [(150, "fatalities"), (149.99, "weighted_events")])
def test_the_basis_turns_at_exactly_150(occupants, basis):
    fleets = [summary(str(n), average=7.1 * n, exposed_occupants=occupants) for n in range(1, 8)]
    outcomes = [outcome("A", 0.37, 0.013), outcome("B", 0.11, 0.29)]
    assert compute(constant(*fleets, outcomes=outcomes))["basis"] == basis


def test_guidelines_come_from_the_analysis():
    values = {"fleet_weighted_events": 0.04, "control_weighted_events": 0.001}
    guidelines = {"name": "Other", "effective": "2020-01-01", "values": values}
    results = compute(constant(guidelines=guidelines))
    assert verdict(compute(constant()), "total_fleet_risk")["side"] == "at"
    assert verdict(results, "total_fleet_risk")["side"] == "below"
    assert results["mtcp_days"] == close(200)


def test_no_risk_gives_no_priority_rating():
    results = compute(constant(outcomes=[outcome(p=0)]))
    assert (events(results), results["priority_rating"]) == (0, None)
    assert "no_risk" in codes(results)
