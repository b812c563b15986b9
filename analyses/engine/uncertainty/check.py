"""Compares trials with the engine of record, so that a fast path cannot be silently wrong."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.life.distributions import Lognormal, Weibull
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.life_model import LifeModel, life_model
from analyses.engine.uncertainty.outcome import Trials, Withheld
from analyses.engine.uncertainty.trials.arrays import with_values
from analyses.engine.uncertainty.trials.fitting import ETA, FAILURES
from analyses.engine.uncertainty.trials.lives import Weibulls
from analyses.engine.uncertainty.trials.model import Model

TOLERANCE, WITH_STAND_INS = 1e-5, 0.05


def reassessed(model: Model, trial: Mapping[str, float]) -> Assessment:
    """The engine of record on one trial's draws."""
    inputs = {
        path: round(value) if path.endswith("production.airplanes") else value
        for path, value in trial.items()
        if not path.startswith("fit.")
    }
    analysis = with_values(model.analysis, inputs)
    if model.fitting is None:
        return Assessment(analysis)
    if model.fitting.is_full_fit:
        return Assessment(analysis, _drawn_line(model, trial))
    life = life_model(analysis)
    if FAILURES in trial and ETA not in trial and isinstance(fit := life.distribution, Weibull):
        counted = life.failures or life.assumed_failures or 1.0
        eta = fit.eta * (counted / trial[FAILURES]) ** (1 / fit.beta)
        life = replace(life, distribution=replace(fit, eta=eta))
    return Assessment(analysis, life)


def values_of(model: Model, case: Assessment) -> dict[str, float]:
    """An assessment's values in the terms of `Trials`."""
    basis = model.assessment.sheet.basis
    values = case.headline(basis) | {"fleet_risk_90_days": case.sheet.ninety_days.on("fatalities")}
    values["priority_rating"] = -math.inf if case.priority_rating is None else case.priority_rating
    for key in ("control_individual_risk", "control_individual_risk_passenger"):
        if key in model.verdicts and case.program and model.is_for_passengers(key):
            risk = case.program.individual.in_passenger_service()
            values[key] = risk.value if risk else 0.0
    for prefix, action in case.partial_actions.items():
        values[f"{prefix}residual_fleet_risk"] = action.residual.on(basis)
        values[f"{prefix}residual_individual_risk"] = action.residual_individual.value
    for name in ("mtcp", "interim_mtcp"):
        if f"{name}_days" in model.verdicts:
            days = getattr(case, name).value
            values[f"{name}_days"] = math.inf if days is None else days
    return values


def at_best_estimate(model: Model) -> float:
    return _difference(model, model({}, True), 0, values_of(model, model.assessment))


def on_trials(
    model: Model, draws: Mapping[str, np.ndarray], trials: Trials, which: list[int]
) -> list[float]:
    """The largest relative difference in each of these trials."""
    differences = []
    for index in which:
        try:
            case = reassessed(model, {path: float(each[index]) for path, each in draws.items()})
            expected = values_of(model, case)
        except (InputError, OverflowError):  # such as a negative increment, which a trial calls 0
            continue
        differences.append(_difference(model, trials, index, expected))
    return differences


def _difference(model: Model, trials: Trials, index: int, expected: dict[str, float]) -> float:
    largest = 0.0
    for key in (key for key in trials.values if key in expected and key != "priority_rating"):
        value, right = float(trials.values[key][index]), expected[key]
        difference = 0.0 if value == right else abs(value - right) / max(abs(value), abs(right))
        if not difference <= (WITH_STAND_INS if model.has_stand_ins else TOLERANCE):
            raise Withheld(
                f"Its fast calculation gave {value:.6g} for “{model.verdicts[key]['label']}” where "
                f"the full one gave {right:.6g}. Use the sensitivity study instead."
            )
        largest = max(largest, difference)
    return largest


def _drawn_line(model: Model, trial: Mapping[str, float]) -> LifeModel:
    assert model.fitting is not None
    lives = model.fitting.lives(model.analysis, {p: np.array([v]) for p, v in trial.items()})
    if isinstance(lives, Weibulls):
        line = Weibull(lives.beta.item(), math.exp(lives.log_eta.item()), lives.gamma.item())
        return replace(model.fitting.best, distribution=line)
    return replace(model.fitting.best, distribution=Lognormal(lives.mu.item(), lives.sigma.item()))
