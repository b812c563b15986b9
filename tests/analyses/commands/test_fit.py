import json
import math

import pytest
from numpy.testing import assert_allclose

from taram_site.cli import main
from tests.support.files import PUBLIC_DATA

TABLE = "age,status\n100,failed\n200,failed\n300,suspended\n"


@pytest.fixture
def taram_fit(tmp_path, capsys):
    def run(table, *flags):
        (tmp_path / "life.csv").write_text(table)
        status = main(["fit", str(tmp_path / "life.csv"), *flags])
        return status, *capsys.readouterr()

    return run


def test_json_has_the_parameters_at_the_top(taram_fit):
    table = "age,status,count\n" + "".join(f"{age},failed,1\n" for age in (10, 25, 30, 45, 50))
    report = json.loads(taram_fit(table + "60,suspended,2000\n", "--json")[1])
    assert_allclose([report["beta"], report["eta"]], [1.3063, 5_895.4], rtol=1e-4)


def test_the_lognormal_of_complete_data_has_the_moments_of_the_logs(taram_fit):
    table = "age,status\n10,failed\n1000,failed\n"
    report = json.loads(taram_fit(table, "--json", "--distribution", "lognormal")[1])
    assert_allclose([report["mu"], report["sigma"]], [4.605170, 2.302585], rtol=1e-6)


def test_a_material_gives_its_slope_and_citation(taram_fit):
    status, text, _ = taram_fit(TABLE, "--material", "stress-corrosion")
    assert status == 0
    assert "beta 2 (DOT/FAA/TC-17/66, table 1)" in text
    assert "264.58" in text


def test_an_infinite_bound_is_in_words(taram_fit):
    assert "unbounded" in taram_fit("age,status\n300,suspended\n", "--beta", "4")[1]


def test_hours_are_compared_with_cycles(taram_fit):
    table = "hours,cycles,status\n100,900,F\n900,1000,F\n5000,1100,F\n6000,1200,S\n"
    assert "The data favor cycles" in taram_fit(table, "--unit", "hours")[1]


def test_the_plot_is_written(taram_fit, tmp_path):
    taram_fit(TABLE, "--plot", str(tmp_path / "plot.png"))
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        ("age,status\n9000,failed\n8800,suspended\n", [], "Use Weibayes"),
        ("age,status\n8800,suspended\n", [], "Give --beta or --material"),
        (TABLE + "0,failed\n", [], "row 5"),
        (TABLE, ["--beta", "nan"], "--beta: must be a number above zero"),
        (TABLE, ["--confidence", "95"], "--confidence: must be from"),
        (TABLE, ["--b-life", "0"], "--b-life: each must be"),
        (TABLE, ["--plot", "plot.doc"], "--plot: the name must end in"),
        ("hours,cycles,status\n1,2,failed\n", [], "--unit cycles"),
    ],
)
def test_bad_input_exits_with_the_cause(taram_fit, table, flags, message):
    status, text, error = taram_fit(table, *flags)
    assert (status, text) == (2, "")
    assert message in error


@pytest.fixture
def published(taram_fit):
    def run(name, *flags):
        path = PUBLIC_DATA / "life" / f"{name}.csv"
        if not path.exists():
            pytest.skip("the public life data sets are not beside the repository")
        return json.loads(taram_fit(path.read_text(), "--json", *flags)[1])

    return run


def test_the_heat_exchanger_failed_between_inspections(published):
    report = published("heat_exchanger")
    assert_allclose([report["beta"], report["eta"]], [1.34552, 23.620], rtol=2e-5)
    assert report["counts"] == {
        "failed": 0,
        "failed_before": 4,
        "failed_between": 7,
        "suspended": 289,
    }


def test_base_d_is_not_like_the_other_bases(published):
    report = published("bleed_system_by_base", "--by", "base", "--horizon", "500")
    d, others = report["groups"]["D"], report["groups"]["Other"]
    found = [d["beta"], d["eta"], others["beta"], others["eta"]]
    assert_allclose(found, [2.95806, 3_510.3, 0.881107, 412_757], rtol=2e-5)
    found = [
        report["likelihood_ratio"]["statistic"],
        *map(d["forecast"].get, ("failures", "if_pooled")),
    ]
    assert_allclose(found, [28.7, 14.3, 1.18], rtol=4e-3)
    assert report["warnings"][0]["code"] == "pooled"


def test_device_g_has_two_modes(published):
    report = published("device_g", "--modes", "Mode", "--horizon", "100")
    found = [report["modes"][mode][key] for mode in ("Surge", "Wearout") for key in ("beta", "eta")]
    assert_allclose(found, [0.670993, 449.47, 4.33728, 340.38], rtol=2e-5)
    found = [report[key]["failures"] for key in ("combined_forecast", "forecast")]
    assert_allclose(found, [6.38, 2.49], rtol=2e-3)
    # One slope for both modes is the pooled Weibull, with 15 of its 22 failures surges.
    pooled = report["log_likelihood"] + 15 * math.log(15 / 22) + 7 * math.log(7 / 22)
    apart = sum(mode["log_likelihood"] for mode in report["modes"].values())
    assert_allclose(report["likelihood_ratio"]["statistic"], 2 * (apart - pooled), rtol=1e-6)


GROUPS = "age,status,count,plant\n100,F,1,7\n200,F,1,7\n50,S,0,9\n300,S,1,7\n300,S,14,8\n"


def test_a_group_with_no_failures_says_so_and_still_counts_in_the_test(taram_fit):
    report = json.loads(taram_fit(GROUPS, "--by", "plant", "--json", "--horizon", "9")[1])
    assert list(report["groups"]) == ["7", "8"] and report["combined_forecast"] is None
    assert "no failures" in report["groups"]["8"]["no_estimate"]
    assert report["likelihood_ratio"]["degrees_of_freedom"] == 1
    assert "== Group 8 ==\nNo finite estimate" in taram_fit(GROUPS, "--by", "plant")[1]


def test_weibayes_groups_are_tested_by_their_shares_of_the_exposure(taram_fit):
    report = json.loads(taram_fit(GROUPS, "--by", "plant", "--beta", "2", "--json")[1])
    assert_allclose(report["likelihood_ratio"]["statistic"], 2 * 2 * math.log(10))


@pytest.mark.parametrize(
    ("rows", "flags", "words"),
    [
        ("9,failed_between,,a", [], "needs from_age"),
        ("9,failed_between,9,a", [], "below the age"),
        ("9,failed_between,soon,a", [], "soon"),
        ("9,failed,4,a", [], "Make its status failed_between"),
        ("9,failed,,", ["--modes", "kind"], "needs its mode"),
        ("9,suspended,,", ["--by", "kind"], "No group"),
    ],
)
def test_a_faulty_row_is_named(taram_fit, rows, flags, words):
    status, _, error = taram_fit(f"age,status,from_age,kind\n5,failed,,a\n{rows}\n", *flags)
    assert status == 2 and words in error and "row 3" in error.lower()


def test_a_column_that_is_not_there_is_refused(taram_fit):
    status, _, error = taram_fit(TABLE, "--by", "base")
    assert status == 2 and "no column 'base'" in error


def test_both_ends_of_an_interval_are_on_one_clock(taram_fit):
    table = "hours,cycles,status,{}\n90,9,failed_between,4\n200,20,F,\n300,30,S,\n"
    flags = ("--unit", "hours")
    assert "head it from_hours" in taram_fit(table.format("from_age"), *flags)[2]
    assert "In cycles, but hours" in taram_fit(table.format("from_cycles"), *flags)[2]
    assert taram_fit(table.format("from_hours"), *flags)[0] == 0
