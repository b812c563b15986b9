"""When the study is given, reduced or withheld, and that it says so."""

import pytest
from scipy import stats

from analyses.engine import compute
from analyses.engine.uncertainty import stand_ins, taram
from tests.support.files import case
from tests.support.taram_files import close, constant, outcome, problems
from tests.support.uncertainty import assert_follows, cracking, moves, ranged, study, value

COUNTED = constant(frequency={"unit": "hours", "events": 3, "exposure": 3e6})


def test_counts_bring_a_study_by_default_and_it_names_what_is_held_fixed():
    found = compute(case("spar-weibayes"))["uncertainty"]
    assert [each["label"] for each in found["inputs"]] == [
        "Cracks behind the Weibayes fit",
        "Assumed shape β",
    ]
    assert {"Not detected ND", "Shape β"} & set(found["held_fixed"]) == {"Not detected ND"}
    assert not any("η" in label for label in found["held_fixed"])
    assert "uncertainty" not in compute(case("spar-weibayes"), studies=False)


def test_without_a_range_or_a_count_there_is_no_spread():
    assert compute(constant())["uncertainty"] == {"status": "no_spread"}
    off = COUNTED | {"uncertainty": {"from_counts": False}}
    assert compute(off)["uncertainty"] == {"status": "no_spread"}


def test_the_seed_reproduces_it_and_the_best_estimate_is_untouched():
    once, again, other = (study(COUNTED, trials=500, seed=seed) for seed in (7, 7, 8))
    assert once == again
    assert once["values"] != other["values"]
    asked = COUNTED | {"uncertainty": {"inputs": [ranged("outcomes.0.fir", 0.6, 0.9)]}}
    assert compute(asked)["verdicts"] == compute(COUNTED, studies=False)["verdicts"]
    assert "outside this range" in compute(asked)["uncertainty"]["inputs"][0]["description"]


@pytest.mark.parametrize(
    ("document", "row"),
    [
        (COUNTED, ranged("frequency.events", 1, 5)),
        (cracking(), ranged("life.eta", 5e4, 9e4)),
        (cracking(fit="maximum_likelihood"), ranged("life.eta", 5e4, 9e4)),
    ],
)
def test_a_given_range_takes_the_place_of_the_count(document, row):
    assert [each["origin"] for each in study(document, row, trials=200)["inputs"]] == ["given"]


def test_bad_ranges_are_refused_at_their_field():
    def refused(*rows):
        return problems(constant(uncertainty={"inputs": list(rows)}))

    assert (
        "above 0" in refused(ranged("outcomes.0.fir", 0, 0.9))["uncertainty.inputs.0.low"].message
    )
    twice = [ranged("outcomes.0.fir", 0.1, 0.9)] * 2
    assert "Rows 1 and 2" in refused(*twice)["uncertainty.inputs"].message


def test_trials_with_no_result_are_counted_or_the_study_is_withheld():
    """The oldest airplane is 39.7 years old."""
    document, path = case("spar-weibayes"), "subfleets.0.retirement.years"
    found = study(document, ranged(path, 38.7, 48.7, "uniform"), trials=2_000)
    assert found["trials_used"] == pytest.approx(1_800, abs=50)
    assert "are left out" in found["notes"][0]
    document["uncertainty"] = {"inputs": [ranged(path, 30, 41, "uniform")]}
    assert "Most trials" in compute(document)["uncertainty"]["reason"]


def test_a_large_study_is_reduced_openly():
    found = study(cracking(fit="maximum_likelihood"), ranged("life.growth_from_found", 2e3, 8e3))
    assert found["notes"] == ["400 trials were run, not 20,000, because of the analysis's size."]
    assert "stand in" in study(cracking(1_300), trials=200)["notes"][0]


def test_an_analysis_past_the_limit_keeps_its_results():
    conditions = [{"name": f"C{n}", "per_flight": 0.1, "frequency_factor": 2} for n in range(8)]
    many = {"special_conditions": conditions, "outcomes": [outcome(name) for name in "ABC"]}
    results = compute(COUNTED | many)
    assert "limit is 1,500" in results["uncertainty"]["reason"]
    assert results["total_fleet_risk"]["weighted_events"] == close(0.06)


def test_stand_ins_that_miss_the_whole_fleet_are_withheld(monkeypatch):
    assert study(cracking(1_300), trials=200)["check"]["trials"] == 2
    right = stand_ins.calibrated

    def too_heavy(*arguments):
        rows, weights = right(*arguments)
        return rows, 1.2 * weights

    monkeypatch.setattr(stand_ins, "calibrated", too_heavy)
    reason = compute(cracking(1_300))["uncertainty"]["reason"]
    assert "“Total uncorrected fleet risk” 17% away" in reason


def test_a_fault_in_the_study_never_costs_the_results(monkeypatch):
    monkeypatch.setattr(taram, "Propagation", None)
    assert compute(COUNTED)["uncertainty"]["status"] == "withheld"


def test_non_fatal_injuries_have_percentiles_but_no_chance():
    document = COUNTED | {"non_fatal_injury": "Burns"}
    exact = stats.gamma(3.5, scale=2 / 3)
    row = value(study(document))
    assert_follows(row, exact.ppf)
    assert row["chance_above"] is None
    assert compute(document)["break_even"] == {"status": "no_guideline"}


def test_a_caam_event_history_gives_a_beta():
    document = case("caam-event-history") | {"event_levels": [0, 3, 0, 0, 4, 3, 1, 2, 0, 3]}
    results, events = compute(document), document["forecast"]["events"]
    row = value(results["uncertainty"], "uncorrected_risk_factor_3")
    exact = stats.beta(4.5, 6.5, scale=events)
    for name, share in (("p5", 0.05), ("p50", 0.5), ("p95", 0.95)):
        assert abs(row[name] - exact.ppf(share)) < 4 * row["errors"][name]
    assert value(results["uncertainty"], "uncorrected_risk_factor_4")["p95"] < row["p95"]
    found = moves(document, "uncorrected_risk_factor_3")["events"]
    assert (found["down"] or found["up"]) == close(1.0 / 0.4, 1e-5)


def test_a_caam_mtbf_from_counts_gives_a_gamma():
    mtbf = {"events": 4, "exposure_cycles": 1e6, "parts": 100, "remaining_cycles": 10_000}
    document = case("caam-appendix-e") | {"forecast": None, "mtbf": mtbf | {"cycles_per_day": 4}}
    found = compute(document | {"hazard_ratios": {"level_3": 0.25}})["uncertainty"]
    row = value(found, "uncorrected_risk_factor_3")
    chance = stats.gamma(4.5, scale=0.25).sf(1.0)
    assert abs(row["chance_above"] - chance) < 4 * row["errors"]["chance_above"]
    assert "Hazard ratio, level 3 or higher" in found["held_fixed"]
