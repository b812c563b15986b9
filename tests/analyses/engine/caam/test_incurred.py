"""Elapsed exposure in a follow-on analysis (AC 39-8A 9.2.12)."""

import pytest

from analyses.engine import caam, parse
from analyses.engine.uncertainty.caam import studies
from tests.analyses.engine.caam.files import (
    close,
    document,
    doubted,
    problems_of,
    results_of,
    simulation,
)
from tests.support.taram_files import codes, verdict

# 1E-3 base events a day: 0.3 uncorrected, 0.2 under the program and 0.06 in 60 days.
MTBF = {"cycles": 1e6, "parts": 200, "cycles_per_day": 5}
MTBF |= {"remaining_cycles": 1500, "control_cycles": 1000}
RUN = {"level_3": 0.138, "level_4": 0.06, "level_5": 0.016, "events": 0.2, "since": "2025-06-01"}


def follow_on(**changes):
    corrected = {"part_cycles": 1e9, "events": 0.1}
    return document(mtbf=MTBF, corrected=corrected, risk_incurred=RUN | changes)


def test_it_counts_against_the_control_program_alone():
    first, results = results_of(document(mtbf=MTBF)), results_of(follow_on())
    expected = {"uncorrected": 0.09, "days_60": 0.018, "control_program": 0.12, "corrected": 0.03}
    for period, value in expected.items():
        assert verdict(results, f"{period}_risk_factor_4")["value"] == close(value)
    program = results["control_program"]
    assert program["risk_factor"] == close(
        {"events": 0.2, "level_3": 0.276, "level_4": 0.12, "level_5": 0.032}
    )
    assert (first["control_program"]["threat"], program["threat"]) == ("elevated", "high")
    assert results["trace"]["control_program_risk_factor_4"][-1]["filled"] == "0.06 + 0.2 × 0.3"
    for key in ("per_flight_risk", "probabilities"):
        assert program[key] == first["control_program"][key]
    assert not any(code.startswith("incurred") for code in codes(results))


def test_waiting_buys_no_time():
    mtbf = MTBF | {"remaining_cycles": 50_000}
    assert results_of(document(mtbf=mtbf))["days_to_guideline"] == close(1000 / 3, 1e-6)
    later = results_of(document(mtbf=mtbf, risk_incurred=RUN))
    assert later["days_to_guideline"] == close(1000 / 3 - 200, 1e-6)


@pytest.mark.parametrize(
    ("changes", "days"),
    [
        ({"level_4": 0.07}, 100),
        ({"level_4": 0.091}, 30),
        ({"level_4": 0.1}, 0),
        ({"level_4": 0.11}, 0),
        ({"level_3": 0.931, "events": None}, 100),
    ],
)
def test_it_shortens_the_time_left_and_is_no_part_of_the_60_day_test(changes, days):
    results = results_of(follow_on(**changes))
    assert results["days_to_guideline"] == close(days, 1e-6)
    assert results["immediate_action"] is False


def test_a_spent_guideline_needs_no_timing_and_doing_nothing_does_not_escape_it():
    forecast = {"events": 0.01, "part_cycles": 1e7}
    results = results_of(document(forecast=forecast, risk_incurred=RUN | {"level_4": 0.11}))
    assert (results["days_to_guideline"], results["immediate_action"]) == (0, False)
    assert doubted(results) == {"incurred_no_program": ["uncorrected_risk_factor_4"]}
    total = caam.cumulative_risk([("Disk", results), ("Seal", results_of(follow_on()))])
    assert total["level_4"]["risk_factor"] == close(0.113 + 0.12)


def test_every_program_carries_it_and_keeps_its_rank():
    removal = {"name": "Remove", "forced_removal": {"within_cycles": 100}}
    file = simulation(inspection={"first_in": 0, "interval": 500, "pod": 0.9}, candidates=[removal])
    first = results_of(file)["programs"]
    later = results_of(file | {"risk_incurred": RUN | {"level_4": 0.11}})["programs"]
    assert first[2]["within_guidelines"]
    for before, after in zip(first, later, strict=True):
        assert after["risk_factor"]["level_4"] == close(before["risk_factor"]["level_4"] + 0.11)
        assert not after["within_guidelines"]
        assert [after[key] for key in ("rank", "risk_reduction")] == [
            before[key] for key in ("rank", "risk_reduction")
        ]


def test_the_studies_reproduce_it():
    file = follow_on()
    assert studies(parse(file), results_of(file))["break_even"]["status"] == "done"


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"level_4": None}, "level_4"),
        ({"level_4": 0.15}, "level_4"),
        ({"events": 0.1}, "level_3"),
        ({"since": "2026-01-02"}, "since"),
    ],
)
def test_figures_that_cannot_be_right_are_refused(changes, field):
    assert list(problems_of(follow_on(**changes))) == [f"risk_incurred.{field}"]


@pytest.mark.parametrize(
    ("ratios", "code"),
    [
        ({"level_3": 0.69}, "incurred_not_counted"),
        ({"level_3": 0.69, "level_4": 0.5, "level_5": 0.08}, "incurred_at_lower_ratio"),
    ],
)
def test_changed_hazard_ratios_get_a_warning(ratios, code):
    assert code in codes(results_of(follow_on() | {"hazard_ratios": ratios}))
