"""The 16 public Aralia trees, from the file to the probability, beside Debian's `scram`."""

import json
import os
import shutil
import subprocess
import time
from contextlib import redirect_stdout
from io import StringIO

import oxidd  # noqa: F401 (imports are part of start-up)

from analyses.commands import tree  # noqa: F401
from analyses.engine.trees import diagram
from analyses.trees import limits
from taram_site.cli import main
from tests.support.files import PUBLIC_DATA

FOLDER = PUBLIC_DATA / "trees"


def timed(function, file):
    """By the clock, so that our child processes count."""
    start = time.perf_counter()
    function(file)
    return time.perf_counter() - start


def ours(file, *words):
    diagram._compiled.clear()
    limits._builds.clear()
    with redirect_stdout(out := StringIO()):
        assert main(["tree", str(file), "--json", *words]) == 0
    answer = json.loads((FOLDER / "answers.json").read_text())[file.stem]
    assert float(f"{json.loads(out.getvalue())['probability']:.6g}") == answer


def scram(file):
    options = ["--bdd", "--probability", "true", "-l", "1", "-o", os.devnull]
    subprocess.run(["scram", *options, file], check=True)


def total(function, runs=3):
    return sum(min(timed(function, f) for _ in range(runs)) for f in sorted(FOLDER.glob("*.xml")))


def run():
    if not (FOLDER.exists() and shutil.which("scram")):
        return [("Fault trees", "not run: it needs the public trees and Debian's scram")]
    own, peer = total(ours), total(scram)
    with_sets = total(lambda file: ours(file, "--cut-sets", "10"), 1)
    return [
        (
            "16 Aralia fault trees, file to probability",
            f"{own:.2f} s against {peer:.2f} s for scram",
        ),
        ("The same with their cut sets", f"{with_sets:.1f} s"),
    ]
