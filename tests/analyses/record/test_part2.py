"""Every input that can move a risk value has a row of Part 2 that the engineer must fill."""

import re
from typing import get_args, get_origin

import pytest
from pydantic import BaseModel

from analyses.engine.caam import CaamAnalysis
from analyses.engine.taram.schema import TaramAnalysis
from analyses.record import dotted_paths, part2
from tests.support.random_analyses import random_analysis

NOT_INPUTS = (
    r"(format|title|method|recommendation|show_studies|guidelines|part2|part2_sources"
    # These move studies, which stand beside the risk values. A range has its own rationale.
    r"|candidates|sensitivity|uncertainty|comparison|observed_outcomes)(\..*)?"
)


def paths_of(kind, path=""):
    """The path of each value that a schema allows, in the first row of each list."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield from paths_of(field.annotation, dotted_paths.join(path, field.alias or name))
    elif get_origin(kind) is list:
        yield from paths_of(get_args(kind)[0], f"{path}.0")
    elif inner := [found for each in get_args(kind) for found in paths_of(each, path)]:
        yield from [each for each in inner if each != path] or [path]
    else:
        yield path


@pytest.mark.parametrize(
    ("model", "methods"), [(TaramAnalysis, ["constant_rate", "wear_out"]), (CaamAnalysis, ["caam"])]
)
def test_every_key_of_the_schema_has_a_row(model, methods):
    paths = {path for path in paths_of(model) if not re.fullmatch(NOT_INPUTS, path)}
    assert {"interim_action.remaining_risk", "simulation.parts.0.count"} & paths
    # A list of airplanes is stored as a reference.
    paths = {re.sub(r"(?<=\.airplanes)$", ".snapshot", p) if is_list(p) else p for p in paths}
    assert [p for p in sorted(paths) if not any(part2.row_for(m, p) for m in methods)] == []


def is_list(path):
    return not re.search(r"(production|days_90|control)\.airplanes", path)


def test_the_row_of_each_given_input_applies():
    lacking = set()
    for document in (random_analysis(seed, most_airplanes=5) for seed in range(150)):
        rows = [row for row in part2.rows_of(document) if not row.computed]
        covered = {path for row in rows for path in row.values_in(document)}
        paths = {path for path, value in dotted_paths.leaves(document) if value is not False}
        lacking |= {path for path in paths - covered if not re.fullmatch(NOT_INPUTS, path)}
    assert lacking == set()
