import json

import pytest
from numpy.testing import assert_allclose

from taram_site.cli import main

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
