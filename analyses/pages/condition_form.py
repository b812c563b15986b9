"""The form for a condition under study, drawn with the worksheet's own pieces."""

from typing import Annotated, Any

import pydantic

from analyses.engine.document import Model, Name, Probability, Prose
from analyses.engine.messages import problems_of
from analyses.models import Source
from analyses.record.limits import limits_of
from analyses.worksheet import form_data
from analyses.worksheet.layout import Field, Layout, Line, Note, Picker, Rows, Section
from analyses.worksheet.reading import to_document

_OUTCOME = Line.of(
    Field("name", "Unsafe outcome", "text", wide=True),
    Field("fir", "Fatal injury ratio", symbol="FIR", blank="If known"),
    Picker("injury_ratios", "Or take it from the library", "outcomes"),
)

_TITLE_HELP = ("A few words for the docket. New analyses start with it.", "Flap track cracks")

LAYOUT: Layout = (
    Section.of(
        "condition",
        "Condition under study",
        Field("title", "Short title", "text", wide=True, help=_TITLE_HELP),
        Field("description", "The failure, defect, error or event", "prose"),
        Line.of(
            Field.choice("source", "Source", dict(Source.choices)),
            Field("reference", "Report number or reference", "text"),
            Field("airplane_models", "Affected models", "text"),
        ),
        Field("urgent", "Urgent: it cannot wait a week for triage", "flag"),
        paragraph="6.3",
    ),
    Section.of(
        "outcomes",
        "Unsafe outcomes",
        Note("Name what actually happens to the airplane, such as an uncontrolled crash."),
        Rows.of("outcomes", "Outcome", _OUTCOME),
        paragraph="6.4",
    ),
)


class _Outcome(Model):
    name: Name
    fir: Probability | None = None


class _Condition(Model):
    title: Name = ""
    urgent: bool = False
    description: Annotated[Prose, pydantic.Field(min_length=1)]
    source: str
    reference: Name = ""
    airplane_models: Name = ""
    outcomes: Annotated[list[_Outcome | None], pydantic.Field(max_length=20)] = []


LIMITS = limits_of(_Condition)


def read(typed: form_data.Typed) -> tuple[dict[str, Any], dict[str, str]]:
    """The arguments of `record_condition`, or else the errors by field."""
    given, problems = to_document(LAYOUT, typed, {})
    # A row left blank is no outcome, but keeps its place so that errors find their rows.
    given["outcomes"] = [row or None for row in given.get("outcomes", ())]
    try:
        condition = _Condition.model_validate(given)
    except pydantic.ValidationError as error:
        problems = problems_of(error) + problems
    if problems:
        return {}, {problem.field: problem.message for problem in problems}
    outcomes = [(outcome.name, outcome.fir) for outcome in condition.outcomes if outcome]
    return condition.model_dump() | {"outcomes": outcomes}, {}
