import json
import sys
from argparse import Namespace

import pytest

from analyses.commands import compute
from tests.analyses.engine.caam.files import simulation


@pytest.mark.parametrize("terminal", [True, False])
def test_a_simulation_shows_its_progress_only_on_a_terminal(
    tmp_path, capsys, monkeypatch, terminal
):
    file = tmp_path / "disk.json"
    file.write_text(json.dumps(simulation(trials=100)))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert compute.run(Namespace(file=str(file), json=True, trace=False)) == 0
    printed = capsys.readouterr()
    assert ("Simulating" in printed.err) is terminal
    assert json.loads(printed.out)["simulation"]["trials"] == 100
