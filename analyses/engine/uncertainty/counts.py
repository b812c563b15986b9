"""How many airplanes will really reach accident size: prediction intervals around DA (7.3.1.2)."""

import numpy as np

from analyses.engine.life.prediction import Count
from analyses.engine.results.uncertainty import CountAhead
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.subfleets import FleetModel, WearOutFleet
from analyses.engine.uncertainty.model import Model
from analyses.engine.uncertainty.outcome import Draws, Trials, some_of

_CONFIDENCE = 0.9  # as the study's own range
_MOST_TRIALS, _MOST_WORK = 2_000, 500_000  # the second in trials × airplanes
_LABELS: dict[Period, str] = {
    "days_90": "In the next 90 days",
    "control": "During the control program",
    "life": "Over the fleet's life",
}


def defect_counts(model: Model, draws: Draws, trials: Trials) -> list[CountAhead]:
    """Chance on top of the study's trials. Empty unless airplanes are listed and wear out."""
    if model.fitting is None:
        return []
    size = int(np.clip(_MOST_WORK // max(model.rows, 1), 100, _MOST_TRIALS))
    case = model.assessed(some_of(draws, np.flatnonzero(trials.valid)[:size]))
    found, best = [], model.assessment
    for period in (each for each in _LABELS if each in case.horizons):
        first, *rest = (_count(fleet, period, case.horizons[period]) for fleet in case.sheet.fleets)
        lower, upper = sum(rest, first).interval(_CONFIDENCE)
        label, mean = _LABELS[period], float(best.sheet.count(period, best.horizons[period]))
        found.append(CountAhead(key=period, label=label, expected=mean, lower=lower, upper=upper))
    return found


def _count(fleet: FleetModel, period: Period, horizon: Horizon) -> Count:
    """DA from another tool has no airplanes behind it, so its count is taken as Poisson."""
    if not isinstance(fleet, WearOutFleet):
        return Count(fleet.count(period, horizon), np.zeros(1))
    chances, total = fleet.probabilities(period, horizon), fleet.schedule(period).total
    return Count(total(chances), total(chances**2))
