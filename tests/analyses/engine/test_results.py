"""Results are what `analyses.engine.results` declares: today's, and those stored by 0.1.0."""

import json
import zipfile

import pytest
from pydantic import TypeAdapter, ValidationError

from analyses.engine import compute, solve
from analyses.engine.results import Results
from analyses.engine.results.taram import Solution
from analyses.engine.results.wear_out import MethodStudy
from analyses.engine.wear_out_methods.scenario import even_ages, make_scenario
from analyses.engine.wear_out_methods.study import run_study
from tests.support.caam import VARIED, disk
from tests.support.files import CASES, ROOT, case
from tests.support.spreadsheet_files import OPTIONS
from tests.support.taram_files import with_every_option
from tests.support.uncertainty import cracking

RESULTS = TypeAdapter(Results)
SHARED = [path.name.removesuffix(".expected.json") for path in CASES.glob("*.expected.json")]
TARA = {"tara_not_detected": 0.1, "tara_growth": 9e3, "tara_retirement_age": 6e4, "tara_pa2": 0.5}
TARA |= {"tara_crash_pa3": 0.1, "tara_crash_pa4": 0.2}
DOCUMENTS = {
    **{name: case(name) for name in sorted(SHARED)},
    **{f"taram {name}": document for name, document in OPTIONS.items()},
    **{f"caam {name}": document for name, document in VARIED.items()},
    "tara": cracking() | {"comparison": TARA},
    "amoc": disk(trials=200, candidates=[{"name": "Nothing", "amoc": True}]),
}


def assert_declared(adapter, value):
    assert adapter.validate_python(value, strict=True, extra="forbid") == value
    assert json.loads(json.dumps(value, allow_nan=False)) == value


@pytest.mark.parametrize("studies", [False, True])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_results_are_as_declared(name, studies):
    assert_declared(RESULTS, compute(DOCUMENTS[name], studies=studies))


@pytest.mark.parametrize(
    ("method", "unknown"),
    [
        ("constant_rate", "compliance_days"),
        ("wear_out", "compliance_days"),
        ("wear_out", "threshold"),
    ],
)
def test_a_solution_is_as_declared(method, unknown):
    assert_declared(TypeAdapter(Solution), solve(with_every_option(method), unknown))


def test_a_study_of_the_methods_is_as_declared():
    fleet = {"ages": even_ages(1e3, 4e4, 50), "retirement_ages": [6e4] * 50, "inspected": 0.5}
    scenario = make_scenario(**fleet, found=1, undiscovered=1, trials=20, present=True)
    assert_declared(TypeAdapter(MethodStudy), run_study(scenario))


def test_results_stored_by_the_first_release_are_as_declared():
    with zipfile.ZipFile(ROOT / "tests/taram_site/store/releases/0.1.0.zip") as backup:
        rows = backup.read("tables/analyses_result.tsv").decode().splitlines()
    cells = [cell for row in rows for cell in row.split("\t") if cell.startswith("{")]
    stored = [json.loads(cell.replace("\\\\", "\\")) for cell in cells]
    assert len(stored) == len(rows)
    assert {each["method"] for each in stored} == {"constant_rate", "wear_out", "caam"}
    for each in stored:
        assert_declared(RESULTS, each)


@pytest.mark.parametrize("change", [{"pp": 0.5}, {"p": "0.5"}, {"p": None}, {"kind": "other"}])
def test_a_stray_key_or_value_deep_inside_is_noticed(change):
    results = compute(case("handbook-c1"), studies=False)
    results["outcomes"][0]["chain"][0] |= change
    with pytest.raises(ValidationError):
        assert_declared(RESULTS, results)


def test_no_value_is_left_undeclared():
    def leaves(node):
        inner = [*node.get("anyOf", ()), *node.get("properties", {}).values()]
        inner += [node[key] for key in ("items", "additionalProperties") if key in node]
        return [leaf for each in inner for leaf in ([{}] if each is True else leaves(each))] or [
            node
        ]

    found = [leaf for each in RESULTS.json_schema()["$defs"].values() for leaf in leaves(each)]
    assert len(found) > 300
    assert [leaf for leaf in found if not leaf.keys() & {"type", "$ref"}] == []
