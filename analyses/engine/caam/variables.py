"""The numbers of a CAAM file that a sensitivity or uncertainty study may vary, by dotted path."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from analyses.engine.caam import inputs
from analyses.engine.caam.fields import ForcedRemoval, Life
from analyses.engine.caam.ratios import ratios_of
from analyses.engine.caam.working import Working
from analyses.engine.document import Model
from analyses.engine.errors import Path, Problem, Problems
from analyses.engine.results import figure
from analyses.engine.uncertainty.sources import limits_of
from analyses.engine.uncertainty.spreads import Limits

_Groups = dict[str, tuple[type[Model], dict[str, str]]]
_SHARED: _Groups = {
    "hazard_ratios.": (
        inputs.HazardRatios,
        {f"level_{n}": f"Hazard ratio, level {n} or higher" for n in (3, 4)},
    ),
    "": (
        inputs.CaamInputs,
        {"cycles_per_flight": "Cycles per flight", "fleet_life_years": "Fleet life, years"},
    ),
    "corrected.": (
        inputs.Corrected,
        {
            "events": "Corrected fleet: base events",
            "mtbf_cycles": "Corrected fleet: MTBF",
            "part_cycles": "Corrected fleet: exposure",
        },
    ),
    "dual_engine.": (
        inputs.DualEngine,
        {"rate": "Shutdown rate", "thrust_loss_share": "Base events that lose thrust"},
    ),
}
_OF_A_POPULATION: _Groups = {
    "forecast.": (
        inputs.Forecast,
        {
            "events": "base events, with every period in proportion",
            "part_cycles": "exposure",
            "days": "length of the forecast",
            "events_60_days": "base events in 60 days",
            "part_cycles_60_days": "exposure in 60 days",
            "control_events": "control program base events",
            "control_part_cycles": "control program exposure",
        },
    ),
    "mtbf.": (
        inputs.Mtbf,
        {
            "cycles": "MTBF",
            "events": "events to date",
            "exposure_cycles": "exposure to date",
            "parts": "parts in service",
            "cycles_per_day": "cycles per day",
            "remaining_cycles": "average cycles left",
            "control_cycles": "average cycles until corrected",
        },
    ),
    "life.distribution.": (
        Life,
        {"beta": "slope β", "eta": "scale η", "gamma": "minimum γ", "mu": "μ", "sigma": "σ"},
    ),
    "life.": (inputs.Population, {"cycles_per_day": "cycles per day", "life_limit": "life limit"}),
    "life.forced_removal.": (
        ForcedRemoval,
        {"above_cycles": "age for removal", "within_cycles": "deadline for removal"},
    ),
}


class Variable(NamedTuple):
    label: str
    limits: Limits


def variable_inputs(document: Mapping[str, Any]) -> list[tuple[str, str]]:
    """(path, label) of each. The document may be an incomplete draft."""
    return [(path, each.label) for path, each in variables(document).items()]


def variables(file: Any) -> dict[str, Variable]:
    """Of a document or a model. Ratios and an eta that are worked out count as given."""
    if _at(file, "simulation") is not None:
        return {}
    found = dict(_given(file, _SHARED, "", ""))
    rows = _at(file, "subpopulations")
    for number, row in enumerate(rows if isinstance(rows, list) and rows else [file]):
        prefix, name = "", inputs.MAIN_POPULATION
        if row is not file:
            prefix = f"subpopulations.{number}."
            name = _at(row, "name") or f"Sub-population {number + 1}"
        found |= dict(_given(row, _OF_A_POPULATION, prefix, f"{name}: "))
    return found


def _given(part: Any, groups: _Groups, prefix: str, name: str) -> Iterator[tuple[str, Variable]]:
    for group, (model, labels) in groups.items():
        for key, label in labels.items():
            counted = model is inputs.HazardRatios and not _at(part, "hazard_ratios")
            fitted = key == "eta" and _at(part, "life.weibayes")
            if counted or fitted or _at(part, group + key) is not None:
                yield prefix + group + key, Variable(name + label, limits_of(model, key))


def _at(part: Any, path: str) -> Any:
    """Only what the file states, so that a draft and its model agree."""
    for key in path.split("."):
        if isinstance(part, Model):
            part = getattr(part, key) if key in part.model_fields_set else None
        else:
            part = part.get(key) if isinstance(part, Mapping) else None
    return part


def problems_of(model: inputs.CaamInputs) -> Problems:
    """Of the studies' ranges, in a file that is otherwise sound."""
    if not (ranges := list(_ranges(model))):
        return
    known = variables(model)
    if ratios_of(model, Working())["level_4"] is None:
        known.pop("hazard_ratios.level_4", None)
    for path, prefix, name, low, high in ranges:
        if name is None or low is None or high is None:
            key = "input" if name is None else "low" if low is None else "high"
            message = "A second input needs its name, a low value and a high value."
            yield Problem((*path, prefix + key), message, missing=True)
        elif model.simulation:
            message = "A simulation takes no ranges. Remove this row."
            yield Problem((*path, f"{prefix}input"), message)
        elif name not in known:
            yield Problem((*path, f"{prefix}input"), f"{name} is not a number that can be varied.")
        else:
            yield from _ends(path, prefix, low, high, known[name].limits)
    for number, row in enumerate(model.sensitivity):
        if row.input == row.second_input:
            yield Problem(("sensitivity", number, "second_input"), "Must differ from the first.")


def _ends(path: Path, prefix: str, low: float, high: float, limits: Limits) -> Problems:
    for end, value in (("low", low), ("high", high)):
        if not limits.low <= value <= limits.high:
            message = f"Must be from {figure(limits.low)} to {figure(limits.high)}."
            yield Problem((*path, prefix + end), message)
    if high < low:
        yield Problem((*path, f"{prefix}high"), "Must not be less than the low value.")


def _ranges(
    model: inputs.CaamInputs,
) -> Iterator[tuple[Path, str, str | None, float | None, float | None]]:
    for number, row in enumerate(model.sensitivity):
        yield ("sensitivity", number), "", row.input, row.low, row.high
        second = (row.second_input, row.second_low, row.second_high)
        if second != (None, None, None):
            yield ("sensitivity", number), "second_", *second
    for number, each in enumerate(model.uncertainty.inputs if model.uncertainty else []):
        yield ("uncertainty", "inputs", number), "", each.input, each.low, each.high
