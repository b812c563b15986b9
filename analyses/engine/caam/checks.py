"""Faults that lie between the fields of a CAAM file, each reported at the field that mends it."""

import datetime
from collections.abc import Sequence
from itertools import islice, pairwise

import numpy as np

from analyses.engine.caam import incurred, inputs, variables
from analyses.engine.caam.fields import Detection, Life
from analyses.engine.document import Model
from analyses.engine.errors import Path, Problem, Problems
from analyses.engine.messages import MAX_PROBLEMS, REQUIRED
from guidelines import hazard_ratios

_BASES = ("forecast", "mtbf", "life")
# How a message names each form that `_one_of` chooses among, by its first key.
_FORMS = {
    "hazard_ratios": "hazard ratios",
    "event_levels": "an event history",
    "hazard_library": "a row of appendix D",
    "forecast": "an entered forecast",
    "mtbf": "an MTBF",
    "life": "a life distribution",
    "simulation": "a simulation",
    "subpopulations": "sub-populations",
    "events": "the base events",
    "mtbf_cycles": "the MTBF",
    "beta": "a Weibull life (beta and eta)",
    "mu": "a lognormal life (mu and sigma)",
    "cycles": "a fixed life",
    "points": "pairwise points",
    "pod": "a probability of detection",
    "pod_curve": "a POD curve",
}


def problems_in(model: inputs.CaamInputs) -> list[Problem]:
    return list(islice(_analysis(model), MAX_PROBLEMS)) or list(variables.problems_of(model))


def _given(part: Model, key: str) -> bool:
    value = getattr(part, key)
    return bool(value) if isinstance(value, list) else value is not None


def _one_of(part: Model, path: Path, *forms: str | tuple[str, ...], **names: str) -> Problems:
    """Exactly one form must be given, and every key of that form. `names` amend `_FORMS`."""
    groups = [(form,) if isinstance(form, str) else form for form in forms]
    names = _FORMS | names
    used = [group for group in groups if any(_given(part, key) for key in group)]
    if not used:
        *others, last = (names[group[0]] for group in groups)
        yield Problem((*path, groups[0][0]), f"Give {', '.join(others)} or {last}.", missing=True)
    elif len(used) > 1:
        extra = next(key for key in used[1] if _given(part, key))
        yield Problem((*path, extra), f"Give {names[used[0][0]]} or {names[used[1][0]]}, not both.")
    else:
        yield from _needed(part, path, *used[0])


def _needed(part: Model, path: Path, *keys: str, why: str = REQUIRED) -> Problems:
    for key in keys:
        if not _given(part, key):
            yield Problem((*path, key), why, missing=True)


def _distinct_names(parts: Sequence[Model], path: Path) -> Problems:
    names = [getattr(part, "name").strip().casefold() for part in parts]  # noqa: B009
    for number, name in enumerate(names):
        if name in names[:number]:
            yield Problem((*path, number, "name"), "This name is used twice.")


def _analysis(model: inputs.CaamInputs) -> Problems:
    yield from list(_hazard_ratios(model)) or incurred.problems_of(model)
    yield from _one_of(model, (), *_BASES, "simulation", "subpopulations")
    yield from _base(model, (), model.as_of)
    yield from _distinct_names(model.subpopulations, ("subpopulations",))
    for number, each in enumerate(model.subpopulations):
        yield from _one_of(each, ("subpopulations", number), *_BASES)
        yield from _base(each, ("subpopulations", number), model.as_of)
    if model.simulation:
        yield from _simulation(model.simulation, model.as_of)
    if model.experience and (model.simulation or model.subpopulations):
        where = "the simulation's calibration" if model.simulation else "each sub-population"
        yield Problem(("experience",), f"Give this under {where}.")
    yield from _distinct_names(model.rejected_actions, ("rejected_actions",))
    if model.corrected:
        yield from _one_of(model.corrected, ("corrected",), "events", "mtbf_cycles")
    if model.dual_engine:
        yield from _life(model.dual_engine.life, ("dual_engine", "life"))
        if model.engines_per_airplane < 2:
            yield Problem(("engines_per_airplane",), "Dual-engine risk needs two engines or more.")


def _hazard_ratios(model: inputs.CaamInputs) -> Problems:
    yield from _one_of(model, (), "hazard_ratios", "event_levels", "hazard_library")
    if ratios := model.hazard_ratios:
        if ratios.level_5 is not None:
            yield from _needed(ratios, ("hazard_ratios",), "level_4", why="Needed with level 5.")
        for level, (lower, higher) in enumerate(pairwise(ratios.model_dump().values()), start=4):
            if lower is not None and higher is not None and higher > lower:
                message = f"Cannot be above level {level - 1}, which takes in every higher level."
                yield Problem(("hazard_ratios", f"level_{level}"), message)
    if model.hazard_library:
        entry = hazard_ratios.BY_KEY.get(model.hazard_library)
        if entry is None:
            yield Problem(("hazard_library",), "Is not a row of the appendix D library.")
        elif entry.ratio(3) is None:
            message = "Appendix D gives no ratio for this row. Enter ratios or an event history."
            yield Problem(("hazard_library",), message)


def _base(base: inputs.Base, path: Path, as_of: datetime.date) -> Problems:
    if base.forecast:
        yield from _forecast(base.forecast, (*path, "forecast"))
    if mtbf := base.mtbf:
        names = {"cycles": "the MTBF", "events": "the events and exposure to date"}
        yield from _one_of(mtbf, (*path, "mtbf"), "cycles", ("events", "exposure_cycles"), **names)
        if mtbf.remaining_cycles is None:
            why = "Needed unless the average cycles left are given."
            yield from _needed(mtbf, (*path, "mtbf"), "cycles_per_day", why=why)
        elif (mtbf.control_cycles or 0) > mtbf.remaining_cycles:
            message = "Cannot be above the average cycles left."
            yield Problem((*path, "mtbf", "control_cycles"), message)
    if base.life:
        yield from _population(base.life, (*path, "life"), as_of)
        check = _slope_alone if base.life.weibayes else _life
        yield from check(base.life.distribution, (*path, "life", "distribution"))
    if base.experience:
        yield from _experience(base, base.experience, (*path, "experience"))


def _slope_alone(life: Life, path: Path) -> Problems:
    yield from _needed(life, path, "beta", why="Weibayes needs a Weibull slope.")
    for key in ("eta", "mu", "sigma", "cycles", "points"):
        if _given(life, key):
            yield Problem((*path, key), "Leave this out: Weibayes fits the life from its slope.")


def _experience(base: inputs.Base, given: inputs.ExperienceToDate, path: Path) -> Problems:
    if base.forecast:
        why = "Needed, because an entered forecast cannot be run backward."
        yield from _needed(given, path, "predicted", why=why)
    elif given.predicted is not None:
        yield Problem((*path, "predicted"), "Applies only to an entered forecast.")
    if base.mtbf:
        yield from _needed(given, path, "part_cycles")
    elif given.part_cycles is not None:
        yield Problem((*path, "part_cycles"), "Applies only to an MTBF.")


def _forecast(forecast: inputs.Forecast, path: Path) -> Problems:
    if forecast.control_events is not None or forecast.control_part_cycles is not None:
        yield from _needed(forecast, path, "control_events", "control_part_cycles")
    if forecast.part_cycles_60_days is not None:
        yield from _needed(forecast, path, "events_60_days")
    for key, name in (("events", "base events"), ("part_cycles", "exposure")):
        if (getattr(forecast, f"{key}_60_days") or 0) > getattr(forecast, key):
            yield Problem((*path, f"{key}_60_days"), f"Cannot be above the whole period's {name}.")


def _life(life: Life | None, path: Path, *, may_be_zero: bool = False) -> Problems:
    if life is None:
        return
    yield from _one_of(life, path, ("beta", "eta"), ("mu", "sigma"), "cycles", "points")
    if life.gamma and life.beta is None:
        yield Problem((*path, "gamma"), "Applies only to a Weibull life.")
    if life.cycles is not None and life.cycles < 1e-3 and not may_be_zero:
        yield Problem((*path, "cycles"), "Must be at least 0.001.")
    for number, (before, point) in enumerate(pairwise(life.points), start=1):
        for key in ("cycles", "probability"):
            if getattr(point, key) <= getattr(before, key):
                yield Problem((*path, "points", number, key), "Must be above the point before.")
    if life.points and life.points[0].probability != 0:
        yield Problem((*path, "points", 0, "probability"), "The first point must be at 0.")
    if life.points and life.points[-1].probability != 1:
        last = (*path, "points", len(life.points) - 1, "probability")
        yield Problem(last, "The last point must be at 1, so that every part has a life.")


def _population(population: inputs.Population, path: Path, as_of: datetime.date) -> Problems:
    limit, roster = population.life_limit or np.inf, population.roster
    past = f"past the life limit of {limit:,.8g}, and would count as no risk"
    if not population.parts and roster is None:
        yield Problem((*path, "parts"), "List the parts, or give a fleet list.", missing=True)
    if population.parts:
        yield from _needed(population, path, "cycles_per_day")
    for number, parts in enumerate(population.parts):
        if parts.cycles > limit and parts.count:
            yield Problem((*path, "parts", number, "cycles"), f"Is {past}.")
    if roster is None:
        return
    why = "Say how many suspect parts each row of the fleet list stands for."
    yield from _needed(population, path, "parts_per_row", why=why)
    flying, today = ~(roster.retired | roster.cracked), np.datetime64(as_of)
    if (ageless := flying & np.isnan(roster.cycles) & ~(roster.delivered > today)).any():
        unit = population.list_unit or "cycles"
        yield Problem((*path, "airplanes"), f"No {unit} are given for {roster.named(ageless)}.")
    if (overdue := flying & (roster.cycles > limit)).any():
        yield Problem((*path, "life_limit"), f"In service but {past}: {roster.named(overdue)}.")
    if (idle := flying & np.isnan(roster.cycles_per_day)).any():
        why = f"Needed for {roster.named(idle)} with no utilization of their own."
        yield from _needed(population, path, "cycles_per_day", why=why)


def _simulation(simulation: inputs.Simulation, as_of: datetime.date) -> Problems:
    root: Path = ("simulation",)
    populations = simulation.populations()
    for path, _, population in populations:
        yield from _population(population, path, as_of)
        yield from _needed(population, path, "initiation", "propagation")
        yield from _past(population.removed_parts, (*path, "removed_parts"), as_of)
        if population.removed_parts:
            yield from _needed(population, path, "cycles_per_day")
    if simulation.removed_parts and populations[0][0] != root:
        yield Problem((*root, "removed_parts"), "List these under their sub-population.")
    owners = {(*root, "subpopulations", n): own for n, own in enumerate(simulation.subpopulations)}
    for path, own in [(root, simulation), *owners.items()]:
        yield from _life(own.initiation, (*path, "initiation"), may_be_zero=True)
        yield from _life(own.propagation, (*path, "propagation"), may_be_zero=True)
    yield from _life(simulation.shop_visits, (*root, "shop_visits"))
    yield from _distinct_names(simulation.subpopulations, (*root, "subpopulations"))
    yield from _distinct_names(simulation.candidates, (*root, "candidates"))
    for path, name, _ in populations[1:]:
        if populations[0][0] == root and name == inputs.MAIN_POPULATION:
            yield Problem((*path, "name"), "This name is kept for the main population.")
    if (size := simulation.crack_size) and size.critical <= size.initial:
        yield Problem((*root, "crack_size", "critical"), "Must be above the initial size.")
    yield from _programs(simulation)
    if calibration := simulation.calibration:
        yield from _past(calibration.failures, (*root, "calibration", "failures"), as_of)
        yield from _past(calibration.cracks, (*root, "calibration", "cracks"), as_of)


def _past(
    rows: Sequence[inputs.RemovedParts | inputs.Occurrence], path: Path, as_of: datetime.date
) -> Problems:
    for number, row in enumerate(rows):
        if row.date > as_of:
            yield Problem((*path, number, "date"), f"Is after the analysis date, {as_of}.")


def _programs(simulation: inputs.Simulation) -> Problems:
    root: Path = ("simulation",)
    programs: list[tuple[Path, Model]] = [(root, simulation)]
    for number, candidate in enumerate(simulation.candidates):
        programs.append(((*root, "candidates", number), candidate))
        if candidate.amoc and not simulation.acts:
            message = "An alternative needs the mandated program to compare with. Give it first."
            yield Problem((*root, "candidates", number, "amoc"), message)
    if simulation.calibration:
        programs.append(((*root, "calibration"), simulation.calibration))
    for path, program in programs:
        if _given(program, "shop_inspection") or getattr(program, "replace_at_shop_visit", False):
            why = "Needed for a program that acts at shop visits."
            yield from _needed(simulation, root, "shop_visits", why=why)
        for key in ("inspection", "shop_inspection", "removed_inspection"):
            if detection := getattr(program, key, None):
                yield from _detection(detection, (*path, key), simulation)


def _detection(detection: Detection, path: Path, simulation: inputs.Simulation) -> Problems:
    yield from _one_of(detection, path, "pod", "pod_curve")
    if detection.pod_curve:
        why = "Needed to read a POD curve."
        yield from _needed(simulation, ("simulation",), "crack_size", why=why)
    for number, (before, point) in enumerate(pairwise(detection.pod_curve), start=1):
        if point.size <= before.size:
            yield Problem((*path, "pod_curve", number, "size"), "Must be above the point before.")
