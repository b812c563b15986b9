import json
import math

import pytest
from scipy import stats

from analyses.engine import compute, parse, variable_inputs
from analyses.engine.taram.inputs import varied
from analyses.engine.wear_out_methods import fleet_life, other_fits
from tests.support.files import case
from tests.support.taram_files import airplane, close, constant, listed, problems, wear_out

GROWTH = {"unit": "cycles", "growth_from_found": 5_000, "growth_from_detectable": 12_000}
FLEET = [
    airplane("A", 42_000, finding="cracked", finding_age=40_000),
    airplane("B", 30_000, finding="cracked", growth=9_000),
    airplane("C", 35_000, finding="clean", finding_age=33_000),
    airplane("D", 20_000),
]
AGES = [45_000, 39_000, 45_000, 20_000]


def results(*airplanes, share=1, **life):
    fleet = listed(*airplanes or FLEET, affected_share=share)
    return compute(wear_out(fleet, life=GROWTH | life))


def test_comparison_is_for_wear_out_only_and_is_never_varied():
    assert list(problems(constant(comparison={"beta": 3}))) == ["comparison"]
    document = wear_out(comparison={"beta": 3, "tara_pa2": 0.5})
    assert not [path for path, _ in variable_inputs(document) if "comparison" in path]
    assert "comparison" not in varied(parse(document), {"not_detected": 0.2})
    assert compute(document)["total_fleet_risk"] == compute(wear_out())["total_fleet_risk"]


def test_only_a_full_computation_of_listed_wear_out_has_them():
    assert "life_data" not in compute(wear_out(), studies=False)
    assert "life_data" not in compute(constant())


def test_the_report_is_of_the_weibayes_fit_to_the_normalized_ages():
    stored = results(beta=4)["life_data"]
    eta = (sum(age**4 for age in AGES) / 2) ** 0.25
    assert stored["report"]["eta"] == close(eta)
    assert stored["report"]["b_lives"][2]["age"] == close(eta * (-math.log(0.9)) ** 0.25)
    shown = [(row["serial"], row["age"], row["status"]) for row in stored["findings"]["rows"]]
    assert shown == [("A", 45e3, "failed"), ("B", 39e3, "failed"), ("C", 45e3, "suspended")]


@pytest.mark.parametrize("share", [1, 0.25])
@pytest.mark.parametrize(
    ("life", "model"),
    [
        ({"beta": 3, "eta": 60_000}, stats.weibull_min(3, scale=60_000)),
        (
            {"distribution": "lognormal", "mu": 11, "sigma": 0.4},
            stats.lognorm(0.4, scale=math.exp(11)),
        ),
    ],
)
def test_given_parameters_are_checked_against_the_findings(life, model, share):
    report = results(share=share, **life)["life_data"]["report"]
    assert report["present_risk"]["expected"] == close(model.cdf(AGES) @ [2, 2, share, share])
    assert report["counts"]["suspended"] == 2
    assert all(row["given"] and not row["has_bounds"] for row in report["parameters"])


def test_each_other_fit_has_the_risk_of_a_file_that_chooses_it():
    document = case("spar-weibayes")
    kept = {key: value for key, value in document["life"].items() if key != "beta"}
    rows = [r for r in compute(document)["life_data"]["other_fits"]["rows"] if "problem" not in r]
    assert [row["is_worksheet"] for row in rows] == [True, *[False] * 5] and rows[-1][
        "hidden_damage"
    ]
    for row in rows:
        chosen = compute(document | {"life": kept | row["chosen"]}, studies=False)
        assert row["total_fleet_risk"] == chosen["total_fleet_risk"]
        assert row["individual_risk"] == close(chosen["individual_risk"])


def test_what_has_no_answer_is_skipped_with_its_reason():
    found = results({"serial": "A", "delivered": "2016-01-01", "cycles": 100}, beta=4)
    assert found["life_data"]["unit_comparison"] is None
    assert "hours and the cycles" in found["skipped"]["unit_comparison"]
    assert "No finite estimate" in found["life_data"]["other_fits"]["rows"][1]["problem"]


@pytest.mark.parametrize("beta", [0.05, 100])
@pytest.mark.parametrize("cycles", [0, 1e-3, 40_000])
def test_extreme_inputs_never_stop_a_save(beta, cycles):
    cracked = airplane("A", cycles, finding="cracked", growth=0)
    found = results(cracked, airplane("B"), beta=beta, eta=1e6)
    assert json.loads(json.dumps(found, allow_nan=False))["total_fleet_risk"]
    assert found["life_data"]["report"] or found["skipped"]["report"]


def test_a_large_fleet_is_stored_small_and_says_what_was_skipped(monkeypatch):
    for module in (fleet_life, other_fits):
        monkeypatch.setattr(module, "MOST_FOR_GAMMA", 1_000)
    ages = stats.weibull_min(2.5, 8_000, 20_000).rvs(2_000, random_state=1).tolist()
    fleet = [airplane(str(n), age, finding="cracked") for n, age in enumerate(ages)]
    stored = results(*fleet, airplane("Z"), beta=4)["life_data"]
    assert len(json.dumps(stored)) < 60_000
    assert stored["findings"]["unlisted"] == 1_950
    assert "Skipped" in stored["other_fits"]["rows"][3]["problem"]
    report = results(*fleet, airplane("Z"), fit="maximum_likelihood_3p")["life_data"]["report"]
    assert "skipped" in [notice["code"] for notice in report["warnings"]]
