import io
import json
import sys

import pytest

from analyses.engine.wear_out_methods.scenario import make_scenario
from analyses.engine.wear_out_methods.study import run_study
from taram_site.cli import main
from tests.support.files import CASES

SPAR = CASES / "spar-three-parameter.json"
REPORT = ["--ages", "50:50000", "--found", "3", "--undiscovered", "3", "--inspected", "0.05"]


def results(capsys, *words):
    assert main(["study", *map(str, words), "--json"]) == 0
    printed = capsys.readouterr()
    assert printed.err == ""
    return json.loads(printed.out)


def test_json_gives_the_printed_mean_and_deviation(capsys):
    cases = results(capsys, *REPORT, "--trials", 10_000, "--seed", 1)["cases"]
    assert list(cases) == [*"123456"]
    # TC-17/66 tables 4 and 8.
    assert cases["6"]["mean"] == pytest.approx(0.981, rel=0.03, abs=0)
    assert cases["6"]["sd"] == pytest.approx(0.375, rel=0.05, abs=0)


def test_the_table_names_the_scenario_and_each_case(capsys):
    assert main(["study", *REPORT, "--trials", "1", "--present"]) == 0
    text = capsys.readouterr().out
    assert "1,000 airplanes aged 50 to 50,000, of which 50 inspected" in text
    assert "TARAM, three-parameter" in text
    assert "Present today" in text


def test_progress_shows_on_a_terminal(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    assert main(["study", *REPORT, "--trials", "2000"]) == 0
    assert "0/2" in terminal.getvalue()


def test_a_fleet_list_gives_ages_findings_and_retired_airplanes(tmp_path, capsys):
    file = tmp_path / "fleet.csv"
    file.write_text(
        "serial,cycles,finding,retired\n"
        "A,41000,cracked,no\nB,38000,clean,no\nC,30000,,no\nD,9000,,no\nE,65000,,yes\n"
    )
    same = make_scenario(
        ages=[41e3, 38e3, 30e3, 9e3, 65e3],
        retirement_ages=[60e3] * 4 + [65e3],
        found=1,
        undiscovered=1,
        inspected=0.4,
        trials=200,
    )
    words = ("--fleet", file, "--retirement", 60_000, "--undiscovered", 1, "--trials", 200)
    assert results(capsys, *words) == run_study(same)


def test_an_analysis_gives_its_fleet_and_growth(capsys):
    airplanes = [a for s in json.loads(SPAR.read_text())["subfleets"] for a in s["airplanes"]]
    words = ("--analysis", SPAR, "--undiscovered", 1, "--moderate-to-accident", 5000)
    scenario = results(capsys, *words, "--trials", 100)["scenario"]
    assert scenario["airplanes"] == len(airplanes)
    assert scenario["found"] == sum(a.get("finding") == "cracked" for a in airplanes)
    assert scenario["inspected_airplanes"] == sum("finding" in a for a in airplanes)
    assert scenario["detectable_to_moderate"] == 7000


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([*REPORT, "--ages", "50000:50"], "--ages: Write YOUNGEST:OLDEST"),
        ([*REPORT, "--ages", "old"], "--ages: Write YOUNGEST:OLDEST"),
        ([*REPORT, "--ages", "50:90000"], "--retirement: An airplane aged"),
        ([*REPORT, "--retirement", "0"], "--retirement: Must be above 0"),
        ([*REPORT, "--inspected", "5"], "--inspected: Must be 1 or less"),
        ([*REPORT, "--trials", "1000000000"], "--trials: Must be 1,000,000 or less"),
        ([*REPORT, "--airplanes", "1000000000"], "--airplanes: Must be from 2 to 50,000"),
        ([*REPORT, "--seed", "-1"], "--seed: Must be 0 or more"),
        ([*REPORT, "--undiscovered", "60"], "--undiscovered: So many cracks"),
        ([*REPORT, "--unit", "hours"], "--unit: Applies only with --fleet"),
        (REPORT[:4], "--inspected: This value is required"),
        (["--fleet", "absent.csv"], "--retirement: Give the age"),
        (["--fleet", "absent.csv", "--retirement", "9"], "absent.csv: No such file"),
        (["--analysis", str(SPAR)], "--undiscovered: This value is required"),
        (["--analysis", str(SPAR), "--undiscovered", "1"], "comparison.growth_from_moderate: Give"),
    ],
)
def test_bad_input_names_its_place(words, message, capsys):
    assert main(["study", *words]) == 2
    assert message in capsys.readouterr().err
