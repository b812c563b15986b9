import json

from taram_site.cli import main
from tests.support.files import CASES, case
from tests.support.taram_files import close


def test_the_compliance_time_is_twice_what_mtcp_leaves_after_the_lead_time(tmp_path, capsys):
    file = tmp_path / "c1.json"
    file.write_text(json.dumps(case("handbook-c1") | {"control_program": {"lead_days": 365.25}}))
    assert main(["solve", str(file), "--json"]) == 0
    expected = 2 * (case("handbook-c1.expected")["mtcp_days"] - 365.25)
    assert json.loads(capsys.readouterr().out)["compliance_days"] == close(expected)


def test_the_answer_is_a_ceiling_shown_beside_the_individual_risk(capsys):
    assert main(["solve", str(CASES / "spar-three-parameter.json"), "--threshold"]) == 0
    printed = capsys.readouterr().out
    assert "ceiling, not a target" in printed
    assert "Control program individual risk" in printed


def test_an_engine_analysis_is_solved_for_its_deadline(capsys):
    file = str(CASES / "verdicts" / "two-parts-one-engine.json")
    assert main(["solve", file]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "within 1,666 cycles" in printed  # 0.1 / 0.3 × 200,000 / 40 parts
    assert "same engines" in printed
    assert main(["solve", file, "--inspection"]) != 0
    assert "needs a simulation" in capsys.readouterr().err
