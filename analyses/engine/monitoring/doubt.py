"""How well the analysis knows the rate of its findings, as a gamma distribution."""

import math
from typing import cast

import numpy as np

from analyses.engine.arrays import Floats, Values
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.monitoring.forecast import Doubt
from analyses.engine.results import CaamResults, TaramResults, figure
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.normalizing import hidden_growth
from analyses.engine.taram.periods import FLEET_LIFE, Horizon
from analyses.engine.taram.schema.occurrence import Life
from analyses.engine.taram.schema.uncertainty import Uncertainty
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, WearOutFleet
from analyses.engine.uncertainty import caam, sources
from analyses.engine.uncertainty.fitting import BEAR_ON_FIT
from analyses.engine.uncertainty.model import Model
from analyses.engine.uncertainty.outcome import Draws, size_of, some_of
from analyses.engine.uncertainty.propagation import Propagation

_TRIALS, _TRIALS_WITH_REFITS, _AT_ONCE = 4_000, 200, 250
_FINDINGS_INPUTS = ("fit.", "life.", "frequency.", "not_detected", "subfleets.")
_STUDIED = "the counts and ranges in the analysis"


def from_count(events: float, noun: str) -> Doubt | None:
    """For a forecast that was not fitted here, but was at best fitted to these events."""
    source = f"the {figure(events)} {noun} on record"
    return Doubt(shape=events + 0.5, mean=1 + 0.5 / events, source=source) if events else None


def from_trials(multiples: Floats) -> Doubt | None:
    """The gamma with the trials' median and 97.5th percentile, since only too many are flagged."""
    from scipy.special import gammaincinv

    multiples = multiples[np.isfinite(multiples)]
    middle, high = np.quantile(multiples, [0.5, 0.975]) if multiples.size else (0.0, 0.0)
    if high <= 0 or (math.isclose(high, 1) and math.isclose(middle, 1)):
        return None
    shapes = np.geomspace(1e6, 0.1, 400)
    spreads = gammaincinv(shapes, 0.975) / gammaincinv(shapes, 0.5)
    shape = float(np.interp(high / max(middle, 1e-300), spreads, shapes))
    return Doubt(shape=shape, mean=high * shape / gammaincinv(shape, 0.975), source=_STUDIED)


@np.errstate(all="ignore")
def of_taram(
    assessment: Assessment, stored: TaramResults, day: float
) -> tuple[Doubt | None, Doubt | None]:
    """About the events up to `day`, and about the cracks that an inspection would find then."""
    model = Model(assessment, stored["verdicts"])
    settings = assessment.analysis.uncertainty or Uncertainty()
    # Turning the counts off in the study does not make a forecast from three events exact.
    settings = settings.model_copy(update={"from_counts": True})
    spreads = sources.spreads_of(model, sources.inputs_of(model), settings)
    refits = bool(model.fitting and model.fitting.is_full_fit)
    size = _TRIALS_WITH_REFITS if refits and any(s.key in BEAR_ON_FIT for s in spreads) else _TRIALS
    draws = Propagation.of(spreads, settings.seed, size).draws
    draws = {path: each for path, each in draws.items() if path.startswith(_FINDINGS_INPUTS)}
    events = cracks = None
    if draws:
        parts = (some_of(draws, slice(at, at + _AT_ONCE)) for at in range(0, size, _AT_ONCE))
        trials = np.hstack([_findings(model, part, day) for part in parts])
        events, cracks = map(from_trials, trials / _findings(model, {}, day))
    listed = [fleet.roster for fleet in assessment.sheet.fleets if isinstance(fleet, WearOutFleet)]
    on_record = from_count(sum(int(roster.cracked.sum()) for roster in listed), "cracks")
    return events or on_record, cracks or on_record


def _findings(model: Model, draws: Draws, day: float) -> Floats:
    found = np.zeros((2, size_of(draws)))
    for fleet in model.assessed(draws).sheet.fleets:
        for row, values in zip(found, _of_fleet(fleet, Horizon(day)), strict=True):
            row += np.ravel(values)
    return found


def _of_fleet(fleet: FleetModel, horizon: Horizon) -> tuple[Values, Values]:
    if isinstance(fleet, ConstantRateFleet):
        exposure = fleet.exposure(fleet.frequency.unit, "life", horizon)
        return fleet.effective("life").failure * exposure, 0.0
    if not isinstance(fleet, WearOutFleet):
        return fleet.occurrences("life", FLEET_LIFE), 0.0
    seen = fleet.ageing("life", horizon) + hidden_growth(cast(Life, fleet.analysis.life))
    cracked = fleet.share * fleet.distribution.conditional_failure(fleet.ages(), seen)
    return fleet.occurrences("life", horizon), fleet.schedule().total(cracked)


@np.errstate(all="ignore")
def of_caam(model: CaamAnalysis, stored: CaamResults) -> Doubt | None:
    if model.simulation:
        past = model.simulation.calibration
        seen = sum(each.count for each in (*past.failures, *past.cracks)) if past else 0
        rosters = [given.roster for _, _, given in model.simulation.populations() if given.roster]
        cracked = sum(int(roster.cracked.sum()) for roster in rosters)
        return from_count(max(seen, cracked), "failures and cracks")
    seen = sum(base.experience.events for _, _, base in model.bases() if base.experience)
    seen = max(seen, model.experience.events if model.experience else 0)
    studied = filter(None, map(from_trials, caam.event_multiples(model, stored, _TRIALS)))
    return max(studied, key=lambda each: each.range[1], default=from_count(seen, "events"))
