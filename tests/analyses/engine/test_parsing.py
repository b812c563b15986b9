import copy
import json
import re
import subprocess
import sys

import pytest

from analyses.engine import InputError, compute, parse
from analyses.engine.taram.schema import TaramAnalysis
from tests.support.files import ROOT, case
from tests.support.taram_files import (
    airplane,
    close,
    constant,
    listed,
    outcome,
    problems,
    program,
    summary,
    wear_out,
    with_every_option,
)

DELETED = object()
FULL = [with_every_option("constant_rate"), with_every_option("wear_out"), case("handbook-c2")]


def places(value, path=()):
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    for key, part in parts:
        yield (*path, key), part
        if isinstance(part, dict | list):
            yield from places(part, (*path, key))


def changed(document, path, value):
    document = group = copy.deepcopy(document)
    for key in path[:-1]:
        group = group[key]
    if value is DELETED:
        del group[path[-1]]
    else:
        group[path[-1]] = value
    return document


@pytest.mark.parametrize(
    ("document", "field", "words"),
    [
        (constant(outcomes=[outcome(p=1.01)]), "outcomes.0.chain.0.p", "1 or less"),
        (constant(outcomes=[outcome(fir=float("nan"))]), "outcomes.0.fir", "finite"),
        (constant(outcomes=[outcome(fir=True)]), "outcomes.0.fir", "a number"),
        (constant(outcomes=[outcome(fri=1)]), "outcomes.0.fri", "Unknown key"),
        (constant(outcomes=[outcome(), outcome()]), "outcomes.1.name", "twice"),
        (
            constant(outcomes=[outcome(exposed_occupants=101)]),
            "outcomes.0.exposed_occupants",
            "100",
        ),
        (constant(summary(hours_per_day=25)), "subfleets.0.hours_per_day", "24 or less"),
        (constant(summary(size_by_day=[[0, 1], [9, 1]])), "subfleets.0.size_by_day", "only one"),
        (
            constant(summary(summary=None, size_by_day=[[0, 1], [9, 1], [9, 2]])),
            "subfleets.0.size_by_day.2.0",
            "after",
        ),
        (
            constant(summary(cycles_per_day=None), frequency={"unit": "cycles", "rate": 1e-6}),
            "subfleets.0.cycles_per_day",
            "per cycle",
        ),
        (constant(frequency={"unit": "hours", "rate": 1, "events": 1}), "frequency.events", "both"),
        (constant(not_detected=0.1), "not_detected", "wear-out"),
        (constant(control_program=program(threshold=1)), "control_program.threshold", "wear-out"),
        (constant(as_of="01/02/2026"), "as_of", "YYYY-MM-DD"),
        (constant() | {"method": "tara"}, "method", "'wear_out'"),
        (wear_out(listed(airplane(cycles=-1))), "subfleets.0.airplanes.0.cycles", "0 or more"),
        (
            wear_out(listed(airplane(), airplane(" a"))),
            "subfleets.0.airplanes.1.serial",
            "repeated",
        ),
        (
            wear_out(listed(airplane()), listed(airplane(), name="B")),
            "subfleets.1.airplanes.0.serial",
            "repeated",
        ),
        (wear_out(listed(airplane(), cycles_per_day=None)), "subfleets.0.cycles_per_day", "(A)"),
        (case("caam-appendix-e") | {"engines_per_airplane": "2"}, "engines_per_airplane", "number"),
    ],
)
def test_bad_input_is_refused_at_its_field(document, field, words):
    found = problems(document)
    assert list(found) == [field]
    assert words in found[field].message


def test_all_faults_are_named_at_once():
    document = constant(summary(hours_per_day=None), outcomes=[outcome(fir=2)], titel="x")
    missing = {field: problem.missing for field, problem in problems(document).items()}
    assert missing == {"outcomes.0.fir": False, "titel": False, "subfleets.0.hours_per_day": True}


def test_different_models_may_share_a_serial():
    fleets = listed(airplane(model="100")), listed(airplane(model="200"), name="B")
    assert [part["airplanes_now"] for part in compute(wear_out(*fleets))["subfleets"]] == [1, 1]


@pytest.mark.parametrize("document", FULL)
def test_a_value_not_yet_given_is_only_ever_missing(document):
    document = document | {"sensitivity": [], "special_conditions": []}
    refusals = []
    for path, _ in places(document):
        if isinstance(path[-1], str) and path[-1] != "finding":
            try:
                parse(changed(document, path, DELETED))
            except InputError as error:
                refusals += error.problems
    assert refusals and [problem for problem in refusals if not problem.missing] == []


@pytest.mark.parametrize("document", FULL)
def test_any_value_anywhere_gives_finite_results_or_a_refusal(document):
    computed = 0
    for path, given in places(document):
        extremes = (0, 1e-300, 1e12) if isinstance(given, int | float) else ()
        for value in ("x", [[]], {"x": 1}, *extremes):
            try:
                results = compute(changed(document, path, value), studies=False)
            except InputError:
                continue
            computed += bool(json.dumps(results, allow_nan=False))
    assert computed > 20


def test_the_engine_needs_no_django():
    script = "import sys; from analyses.engine import *; print('django' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_the_reference_page_names_every_key_and_its_example_computes():
    page = (ROOT / "docs/reference/analysis-file.md").read_text(encoding="utf-8")
    schema = TaramAnalysis.model_json_schema()
    keys = {key for part in (schema, *schema["$defs"].values()) for key in part["properties"]}
    keys |= {key for document in FULL for key in compute(document)}
    assert {key for key in keys if not re.search(rf"`{key}(\[\])?`", page)} == set()
    example = json.loads(page.split("```json")[1].split("```")[0])
    assert compute(example)["mtcp_days"] == close(case("handbook-c1.expected")["mtcp_days"])
