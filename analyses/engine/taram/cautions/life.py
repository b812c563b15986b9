"""What the verdicts owe to the life model, where the findings say otherwise (7.1)."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from analyses.engine.arrays import first, is_above
from analyses.engine.errors import InputError
from analyses.engine.life import Fit
from analyses.engine.life.advice import contradicted_beta
from analyses.engine.poisson import at_least
from analyses.engine.results import figure, known, notice
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions.doubt import Doubt, Reversal
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.inputs import as_document, value_at, variable_inputs, with_values
from analyses.engine.taram.life_model import NormalizedAges, by_life, fit_to_ages, normalized_ages
from analyses.engine.taram.mtcp import risk_so_far
from analyses.engine.taram.schema.occurrence import Life

_UNLIKELY = 0.025
_MOST_WORK = 400_000  # airplanes × sub-fleets, and 500 for each pair of sub-fleets
# The inputs in the life model's unit that a forecast reads.
_AGES = (
    "life.growth_from_detectable",
    "control_program.threshold",
    "control_program.inspection.interval",
    "control_program.inspection.modification.threshold",
)


def cautions(doubt: Doubt) -> Notices:
    life = doubt.sheet.life
    if life is None:
        return
    rosters, parts = doubt.analysis.rosters.values(), by_life(doubt.analysis)
    if life.source in ("given", "weibayes") and any(each.cracked.any() for each in rosters):
        for place, part in enumerate(parts):
            with suppress(InputError):  # Given parameters need not every airplane's age.
                found = life.found and life.lives[place].found
                ages, fit = found or (normalized_ages(part), None)
                yield from _more_cracks_than_given(doubt, ages) if life.source == "given" else ()
                yield from _assumed_beta(doubt, ages, fit, place)
    if life.source != "given" and len(rosters) > len(parts):
        yield from _diluted(doubt, sum(map(len, rosters)))


def _assumed_beta(doubt: Doubt, ages: NormalizedAges, fit: Fit | None, place: int) -> Notices:
    life, model = known(doubt.analysis.life), known(doubt.sheet.life)
    if life.beta is None or not (found := contradicted_beta(fit or fit_to_ages(ages, life))):
        return
    beta, words = found
    words = f"{model.lives[place].name}: " * bool(model.others) + words
    lives = [each.distribution for each in model.lives]
    lives[place] = fit_to_ages(ages, life.model_copy(update={"beta": beta})).distribution
    reversal = doubt.under({}, model.refitted(lives), rising=False)
    keys = list(reversal.keys)
    if beta > life.beta and not life.hidden_damage and _agrees_as_found(ages, life):
        # Growth puts cracks past the oldest airplanes, which alone makes any slope look steep.
        words += " That comes from adding crack growth: the ages as found agree with it."
        words += reversal.told(f"With β = {figure(beta)}")
    else:
        words += reversal.told(f"Even with β = {figure(beta)}")
        keys = keys + doubt.below() or doubt.key("total_fleet_risk")
    yield notice("beta_outside_bounds", ("life", "beta"), "7.1.8.1", words, keys)


def _agrees_as_found(ages: NormalizedAges, life: Life) -> bool:
    as_found = replace(ages, age=np.where(ages.failed, ages.finding_age, ages.current_age))
    return not contradicted_beta(fit_to_ages(as_found, life.model_copy(update={"gamma": 0.0})))


def _more_cracks_than_given(doubt: Doubt, ages: NormalizedAges) -> Notices:
    hazards = known(doubt.sheet.life).distribution.cumulative_hazard(ages.age)
    expected, found = float(hazards @ ages.shares), int(ages.failed.sum())
    if found > expected and at_least(found, expected) < _UNLIKELY:
        reversal = doubt.times(found / expected) if expected else Reversal(tuple(doubt.below()))
        yield notice(
            "life_contradicted",
            ("life", "mu" if known(doubt.analysis.life).eta is None else "eta"),
            "6.14.11",
            f"The given life expects {figure(expected)} cracks by now, and the list has {found:,}. "
            "Fit it to the findings." + reversal.told("Scaled to them"),
            reversal.keys,
        )


def _diluted(doubt: Doubt, airplanes: int) -> Notices:
    """One life is fitted to all sub-fleets, so adding one can lower the risk of the others."""
    subfleets, mtcp = doubt.analysis.subfleets, doubt.assessment.mtcp.value
    opening = f"One life is fitted to {known(doubt.sheet.life).name or 'every sub-fleet'}"
    if len(subfleets) * (airplanes + 500 * len(subfleets)) > _MOST_WORK:
        message = f"{opening}. There are too many to test whether one lengthens it for the others."
        yield notice("shared_life", ("life",), "7.1.7", message)
        return
    for index, subfleet in enumerate(subfleets):
        if subfleet.own_life:
            continue
        with suppress(InputError, ArithmeticError):
            others = subfleets[:index] + subfleets[index + 1 :]
            rest = Assessment(with_values(doubt.analysis, {"subfleets": others}))
            reversal, sooner = doubt.beside(lambda rest=rest: rest), False  # type: ignore[misc]
            if rest.sheet.is_fatal and rest.sheet.knows_any_day:
                by_mtcp = risk_so_far(rest.sheet, False, first(mtcp, math.inf))
                sooner = is_above(by_mtcp.share, 1 + 1e-9)
            if subfleet.airplanes and (reversal or sooner):
                yield notice(
                    "shared_life",
                    ("subfleets", index),
                    "7.1.7",
                    f"{opening}, and {subfleet.name} lowers the others' risk by more than it adds. "
                    "That is right only if it shares their design and use."
                    + (reversal.told("Without it") or " Without it, MTCP would be shorter."),
                    reversal.keys,
                )


def in_the_other_unit(doubt: Doubt) -> Notices:
    """A fit in hours and one in cycles differ where flights differ in length (7.1.3)."""
    life, model = doubt.analysis.life, doubt.sheet.life
    if life is None or model is None or model.source == "given" or life.unit == "days":
        return
    unit: Any = "hours" if life.unit == "cycles" else "cycles"

    def converted() -> Assessment:
        ages = normalized_ages(doubt.analysis, unit)
        scale = float(ages.current_age.sum() / normalized_ages(doubt.analysis).current_age.sum())
        shifted = life.model_copy(update={"gamma": life.gamma * scale})
        parts = (normalized_ages(part, unit) for part in by_life(doubt.analysis))
        lives = [fit_to_ages(part, shifted).distribution for part in parts]
        given = dict(variable_inputs(as_document(doubt.analysis)))
        values = {p: known(value_at(doubt.analysis, p)) * scale for p in _AGES if p in given}
        return doubt.assessment.varied(values, model.refitted(lives, unit=unit))

    if reversal := doubt.beside(converted):
        yield notice(
            "other_unit",
            ("life", "unit"),
            "7.1.3",
            f"The verdict rests on {life.unit} being what drives the damage."
            + reversal.told(f"Fitted in {unit}"),
            reversal.keys,
        )
