"""Where the tests' files are."""

import json
from pathlib import Path

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
# Public data sets, kept beside the repository. Tests skip where they are absent.
PUBLIC_DATA = ROOT.parent / "shared" / "data"


def case(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def expected(name):
    return case(f"{name}.expected")
