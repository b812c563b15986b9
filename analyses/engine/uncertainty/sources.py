"""The inputs of a TARAM analysis: which are uncertain, which are held fixed, and their limits."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from pydantic import BaseModel, TypeAdapter

from analyses.engine.taram.frequency import events_if_none
from analyses.engine.taram.inputs import EVENTS, as_document, owner_of, value_at, variable_inputs
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.outcomes import LatentLink, MelLink
from analyses.engine.taram.schema.uncertainty import Uncertainty
from analyses.engine.trees.findings import importance
from analyses.engine.trees.joint import joint_of
from analyses.engine.uncertainty import spreads
from analyses.engine.uncertainty.assumed_slope import assumed_slope
from analyses.engine.uncertainty.fitting import ETA, FAILURES
from analyses.engine.uncertainty.full_fit import fitted_line
from analyses.engine.uncertainty.model import Model
from analyses.engine.uncertainty.spreads import Limits, Spread

_NEAR_ZERO = 1e-30  # for a field that must be above zero
LEADING_EVENTS = 15  # of an outcome's fault trees, by Fussell-Vesely and by Birnbaum
_EVENT_KEYS = (
    "p",
    *(f"latent.{key}" for key in LatentLink.model_fields),
    *(f"mel.{key}" for key in MelLink.model_fields),
)


class Input(NamedTuple):
    path: str
    label: str
    best: float
    limits: Limits
    is_fitted: bool = False

    @property
    def is_whole(self) -> bool:
        return self.path.endswith("production.airplanes")


def inputs_of(model: Model) -> dict[str, Input]:
    analysis, life = model.analysis, model.assessment.sheet.life
    found = {}
    ranged = {row.input for row in (analysis.uncertainty or Uncertainty()).inputs}
    minor = _minor_events(analysis)
    # With its defaults, so that a study does not depend on whether the file states them.
    for path, label in variable_inputs(as_document(analysis, defaults=True)):
        if path not in ranged and (path in minor or _is_unused(analysis, path)):
            continue
        best, limits = value_at(analysis, path), _limits_at(analysis, path)
        if path.endswith("frequency.events"):
            # The engine reads 0 as "none yet", which is more than a small fraction of an event.
            limits = limits._replace(low=_NEAR_ZERO)
            if not best:
                best = events_if_none(owner_of(analysis, path))
                label += " (none, as counted)"
        if best is not None:
            found[path] = Input(path, label, float(best), limits)
        elif life:
            found[path] = Input(
                path, f"{label} (fitted)", vars(life.distribution)["eta"], limits, True
            )
    return found


def ranges_of(inputs: dict[str, Input], settings: Uncertainty) -> list[Spread]:
    quantities: dict[object, list[Spread]] = defaultdict(list)
    for row in settings.inputs:
        if known := inputs.get(row.input):
            spread = spreads.given(row, known.label, known.best, known.limits)
            quantities[row.quantity or row].append(spread)
    return [spreads.together(same, str(name)) for name, same in quantities.items()]


def spreads_of(model: Model, inputs: dict[str, Input], settings: Uncertainty) -> list[Spread]:
    """A range that is given for an input takes the place of what its count would bring."""
    found = ranges_of(inputs, settings)
    ranged = {row.input for row in settings.inputs}
    free = {path: each for path, each in inputs.items() if path not in ranged}
    if settings.from_counts:
        found += [*_counted_events(model, free), *_counted_links(model.analysis, free)]
        found += _counted_cracks(model, ranged)
    return [*found, *_assumed_slope(model, free, ranged, settings)]


def held_fixed(model: Model, inputs: dict[str, Input], drawn: set[str]) -> list[str]:
    """Labels of all that the trials leave at the best estimate."""
    analysis, fitting = model.analysis, model.fitting
    refitted = any(path.startswith(("fit.", "life.")) for path in drawn)
    labels = [
        each.label
        for path, each in inputs.items()
        if path not in drawn and not (each.is_fitted and refitted)
    ]
    if fitting and fitting.is_full_fit and (ETA in drawn or not refitted):
        labels.append("The fitted slope")
    if fitting and fitting.best.source == "maximum_likelihood_3p":
        labels.append("Shift γ (fitted)")
    if (program := model.assessment.program) and getattr(program.inspection, "pod_curve", None):
        labels.append("The POD curve")
    for subfleet in analysis.subfleets:
        if subfleet.airplanes:
            labels.append(f"{subfleet.name}: the list of airplanes")
        if subfleet.size_by_day:
            labels.append(f"{subfleet.name}: Fleet size over time")
    return labels + events_left_out(analysis, inputs)


def events_left_out(analysis: TaramAnalysis, inputs: dict[str, Input]) -> list[str]:
    """A label for the basic events that are no input of the studies."""
    events = {e.name for each in analysis.outcomes for e in each.basic_events if e.state is None}
    count = sum(not inputs.keys() & _event_paths(name) for name in events)
    return [f"{count:,} basic events of less importance"] if count else []


def _minor_events(analysis: TaramAnalysis) -> set[str]:
    """The paths of all but those that lead in each importance, and those that are counts."""
    every, kept = set(), set()
    for joint in filter(None, (joint_of(outcome.chain) for outcome in analysis.outcomes)):
        rows = importance(joint)
        every |= {row["name"] for row in rows}
        kept |= {event.name for event in joint.events if event.out_of}
        for ranked in (rows, sorted(rows, key=lambda row: -abs(row["birnbaum"]))):
            kept |= {row["name"] for row in ranked[:LEADING_EVENTS]}
    return {path for name in every - kept for path in _event_paths(name)}


def _event_paths(name: str) -> set[str]:
    return {f"{EVENTS}{name}.{key}" for key in _EVENT_KEYS}


def _counted_events(model: Model, free: dict[str, Input]) -> Iterator[Spread]:
    for path, each in free.items():
        if path.endswith("frequency.events"):
            yield spreads.events(path, each.label, value_at(model.analysis, path) or 0.0, each.best)


def _counted_links(analysis: TaramAnalysis, free: dict[str, Input]) -> Iterator[Spread]:
    """Links with the same name and count in several chains are one observation, drawn once."""
    same: dict[tuple[str, float, float], list[str]] = defaultdict(list)
    for index, outcome in enumerate(analysis.outcomes):
        for place, link in enumerate(outcome.chain):
            path = f"outcomes.{index}.chain.{place}.p"
            if link.out_of and link.p is not None and path in free:
                same[link.name, link.p, link.out_of].append(path)
    for event in {e.name: e for each in analysis.outcomes for e in each.basic_events}.values():
        if event.out_of and event.p is not None and (path := f"{EVENTS}{event.name}.p") in free:
            same[event.name, event.p, event.out_of].append(path)
    for (name, p, cases), paths in same.items():
        label = free[paths[0]].label if len(paths) == 1 else f"{name}: Probability"
        yield spreads.proportion(paths, label, p * cases, cases, p)


def _counted_cracks(model: Model, ranged: set[str]) -> Iterator[Spread]:
    if model.fitting is None or model.fitting.best.source == "given" or ETA in ranged:
        return
    for fitting in model.fitting.parts:
        if fitting.is_full_fit:
            yield fitted_line(fitting)
            continue
        best, label = fitting.best, fitting.label("Cracks behind the Weibayes fit")
        count = fitting.failures
        found = spreads.events(
            fitting.key(FAILURES), label, count, count or best.assumed_failures or 0.0, "crack"
        )
        if best.hidden_damage and count:
            worth = "Ages at cracking are only bounded, so that is what the "
            worth += f"{best.failures:,} found can tell."
            found = replace(found, description=f"{found.description} {worth}")
        yield found


def _assumed_slope(
    model: Model, free: dict[str, Input], ranged: set[str], settings: Uncertainty
) -> Iterator[Spread]:
    """Only Weibayes fits η again for each β. With η given or ranged, β alone would mean nothing."""
    fitting, beta = model.fitting, free.get("life.beta")
    if fitting and fitting.best.source == "weibayes" and beta and ETA not in ranged:
        about = (beta.path, "Assumed shape β", beta.best, beta.limits)
        yield from assumed_slope(settings, *about, *(part.of_slopes() for part in fitting.parts))


def _is_unused(analysis: TaramAnalysis, path: str) -> bool:
    """An option that is left at a default of nothing or all, such as a shift γ of 0."""
    owner, key = owner_of(analysis, path), path.rpartition(".")[2]
    default = type(owner).model_fields[key].default
    sets_a_link = key == "p" and getattr(owner, "link", None)
    return default in (0, 1) and getattr(owner, key) == default and not sets_a_link


def _limits_at(analysis: TaramAnalysis, path: str) -> Limits:
    model: Any = type(owner_of(analysis, path))
    return limits_of(model, path.rpartition(".")[2])


@cache
def limits_of(model: type[BaseModel], key: str) -> Limits:
    schema = TypeAdapter(model.model_fields[key].rebuild_annotation()).json_schema()
    number = next(each for each in schema.get("anyOf", [schema]) if each["type"] != "null")
    low = _NEAR_ZERO if "exclusiveMinimum" in number else number.get("minimum", -math.inf)
    return Limits(float(low), float(number.get("maximum", math.inf)))
