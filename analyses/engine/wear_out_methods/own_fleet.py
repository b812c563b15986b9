"""An analysis's own fleet, in the terms of DOT/FAA/TC-17/66."""

from typing import Any, NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError, Problem
from analyses.engine.taram.life_model import finding_ages, life_model, normalized_ages
from analyses.engine.taram.periods import FLEET_LIFE
from analyses.engine.taram.schedule import Schedule, current_ages
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.wear_out_methods.fits import NO_BETA, comparison_of, shape_of
from analyses.engine.wear_out_methods.scenario import Scenario, make_scenario


class ActiveFleet(NamedTuple):
    """A sub-fleet's airplanes in service, cracked ones too, then its future production."""

    ages: Floats
    retirement_ages: Floats
    cracked_at: Floats  # NaN where no crack was found


def active_fleet(analysis: TaramAnalysis, index: int) -> ActiveFleet:
    subfleet, life, path = analysis.subfleets[index], analysis.life, ("subfleets", index)
    roster = subfleet.airplanes
    assert roster is not None and life is not None
    schedule = Schedule(subfleet, analysis.as_of, path, ~roster.retired)
    ages = schedule.age(life.unit)
    found = finding_ages(roster, current_ages(roster, analysis.as_of, life.unit), life, path)
    cracked_at = np.full(len(ages), np.nan)
    cracked_at[: len(schedule.rows)] = np.where(roster.cracked, found, np.nan)[schedule.rows]
    ageing = schedule.days_flown(FLEET_LIFE) * schedule.per_day(life.unit)
    return ActiveFleet(ages, ages + ageing, cracked_at)


def scenario_from_analysis(analysis: Any, *, undiscovered: int, **changes: Any) -> Scenario:
    """A study of the analysis's own ages, retirement ages, cracks found and inspected share.

    No analysis knows how many cracks are `undiscovered`. `changes` sets any other field of the
    scenario. Retired airplanes count in each simulated fit and not in its forecast.
    """
    values = own_values(analysis) | changes
    problems = [] if values["beta"] else [NO_BETA]
    if not values["found"] and "found" not in changes:
        message = "The study starts from a crack found, and this fleet has none. Give a number."
        problems.append(Problem(("found",), message, missing=True))
    problems += _add_growth(values, analysis)
    if problems:
        raise InputError(problems)
    return make_scenario(**values, undiscovered=undiscovered)


def own_growth(analysis: Any) -> dict[str, float]:
    """The scenario's two growth times, or nothing where the analysis does not settle them."""
    values: dict[str, float] = {}
    _add_growth(values, analysis)
    return values


def own_values(analysis: Any) -> dict[str, Any]:
    """The scenario's fields that come from the fleet. `beta` is None for a lognormal life."""
    _refuse_unsuited(analysis)
    listed = normalized_ages(analysis)
    retired = listed.current_age[np.concatenate([s.airplanes.retired for s in analysis.subfleets])]
    active = [active_fleet(analysis, index) for index in range(len(analysis.subfleets))]
    ages = np.concatenate([*(fleet.ages for fleet in active), retired])
    ends = np.concatenate([*(fleet.retirement_ages for fleet in active), retired])
    return {
        "ages": ages.tolist(),
        "retirement_ages": ends.tolist(),
        "found": int(listed.failed.sum()),
        "inspected": int(listed.inspected.sum()) / len(ages),
        "beta": shape_of(analysis, life_model(analysis)),
    }


def _refuse_unsuited(analysis: Any) -> None:
    if analysis.method != "wear_out":
        raise InputError.at(("method",), "The study needs a wear-out analysis.")
    for index, subfleet in enumerate(analysis.subfleets):
        if subfleet.airplanes is None:
            message = f"The study needs a list of the airplanes of {subfleet.name}."
            raise InputError.at(("subfleets", index, "airplanes"), message, missing=True)
        if subfleet.affected_share < 1:
            message = "The study takes every airplane as affected. List only those that are."
            raise InputError.at(("subfleets", index, "affected_share"), message)


def _add_growth(values: dict[str, Any], analysis: Any) -> list[Problem]:
    """The two stages of growth. A gamma short of the whole growth is the second, as in case 6."""
    whole, gamma = analysis.life.growth_from_detectable, analysis.life.gamma
    late = values.get("moderate_to_accident", comparison_of(analysis).growth_from_moderate)
    if late is None and 0 < gamma < whole:
        late = gamma
    problems = []
    if late is None:
        message = "Give the growth from moderate to accident size."
        problems.append(Problem(("comparison", "growth_from_moderate"), message, missing=True))
    if "detectable_to_moderate" not in values and (not whole or whole < (late or 0)):
        message = (
            "Give the growth from detectable to accident size. It must be at least that from "
            "moderate size."
        )
        problems.append(Problem(("life", "growth_from_detectable"), message, missing=not whole))
    if not problems:
        values.setdefault("detectable_to_moderate", whole - late)
        values["moderate_to_accident"] = late
    return problems
