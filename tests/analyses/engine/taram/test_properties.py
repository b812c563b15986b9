import math

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from analyses.engine import compute, solve
from tests.support.taram_files import (
    airplane,
    close,
    constant,
    events,
    failure,
    listed,
    outcome,
    program,
    quick,
    wear_out,
)

few = settings(derandomize=True, max_examples=25, deadline=None, database=None)
FLEET_RISKS = ("total_fleet_risk", "fleet_risk_90_days", "control_fleet_risk")
DAYS_LEFT = 35 * 365.25 - 3653

rows = st.tuples(
    st.floats(100, 50_000), st.floats(0.5, 8), st.sampled_from([None, "clean", "cracked"])
)
fleets = st.lists(rows, min_size=2, max_size=12).map(
    lambda drawn: [
        airplane(str(n), cycles, cycles_per_day=per_day, finding=finding if n else None)
        for n, (cycles, per_day, finding) in enumerate(drawn)
    ]
)


@few
@given(fleets, st.integers(1, 11), st.sampled_from([constant, wear_out]))
def test_splitting_a_fleet_changes_no_risk(airplanes, cut, method):
    assume(cut < len(airplanes))
    more = {"control_program": program()}
    if method is wear_out:
        more["life"] = {"unit": "cycles", "beta": 3, "growth_from_detectable": 2000}
    whole = compute(method(listed(*airplanes), **more), studies=False)
    halves = listed(*airplanes[:cut]), listed(*airplanes[cut:], name="Rest")
    split = compute(method(*halves, **more), studies=False)
    for key in (*FLEET_RISKS, "individual_risk", "mtcp_days"):
        assert split[key] == (whole[key] and close(whole[key]))


@few
@given(fleets, st.floats(1e-12, 1e-9))
def test_beta_1_with_rare_failures_approaches_the_constant_rate(airplanes, rate):
    fleet = listed(*(row | {"finding": None} for row in airplanes))
    shared = {"outcomes": [outcome()], "control_program": program()}
    life = {"unit": "cycles", "beta": 1, "eta": 1 / rate}
    worn = compute(wear_out(fleet, life=life, not_detected=1, **shared), studies=False)
    steady = quick(constant(fleet, frequency={"unit": "cycles", "rate": rate}, **shared))
    for key in FLEET_RISKS:
        assert events(worn, key) == close(events(steady, key), 1e-4)
        assert events(worn, key) <= events(steady, key)


@few
@given(fleets, st.floats(0.7, 6), st.floats(2e4, 6e4))
def test_the_risk_at_mtcp_equals_the_guideline(airplanes, beta, eta):
    eta = max(eta, *(row["cycles"] for row in airplanes))  # The printed formula needs F(t) < 1.
    days = quick(wear_out(listed(*airplanes), life={"unit": "cycles", "beta": beta, "eta": eta}))[
        "mtcp_days"
    ]
    risk = 0.1 * math.fsum(
        failure(row["cycles"], row["cycles_per_day"] * (days or DAYS_LEFT), beta, eta)
        for row in airplanes
        if row["finding"] != "cracked"
    )
    assert risk == close(0.02, 1e-8) if days else risk <= 0.02


@few
@given(fleets, st.floats(0, 30_000))
def test_a_program_at_the_solved_compliance_time_is_at_the_guideline(airplanes, threshold):
    document = wear_out(listed(*airplanes), control_program=program(threshold=threshold))
    days = solve(document)["compliance_days"]
    assume(days)
    document["control_program"]["compliance_days"] = days
    assert events(compute(document, studies=False), "control_fleet_risk") == close(0.02)
