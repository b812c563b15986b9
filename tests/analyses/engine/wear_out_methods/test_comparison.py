import copy
import json
import math

import pytest

from analyses.engine import InputError, parse
from analyses.engine.wear_out_methods.comparison import compare_methods
from analyses.engine.wear_out_methods.own_fleet import scenario_from_analysis
from analyses.engine.wear_out_methods.schema import Comparison
from analyses.engine.wear_out_methods.study import run_study
from analyses.engine.wear_out_methods.tara import pa1
from tests.support.files import case
from tests.support.taram_files import close

SMALL = {
    "format": "taram-analysis/1",
    "method": "wear_out",
    "title": "Six airplanes",
    "condition": "Spar cracks",
    "as_of": "2026-01-01",
    "not_detected": 0.1,
    "outcomes": [{"name": "Break-up", "fir": 0.8, "chain": [{"name": "Fails", "p": 0.5}]}],
    "life": {"unit": "cycles", "beta": 4, "growth_from_found": 5e3, "growth_from_detectable": 12e3},
    "subfleets": [
        {
            "name": "All",
            "exposed_occupants": 200,
            "hours_per_day": 8,
            "cycles_per_day": 4,
            "retirement": {"cycles": 60_000, "ignore_years": True},
            "airplanes": [
                {"serial": "1", "cycles": 42e3, "finding": "cracked", "finding_age": 40e3},
                {"serial": "2", "cycles": 30e3, "finding": "cracked", "growth": 9e3},
                {"serial": "3", "cycles": 35e3, "finding": "clean", "finding_age": 33e3},
                {"serial": "4", "cycles": 20e3},
                {"serial": "5", "cycles": 4e3},
                {"serial": "6", "cycles": 50e3, "retired": True},
            ],
        }
    ],
}
# Each case's ages, in thousands of cycles, by equations 13, 16, 19, 22, 25 and 28.
FIT_AGES = {
    "1": [45, 39, 45, 20, 4, 50],
    "2": [40, 30, 35, 20, 4, 50],
    "3": [40, 30, 33],
    "4": [33, 27, 33],
    "5": [45, 39, 35, 20, 4, 50],
    "6": [39, 33, 39, 14, 0, 44],
}
TARA = {
    "tara_not_detected": 0.06,
    "tara_growth": 12_000,
    "tara_retirement_age": 60_000,
    "tara_pa2": 0.5,
    "tara_breakup_pa3": 0.1,
    "tara_breakup_pa4": 0.2,
    "tara_crash_pa3": 0.3,
    "tara_crash_pa4": 0.1,
    "tara_runway_pa3": 0.3,
    "tara_runway_pa4": 0.5,
    "tara_individual_pa3": 0.6,
    "tara_individual_pa4": 0.4,
}


def analysis(document=SMALL, life=None, subfleet=None, **comparison):
    document = copy.deepcopy(document)
    document["life"] |= life or {}
    document["subfleets"][0] |= subfleet or {}
    return parse(document).model_copy(update={"comparison": Comparison(**comparison)})


def rows(*args, **kwargs):
    results = compare_methods(analysis(*args, **kwargs))
    assert json.loads(json.dumps(results, allow_nan=False)) == results
    return {row["case"]: row for row in results["cases"]} | {
        key: results[key] for key in ("tara", "worksheet")
    }


def lacks(row):
    return [problem["field"] for problem in row["problems"]]


def eta_of(case):
    return (sum(age**4 for age in FIT_AGES[case]) / 2) ** 0.25


def defects(ages, eta, gamma=0):
    def cdf(age):
        return 1 - math.exp(-((max(age - gamma, 0) / eta) ** 4))

    return sum((cdf(60) - cdf(age)) / (1 - cdf(age)) for age in ages)


@pytest.mark.parametrize("case", FIT_AGES)
def test_each_case_follows_its_equations(case):
    row = rows(growth_from_moderate=6_000)[case]
    eta, gamma = eta_of(case), 6 * (case == "6")
    expected = defects([35, 20, 4], eta, gamma)
    assert row["eta"] == close(1000 * eta)
    assert row["defect_airplanes"] == close(expected)
    assert row["total_fleet_risk"] == close(
        {"weighted_events": expected * 0.04, "fatalities": expected * 0.04 * 200}
    )
    per_cycle = 4 * (60 - gamma) ** 3 / eta**4 / 1000
    assert row["individual_risk"] == close(per_cycle / 2 * 0.04)
    assert row["side"] == "above"


def test_each_row_says_which_cracks_it_counts():
    results = rows()
    assert [results[case]["counts"] for case in "124"] == [
        "accident size",
        "the sizes found",
        "detectable size or larger",
    ]
    assert [case for case in "12345" if "no estimate" in "".join(results[case]["notes"])] == [
        *"234"
    ]


@pytest.mark.parametrize(("name", "own"), [("spar-weibayes", "1"), ("spar-three-parameter", "6")])
def test_the_worksheets_own_case_gives_the_worksheets_values(name, own):
    results, expected = rows(case(name)), case(f"{name}.expected")
    assert [number for number in "123456" if results[number]["is_worksheet"]] == [own]
    for row in (results[own], results["worksheet"]):
        assert row["eta"] == close(expected["life"]["eta"])
        assert row["defect_airplanes"] == close(expected["defect_airplanes"]["life"])
        assert row["total_fleet_risk"] == close(expected["total_fleet_risk"])
        assert row["individual_risk"] == close(expected["individual_risk"])


@pytest.mark.parametrize(
    "changes",
    [
        {"subfleet": {"affected_share": 0.3}, "life": {"gamma": 5_000}},
        {"subfleet": {"production": {"airplanes": 9, "last_day": 400}}},
        {"subfleet": {"airplanes": [{"serial": "1", "cycles": 9e3}]}},
        {"life": {"growth_from_found": None, "growth_from_detectable": None}},
    ],
)
def test_agreement_with_the_worksheet_holds_with_its_options(changes):
    results = rows(**changes)
    (own,) = (results[case] for case in "123456" if results[case]["is_worksheet"])
    for key in ("eta", "defect_airplanes", "total_fleet_risk", "individual_risk"):
        assert own[key] == close(results["worksheet"][key])


@pytest.mark.parametrize("changes", [{"life": {"eta": 9e4}}, {"beta": 3}])
def test_no_case_is_marked_where_the_worksheet_differs(changes):
    assert not any(rows(**changes)[case]["is_worksheet"] for case in "123456")


def test_tara_counts_the_cracked_airplanes_and_follows_its_chain():
    row = rows(**TARA)["tara"]
    expected = defects([40, 30, 35, 20, 4], eta_of("2"))
    events = expected * 0.06 * 0.75 * 0.5 * (0.02 + 0.03 * 0.98 + 0.15 * 0.03 + 0.24 * 0.001)
    assert row["defect_airplanes"] == close(expected)
    assert row["total_fleet_risk"] == close({"weighted_events": events, "fatalities": 200 * events})
    assert "not a value of record" in row["caveats"][0]


@pytest.mark.parametrize(
    ("percents", "expected"),
    [
        ((0, 10, 10.9), 1),
        ((11, 30), 0.75),
        ((31, 50), 0.5),
        ((51, 70), 0.1),
        ((71, 90), 0.01),
        ((91, 100), 0.005),
        ((100.1,), None),
    ],
)
def test_pa1_bands(percents, expected):
    assert {pa1(percent * 0.7, 70) for percent in percents} == {expected}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"tara_pa2": None}, "tara_pa2"),
        ({"tara_crash_pa4": None}, "tara_crash_pa4"),
        ({"tara_growth": 61_000}, "tara_growth"),
    ],
)
def test_tara_gives_da_but_no_risk_without_its_whole_chain(changes, field):
    row = rows(**TARA | changes)["tara"]
    assert lacks(row) == [f"comparison.{field}"]
    assert row["defect_airplanes"] > 0
    assert row["total_fleet_risk"] is None


def test_a_case_that_lacks_an_input_names_it():
    results = rows(life={"eta": 9e4, "growth_from_found": None, "growth_from_detectable": None})
    found, detectable = "life.growth_from_found", "life.growth_from_detectable"
    assert [lacks(results[case]) for case in "123456"] == [
        [found, detectable],
        [],
        [],
        [found, detectable],
        [found],
        [found, detectable, "comparison.growth_from_moderate"],
    ]
    assert results["1"]["eta"] is None


def test_a_lognormal_worksheet_needs_a_shape():
    life = {"distribution": "lognormal", "beta": None, "mu": 11, "sigma": 0.3}
    assert lacks(rows(life=life)["2"]) == ["comparison.beta"]
    assert rows(life=life, beta=4)["2"]["eta"] == close(1000 * eta_of("2"))


def test_findings_that_a_case_cannot_use_are_named():
    assert lacks(rows(subfleet={"airplanes": [{"serial": "1", "cycles": 9e3}]})["3"]) == [
        "subfleets"
    ]
    (small,) = rows(life={"growth_from_detectable": 8e3})["4"]["problems"]
    assert "airplane 2 needs longer" in small["message"]
    (early,) = rows(growth_from_moderate=40e3)["6"]["problems"]
    assert "Airplane 2 reaches accident size" in early["message"]


def test_a_crack_detectable_from_new_adds_nothing_to_case_4_but_still_counts():
    eta = rows(life={"growth_from_detectable": 40e3})["4"]["eta"]
    assert eta == close(1000 * ((5**4 + 33**4) / 2) ** 0.25)


@pytest.mark.parametrize("name", ["handbook-c1", "handbook-c2"])
def test_without_a_list_of_airplanes_there_is_no_comparison_or_study(name):
    assert compare_methods(parse(case(name))) is None
    with pytest.raises(InputError, match="The study needs"):
        scenario_from_analysis(parse(case(name)), undiscovered=1)


def test_a_scenario_takes_the_analysis_own_fleet():
    scenario = scenario_from_analysis(analysis(growth_from_moderate=5e3), undiscovered=1, trials=50)
    assert scenario.ages == [42e3, 30e3, 35e3, 20e3, 4e3, 50e3]
    assert scenario.retirement_ages == close([60e3] * 5 + [50e3])
    assert (scenario.found, scenario.inspected, scenario.beta) == (2, 0.5, 4)
    assert (scenario.detectable_to_moderate, scenario.moderate_to_accident) == (7e3, 5e3)
    assert run_study(scenario)["cases"]["6"]["trials"] == 50


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({}, "comparison.growth_from_moderate"),
        ({"life": {"gamma": 12e3}}, "comparison.growth_from_moderate"),
        ({"growth_from_moderate": 13e3}, "life.growth_from_detectable"),
        ({"subfleet": {"affected_share": 0.5}}, "subfleets.0.affected_share"),
        ({"subfleet": {"airplanes": [{"serial": "1", "cycles": 9e3}]}}, "found"),
    ],
)
def test_a_scenario_names_what_the_analysis_lacks(changes, field):
    with pytest.raises(InputError) as caught:
        scenario_from_analysis(analysis(**changes), undiscovered=0)
    assert caught.value.problems[0].field == field
