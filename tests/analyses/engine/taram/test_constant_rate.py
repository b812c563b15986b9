import math

import pytest

from analyses.engine import compute
from tests.support.taram_files import (
    airplane,
    close,
    constant,
    events,
    listed,
    outcome,
    problems,
    program,
    summary,
    verdict,
)

HOURS = 10 * 80 * 5000
SEVERITY = 0.01 * 0.5
YEARS_LEFT = 35 * 365.25 - 3653


def with_frequency(**frequency):
    return compute(constant(frequency=frequency))


@pytest.mark.parametrize(
    ("unit", "per_day", "per_hour"), [("hours", 10, 1), ("cycles", 4, 0.4), ("days", 1, 0.1)]
)
def test_each_unit_uses_its_own_utilization(unit, per_day, per_hour):
    results = with_frequency(unit=unit, rate=1e-6)
    assert events(results) == close(1e-6 * per_day * 80 * 5000 * SEVERITY)
    assert results["individual_risk"] == close(1e-6 * per_hour * SEVERITY)


@pytest.mark.parametrize(
    ("counts", "assumed"),
    [({"events": 9}, 9), ({"events": 0}, 0.693147), ({"events": 0, "assume_one_event": True}, 1)],
)
def test_frequency_from_events(counts, assumed):
    results = with_frequency(unit="hours", exposure=2e6, **counts)
    assert events(results) == close(assumed / 2e6 * HOURS * SEVERITY, 1e-6)


def test_an_always_present_condition_takes_the_frequency_of_its_trigger():
    results = with_frequency(unit="cycles", rate=1e-5, always_present_trigger="Go-around")
    assert events(results) == close(1e-5 * 4 * 80 * 5000 * SEVERITY)
    assert "Go-around" in results["trace"]["total_fleet_risk"][0]["label"]


@pytest.mark.parametrize(("unit", "flight", "per_day"), [("hours", 2.5, 10), ("cycles", 1, 4)])
def test_latency_adds_the_flights_until_discovery(unit, flight, per_day):
    effective = 1e-4 * (1 + 250 * (1 / flight - 1e-4))
    results = with_frequency(unit=unit, rate=1e-4, latent_time=500)
    assert events(results) == close(effective * per_day * 80 * 5000 * SEVERITY)
    assert results["individual_risk"] == close(4 / 10 * SEVERITY)


def test_mel_dispatch_adds_flights_and_a_procedure_mitigates_only_those():
    mel = {"probability": 0.8, "max_time": 100}
    dispatched = 1e-4 * (0.8 * 50) * (1 / 2.5 - 1e-4)
    plain = with_frequency(unit="hours", rate=1e-4, mel=mel)
    mitigated = with_frequency(unit="hours", rate=1e-4, mel=mel | {"remaining_risk": 0.1})
    assert events(plain) == close((1e-4 + dispatched) * HOURS * SEVERITY)
    assert events(mitigated) == close((1e-4 + 0.1 * dispatched) * HOURS * SEVERITY)


def test_a_latency_that_covers_every_flight_is_refused():
    frequency = {"unit": "hours", "rate": 0.01, "latent_time": 500}
    assert (
        "always present" in problems(constant(frequency=frequency))["frequency.latent_time"].message
    )


def test_latent_and_mel_links_use_the_exact_exponential():
    chain = [
        {"name": "Latent", "latent": {"rate": 1e-3, "max_time": 4000}},
        {
            "name": "MEL",
            "mel": {"rate": 0.01, "max_time": 80, "probability": 0.5, "flight_time": 2},
        },
    ]
    results = compute(constant(outcomes=[outcome(chain=chain)]))
    links = [1 - math.exp(-2), 1 - math.exp(-0.22)]
    assert [link["p"] for link in results["outcomes"][0]["chain"]] == close(links)
    assert events(results) == close(4 * links[0] * links[1] * 0.5)


def test_subfleets_add_fleet_risk_but_individual_risk_is_the_highest():
    own = {"unit": "cycles", "rate": 1e-5}
    results = compute(constant(summary(), summary("Cargo", exposed_occupants=3, frequency=own)))
    cargo = 1e-5 * 4 * 80 * 5000 * SEVERITY
    assert results["total_fleet_risk"]["fatalities"] == close(0.02 * 100 + cargo * 3)
    assert results["individual_risk"] == close(4e-6 * SEVERITY)
    assert [events(part) for part in results["subfleets"]] == close([0.02, cargo])


def test_size_over_time_is_integrated():
    fleet = summary(summary=None, size_by_day=[[0, 0], [1000, 200], [3000, 0]])
    results = compute(constant(fleet, frequency={"unit": "hours", "rate": 1e-5}))
    per_airplane_day = 1e-5 * 10 * SEVERITY
    assert events(results) == close(per_airplane_day * 200 * 3000 / 2)
    assert events(results, "fleet_risk_90_days") == close(per_airplane_day * 18 * 90 / 2)
    assert results["mtcp_days"] == close(math.sqrt(0.02 / per_airplane_day / 0.1))


@pytest.mark.parametrize(
    ("retirement", "days"),
    [
        ({}, YEARS_LEFT),
        ({"years": 20}, 20 * 365.25 - 3653),
        ({"cycles": 24_000}, 1000),
        ({"cycles": 24_000, "hours": 55_000}, 500),
        ({"cycles": 24_000, "lov_cycles": 21_000}, 250),
        ({"lov_hours": 51_000}, 100),
        ({"ignore_years": True, "cycles": 100_000}, 20_000),
        ({"cycles": 20_000, "overdue_days": 30}, 30),
    ],
)
def test_an_airplane_retires_at_its_earliest_limit(retirement, days):
    results = compute(constant(listed(airplane(), retirement=retirement)))
    assert events(results) == close(1e-6 * 10 * days * SEVERITY)
    assert results["fleet_life_days"] == close(days)


def test_an_airplane_past_its_limit_is_refused_until_its_days_are_given():
    fleet = listed(airplane("Old"), airplane("Gone", retired=True), retirement={"years": 5})
    message = problems(constant(fleet))["subfleets.0.retirement.overdue_days"].message
    assert "Old" in message and "Gone" not in message


def test_future_airplanes_fly_from_delivery():
    fleet = listed(
        {"serial": "New", "delivered": "2026-01-31", "hours_per_day": 5},
        production={"airplanes": 2, "last_day": 160},  # delivered on days 40 and 120
    )
    results = compute(constant(fleet))
    assert events(results, "fleet_risk_90_days") == close(1e-6 * (5 * 60 + 10 * 50) * SEVERITY)
    assert events(results) == close(1e-6 * 25 * 35 * 365.25 * SEVERITY)


def test_a_summary_fleet_cannot_fly_more_than_its_lifetime_exposure():
    results = compute(constant(summary(average=10, days=60), control_program=program()))
    assert events(results, "fleet_risk_90_days") == close(1e-6 * 10 * 600 * SEVERITY)
    assert events(results, "control_fleet_risk") == close(1e-6 * 10 * 600 * SEVERITY)
    assert (results["mtcp_days"], verdict(results, "mtcp_days")["value"]) == (None, 60)


def test_each_period_may_have_its_own_f_u_airplanes_and_cp():
    rates = {"days_90": 2e-6, "control": 3e-6, "individual": 5e-6, "control_individual": 7e-6}
    cps = {"days_90": 0.02, "control": 0.03, "individual": 0.05, "control_individual": 0.07}
    fleet = summary(days_90={"hours_per_day": 6, "airplanes": 50}, control={"hours_per_day": 8})
    document = constant(fleet, outcomes=[outcome(cp_by_period=cps)], control_program=program())
    results = compute(document | {"frequency": {"unit": "hours", "rate": 1e-6, "by_period": rates}})
    assert events(results) == close(0.02)
    assert events(results, "fleet_risk_90_days") == close(2e-6 * 6 * 50 * 90 * 0.02 * 0.5)
    assert events(results, "control_fleet_risk") == close(3e-6 * 8 * 100 * 300 * 0.03 * 0.5)
    assert results["individual_risk"] == close(5e-6 * 0.05 * 0.5)
    assert results["control_individual_risk"] == close(7e-6 * 0.07 * 0.5)


def test_a_higher_individual_cp_also_holds_during_the_control_program():
    raised = outcome(cp_by_period={"individual": 0.2, "control": 0.05})
    results = compute(constant(outcomes=[raised], control_program=program()))
    assert results["control_individual_risk"] == close(1e-6 * 0.2 * 0.5)


def test_a_batch_lowers_fleet_risk_but_not_the_risk_on_its_airplanes():
    results = compute(constant(summary(affected_share=0.25)))
    assert events(results) == close(0.005)
    assert results["individual_risk"] == close(1e-6 * SEVERITY)
