"""Repeat inspections, against cracks that are simulated or followed one at a time."""

import numpy as np
import pytest

from analyses.engine import InputError, compute, parse, solve
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.inspections import damage
from analyses.engine.taram.periods import Horizon
from tests.support.files import case
from tests.support.spreadsheet_files import CURVE, forecast
from tests.support.taram_files import (
    airplane,
    close,
    codes,
    constant,
    events,
    failure,
    hazard,
    listed,
    problems,
    program,
    quick,
    verdict,
    wear_out,
)

AGES, RETIRES, GROWTH = (3_000, 20_000, 37_000), 50_000, 9_000
RESIDUAL, PATH = "residual_fleet_risk", "control_program.inspection"


def inspected(interval=4_000, ages=AGES, action=None, **inspection):
    """Each airplane is first inspected 1,200 cycles from now. The risk is 0.1 × DA."""
    inspection = {"interval": interval, "counted_in_nd": False} | (inspection or {"pod": 0.7})
    fleet = listed(
        *(airplane(str(age), age) for age in ages),
        retirement={"ignore_years": True, "cycles": RETIRES},
    )
    life = {"unit": "cycles", "beta": 4, "eta": 60_000, "growth_from_detectable": GROWTH}
    return wear_out(
        fleet, life=life, control_program=program(inspection=inspection, **action or {})
    )


@pytest.fixture(scope="module")
def spar():
    return compute(case("spar-repeat-inspection"))


def pod_before(lag, inspection):
    """Of a crack so many cycles before it reaches accident size."""
    pod = inspection.get("pod")
    if pod is None:
        size = 0.05 * 40 ** (1 - np.clip(lag, 0, GROWTH) / GROWTH)
        pod = np.interp(size, [0.1, 0.3, 1], [0.2, 0.8, 0.95], left=0)
    return pod * ((lag > 0) & (lag <= GROWTH))


def missed(lives, first, inspection, random=None):
    """The chance that each crack is never found, or with `random` whether it was not."""
    left = 1.0 * (lives > first)
    for age in np.arange(first, RETIRES, inspection["interval"]):
        pod = pod_before(lives - age, inspection)
        left *= random.random(len(lives)) > pod if random else 1 - pod
    return left


@pytest.mark.parametrize("detection", [{"pod": 0.7}, CURVE], ids=["constant", "curve"])
def test_a_direct_simulation_of_each_inspection(detection):
    action = {"threshold": 15_000, "remaining_risk": 0.05}
    file = inspected(action=action, modification={"threshold": 44_000}, **detection)
    random, accidents, size = np.random.default_rng(3), 0.0, 300_000
    for age in AGES:
        lives = 60_000 * ((age / 60_000) ** 4 + random.exponential(size=size)) ** 0.25
        left = missed(lives, max(age + 1_200, 15_000), {"interval": 4_000} | detection, random)
        accidents += np.where(lives < 44_000, left, 0.05 * (lives < RETIRES)).mean()
    error = (accidents / size) ** 0.5
    assert abs(events(quick(file), RESIDUAL) / 0.1 - accidents) < 4 * error < 0.05 * accidents


@pytest.mark.parametrize("interval", [450, 3_000, 4_000, 9_000, 14_000, 60_000])
@pytest.mark.parametrize("detection", [{"pod": 0.4}, CURVE], ids=["constant", "curve"])
def test_both_risks_against_every_age_of_failure(interval, detection):
    lives, inspection = np.arange(0.5, RETIRES), {"interval": interval} | detection
    shares = [missed(lives, age + 1_200, inspection) * hazard(lives) for age in AGES]
    sound = [np.exp((age / 60_000) ** 4 - (lives / 60_000) ** 4) for age in AGES]
    results = quick(inspected(interval, **detection))
    within, over = (1e-6, 1.0001) if "pod" in detection else (2e-3, 1.06)
    assert results["residual_defect_airplanes"] == close(np.sum(np.multiply(shares, sound)), within)
    highest = 0.1 * np.max(shares) * 0.4
    assert highest * (1 - 1e-4) < results["residual_individual_risk"] < highest * over
    for key, steps in results["trace"].items():
        assert steps[-1]["value"] == close(verdict(results, key)["value"]), key


@pytest.mark.parametrize(("interval", "pod"), [(30, 0.02), (700, 0.3), (4_000, 0.9)])
def test_the_formula_for_a_long_run_of_intervals(interval, pod, monkeypatch):
    file = inspected(interval, pod=pod)
    summed = events(quick(file), RESIDUAL)
    monkeypatch.setattr(damage, "MOST_TERMS", 0)
    assert events(quick(file), RESIDUAL) == close(summed, 1e-4)


def test_a_long_run_far_out_in_a_lifes_tail(monkeypatch):
    file = inspected(3_600, pod=0.7)
    del file["life"]["beta"], file["life"]["eta"]
    file["life"] |= {"distribution": "lognormal", "mu": 14.4, "sigma": 0.39}
    summed = events(quick(file), RESIDUAL)
    monkeypatch.setattr(damage, "MOST_TERMS", 0)
    assert summed > 0 and events(quick(file), RESIDUAL) / summed == close(1, 1e-3)


def test_what_finds_nothing_leaves_everything_and_what_finds_all_leaves_nothing():
    after = 0.1 * sum(failure(age, RETIRES - age) - failure(age, 1_200) for age in AGES)
    assert events(quick(inspected(pod=0)), RESIDUAL) == close(after)
    assert events(quick(inspected(GROWTH, pod=1)), RESIDUAL) == 0
    assert quick(inspected(GROWTH / 7, pod=1))["residual_individual_risk"] == 0
    blind = inspected()
    del blind["life"]["growth_from_detectable"]
    assert events(quick(blind), RESIDUAL) == close(after)
    assert "nothing_to_find" in codes(quick(blind))


def test_a_modification_that_is_due_at_once_is_a_plain_action():
    file = inspected(action={"remaining_risk": 0.2}, pod=0.7, modification={"within_days": 0})
    plain = quick(file | {"control_program": program(remaining_risk=0.2)})
    for key in (RESIDUAL, "residual_individual_risk"):
        assert quick(file)[key] == close(plain[key])


def test_an_interim_action_lowers_only_the_risk_before_the_first_inspection():
    alone, both = quick(inspected()), inspected()
    both = quick(both | {"interim_action": program(0, 0, remaining_risk=0.5)})
    assert both[RESIDUAL] == alone[RESIDUAL]
    assert events(both, "control_fleet_risk") == close(events(alone, "control_fleet_risk") / 2)


def test_the_curve_and_each_airplanes_damage_end_at_the_values_of_record():
    file = inspected(action={"remaining_risk": 0.1}, pod=0.7, modification={"within_days": 4_000})
    results, action = compute(file), Assessment(parse(file)).program
    (fleet,), (whole_fleet,) = action.inspected, action.sheet.fleets
    ever, before = (
        whole_fleet.probabilities("life", by) for by in (Horizon(1e5), action.corrected)
    )
    each = fleet.damage(Horizon(1e5)) + 0.1 * (ever - before)
    assert 0.1 * each.sum() == close(events(results, RESIDUAL))
    # The first inspection is on day 300, and until the next it alone can have found a crack.
    once = [0.3 * (failure(age, 2_400) - failure(age, 1_200)) for age in AGES]
    assert fleet.damage(Horizon(600)).tolist() == close(once)
    whole = events(results, RESIDUAL) + events(results, "control_fleet_risk")
    assert results["cumulative_risk"]["with_program"][-1] == close(whole)


def with_interval(file, interval):
    action = file["control_program"]
    inspection = action["inspection"] | {"interval": interval}
    return file | {"control_program": action | {"inspection": inspection}}


def test_the_longest_interval_uses_the_whole_guideline(spar):
    file = case("spar-repeat-inspection")
    solved = solve(file, "interval")
    assert events(quick(with_interval(file, solved["interval"])), RESIDUAL) == close(0.02)
    assert "No interval keeps the residual individual risk" in solved["message"]
    assert spar["solve"]["interval"]["interval"] == solved["interval"]


def test_the_longest_interval_is_the_first_crossing_where_risk_falls_again():
    # One airplane: its second inspection does more good at a later age, where more cracks are.
    file = inspected(ages=[3_000], pod=1) | {"not_detected": 0.094}
    solved, intervals = solve(file, "interval"), np.linspace(9_000, 45_000, 73)
    above = [events(quick(with_interval(file, x)), RESIDUAL) > 0.02 for x in intervals.tolist()]
    first = above.index(True)
    assert intervals[first - 1] < solved["interval"] < intervals[first]
    assert not all(above[first:])
    assert "Some longer ones" in solved["message"]


def test_any_interval_none_and_nothing_to_solve():
    assert solve(inspected() | {"not_detected": 1e-4}, "interval")["status"] == "any"
    assert solve(inspected(pod=0), "interval")["status"] == "none"
    with pytest.raises(InputError, match=PATH):
        solve(case("spar-weibayes"), "interval")


def test_the_individual_risk_needs_a_whole_number_of_looks():
    # One look leaves half of 0.1 × 0.4 × h(50,000) = 1.54E-6, and four leave 9.6E-8.
    file = inspected(ages=[3_000], pod=0.5)
    assert "individual risk needs 2,250 cycles or less" in solve(file, "interval")["message"]


def test_each_choice_on_the_chart_is_that_program_worked_out_alone(spar):
    file = case("spar-repeat-inspection")
    choices, seen = spar["inspection_choices"], set()
    for row, column in ((0, 0), (2, 9), (5, -1), (-1, 3)):
        other = with_interval(file, choices["intervals"][column])
        other["control_program"]["threshold"] = choices["thresholds"][row]
        results = quick(other)
        assert choices["residual"][row][column] == close(events(results, RESIDUAL), 1e-4)
        assert choices["control"][row] == close(events(results, "control_fleet_risk"))
        sides = {verdict(results, key)["side"] for key in (RESIDUAL, "control_fleet_risk")}
        assert choices["fleet_within"][row][column] == (sides == {"below"})
        seen.add(sides == {"below"})
    assert seen == {True, False}


def test_no_program_is_shown_without_its_residual_risk():
    file = inspected(14_000)
    results = compute(file | {"candidates": [file["control_program"]]})
    assert verdict(results, "control_fleet_risk")["side"] == "below"
    solved = results["solve"]["compliance_days"]
    for shown in (results, results["candidates"][1], solved["program"]):
        assert verdict(shown, RESIDUAL)["side"] == "above"
    assert "Residual fleet risk is then" in solved["message"]
    assert "interval_past_growth" in codes(results)


def test_the_studies_take_the_inspection():
    variation = {"input": f"{PATH}.pod", "low": 0.2, "high": 0.9}
    results = compute(inspected() | {"sensitivity": [variation]})
    swing = results["sensitivity"][0]["ranges"][RESIDUAL]
    assert swing["low"] == close(events(quick(inspected(pod=0.2)), RESIDUAL))
    assert swing["changes_verdict"]
    moves = {row["input"]: row["verdicts"][RESIDUAL] for row in results["break_even"]["inputs"]}
    assert events(quick(inspected(pod=moves[f"{PATH}.pod"]["down"])), RESIDUAL) == close(0.02, 1e-3)


def doubted(document, code):
    return next((w["verdicts"] for w in quick(document)["warnings"] if w["code"] == code), None)


def test_nd_must_not_count_them():
    assert doubted(inspected(), "inspections_in_nd") is None
    assert RESIDUAL in doubted(inspected(pod=0.7, counted_in_nd=None), "inspections_in_nd")
    slight = {"not_detected": 1e-6}
    unsaid = inspected(pod=0.7, counted_in_nd=None) | slight
    assert doubted(unsaid, "inspections_in_nd") == []
    written = {"part2": {"not_detected": {"assumptions": "Credits the repetitive inspections"}}}
    for file in (unsaid | written, inspected(pod=0.7, counted_in_nd=True) | slight):
        assert "total_fleet_risk" in doubted(file, "inspections_in_nd")


def test_other_cautions():
    sure = inspected(500, pod=1) | {"not_detected": 1}
    assert doubted(sure, "independent_misses") == ["residual_individual_risk"]
    assert RESIDUAL in doubted(case("spar-repeat-inspection"), "control_and_residual")
    named = inspected() | {"control_program": program(name="Repetitive eddy current inspections")}
    assert doubted(named, "residual_left_out") == ["control_fleet_risk"]


@pytest.mark.parametrize(
    ("file", "field"),
    [
        (inspected(0), f"{PATH}.interval"),
        (inspected(pod=None), f"{PATH}.pod"),
        (inspected(pod=0.5, **CURVE), f"{PATH}.pod"),
        (inspected(pod_curve=CURVE["pod_curve"]), f"{PATH}.crack_size.initial"),
        (inspected(**CURVE | {"pod_curve": CURVE["pod_curve"][::-1]}), f"{PATH}.pod_curve.1.size"),
        (
            inspected(**CURVE | {"crack_size": {"initial": 2, "critical": 2}}),
            f"{PATH}.crack_size.critical",
        ),
        (inspected(pod=0.5, modification={}), f"{PATH}.modification.within_days"),
        (inspected(action={"remaining_risk": 0.1}), "control_program.remaining_risk"),
        (inspected() | {"subfleets": [forecast()]}, PATH),
        (constant(control_program=inspected()["control_program"]), PATH),
    ],
)
def test_bad_input_is_refused_at_its_field(file, field):
    assert field in problems(file)
