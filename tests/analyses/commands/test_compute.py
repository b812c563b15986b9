import json

import pytest

from taram_site.cli import main
from tests.support.files import CASES, case
from tests.support.taram_files import close

C1 = str(CASES / "handbook-c1.json")


def test_the_table_sets_each_value_beside_its_guideline(capsys):
    assert main(["compute", C1, "--trace"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Total uncorrected fleet risk 0.03 weighted events 0.02 above" in lines
    assert "1.04E-6 × 2.1 × 335 × 12,053 = 8.82" in lines


def test_json_holds_the_unrounded_results(capsys):
    assert main(["compute", C1, "--json"]) == 0
    expected = case("handbook-c1.expected")["total_fleet_risk"]
    assert json.loads(capsys.readouterr().out)["total_fleet_risk"] == close(expected)


def test_a_caam_file_is_computed_too(capsys):
    assert main(["compute", str(CASES / "caam-appendix-e.json"), "--trace"]) == 0
    assert "3.6" in capsys.readouterr().out


@pytest.mark.parametrize("number", ["NaN", "1e999", "9" * 5000], ids=["nan", "inf", "long"])
def test_a_number_that_is_none_is_refused_at_its_field(number, tmp_path, capsys):
    file = tmp_path / "bad.json"
    file.write_text(json.dumps(case("handbook-c1")).replace("0.68", number))
    assert main(["compute", str(file)]) == 2
    assert capsys.readouterr() == ("", "taram compute: outcomes.0.fir: Must be a finite number.\n")
