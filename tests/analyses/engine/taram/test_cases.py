"""The files in tests/cases, and the values printed in the handbook's appendix C."""

import json
from functools import cache

import pytest

from analyses.engine import compute, parse
from tests.support.files import case
from tests.support.taram_files import close, events, verdict

NAMES = [
    "handbook-c1",
    "handbook-c2",
    "spar-weibayes",
    "spar-three-parameter",
    "spar-repeat-inspection",
    "growing-fleet-two-outcomes",
    "localized-threat",
]


@cache
def results_of(name):
    return compute(case(name))


def assert_contains(found, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_contains(found[key], value)
        else:
            assert found[key] == (close(value, 1e-6) if isinstance(value, float) else value), key


def rounded(value, digits):
    return float(f"{value:.{digits}g}")


@pytest.mark.parametrize("name", NAMES)
def test_a_case_gives_the_values_of_a_separate_implementation(name):
    assert_contains(results_of(name), case(f"{name}.expected"))


@pytest.mark.parametrize("name", NAMES)
def test_a_dumped_model_is_the_same_analysis(name):
    dumped = json.loads(parse(case(name)).model_dump_json())
    assert json.loads(json.dumps(compute(dumped))) == results_of(name)


@pytest.mark.parametrize("name", NAMES)
def test_leaving_out_the_studies_changes_nothing_else(name):
    quick, full = compute(case(name), studies=False), dict(results_of(name))
    full["warnings"] = [w for w in full["warnings"] if not w["code"].startswith("likely_above")]
    assert quick == {key: full[key] for key in quick}
    assert not {"sensitivity", "cumulative_risk", "candidates", "solve"} & set(quick)


def test_example_c1_as_printed():
    results = compute(case("handbook-c1"))
    assert rounded(events(results), 1) == 0.03
    assert rounded(results["individual_risk"], 2) == 3.5e-9
    assert rounded(results["fleet_risk_90_days"]["fatalities"], 2) == 0.029
    assert rounded(events(results, "control_fleet_risk"), 1) == 0.003
    assert verdict(results, "total_fleet_risk")["side"] == "above"
    assert verdict(results, "individual_risk")["side"] == "below"


def test_example_c1_fills_the_boxes_of_its_worksheet():
    groups = compute(case("handbook-c1"))["variables"]
    boxes = {row["symbol"]: row["value"] for group in groups for row in group["variables"]}
    printed = {"Σ": 335, "Σ_90": 562, "Σ_C": 562, "T": 12053, "T_90": 90, "T_C": 730.5}
    printed |= {"FIR": 0.68, "EO": 78} | dict.fromkeys(["U", "U_90", "U_C"], 2.1)
    for subscript in ("", "_I", "_90", "_C", "_CI"):
        printed |= {f"F{subscript}": 1.04e-6, f"CP{subscript}": 0.005}
    assert {symbol: boxes[symbol] for symbol in printed} == close(printed)


def test_example_c2_as_printed_but_judged_by_table_3():
    results = compute(case("handbook-c2"))
    assert rounded(events(results), 2) == 0.16
    assert rounded(results["individual_risk"], 2) == 2.1e-6
    assert rounded(events(results, "control_fleet_risk"), 2) == 0.035
    assert results["control_individual_risk"] == close(1.75e-6)
    assert verdict(results, "control_fleet_risk")["side"] == "above"


def test_a_forecast_from_another_tool_has_no_mtcp_unless_it_is_entered():
    results = compute(case("handbook-c2"))
    assert (results["mtcp_days"], results["mtcp_status"]) == (None, "unknown")
    results = compute(case("handbook-c2") | {"forecast_mtcp_days": 782})
    assert (results["mtcp_days"], results["mtcp_status"]) == (782, "given")
