"""Every field has a sentence of help, and an example that it would take."""

import pytest

from analyses.models import Method
from analyses.record.dotted_paths import join
from analyses.worksheet import values
from analyses.worksheet.form_data import PART2_FIELDS
from analyses.worksheet.help import help_for
from analyses.worksheet.layout import Field, Rows, Switch, descend
from analyses.worksheet.layouts import layout_for


def fields(nodes, row=""):
    """Under every option of every switch."""
    for node in descend(nodes):
        if isinstance(node, Field):
            yield join(row, node.key), node
        elif isinstance(node, Rows):
            yield from fields(node.children, join(row, node.key, 0))
        elif isinstance(node, Switch):
            for option in node.options:
                yield from fields(option.children, row)


@pytest.mark.parametrize("method", Method.values)
def test_no_field_lacks_help_or_gives_an_example_that_it_refuses(method):
    every = [*fields(layout_for(method)), *fields(PART2_FIELDS, "part2.condition")]
    assert [name for name, field in every if not help_for(method, name, field)] == []
    for name, field in every:
        sentence, example = help_for(method, name, field)
        assert sentence.endswith(".") and example, name
        if field.kind in ("number", "integer", "date"):
            assert values.to_value(field, example, "days" * bool(field.unit_in)) is not None
