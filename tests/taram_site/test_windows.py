"""The commands that need no database, in a Python made to lack what Windows lacks.

This is a simulation. It shows no fault of paths, file locking or the console.
"""

import subprocess

import openpyxl
import pytest

from tests.support.files import CASES
from tests.support.installation import MANAGE, Installation

COUNTS = ["--found", "2", "--undiscovered", "2", "--inspected", "0.5"]
# Python runs this as it starts, in the commands' child processes too.
LIKE_WINDOWS = """
import os, signal, sys
for name in ("fcntl", "grp", "pty", "pwd", "resource", "syslog", "termios", "tty"):
    sys.modules[name] = None
for name in (
    "fork", "forkpty", "register_at_fork", "geteuid", "getuid", "getgid", "lchown", "chown",
    "killpg", "setsid", "nice", "sched_getaffinity", "getloadavg",
):
    delattr(os, name)
for name in ("SIGHUP", "SIGKILL", "SIGALRM", "SIGPIPE", "SIGUSR1", "SIGXCPU", "alarm", "setitimer"):
    delattr(signal, name)
sys.stdout.reconfigure(encoding="cp1252")
sys.stderr.reconfigure(encoding="cp1252")
"""


@pytest.fixture
def taram(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(LIKE_WINDOWS)
    (tmp_path / "ages.csv").write_text("cycles,status\n900,failed\n1500,failed\n2100,failed\n")
    book = openpyxl.Workbook()
    book.active.append(["serial", "delivered", "hours", "cycles"])
    book.active.append(["γ-1", "2000-01-15", 60_000, 30_000])
    book.save(tmp_path / "γ.xlsx")
    environment = Installation(tmp_path / "home", PYTHONPATH=str(tmp_path)).environment
    environment.pop("PYTHONIOENCODING", None)

    def run(*words, **more):
        done = subprocess.run(
            [*MANAGE, *words], cwd=tmp_path, env=environment | more, capture_output=True
        )
        return done.returncode, (done.stdout + done.stderr).decode(errors="replace")

    return run


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        (["compute", CASES / "spar-three-parameter.json", "--trace"], "γ"),
        (["compute", CASES / "caam-simulation.json"], "level 4"),
        (["solve", CASES / "handbook-c1.json"], "days"),
        (["fit", "ages.csv"], "r²"),
        (["fleet", "check", "γ.xlsx", "--json"], "\\u03b3-1"),
        (
            ["study", "--ages", "1000:30000", *COUNTS, "--airplanes", "50", "--trials", "20"],
            "20 trials",
        ),
        (["check"], "no issues"),
        (["serve", "--help"], "--web-only"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_runs_with_its_output_redirected(taram, words, shown):
    status, output = taram(*words)
    assert status == 0 and shown in output, output


def test_an_encoding_that_was_asked_for_is_kept(taram):
    status, output = taram(
        "compute", CASES / "spar-weibayes.json", "--trace", PYTHONIOENCODING="cp1252"
    )
    assert status == 0 and "\\u03b2" in output, output


@pytest.mark.parametrize("command", ["serve", "verify"])
def test_what_cannot_run_says_so(taram, command):
    status, output = taram(command)
    assert status == 2 and "needs Linux" in output and "Traceback" not in output, output
