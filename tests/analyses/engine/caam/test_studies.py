"""Weibayes, calibration, ranges, deadlines and the choice among programs."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from analyses.engine import InputError, caam, compute, parse, solve, variable_inputs
from analyses.engine.caam import deadline
from analyses.record import dotted_paths
from tests.analyses.engine.caam.files import close, document, doubted, problems_of, simulation
from tests.support import caam_danger
from tests.support.taram_files import codes, verdict

RF_4 = "uncorrected_risk_factor_4"
# The counts of appendix E: 433 disks in service, 35 retired and one fractured.
DISKS = {
    "parts": [{"cycles": 10_000, "count": 433}],
    "removed_parts": [{"cycles": 15_000, "count": 35}, {"cycles": 12_508, "failed": True}],
    "cycles_per_day": 4,
    "life_limit": 15_000,
    "distribution": {"beta": 2},
    "weibayes": True,
}
SQUARES = 433 * 10_000**2 + 35 * 15_000**2 + 12_508**2


def eta(results):
    return next(s["value"] for s in results["trace"][RF_4] if s["label"].startswith("Weibayes"))


def test_weibayes_counts_every_part_and_brings_its_own_spread():
    results = compute(document(life=DISKS, uncertainty={"beta_factor": 1}))
    assert eta(results) == close(math.sqrt(SQUARES))
    added = (15_000**2 - 10_000**2) / SQUARES
    assert results["risk_factor"]["events"] == close(-433 * math.expm1(-added))
    [check] = results["experience"]
    assert (check["predicted"], check["actual"], check["fitted"]) == (close(1, 0.002), 1, True)
    row = next(each for each in results["uncertainty"]["values"] if each["key"] == RF_4)
    for name, share in (("p5", 0.05), ("p50", 0.5), ("p95", 0.95)):
        exact = -0.3 * 433 * math.expm1(-added * stats.gamma(1.5).ppf(share))
        assert abs(row[name] - exact) < 4 * row["errors"][name]


def test_a_cracked_row_is_one_failure_at_its_finding_age_plus_growth():
    rows = [
        {"serial": "A", "cycles": 9000, "finding": "cracked", "finding_age": 8000, "growth": 500},
        {"serial": "B", "cycles": 7000, "finding": "clean", "finding_age": 6000},
        {"serial": "C", "cycles": 5000, "retired": True},
    ]
    life = DISKS | {"parts": [], "removed_parts": [], "airplanes": rows, "parts_per_row": 2}
    ages = np.array([8500, 8000, 7000, 7000, 5000, 5000])
    assert eta(compute(document(life=life))) == close(math.sqrt((ages**2).sum()))


def test_uninspected_parts_and_a_contradicted_slope_are_cautions():
    rows = [{"serial": str(n), "cycles": 3000 + 10 * n} for n in range(600)]
    rows += [{"serial": f"c{n}", "cycles": 9000 + 10 * n, "finding": "cracked"} for n in range(4)]
    life = {"airplanes": rows, "parts_per_row": 2, "cycles_per_day": 4, "life_limit": 12_000}
    life |= {"distribution": {"beta": 1}, "weibayes": True}
    found = doubted(compute(document(life=life, hazard_ratios={"level_3": 0.1, "level_4": 0.01})))
    assert RF_4 in found["beta_contradicted"]
    assert RF_4 in found["uninspected_in_fit"]


@pytest.mark.parametrize(("assume_one", "failures"), [(False, math.log(2)), (True, 1)])
def test_weibayes_with_no_failure(assume_one, failures):
    results = compute(document(life=DISKS | {"removed_parts": []}, assume_one_event=assume_one))
    assert eta(results) == close(math.sqrt(433e8 / failures))
    assert ("no_events" in codes(results)) is not assume_one


FORECAST = {"events": 1.3, "part_cycles": 2_165_000}
MTBF = {"cycles": 1e6, "parts": 200, "cycles_per_day": 5}
GIVEN = DISKS | {"weibayes": False, "distribution": {"beta": 2, "eta": 1e6}}


@pytest.mark.parametrize(
    ("keys", "predicted", "finding"),
    [
        ({"forecast": FORECAST, "experience": {"events": 1, "predicted": 0.95}}, 0.95, "agrees"),
        ({"mtbf": MTBF, "experience": {"events": 0, "part_cycles": 4e6}}, 4, "over_predicts"),
        ({"life": GIVEN}, SQUARES / 1e12, "under_predicts"),
    ],
)
def test_calibration_without_a_simulation(keys, predicted, finding):
    [check] = compute(document(**keys))["experience"]
    assert (check["predicted"], check["finding"]) == (close(predicted, 1e-3), finding)
    assert check["chance_of_as_few"] == close(stats.poisson.cdf(check["actual"], predicted), 1e-3)


def test_splitting_the_fleet_does_not_hide_a_poor_calibration():
    each = {"mtbf": MTBF, "experience": {"events": 1, "part_cycles": 2.5e5}}
    checks = compute(document(subpopulations=[{"name": n, **each} for n in "ABCD"]))["experience"]
    assert [check["finding"] for check in checks] == ["agrees"] * 4 + ["under_predicts"]


@pytest.mark.parametrize("seed", range(12))
def test_a_trial_gives_what_the_file_with_that_value_gives(seed):
    file = caam_danger.analysis(seed, simulated=False)
    paths = [path for path, _ in variable_inputs(file) if dotted_paths.get(file, path)]
    paths = [path for path in paths if not path.endswith("forecast.events")][-20:]
    moved = {p: dotted_paths.get(file, p) * (1.02 if "limit" in p else 0.98) for p in paths}
    rows = [{"input": path, "low": value, "high": value} for path, value in moved.items()]
    studied = compute(file | {"sensitivity": rows})["sensitivity"]
    assert len(studied) == len(rows) > 3
    for row in studied:
        [(path, value)] = row["cases"][0]["inputs"].items()
        changed = caam_danger.copied(file)
        dotted_paths.put(changed, path, value)
        alone = {v["key"]: v["value"] for v in compute(changed, studies=False)["verdicts"]}
        expected = {key: v for key, v in alone.items() if v is not None and "days_to" not in key}
        assert row["cases"][0]["values"] == close(expected, 1e-6), path


def test_sensitivity_moves_an_entered_forecast_in_every_period():
    forecast = FORECAST | {"control_events": 0.18, "control_part_cycles": 4e5}
    row = {"input": "forecast.events", "low": 0.65, "high": 2.6}
    row |= {"second_input": "hazard_ratios.level_4", "second_low": 0.2, "second_high": 0.4}
    [found] = compute(document(forecast=forecast, sensitivity=[row]))["sensitivity"]
    swing = found["ranges"]["control_program_risk_factor_4"]
    assert (swing["min"], swing["max"]) == (close(0.09 * 0.2), close(0.36 * 0.4))
    assert swing["changes_verdict"]


def test_a_range_on_a_life_is_carried_through():
    row = {"input": "life.distribution.eta", "low": 5e5, "high": 2e6}
    found = compute(document(life=GIVEN, uncertainty={"inputs": [row]}))["uncertainty"]
    spread = next(each for each in found["values"] if each["key"] == RF_4)
    assert abs(spread["p95"] - 0.3 * 433 * 1.25e8 / 5e5**2) < 4 * spread["errors"]["p95"]


def varying(name, low, high):
    return {"sensitivity": [{"input": name, "low": low, "high": high}]}


@pytest.mark.parametrize(
    ("file", "field"),
    [
        (document(mtbf=MTBF, **varying("mtbf.events", 1, 2)), "sensitivity.0.input"),
        (document(mtbf=MTBF, **varying("hazard_ratios.level_3", 0.5, 2)), "sensitivity.0.high"),
        (simulation() | varying("hazard_ratios.level_3", 0.5, 1), "sensitivity.0.input"),
        (document(mtbf=MTBF, experience={"events": 1}), "experience.part_cycles"),
        (document(forecast=FORECAST, experience={"events": 1}), "experience.predicted"),
        (simulation() | {"experience": {"events": 1}}, "experience"),
        (document(life=GIVEN | {"weibayes": True}), "life.distribution.eta"),
        (
            document(life=DISKS | {"distribution": {"beta": 2, "gamma": 13_000}}),
            "life.distribution.gamma",
        ),
    ],
)
def test_what_cannot_be_studied_is_refused_at_its_field(file, field):
    assert list(problems_of(file)) == [field]


def test_a_life_limit_that_parts_have_passed_is_no_low_risk():
    with pytest.raises(InputError, match=r"sensitivity\.0\.low.*past its life limit"):
        compute(document(life=GIVEN, **varying("life.life_limit", 9000, 15_000)))


def test_the_deadline_of_an_mtbf_counts_the_risk_incurred():
    run = {"level_3": 0.1, "level_4": 0.04, "level_5": 0}
    found = solve(document(mtbf=MTBF, risk_incurred=run))
    assert (found["status"], found["cycles"]) == ("limit", 1000)  # 0.06 / 0.3 × 1E6 / 200
    assert solve(document(mtbf=MTBF, risk_incurred=run | {"level_3": 1.1}))["status"] == "none"
    assert solve(document(mtbf=MTBF | {"remaining_cycles": 100}))["status"] == "any"


def test_the_deadline_of_a_removal_from_a_life():
    exact = math.sqrt(10_000**2 - SQUARES * math.log1p(-1 / 3 / 433)) - 10_000
    assert solve(document(life=DISKS))["cycles"] == math.floor(exact)
    assert compute(document(life=DISKS))["deadlines"][0]["cycles"] == math.floor(exact)


ONE_AGE = {"parts": [{"cycles": 5000, "count": 100}], "trials": 20_000}


@pytest.mark.parametrize(
    ("program", "action"),
    [
        ({"forced_removal": {"within_cycles": 10}}, "removal"),
        ({"inspection": {"first_in": 10, "interval": 1000, "pod": 1}}, "inspection"),
    ],
)
def test_a_simulated_deadline_is_a_little_short_of_the_exact_one(program, action):
    """A perfect inspection, twice in every crack's growth, ends the risk as a removal does."""
    life = stats.weibull_min(3, loc=2000, scale=30_000)
    exact = optimize.brentq(lambda x: 100 * (1 - life.sf(5000 + x) / life.sf(5000)) - 1 / 3, 0, 7e3)
    file = simulation(**ONE_AGE, **program)
    for found in (solve(file), *compute(file)["deadlines"]):
        assert (found["solved_for"], found["status"]) == (action, "limit")
        assert 0.93 * exact < found["cycles"] < 1.005 * exact


def test_a_search_is_not_simulated_again_nor_run_when_too_long(monkeypatch):
    file = simulation(forced_removal={"within_cycles": 10})
    first = compute(file)
    monkeypatch.setattr(deadline, "run_planned", None)
    assert caam.recompute(parse(file | {"title": "Renamed"}), first) == first
    monkeypatch.setattr(deadline, "DRAWS_ON_A_PAGE", 100)
    assert "taram solve" in compute(file)["deadlines"][0]["message"]


def test_grounding_is_raised_when_no_program_in_play_meets_the_guidelines():
    removal = {"name": "Remove now", "forced_removal": {"within_cycles": 10}}
    file = simulation(forced_removal={"within_cycles": 9000}, candidates=[removal])
    undecided = compute(file)
    assert not undecided["consider_grounding"]
    assert "no_reason_rejected" in codes(undecided)
    reasons = [{"name": "remove now", "reason": "No spare disks exist."}]
    rejected = compute(file | {"rejected_actions": reasons})
    assert (rejected["consider_grounding"], rejected["rejected_actions"]) == (True, reasons)
    assert "no_reason_rejected" not in codes(rejected)
    slow, quick = (compute(document(mtbf=MTBF | {"control_cycles": n})) for n in (2000, 1000))
    assert verdict(slow, "control_program_risk_factor_4")["value"] == close(0.12)
    assert (slow["consider_grounding"], quick["consider_grounding"]) == (True, False)
    assert not compute(document(mtbf=MTBF))["consider_grounding"]
