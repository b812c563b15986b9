"""Small TARAM analysis files whose risks are easy to work out, and ways to check their results."""

import math

import pytest

from analyses.engine import InputError, compute

HEAD = {"format": "taram-analysis/1", "title": "Test", "condition": "Test", "as_of": "2026-01-01"}


def quick(document):
    return compute(document, studies=False)


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def outcome(name="Crash", fir=0.5, p=0.01, **more):
    return {"name": name, "fir": fir, "chain": [{"name": "Link", "p": p}], **more}


def summary(name="Fleet", now=100, average=80, days=5000, **more):
    """Flies 10 hours and 4 flights a day, with 100 people aboard."""
    figures = {"airplanes_now": now, "average_airplanes": average, "life_days": days}
    usage = {"exposed_occupants": 100, "hours_per_day": 10, "cycles_per_day": 4}
    return {"name": name, **usage, "summary": figures, **more}


def airplane(serial="A", cycles=20_000, **more):
    """Retires by years on day 9,130.75: 35 years less the 3,653 days since delivery."""
    return {"serial": serial, "delivered": "2016-01-01", "hours": 50_000, "cycles": cycles, **more}


def listed(*airplanes, name="Fleet", **more):
    usage = {"exposed_occupants": 100, "hours_per_day": 10, "cycles_per_day": 4}
    return {"name": name, **usage, "airplanes": list(airplanes), **more}


def constant(*subfleets, **more):
    """By default 4 occurrences and 0.02 weighted events, accruing at 5E-6 a day at first."""
    return {
        **HEAD,
        "method": "constant_rate",
        "frequency": {"unit": "hours", "rate": 1e-6},
        "outcomes": [outcome()],
        "subfleets": list(subfleets) or [summary()],
        **more,
    }


def wear_out(*subfleets, **more):
    return {
        **HEAD,
        "method": "wear_out",
        "not_detected": 0.1,
        "life": {"unit": "cycles", "beta": 4, "eta": 60_000},
        "outcomes": [outcome(fir=1, p=1)],
        "subfleets": list(subfleets) or [listed(airplane())],
        **more,
    }


def failure(age, more, beta=4, eta=60_000, gamma=0):
    """7.3.1.2, as printed."""

    def cdf(t):
        return 1 - math.exp(-((max(t - gamma, 0) / eta) ** beta))

    return (cdf(age + more) - cdf(age)) / (1 - cdf(age))


def hazard(age, beta=4, eta=60_000):
    return beta / eta * (age / eta) ** (beta - 1)


def events(results, key="total_fleet_risk"):
    return results[key]["weighted_events"]


def verdict(results, key):
    return next(row for row in results["verdicts"] if row["key"] == key)


def codes(results):
    return {warning["code"] for warning in results["warnings"]}


def problems(document):
    """What computing a bad file is refused with, by field."""
    with pytest.raises(InputError) as refusal:
        compute(document)
    return {problem.field: problem for problem in refusal.value.problems}


def program(lead=100, compliance=400, **more):
    return {"lead_days": lead, "compliance_days": compliance, **more}


def with_every_option(method):
    """An analysis that uses nearly every key of its method."""
    periods = {"days_90": 0.02, "control": 0.03, "individual": 0.04, "control_individual": 0.05}
    latent = {"name": "Backup", "latent": {"rate": 1e-4, "max_time": 500}}
    dispatch = {"rate": 1e-4, "max_time": 100, "probability": 0.5, "flight_time": 2}
    shared = {
        "outcomes": [
            outcome(cp_by_period=periods, without_condition={"fir": 0.1}),
            {"name": "Struck", "fir": 1, "exposed_occupants": 2, "cannot_occur": {"days_90": True}}
            | {"chain": [latent, {"name": "Pump", "mel": dispatch}]},
        ],
        "special_conditions": [
            {"name": "Icing", "per_flight": 0.01, "link": "Link", "p": 0.5, "latent_flights": 4},
            {"name": "Heat", "per_flight": 0.1, "frequency_factor": 3},
        ],
        "interim_action": program(10, 20, remaining_risk=0.5, remaining_individual_risk=0.4),
        "control_program": {"development_days": 90, "rulemaking_days": 60, "concurrent": True}
        | {"compliance_days": 300, "incorporation_per_day": 0.01, "remaining_risk": 0.1},
        "candidates": [program(average_incorporation_days=50)],
        "risk_incurred": {"fatalities": 0.1, "weighted_events": 0.001},
        "observed_outcomes": 1,
        "sensitivity": [{"input": "outcomes.0.fir", "low": 0.2, "high": 0.9}],
    }
    fleet = listed(
        airplane("A", finding="cracked", finding_age=15_000, growth=4_000),
        airplane("B", 30_000, hours_per_day=5, cycles_per_day=1, finding="clean"),
        retirement={"years": 30, "cycles": 45_000, "lov_hours": 150_000, "overdue_days": 100},
        production={"airplanes": 2, "first_day": 10, "last_day": 400},
        control={"cycles_per_day": 5},
        affected_share=0.8,
    )
    if method == "wear_out":
        shared["control_program"]["threshold"] = 25_000
        life = {"unit": "cycles", "beta": 4, "gamma": 2_000, "growth_from_detectable": 5_000}
        return wear_out(fleet, life=life, not_detected_by_period={"control": 0.2}, **shared)
    frequency = {"unit": "cycles", "events": 2, "exposure": 1e6, "latent_time": 20}
    frequency["mel"] = {"probability": 0.5, "max_time": 10, "remaining_risk": 0.3}
    sized = summary("Sized", summary=None, size_by_day=[[0, 10], [500, 40], [900, 0]])
    short = summary("Short", passenger_service=False, days_90={"airplanes": 90})
    return constant(fleet, sized, short, frequency=frequency, **shared)
