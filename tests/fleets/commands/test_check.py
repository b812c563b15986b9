import json
import shlex
import subprocess
import sys

from tests.support.files import ROOT

MESSY = "MSN;Delivered;TSN;Status\n007;01/02/2004;1.234;Stored\n007;01/02/2004;1.100;Active\n9\n"


def check(*arguments):
    command = [sys.executable, "manage.py", "fleet", "check", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT)


def test_the_flags_that_it_offers_answer_its_questions(tmp_path):
    (file := tmp_path / "fleet.csv").write_text(MESSY)
    refused = check(file, "--json")
    assert refused.returncode == 2
    assert json.loads(refused.stdout)["airplanes"] == []
    first_choices = [part.splitlines()[1] for part in refused.stderr.split("Question: ")[1:]]
    flags = [word for line in first_choices for word in shlex.split(line.split("   ")[0])]
    assert json.loads(check(file, "--json", *flags).stdout)["airplanes"] == [
        {"serial": "007", "delivered": "2004-02-01", "hours": 1.234},
        {"serial": "9"},
    ]
    assert "007     2004-02-01  1.23" in check(file, *flags).stdout


def test_a_missing_file(tmp_path):
    result = check(tmp_path / "none.csv")
    assert result.returncode == 2
    assert "none.csv: No such file" in result.stderr


def test_a_list_against_the_previous_one(tmp_path):
    (old := tmp_path / "old.csv").write_text("MSN,Clock\nA1,900\nA2,800\n")
    (new := tmp_path / "new.csv").write_text("MSN,Clock\nA1,90\nA3,5\n")
    shown = check(new, "--previous", old, "--role", "Clock=hours", "--row", "3=retired").stdout
    assert "1 retired; oldest 90 hours (A1)" in shown
    assert "lacks 1 airplane (A2)" in shown and "of 1 airplane (A1) are lower" in shown
