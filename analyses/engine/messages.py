"""Pydantic's faults, put in plain words at the field of the analysis file that they concern."""

from collections.abc import Iterable
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from analyses.engine.errors import Problem

MAX_PROBLEMS = 50
REQUIRED = "This value is required."

_WORDS = {
    "extra_forbidden": "Unknown key. Check its spelling and its place in the file.",
    "invalid_key": "Unknown key. Keys must be text.",
    "float_type": "Must be a number.",
    "float_parsing": "Must be a number.",
    "finite_number": "Must be a finite number.",
    "int_type": "Must be a whole number.",
    "int_parsing": "Must be a whole number.",
    "int_from_float": "Must be a whole number.",
    "bool_type": "Must be true or false.",
    "string_type": "Must be text.",
    "string_unicode": "Must be text that can be written as UTF-8.",
    "list_type": "Must be a list.",
    "tuple_type": "Must be a list.",
    "dict_type": "Must be a group of keys and values.",
    "model_type": "Must be a group of keys and values.",
    "greater_than": "Must be more than {gt}.",
    "greater_than_equal": "Must be {ge} or more.",
    "less_than": "Must be less than {lt}.",
    "less_than_equal": "Must be {le} or less.",
    "literal_error": "Must be {expected}.",
    "string_too_long": "Must be at most {max_length} characters long.",
    "too_long": "Must have at most {max_length} entries.",
    "too_short": "Needs at least {min_length}.",
    "value_error": "{error}",
}


def problems_of(error: ValidationError) -> list[Problem]:
    return [_problem(details) for details in error.errors(include_url=False)]


def validation_error(problems: Iterable[Problem]) -> ValidationError:
    """The problems in the form that lets pydantic put a field's own path before theirs."""
    return ValidationError.from_exception_data("analysis", [_details(each) for each in problems])


def _details(problem: Problem) -> InitErrorDetails:
    context = {"text": problem.message, "missing": problem.missing}
    fault = PydanticCustomError("problem", "{text}", context)
    return InitErrorDetails(type=fault, loc=problem.path, input=None)


def _problem(details: ErrorDetails) -> Problem:
    kind, given, context = details["type"], details["input"], details.get("ctx", {})
    path = tuple(part for part in details["loc"] if part != "[key]")
    if kind == "problem":
        return Problem(path, context["text"], context["missing"])
    blank = given is None or (isinstance(given, str) and not given)
    if kind == "missing" or (blank and kind != "extra_forbidden"):
        return Problem(path, REQUIRED, missing=True)
    if kind not in _WORDS:
        return Problem(path, details["msg"].rstrip(".") + ".")
    message = _WORDS[kind].format(**{key: _shown(value) for key, value in context.items()})
    return Problem(path, message, missing=kind == "too_short")


def _shown(value: Any) -> str:
    if isinstance(value, int | float):
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e13 else f"{value:g}"
    return str(value)
