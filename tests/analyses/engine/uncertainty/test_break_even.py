import math

import pytest

from analyses.engine import compute
from analyses.engine.taram.inputs import varied
from tests.support.files import case
from tests.support.taram_files import close, constant, program, summary, verdict, with_every_option
from tests.support.uncertainty import cracking, model_of, moves


def test_a_factor_of_the_risk_breaks_even_by_division():
    risk = 1.04e-6 * 2.1 * 335 * 12_053 * 0.005 * 0.68
    found = moves(case("handbook-c1"))
    for path, best in (("frequency.rate", 1.04e-6), ("outcomes.0.fir", 0.68)):
        assert found[path]["down"] == close(best * 0.02 / risk, 1e-5)
        assert found[path]["up"] is None
    assert found["control_program.compliance_days"]["status"] == "no_effect"


def test_no_value_can_where_the_valid_range_ends_first():
    found = moves(case("handbook-c1"), "individual_risk")
    assert found["outcomes.0.fir"]["status"] == "cannot"
    assert found["frequency.rate"]["up"] == close(1e-7 / (0.005 * 0.68), 1e-5)


def test_occupants_change_a_verdict_through_the_basis():
    found = moves(constant(summary(average=40)))
    assert found["subfleets.0.exposed_occupants"]["up"] == close(3 / 0.01, 1e-5)


def test_an_input_of_zero_is_searched_upward():
    """Risk accrues at 5E-6 a day, so T_C may be 4,000 days, of which 200 are compliance."""
    found = moves(constant(summary(days=9_000), control_program=program(0)), "control_fleet_risk")
    assert found["control_program.lead_days"]["up"] == close(3_800, 1e-5)


def test_the_search_says_where_results_end():
    found = moves(case("spar-weibayes"))["subfleets.0.retirement.years"]
    oldest = min(
        a["delivered"]
        for a in case("spar-weibayes")["subfleets"][0]["airplanes"]
        if not a.get("retired") and a.get("finding") != "cracked"
    )
    assert found["status"] == "cannot"
    assert found["stopped_down"] == pytest.approx(
        2026 - int(oldest[:4]) - int(oldest[5:7]) / 12, abs=0.1
    )


@pytest.mark.parametrize(
    "document",
    [
        case("spar-three-parameter"),
        with_every_option("wear_out"),
        cracking(fit="maximum_likelihood"),
    ],
)
def test_the_engine_changes_its_verdict_at_each_break_even_value(document):
    results, analysis, checked = compute(document), model_of(document).analysis, 0
    for row in results["break_even"]["inputs"]:
        if row["input"] == "life.eta" and "beta" not in document["life"]:
            continue
        for key in ("total_fleet_risk", "control_fleet_risk"):
            for way, step in (("down", -1e-3), ("up", 1e-3)):
                if (at := row["verdicts"][key][way]) is None or "without" in row["input"]:
                    continue
                ends = [at * (1 - step), at * (1 + step)]
                if row["input"].endswith("production.airplanes"):
                    ends = [at - math.copysign(1, step), at]
                files = (varied(analysis, {row["input"]: end}) for end in ends)
                short, past = (verdict(compute(f, studies=False), key)["side"] for f in files)
                assert verdict(results, key)["side"] == short != past, (row["input"], key)
                checked += 1
    assert checked >= 3
