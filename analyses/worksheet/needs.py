"""Everything that a draft still needs, at once.

The engine stops at the first stage that fails, so one gap can hide others. Here each gap is filled
with a stand-in, in a copy, and the engine is asked again. No result of that is ever shown.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from analyses.engine import InputError, compute, parse
from analyses.engine.errors import Problem
from analyses.engine.messages import REQUIRED
from analyses.models import Method
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.record.evaluating import Evaluation
from analyses.trees.limits import unless_slow
from analyses.worksheet import labels, quantities, values
from analyses.worksheet.form_data import Typed, chosen, reached, walk
from analyses.worksheet.help import help_for
from analyses.worksheet.labels import Place
from analyses.worksheet.layout import Layout, Switch

MOST_ROUNDS = 12
_DAY = "2000-01-01"
_AIRPLANE = {"hours": 0, "cycles": 0, "hours_per_day": 1, "cycles_per_day": 1}


def all_needs(
    document: Document,
    evaluation: Evaluation,
    places: dict[str, Place],
    instead: Mapping[str, str],
) -> list[Problem]:
    """What `evaluation` lacks, and the blanks that the engine would name only after that."""
    problems = [_on_the_page(each, places, instead) for each in evaluation.problems]
    found = [each for each in problems if each.missing]
    try:
        trial = rosters.for_engine(document, evaluation.sources)
    except InputError:
        return found
    dates = [source.snapshot.as_of.isoformat() for source in evaluation.sources.values()]
    today = document.get("as_of") or max(dates, default=_DAY)
    met: set[str] = set()
    for number in range(MOST_ROUNDS):
        before = len(met)
        for problem in problems:
            place = labels.nearest(problem.field, places)
            if place is None or place.name in met:
                continue
            is_blank = dotted_paths.get(document, place.name) is None
            if number and not (problem.missing and is_blank):
                continue  # A stand-in may be its cause.
            met.add(place.name)
            if number:
                plain = Problem(problem.path, REQUIRED, missing=True)
                found.append(plain if "stand-in" in problem.message else problem)
            if place.field or is_blank:
                stand_in = _stand_in(trial["method"], place, today)
                with suppress(LookupError, TypeError, AttributeError):
                    dotted_paths.put(trial, place.name, stand_in)
        if len(met) == before:
            break
        problems = _problems(trial)
        if _filled_unseen_rows(trial, problems, places):
            problems = _problems(trial)
        problems = [_on_the_page(each, places, instead) for each in problems]
    return found


def chosen_instead(layout: Layout, typed: Typed) -> dict[str, str]:
    """For each field of an option that is not chosen, the first that only the chosen one has."""
    found: dict[str, str] = {}
    for row, node, _ in reached(layout, typed):
        if isinstance(node, Switch):
            held = {
                option.value: [name for name, _ in walk(option.children, typed, row)]
                for option in node.options
            }
            own = held.pop(chosen(node, row, typed).value)
            others = {name for names in held.values() for name in names}
            if first := next((name for name in own if name not in others), ""):
                found |= dict.fromkeys(others - set(own), first)
    return found


def _on_the_page(problem: Problem, places: dict[str, Place], instead: Mapping[str, str]) -> Problem:
    """Where no way of giving something is filled in, the engine asks for its own first."""
    path = problem.field
    if not problem.missing or path in places:
        return problem
    target = next((instead[name] for name in instead if dotted_paths.is_within(name, path)), "")
    if not target or any(dotted_paths.is_within(name, path) for name in places):
        return problem
    return Problem(dotted_paths.split(target), REQUIRED, missing=True)


def _problems(trial: Document) -> list[Problem]:
    """What a list of airplanes lacks comes to light only in the calculation."""
    try:
        model = parse(trial)
        if trial["method"] != Method.CAAM:
            with unless_slow():
                compute(model, studies=False)
    except InputError as error:
        return error.problems
    return []


def _filled_unseen_rows(trial: Document, problems: list[Problem], places: dict[str, Place]) -> bool:
    """The row that stands in for an empty list has no place on the page, and needs numbers."""
    filled = False
    for problem in problems:
        place = labels.nearest(problem.field, places)
        if problem.missing and place and not place.field and problem.field != place.name:
            with suppress(LookupError, TypeError, AttributeError):
                dotted_paths.put(trial, problem.field, "?" if problem.path[-1] == "name" else 1)
                filled = True
    return filled


def _stand_in(method: str, place: Place, today: str) -> Any:
    field = place.field
    if field is None:
        return [{}]
    match field.kind:
        case "number" | "integer":
            _, example = help_for(method, place.name, field) or ("", "1")
            with suppress(ValueError):
                number = quantities.amount(example, values.own_unit(field))
                return int(number) if field.kind == "integer" else number
            return 1
        case "choice" | "several":
            first = next(iter(field.choices), None)
            return first if field.kind == "choice" else [first]
        case "date":
            return today
        case "airplanes":
            return [{"serial": f"stand-in {place.name}", "delivered": today, **_AIRPLANE}]
    return f"stand-in {place.name}"
