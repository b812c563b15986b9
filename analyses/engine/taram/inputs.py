"""The numbers of an analysis that a study may vary, each named by its dotted path."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel

from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.base import Part
from analyses.engine.taram.schema.outcomes import BasicEvent, Tree

# These hold studies of the inputs, or values that no risk value of record depends on.
_STUDIES = ("sensitivity", "uncertainty", "candidates", "comparison")
_FIXED = (
    *_STUDIES, "observed_outcomes", "forecast_mtcp_days", "out_of", "past", "past_exposure",
    "pod_curve",
)  # fmt: skip
# A basic event goes by its name, as `basic_events.Pump 1.p`, which stands for it in every tree.
EVENTS = "basic_events."
_GROUPS_NAMED_IN_LABELS = (
    "cp_by_period", "not_detected_by_period", "days_90", "control", "interim_action", "mel",
    "latent", "risk_incurred",
)  # fmt: skip


def variable_inputs(document: Mapping[str, Any]) -> list[tuple[str, str]]:
    """(path, label) of each number that can be varied. The document may be an incomplete draft."""
    found = dict(_numbers(document, TaramAnalysis, "", ()))
    life = document.get("life")
    subfleets = document.get("subfleets")
    rows = subfleets if isinstance(subfleets, list) else ()
    several = any(isinstance(row, Mapping) and row.get("own_life") for row in rows)
    if isinstance(life, dict) and life.get("distribution") != "lognormal" and not several:
        found.setdefault("life.eta", "Characteristic life η")
    return list(found.items())


def is_variable(analysis: TaramAnalysis, path: str) -> bool:
    return path in dict(variable_inputs(as_document(analysis)))


def value_at(analysis: BaseModel, path: str) -> float | None:
    """The input's value, or None where the file leaves it to a fit."""
    value: Any = analysis
    for part in _places(analysis, path)[0].split("."):
        value = value[int(part)] if isinstance(value, list) else getattr(value, part)
    return value


def as_document(value: Any, defaults: bool = False) -> Any:
    """A model as the dict that was given for it. Lists of airplanes stay Rosters, uncopied."""
    if isinstance(value, list):
        return [as_document(row, defaults) for row in value]
    if Part not in type(value).__mro__:  # Pydantic makes `isinstance` slow.
        return value
    kept = vars(value) if defaults else value.model_fields_set
    return {key: as_document(own, defaults) for key, own in vars(value).items() if key in kept}


def varied(analysis: TaramAnalysis, values: Mapping[str, float]) -> dict[str, Any]:
    """The analysis file with some inputs changed and without its studies, ready to parse."""
    document = {key: part for key, part in as_document(analysis).items() if key not in _STUDIES}
    for path, value in _placed(analysis, values).items():
        *groups, key = path.split(".")
        group = document
        for part in groups:
            group = group[int(part)] if isinstance(group, list) else group[part]
        group[key] = like(group.get(key), value)
    return document


def like(given: object, value: float) -> float:
    """A whole number stays whole."""
    return round(value) if isinstance(given, int) else float(value)


def owner_of(analysis: BaseModel, path: str) -> Any:
    """The part of the file that holds an input."""
    return value_at(analysis, path.rpartition(".")[0]) if "." in path else analysis


def with_values(part: Any, values: Mapping[str, Any]) -> Any:
    """A copy of a model with the values at these dotted paths. Nothing is validated."""
    if "" in values:
        return values[""]
    inner: dict[str, dict[str, Any]] = defaultdict(dict)
    for path, value in _placed(part, values).items():
        key, _, rest = path.partition(".")
        inner[key][rest] = value
    if isinstance(part, list):
        return [
            with_values(row, inner[str(index)]) if str(index) in inner else row
            for index, row in enumerate(part)
        ]
    return part.model_copy(
        update={key: with_values(getattr(part, key), rest) for key, rest in inner.items()}
    )


def _placed(analysis: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    return {place: value for path, value in values.items() for place in _places(analysis, path)}


def _places(analysis: Any, path: str) -> list[str]:
    """A name may hold dots, so the longest that fits is meant."""
    if not path.startswith(EVENTS):
        return [path]
    name, rest, found = path.removeprefix(EVENTS), "", list[str]()
    while name and not found:
        found = [
            f"outcomes.{i}.chain.{j}.tree.events.{k}{rest}"
            for i, outcome in enumerate(analysis.outcomes)
            for j, link in enumerate(outcome.chain)
            for k, event in enumerate(link.tree.events if link.tree else ())
            if event.name == name
        ]
        name, _, key = name.rpartition(".")
        rest = f".{key}{rest}"
    return found


def _numbers(
    given: Any, model: type[BaseModel], path: str, context: tuple[str, ...]
) -> Iterator[tuple[str, str]]:
    if not isinstance(given, Mapping):
        return
    for key, title, inner in _fields(model):
        value = given.get(key)
        if inner is Tree:
            events = value.get("events") if isinstance(value, Mapping) else None
            for event in events if isinstance(events, list) else ():
                if isinstance(event, Mapping) and isinstance(name := event.get("name"), str):
                    yield from _numbers(event, BasicEvent, f"{EVENTS}{name}.", (name,))
        elif inner and isinstance(value, list):
            for index, row in enumerate(value):
                name = row.get("name") if isinstance(row, dict) else None
                named = (*context, str(name or f"{title} {index + 1}"))
                yield from _numbers(row, inner, f"{path}{key}.{index}.", named)
        elif inner:
            named = (*context, title) if key in _GROUPS_NAMED_IN_LABELS else context
            yield from _numbers(value, inner, f"{path}{key}.", named)
        elif isinstance(value, int | float) and not isinstance(value, bool):
            yield f"{path}{key}", ": ".join((*context, title))


@cache
def _fields(model: type[BaseModel]) -> list[tuple[str, str, type[BaseModel] | None]]:
    return [
        (key, field.title, _inner_model(field.annotation))
        for key, field in model.model_fields.items()
        if field.title and key not in _FIXED
    ]


def _inner_model(annotation: Any) -> type[BaseModel] | None:
    candidates = (annotation, *get_args(annotation))
    return next((c for c in candidates if isinstance(c, type) and issubclass(c, Part)), None)
