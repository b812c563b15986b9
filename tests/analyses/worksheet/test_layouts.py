"""The form must hold every key of the analysis file, or a save would silently drop it."""

import json
import re
from importlib.resources import files
from typing import get_args

import pytest
from pydantic import BaseModel

from analyses.engine.caam import CaamAnalysis
from analyses.engine.taram.schema import TaramAnalysis
from analyses.record import dotted_paths, part2, rosters
from analyses.worksheet import form_data
from analyses.worksheet.layout import Field, Part2, Rows, Switch, descend
from analyses.worksheet.layouts import layout_for
from analyses.worksheet.reading import to_document
from tests.support.files import CASES

NOT_TYPED = ("format", "method", "guidelines", "part2")
FILES = [path for path in sorted(CASES.glob("*.json")) if "expected" not in path.name]
FILES += [path for path in files("analyses.demo").iterdir() if path.name.endswith(".json")]


def schema_keys(model, prefix=""):
    for key, field in model.model_fields.items():
        if prefix or key not in NOT_TYPED:
            inner = key != "tree" and models_in(field.annotation)  # One outline holds a tree.
            yield from schema_keys(inner[0], f"{prefix}{key}.") if inner else [prefix + key]


def models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in models_in(argument)]


def layout_keys(nodes, prefix=""):
    for node in descend(nodes):
        if isinstance(node, Field):
            yield re.sub(r"\.\d+$", "", dotted_paths.join(prefix, node.key))
        elif isinstance(node, Rows):
            yield from layout_keys(node.children, dotted_paths.join(prefix, node.key))
        elif isinstance(node, Switch):
            for option in node.options:
                yield from (dotted_paths.join(prefix, key) for key, v in option.sets.items() if v)
                yield from layout_keys(option.children, prefix)


@pytest.mark.parametrize(
    ("model", "methods"), [(TaramAnalysis, ["constant_rate", "wear_out"]), (CaamAnalysis, ["caam"])]
)
def test_the_form_has_exactly_the_keys_of_the_file(model, methods):
    in_form = {key for method in methods for key in layout_keys(layout_for(method))}
    assert in_form == set(schema_keys(model))


def rows_placed(nodes):
    """The same whichever way a switch is set, or moving it would drop a justification."""
    placed = []
    for node in descend(nodes):
        if isinstance(node, Part2):
            placed += node.keys
        elif isinstance(node, Switch):
            first, *others = (rows_placed(option.children) for option in node.options)
            assert all(other == first for other in others)
            placed += first
    return sorted(placed)


@pytest.mark.parametrize("method", part2.ROWS)
def test_each_row_of_part_2_has_one_place(method):
    assert rows_placed(layout_for(method)) == sorted(row.key for row in part2.ROWS[method])


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_file_comes_back_from_the_form_unchanged(path):
    document = json.loads(path.read_text(encoding="utf-8"))
    for place, _ in list(rosters.places(document)):
        dotted_paths.put(document, place, {"snapshot": 1, "findings": 2})
    layout, start = layout_for(document["method"]), {k: document[k] for k in ("format", "method")}
    again, problems = to_document(layout, form_data.from_document(layout, document), start)
    assert problems == []
    assert dict(dotted_paths.leaves(again)) == dict(dotted_paths.leaves(document))


def test_removing_a_row_moves_later_rows_and_what_names_them():
    typed = {f"outcomes.{i}._row": "" for i in range(3)}
    typed |= {f"outcomes.{i}.fir": text for i, text in enumerate(["0.1", "0.2", "0.3"])}
    typed |= {"sensitivity.0.input": "outcomes.2.fir", "sensitivity.1.input": "outcomes.1.fir"}
    assert form_data.with_row_removed(typed, "outcomes.1") == {
        "outcomes.0._row": "",
        "outcomes.1._row": "",
        "outcomes.0.fir": "0.1",
        "outcomes.1.fir": "0.3",
        "sensitivity.0.input": "outcomes.1.fir",
        "sensitivity.1.input": "",
    }
