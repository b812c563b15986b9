"""Risk that an average, a fit or a default leaves out. Each figure is worked by hand."""

import pytest

from analyses.engine import compute, solve
from tests.analyses.engine.caam.files import close, document, doubted, results_of, simulation

TIME, RF_4 = "days_to_guideline", "uncorrected_risk_factor_4"
PROGRAM_RF, PROGRAM_FLIGHT = "control_program_risk_factor_4", "control_program_per_flight_4"
MTBF = {"cycles": 5e6, "parts": 500, "cycles_per_day": 4}  # 4E-4 events a day
NONE_YET = {"events": 0, "exposure_cycles": 3e6, "parts": 500, "cycles_per_day": 4}
SLIGHT = {"level_3": 1e-5, "level_4": 1e-6}


def life(ages, count, beta, eta=None, **keys):
    parts = [{"cycles": age, "count": count} for age in ages]
    given = {"beta": beta} | ({"eta": eta} if eta else {})
    return {"parts": parts, "cycles_per_day": 4, "life_limit": 10_000, "distribution": given} | keys


def staggered(*ages):
    given = life(ages, 50, 5, 14_000)
    return document(life=given, hazard_ratios=SLIGHT, dual_engine={"staggered": True})


UNCALIBRATED = document(mtbf=MTBF, experience={"events": 5, "part_cycles": 3e6})
SHORT_LIFE = document(mtbf=MTBF | {"cycles": 1e7, "parts": 300}, fleet_life_years=5)
MANY_SHUTDOWNS = document(
    mtbf={"cycles": 6000, "parts": 4000, "cycles_per_day": 5}, hazard_ratios=SLIGHT, dual_engine={}
)
SMALL = life([3000], 8, 5, 20_000, cycles_per_day=6, life_limit=12_000)
SMALL_FLEET = document(life=SMALL | {"forced_removal": {"within_cycles": 7500}})
LATE = {"inspection": {"first_in": 1200, "interval": 500, "pod": 0.95}}
CRACKING = {
    "parts": [{"cycles": 8000, "count": 10}],
    "initiation": {"beta": 2, "eta": 25_000},
    "propagation": {"cycles": 2500},
    "life_limit": 30_000,
}
EXPIRING = {
    "parts": [{"cycles": 9220, "count": 200}],
    "life_limit": 10_000,
    "initiation": {"beta": 2, "eta": 2e5},
    "propagation": {"cycles": 0},
}
CASES = [
    # 500 × 1,500 × 2 / 3E6 × 0.3
    ("events_not_in_fit", PROGRAM_RF, "0.15 events", document(
        mtbf=NONE_YET | {"control_cycles": 1500}, experience={"events": 2, "part_cycles": 3e6})),
    # 2 × [(2.6³ + 5.6³ + 8.6³) / (2³ + 5³ + 8³) − 1] × 0.3
    ("events_not_in_fit", PROGRAM_RF, "0.171 events", document(experience={"events": 2},
        life=life([2000, 5000, 8000], 100, 3, weibayes=True,
                  forced_removal={"within_cycles": 600}))),
    # 0.1 / 0.3 / (2,000 × 5 / 3E6)
    ("not_calibrated", TIME, "100 days", UNCALIBRATED),
    # (0.1 − 0.25 × 0.3) / 0.3 / 4E-4
    ("incurred_at_lower_ratio", TIME, "208 days", document(
        mtbf=MTBF, risk_incurred={"level_3": 0.05, "level_4": 0.01, "level_5": 0, "events": 0.25})),
    # 0.1 / 0.5 / 4E-4
    ("no_level_4_ratio", TIME, "500 days", document(mtbf=MTBF, hazard_ratios={"level_3": 0.5})),
    # 0.1 / 0.3 / 1.2E-4 is 2,778. A time is rounded down.
    ("short_fleet_life", TIME, "2,770 days", SHORT_LIFE),
    # 7.305E7 flights / 6,000² + 24,350 × 1E-6, and 0.1 of that in 7,305 days
    ("dual_not_counted", RF_4, "2.05 events", MANY_SHUTDOWNS),
    ("dual_not_counted", TIME, "355 days", MANY_SHUTDOWNS),
    # (6,700² − 5,500²) / 25,000² / 1,200 × 2 × 0.3
    ("before_inspection", PROGRAM_FLIGHT, "1.17E-5", simulation(**CRACKING, **LATE)),
    # 0.6 × 5 / 20,000 × (age / 20,000)⁴ is 4E-6 at 8,082 cycles, and 1.14E-5 at 10,500
    ("per_flight_rises", TIME, "846 days", SMALL_FLEET),
    ("per_flight_rises", PROGRAM_FLIGHT, "1.14E-5", SMALL_FLEET),
    # 0.693 × 0.3 / 500,000
    ("no_corrected_events", "corrected_per_flight_4", "4.16E-7", document(
        mtbf=MTBF, corrected={"part_cycles": 1e6, "events": 0})),
    # (5 / 14,000 × (10 / 14)⁴)² × 0.995⁴, or × 0.9⁴
    ("not_staggered", "dual_engine_risk", "8.47E-9", staggered(1000, 1050)),
    ("not_staggered", "dual_engine_risk", "5.67E-9", staggered(0, 500, 1000)),
    # 0.3 × 0.3 / (1,082,500 × 60 / 7,305)
    ("no_60_day_exposure", "days_60_per_flight_4", "1.01E-5", document(
        forecast={"events": 1.3, "part_cycles": 2_165_000, "events_60_days": 0.3})),
    # 200 × 0.3 × (10,000² − 9,220² + 2 × 10,000² + 8,440²) / 200,000²
    ("replacements_sound", RF_4, "0.429 events", document(life=life([9220], 200, 2, 2e5))),
    ("replacements_sound", RF_4, "same part", simulation(**EXPIRING)),
]  # fmt: skip


def message(warnings, code):
    return next(each["message"] for each in warnings if each["code"] == code)


@pytest.mark.parametrize(("code", "key", "words", "file"), CASES, ids=[c[0] for c in CASES])
def test_what_is_left_out_is_a_caution_with_the_other_value(code, key, words, file):
    results = results_of(file)
    assert key in doubted(results)[code]
    assert words in message(results["warnings"], code)


@pytest.mark.parametrize(
    "file",
    [
        simulation(**EXPIRING, uncorrected_replacement="corrected"),
        document(mtbf=NONE_YET | {"events": 2}, experience={"events": 2, "part_cycles": 3e6}),
        document(mtbf=MTBF, dual_engine={}, corrected={"part_cycles": 1e10, "events": 0}),
        # 0.25 × 0.3 in place of 0.073 shortens the time left by 7%.
        document(
            mtbf=MTBF,
            risk_incurred={"level_3": 0.1725, "level_4": 0.073, "level_5": 0.02, "events": 0.25},
        ),
    ],
)
def test_a_sound_analysis_is_quiet(file):
    assert doubted(compute(file)) == {}


def test_a_deadline_in_the_results_has_the_cautions_that_solving_gives():
    (found,) = results_of(UNCALIBRATED)["deadlines"]
    assert found["warnings"][0]["verdicts"] == ["control_program_risk_factor_3", PROGRAM_RF]
    # 500 × 3,333 × 5 / 3E6 × 0.3
    for each in (found, solve(UNCALIBRATED)):
        assert "0.833 events" in message(each["warnings"], "not_calibrated")
    (never,) = results_of(SHORT_LIFE)["deadlines"]
    assert "0.263 events" in message(never["warnings"], "short_fleet_life")


def test_dual_engine_risk_by_itself_raises_immediate_action():
    mtbf = {"cycles": 400, "parts": 40, "cycles_per_day": 2, "remaining_cycles": 2000}
    file = document(mtbf=mtbf, hazard_ratios=SLIGHT, dual_engine={})
    results = results_of(file)
    assert results["dual_engine"]["per_flight_risk"] == close(1 / 400**2)
    assert (results["immediate_action"], results[TIME]) == (True, 0)
    for each in (*results["deadlines"], solve(file)):
        assert each["message"].startswith("Consider immediate action")


def test_a_candidate_that_passes_on_its_average_is_pointed_out():
    results = results_of(simulation(**CRACKING, candidates=[LATE | {"name": "Late"}]))
    words = message(results["warnings"], "candidate_before_inspection")
    assert "3.9E-5" in words  # 1.17E-5 / 0.3


def test_parts_of_one_age_have_no_worst_age():
    results = results_of(simulation(**CRACKING))
    assert results["immediate_action"]
    assert "worst_age_above" not in [each["code"] for each in results["warnings"]]
