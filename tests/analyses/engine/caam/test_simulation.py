import json
import math

import numpy as np
import pytest
from scipy import integrate, stats

from analyses.engine import caam, parse
from analyses.engine.caam.simulation import planning, sampling, settled
from tests.analyses.engine.caam import reference
from tests.analyses.engine.caam.files import (
    SIMULATION,
    close,
    document,
    problems_of,
    results_of,
    simulation,
)
from tests.support.files import ROOT
from tests.support.taram_files import codes

WING = {"first_in": 300, "interval": 900, "pod": 0.6}
CURVE = [{"size": 1, "pod": 0.1}, {"size": 4, "pod": 0.9}]
SIZE = {"initial": 0.5, "critical": 8}
SHOP = {"beta": 2.5, "eta": 3500}
FORCED = {"above_cycles": 6000, "within_cycles": 1500}
POINTS = [
    {"cycles": 2000, "probability": 0},
    {"cycles": 9000, "probability": 0.3},
    {"cycles": 30_000, "probability": 1},
]
PROGRAMS = {
    "random growth": {"inspection": WING, "propagation": {"mu": 7.5, "sigma": 0.5}},
    "one inspection, pairwise": {
        "inspection": {"first_in": 500, "pod": 0.9, "from_age": 5000},
        "initiation": {"points": POINTS},
    },
    "pod curve, dual": {
        "inspection": {"first_in": 0, "interval": 700, "pod_curve": CURVE,
                       "dual_independence": 0.5},
        "crack_size": SIZE,
        "propagation": {"beta": 4, "eta": 2500},
    },
    "shop and wing": {
        "shop_visits": SHOP,
        "shop_inspection": {"pod_curve": CURVE},
        "crack_size": SIZE | {"growth": "linear"},
        "inspection": WING | {"pod": 0.2},
    },
    "appendix E": {
        "shop_visits": {"cycles": 5000},
        "replace_at_shop_visit": True,
        "shop_inspection": {"pod": 0.8},
        "inspection": WING | {"pod": 0.2},
        "forced_removal": FORCED,
    },
    "fixed initiation": {
        "initiation": {"cycles": 6000},
        "propagation": {"beta": 1.5, "eta": 3000},
        "forced_removal": FORCED | {"younger_parts": "after_grace"},
    },
    "same part": {"replacement": "same", "inspection": WING, "shop_visits": SHOP,
                  "shop_inspection": {"pod": 0.9}},
    "same part, shorter life": {
        "replacement": "same", "forced_removal": FORCED | {"younger_parts": "at_age"}},
    "same part, no limit": {"replacement": "same", "life_limit": None},
    "same part at each visit": {
        "replacement": "same", "shop_visits": {"beta": 1, "eta": 6000},
        "replace_at_shop_visit": True, "inspection": WING},
}  # fmt: skip


def runs_of(file):
    """Without the dozen simulations that search for each deadline."""
    return results_of(file, studies=False)


def run_of(results, role):
    program = next(row for row in results["programs"] if row["role"] == role)
    return results["simulation"]["runs"][program["run"]]


@pytest.mark.parametrize("name", PROGRAMS)
def test_agrees_with_a_part_by_part_simulation(name, monkeypatch):
    monkeypatch.setattr(sampling, "WORK_SAMPLE", 4_000)
    parts = [{"cycles": 1000, "count": 1}, {"cycles": 7000, "count": 2}]
    lives = {"parts": parts, "initiation": {"beta": 2, "eta": 11_000}, "trials": 20_000}
    given = SIMULATION | lives | PROGRAMS[name]
    results = runs_of(document(simulation=given, fleet_life_years=12))
    program = results["programs"][-1]
    run = results["simulation"]["runs"][program["run"]]
    ours = []
    for quantity in reference.QUANTITIES:
        ours += [run["totals"][quantity]["mean"], sum(run["monthly"][quantity]["mean"][:18])]
    ours.append(program["part_cycles"])
    trials = reference.simulate(given, years=12, trials=2000, cut_month=18)
    error = trials.std(axis=0) * math.sqrt(1 / 2000 + 1 / 20_000)
    assert np.all(np.abs(ours - trials.mean(axis=0)) <= 4 * error + 1e-3)


@pytest.mark.parametrize(
    "change",
    [
        {"inspection": WING},
        {"inspection": WING | {"pod": 0}},
        {"inspection": WING | {"pod": 1, "from_age": 4000}, "forced_removal": FORCED},
        {"inspection": {"first_in": 900, "pod": 0.5, "dual_independence": 1}},
        {"inspection": WING, "propagation": {"beta": 1.5, "eta": 900}, "life_limit": None},
        {"inspection": WING | {"pod": 0.2}, "shop_visits": SHOP, "shop_inspection": {"pod": 0.5}},
        {"inspection": {"first_in": 2500, "interval": 700, "pod_curve": CURVE}, "crack_size": SIZE},
        {"replacement": "same", "inspection": WING, "shop_visits": SHOP, "life_limit": 7500},
        # Replacements crack soon, so what a visit finds hangs on when the last one was.
        {
            "replacement": "same",
            "initiation": {"beta": 2, "eta": 1500},
            "propagation": {"cycles": 1500},
            "parts": [{"cycles": 100, "count": 3}],
            "shop_visits": {"cycles": 2000},
            "shop_inspection": {"pod": 0.9},
        },
        *(PROGRAMS[name] for name in ("pod curve, dual", "shop and wing", "appendix E")),
    ],
)
def test_the_two_samplers_agree_month_by_month(monkeypatch, change):
    lives = {"initiation": {"beta": 2, "eta": 11_000}}
    file = simulation(**lives | change) | {"fleet_life_years": 6}
    with monkeypatch.context() as patch:
        patch.setattr(sampling, "SLICE", 12_000 if "shop_visits" in change else 200)
        patch.setattr(sampling, "WORK_SAMPLE", 5_000)
        quick = runs_of(file)
    monkeypatch.setattr(settled, "suits", lambda scenario: False)
    general = runs_of(file)
    for ours, theirs in zip(quick["programs"], general["programs"], strict=True):
        assert ours["part_cycles"] == close(theirs["part_cycles"], rel=0.005)
        for quantity in reference.QUANTITIES:
            a, b = (run_of(each, ours["role"])["monthly"][quantity] for each in (quick, general))
            error = np.hypot(a["standard_error"], b["standard_error"])
            # A sample of the work can hold nothing in a month, and so show no error.
            error += 0.002 * max(b["mean"]) * (quantity not in ("events", "cracks_found"))
            assert np.all(np.abs(np.subtract(a["mean"], b["mean"])) <= 5 * error + 1e-9)


@pytest.mark.parametrize("work_sample", [10**9, 1000])
def test_no_replacement_is_inspected_on_the_cycle_of_its_life_limit(monkeypatch, work_sample):
    monkeypatch.setattr(sampling, "WORK_SAMPLE", work_sample)
    # Each cracks after its last inspection, and comes off before it can fracture.
    lives = {"initiation": {"cycles": 2900}, "propagation": {"cycles": 500}, "life_limit": 3000}
    lives["parts"] = [{"cycles": 7.31 * n} for n in range(100)]
    inspection = {"first_in": 0, "interval": 1000, "pod": 1, "from_age": 1000}
    file = simulation(inspection=inspection, replacement="same", **lives)
    assert run_of(runs_of(file), "control")["totals"]["cracks_found"]["mean"] == 0


def test_the_two_samplers_agree_on_replacements_that_fail_in_the_first_60_days(monkeypatch):
    lives = {"initiation": {"beta": 1, "eta": 2000}, "propagation": {"cycles": 20}}
    lives |= {"parts": [{"cycles": 2950, "count": 50}], "life_limit": 3000, "trials": 1000}
    file, early = simulation(replacement="same", **lives) | {"fleet_life_years": 1}, []
    for work_sample in (1000, 10**9):
        monkeypatch.setattr(sampling, "WORK_SAMPLE", work_sample)
        (population,) = run_of(runs_of(file), "uncorrected")["populations"]
        early.append(population["replacement_events_60_days"])
    # From cycle 70 to cycle 240, 50 parts fail at close to 1 in 2,000 cycles.
    assert early == close([50 * 170 / 2000] * 2, rel=0.06)


def test_a_crack_that_starts_on_the_last_inspection_is_still_drawn():
    lives = {"initiation": {"cycles": 11_500}, "parts": [{"cycles": 7000}]}
    file = simulation(inspection={"first_in": 500, "interval": 1000, "pod": 1}, **lives)
    assert run_of(runs_of(file), "control")["totals"]["cracks_found"]["mean"] == 1


def test_the_repeat_inspection_case_is_within_four_standard_errors_of_its_integral():
    case = json.loads((ROOT / "tests/cases/caam-simulation.json").read_text())
    expected = json.loads((ROOT / "tests/cases/caam-simulation.expected.json").read_text())
    results = runs_of(case)
    events, error = expected["risk_factor"]["events"], results["standard_error"]
    assert abs(results["risk_factor"]["events"] - events) < 4 * error
    assert error == close(math.sqrt(events / case["simulation"]["trials"]), rel=0.2)


def test_random_propagation_agrees_with_the_double_integral():
    start, growth = stats.weibull_min(3, scale=30_000), stats.lognorm(0.6, scale=2000)

    def fractured(age):
        return integrate.quad(lambda p: start.cdf(age - p) * growth.pdf(p), 0, age)[0]

    def events(cycles):
        return sum(
            count * (fractured(min(age + cycles, 12_000)) - fractured(age)) / (1 - fractured(age))
            for age, count in ((1000, 30), (7000, 20))
        )

    results = runs_of(simulation(propagation={"mu": math.log(2000), "sigma": 0.6}))
    assert abs(results["risk_factor"]["events"] - events(12_000)) < 4 * results["standard_error"]
    assert results["days_60"]["risk_factor"]["events"] == close(events(240), rel=1e-5)
    assert events(4 * results["days_to_guideline"]) * 0.3 == close(0.1, rel=1e-5)


def test_a_random_failure_renewed_with_the_same_part_fails_at_its_constant_rate():
    lives = {"initiation": {"beta": 1, "eta": 20_000}, "propagation": {"cycles": 0}}
    results = runs_of(simulation(**lives, replacement="same"))
    cycles = 50 * 4 * 20 * 365.25
    assert abs(results["risk_factor"]["events"] - cycles / 20_000) < 4 * results["standard_error"]
    assert results["uncorrected"]["part_cycles"] == close(cycles)
    assert results["days_60"]["risk_factor"]["events"] == close(50 * 240 / 20_000, rel=0.003)
    assert results["days_to_guideline"] == 0  # 3E-5 per flight at level 4


def test_replacement_at_a_random_shop_visit_is_a_competing_risk():
    lives = {"initiation": {"beta": 1, "eta": 50_000}, "propagation": {"cycles": 0}}
    shop = {"shop_visits": {"beta": 1, "eta": 2000}, "replace_at_shop_visit": True}
    results = runs_of(simulation(**lives, **shop, life_limit=None))
    stay = 1 / (1 / 50_000 + 1 / 2000)
    assert (
        abs(results["risk_factor"]["events"] - 50 * stay / 50_000) < 4 * results["standard_error"]
    )
    assert results["control_program"]["part_cycles"] == close(50 * stay, rel=0.003)


def test_routine_work_is_counted_exactly_and_by_engine():
    file = simulation(initiation={"cycles": 1e6}, inspection=WING | {"interval": 1000})
    results = runs_of(file | {"parts_per_engine": 10})
    run = run_of(results, "control")
    assert run["totals"]["inspections"] == {"mean": close(3 * 11 + 2 * 5), "standard_error": 0}
    assert run["monthly"]["inspections"]["mean"][:4] == [0, 0, 5, 0]  # day 75
    assert run["monthly"]["parts_needed"]["mean"][41] == 20  # day 1,250
    assert run["totals"]["shop_visits"]["mean"] == 5
    assert results["control_program"]["flights"] == close((30 * 11_000 + 20 * 5000) / 20)
    assert "too_few_trials" in codes(results)


@pytest.mark.parametrize(
    ("age", "start", "growth", "first_in", "events"),
    [(11_254, 7714, 4400, 13_000 - 11_254, 1), (6050, 5507, 4216, 9013 - 6050, 0)],
)
def test_the_course_parts_2_and_3(age, start, growth, first_in, events):
    lives = {"initiation": {"cycles": start}, "propagation": {"cycles": growth}}
    inspection = {"first_in": first_in, "pod": 1}
    file = simulation(parts=[{"cycles": age}], life_limit=None, inspection=inspection, **lives)
    totals = runs_of(file)["programs"][1]["totals"]
    assert (totals["events"]["mean"], totals["cracks_found"]["mean"]) == (events, 1 - events)


def test_standard_errors_match_the_scatter_between_seeds():
    files = [simulation(seed=seed, trials=300, inspection=WING) for seed in range(80)]
    runs = [run_of(caam.compute(parse(file), studies=False), "control") for file in files]
    for quantity in ("events", "cracks_found", "inspections"):
        totals = [run["totals"][quantity] for run in runs]
        scatter = np.std([each["mean"] for each in totals], ddof=1)
        assert np.mean([each["standard_error"] for each in totals]) == close(scatter, rel=0.25)
    month = [run["monthly"]["cracks_found"] for run in runs]
    scatter = np.std([each["mean"][2] for each in month], ddof=1)
    assert np.mean([each["standard_error"][2] for each in month]) == close(scatter, rel=0.25)


STUDIES = {
    "inspection": WING,
    "candidates": [
        {"name": "Sooner", "inspection": WING | {"interval": 300}, "amoc": True},
        {"name": "Later", "inspection": WING | {"interval": 3000}, "amoc": True},
        {"name": "Alike", "inspection": WING, "amoc": True},
        {"name": "Nearly alike", "inspection": WING | {"interval": 901}, "amoc": True},
    ],
    "calibration": {"failures": [{"date": "2025-03-01"}]},
}


def test_chunks_in_any_order_give_exactly_the_result_of_one_process(monkeypatch):
    monkeypatch.setattr(planning, "CHUNK_DRAWS", 4000)
    model, told = parse(simulation(**STUDIES)), []
    count = caam.plan(model).chunks
    chunks = [json.loads(json.dumps(caam.run_chunk(model, n))) for n in reversed(range(count))]
    whole = caam.compute(model, progress=lambda *step: told.append(step))
    assert count > 12
    assert caam.finish(model, chunks) == whole
    assert told == [(n + 1, count) for n in range(count)]
    with pytest.raises(ValueError, match="missing"):
        caam.finish(model, chunks[1:])
    with pytest.raises(ValueError, match="other inputs"):
        caam.finish(parse(simulation(**STUDIES, seed=8)), chunks)


def test_a_simulation_is_reused_only_while_its_own_inputs_stand():
    earlier = results_of(simulation(**STUDIES))
    edited = simulation(**STUDIES | {"calibration": {}, "candidates": STUDIES["candidates"][1:]})
    model = parse(edited | {"title": "New", "hazard_ratios": {"level_3": 0.5}})
    assert caam.recompute(model, earlier) == caam.compute(model)
    for change in ({"seed": 8}, {"life_limit": 11_999}, {"inspection": WING | {"pod": 0.61}},
                   {"parts": [{"cycles": 1001}]}, {"propagation": {"cycles": 2001}}):  # fmt: skip
        assert caam.recompute(parse(simulation(**STUDIES | change)), earlier) is None


def test_studies_leave_the_values_of_record_alone():
    model = parse(simulation(**STUDIES))
    quick, whole = caam.compute(model, studies=False), caam.compute(model)
    assert quick["verdicts"] == whole["verdicts"]
    assert (len(quick["programs"]), quick["calibration"]) == (2, None)


def test_alternatives_are_compared_with_the_mandated_program():
    programs = results_of(simulation(**STUDIES))["programs"]
    findings = [row["amoc"] and row["amoc"]["finding"] for row in programs]
    assert findings == [None, None, "no_increase", "increase", "no_increase", "too_close"]
    assert (programs[0]["rank"], programs[2]["rank"]) == (6, 1)


def test_subpopulations_add_up_and_the_highest_rate_is_judged():
    lot = {"name": "Lot 7", "parts": [{"cycles": 0, "count": 5}],
           "initiation": {"beta": 3, "eta": 9000}}  # fmt: skip
    results = results_of(simulation(subpopulations=[lot]))["uncorrected"]
    lot_events = 5 * -math.expm1(-((10_000 / 9000) ** 3))
    main = 30 * -math.expm1(-1 / 27) + 20 * -math.expm1(1 / 216 - 1 / 27)
    assert abs(results["risk_factor"]["events"] - main - lot_events) < 4 * results["standard_error"]
    assert results["highest_subpopulation"] == "Lot 7"


def test_a_fleet_list_reads_like_the_same_parts():
    airplanes = [{"serial": f"E{n}", "cycles": 7000 if n < 10 else 1000} for n in range(25)]
    airplanes += [
        {"serial": "gone", "cycles": 15_000, "retired": True},
        {"serial": "cracked", "cycles": 9000, "finding": "cracked"},
        {"serial": "parked", "cycles": 9000, "cycles_per_day": 0},
    ]
    listed = results_of(simulation(parts=[], airplanes=airplanes, parts_per_row=2))
    assert listed["uncorrected"] == results_of(simulation())["uncorrected"]
    assert {"cracked_left_out", "parked_left_out"} <= codes(listed)


def test_a_future_delivery_starts_flying_on_its_date():
    airplanes = [{"serial": "A", "delivered": "2027-01-01", "cycles_per_day": 10}]
    lives = {"initiation": {"cycles": 500}, "propagation": {"cycles": 500}}
    results = results_of(simulation(parts=[], airplanes=airplanes, parts_per_row=1, **lives))
    assert run_of(results, "uncorrected")["monthly"]["events"]["mean"].index(1) == 15  # day 465
    assert results["days_60"]["risk_factor"]["events"] == 0
    assert results["days_to_guideline"] == close(465, rel=1e-6)


def test_calibration_predicts_the_integrals_to_date():
    def cracked(age):
        return -math.expm1(-((max(age, 0) / 30_000) ** 3))

    removed = [{"cycles": 12_000, "count": 40, "date": "2024-01-01"}]
    actual = {"failures": [{"date": "2023-06-01"}], "removed_inspection": {"pod": 0.5}}
    found = results_of(simulation(removed_parts=removed, calibration=actual))["calibration"]
    failures, cracks = found["failures"], found["cracks"]
    expected = 20 * cracked(5000) + 40 * cracked(10_000)
    assert abs(failures["predicted"] - expected) < 4 * failures["standard_error"]
    expected = 40 * 0.5 * (cracked(12_000) - cracked(10_000))
    assert abs(cracks["predicted"] - expected) < 4 * cracks["standard_error"]
    four_years_ago = 40 * cracked(10_000 - 4 * (1461 - 731))
    assert failures["predicted_by_day"][-49] == close(four_years_ago, rel=0.1)
    assert (failures["actual_by_day"][-49], failures["actual_by_day"][-1]) == (0, 1)
    assert failures["chance_of_as_many"] == close(1 - math.exp(-failures["predicted"]))
    assert found["agrees"]


def test_calibration_dates_a_fleet_list_by_its_deliveries():
    airplanes = [
        {"serial": "slow", "cycles": 3653, "delivered": "2016-01-01"},
        {"serial": "gone", "cycles": 8000, "delivered": "2006-01-01", "retired": True},
    ]
    lives = {"initiation": {"points": [{"cycles": 0, "probability": 0},
                                       {"cycles": 20_000, "probability": 1}]}}  # fmt: skip
    file = simulation(parts=[], airplanes=airplanes, parts_per_row=100, calibration={}, **lives)
    curve = results_of(file)["calibration"]["failures"]["predicted_by_day"]
    assert curve[-121] == close(100 * 6000 / 20_000, rel=0.02)
    assert curve[-1] == close(100 * (6000 + 1653) / 20_000, rel=0.02)


@pytest.mark.parametrize(
    ("count", "failures", "finding"),
    [
        (20, [{"date": "2025-06-01", "count": 3}], "under_predicts"),
        (2000, [], "over_predicts"),
        (700, [{"date": "2023-01-01", "count": 3}], "timing_differs"),
    ],
)
def test_a_model_that_misses_experience_is_flagged(count, failures, finding):
    parts = [{"cycles": 7000, "count": count}]
    results = results_of(simulation(parts=parts, calibration={"failures": failures}, trials=500))
    assert results["calibration"]["failures"]["finding"] == finding
    assert "not_calibrated" in codes(results)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"trials": 10**7, "parts": [{"cycles": 0, "count": 10**6}]}, "trials"),
        ({"trials": 10**12}, "trials"),
        ({"inspection": WING | {"interval": 0.5}}, "inspection.interval"),
        ({"candidates": [{"name": "A", "inspection": WING | {"interval": 0.5}}]},
         "candidates.0.inspection.interval"),
        ({"shop_visits": {"cycles": 5}}, "shop_visits"),
        ({"replacement": "same", "life_limit": 50, "parts": [{"cycles": 0}]}, "replacement"),
        ({"initiation": {"beta": 3, "eta": 300}}, "initiation"),
        ({"calibration": {}, "cycles_per_day": 0.01}, "calibration"),
    ],
)  # fmt: skip
def test_a_run_past_a_limit_is_refused(change, field):
    assert list(problems_of(simulation(**change))) == [f"simulation.{field}"]


def test_the_disk_example_follows_appendix_e():
    results = results_of(json.loads((ROOT / "analyses/demo/disk.json").read_text()))
    assert results["uncorrected"]["risk_factor"]["events"] == close(1.3, rel=0.05)
    assert results["uncorrected"]["per_flight_risk"]["level_4"] == close(3.6e-7, rel=0.07)
    assert results["control_program"]["risk_factor"]["level_4"] < 0.1
    assert results["calibration"]["agrees"]
    assert results["immediate_action"] is False
