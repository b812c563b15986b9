"""Each input of the schema is in the spreadsheet's formulas, or the manual says why it is not.

An input is in the formulas if changing it alone, with the stored results held as they were, changes
a formula or a cell that the summary depends on. LibreOffice checks the same files' arithmetic.
"""

import datetime
import math
import re
from functools import cache
from typing import Literal, get_args, get_origin, get_type_hints

import pytest
from pydantic import BaseModel
from typing_extensions import is_typeddict

from analyses.engine import compute, parse
from analyses.engine.roster import Airplane, Roster
from analyses.engine.taram.schema import TaramAnalysis
from analyses.reports.spreadsheet.book import Book, Formula
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.fleet_risk import Worksheet
from analyses.reports.spreadsheet.method.values import Values
from tests.support.files import ROOT
from tests.support.manual import table as table_under
from tests.support.spreadsheet_files import OPTIONS

PAGE = ROOT / "docs/reference/spreadsheet.md"
CARRIED = {
    entry: row["Why it needs no formula"]
    for row in table_under(PAGE, "Inputs carried by value")
    for entry in re.findall("`(.+?)`", row["Input"])
}


def inputs(kind, path=""):
    """The type of each input within a type, by its dotted path without the numbers of rows."""
    kind = Airplane if kind is Roster else kind
    if is_typeddict(kind):
        fields = get_type_hints(kind)
    elif isinstance(kind, type) and issubclass(kind, BaseModel):
        fields = {key: field.annotation for key, field in kind.model_fields.items()}
    else:
        inner = (inputs(each, path).items() for each in get_args(kind))
        return {key: each for found in inner for key, each in found if key != path} or {path: kind}
    inner = (inputs(field, f"{path}.{key}".lstrip(".")).items() for key, field in fields.items())
    return {key: each for found in inner for key, each in found}


INPUTS = inputs(TaramAnalysis)


def choices(kind):
    if get_origin(kind) is Literal:
        return get_args(kind)
    return tuple(choice for each in get_args(kind) for choice in choices(each))


def others(value, kind):
    """Other values for one input. A number stays a number, so its presence alone is not enough."""
    if value is None:
        return []
    if choices(kind):
        return [choice for choice in choices(kind) if choice != value]
    match value:
        case bool():
            return [not value]
        case int():
            return [value + 1]
        case float():
            return [value * 0.99 or 0.01]
        case datetime.date():
            return [value - datetime.timedelta(1)]
        case str():
            return [value + "?", *[None] * (type(None) in get_args(kind))]
    raise TypeError(f"Give this test another value for a {type(value)}.")


def variants(value, path, kind=None):
    """Copies of part of an analysis, each with the input at `path` changed in one place."""
    if isinstance(value, Roster):
        rows, (key,) = value.to_records(), path
        hint = get_type_hints(Airplane)[key]
        for number, row in enumerate(rows):
            given = row.get(key)
            if given and datetime.date in get_args(hint):
                given = datetime.date.fromisoformat(given)
            for other in variants(given, (), hint):
                yield Roster.from_records([*rows[:number], row | {key: other}, *rows[number + 1 :]])
    elif isinstance(value, BaseModel):
        key, *rest = path
        for other in variants(getattr(value, key), rest, type(value).model_fields[key].annotation):
            yield value.model_copy(update={key: other})
    elif isinstance(value, dict):
        for key in value:
            yield from (value | {key: other} for other in variants(value[key], path))
    elif isinstance(value, list | tuple):
        for number, row in enumerate(value):
            for other in variants(row, path):
                yield [*value[:number], other, *value[number + 1 :]]
    else:
        yield from others(value, kind)


def cells_of(book):
    """By name, the contents of each cell or column. Formulas refer to columns by these names."""
    cells = {
        name: [Formula(line.content) if line.kind == "formula" else line.content]
        for lines in (*book.inputs.values(), *book.working.values())
        for name, line in lines.items()
    }
    lettered = {
        f"'{table.sheet}'!{table.letter(key)}": f"{table.prefix}.{key}"
        for table in book.tables
        for key in table.columns
    }

    @cache
    def named(formula, prefix):
        formula = re.sub(r"('[^']+'![A-Z]+)\d+", lambda to: lettered[to[1]], formula)
        return Formula(re.sub(r"\[(\w+)\+?\]", rf"{prefix}.\1", formula))

    for table in book.tables:
        cells |= {name: [Formula(f"{table.prefix}.{at[0]}")] for name, at in table.ranges.items()}
        for key, column in table.columns.items():
            rows = [Formula(column.content)] if isinstance(column.content, str) else column.content
            cells[f"{table.prefix}.{key}"] = [
                named(row, table.prefix) if isinstance(row, Formula) else row for row in rows
            ]
    return cells


def behind_the_summary(analysis, results):
    """The summary's formulas, and each cell or column that they depend on."""
    book = Book()
    groups = Values(Worksheet(Given(book, analysis), results)).groups()
    shown = [Formula(f"{row.formula} {row.guideline}") for rows in groups.values() for row in rows]
    cells, found, waiting = cells_of(book) | {"summary": shown}, {}, ["summary"]
    while waiting:
        if (name := waiting.pop()) in cells and name not in found:
            found[name] = cells[name]
            formulas = " ".join(each for each in cells[name] if isinstance(each, Formula))
            waiting += re.findall(r"[\w.]+", formulas)
    return found


@pytest.fixture(scope="module")
def not_in_formulas():
    files = [(parse(file), compute(file, studies=False)) for file in OPTIONS.values()]
    plans = [(*file, behind_the_summary(*file)) for file in files]
    # The smallest first, since the search for an input ends at the first file where it matters.
    plans.sort(key=lambda each: sum(map(len, each[2].values())))

    def matters(path, kind):
        if ".tree." in path:  # No formula reads a tree. Its result is carried, as tested below.
            return False
        try:
            return any(
                behind_the_summary(other, results) != plan
                for analysis, results, plan in plans
                for other in variants(analysis, path.split("."))
            )
        except (AttributeError, KeyError):
            # Another method or distribution has formulas that need other inputs altogether.
            if choices(kind):
                return True
            raise

    return {path for path, kind in INPUTS.items() if not matters(path, kind)}


def within(entry):
    return {path for path in INPUTS if f"{path}.".startswith(f"{entry}.")}


def test_the_walk_reaches_nested_inputs_and_the_airplanes_columns():
    deep = {"outcomes.chain.mel.rate", "subfleets.airplanes.growth", "part2.source"}
    assert deep | {"as_of", "guidelines.values", "subfleets.size_by_day"} <= INPUTS.keys()


def test_each_input_is_in_the_formulas_or_listed_as_carried_by_value(not_in_formulas):
    missing = sorted(not_in_formulas.difference(*map(within, CARRIED)))
    assert not missing, (
        f"Give {missing} formulas and a file in spreadsheet_files.py, or a row in {PAGE.name}."
    )


def test_each_listed_input_exists_is_in_no_formula_and_has_a_reason(not_in_formulas):
    stale = [entry for entry in CARRIED if not within(entry) or within(entry) - not_in_formulas]
    assert stale == []
    assert [entry for entry, reason in CARRIED.items() if not reason] == []


def test_the_result_of_a_chains_fault_trees_is_a_marked_value():
    book, file = Book(), OPTIONS["fault trees"]
    Values(Worksheet(Given(book, parse(file)), compute(file, studies=False))).groups()
    line = next(lines for lines in book.working.values() if "outcome1_trees" in lines)[
        "outcome1_trees"
    ]
    assert (line.kind, "not a formula" in line.label) == ("searched", True)
    assert line.content == pytest.approx(1e-3 + 0.999 * -math.expm1(-0.002) * 0.02, rel=1e-9, abs=0)
