"""`taram.worksheet` and `taram.control`, for each trial.

A fleet risk is a pair, fatalities and weighted events, along the first axis.
"""

from functools import cached_property
from typing import Any

import numpy as np

from analyses.engine.taram.periods import Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.worksheet import PRIORITY_ZERO
from analyses.engine.uncertainty.trials import outcomes
from analyses.engine.uncertainty.trials.arrays import (
    WHOLE_LIFE,
    Until,
    Values,
    first,
    is_below,
    largest,
    ratio,
)
from analyses.engine.uncertainty.trials.fleets import Fleet

FATALITIES, WEIGHTED_EVENTS = 0, 1


class Sheet:
    def __init__(self, varied: TaramAnalysis, fleets: list[Fleet]) -> None:
        self.analysis, self.fleets = varied, fleets
        self._per_occurrence: dict[Period, list[Values]] = {}

    def between(self, period: Period, start: Until | None, end: Until) -> Values:
        """Uncorrected fleet risk from `start`, or from now, to `end`."""
        risk = 0.0
        for fleet, each in zip(self.fleets, self._weights(period), strict=True):
            count = fleet.count(period, end)
            if start is not None:
                count = np.maximum(count - fleet.count(period, start), 0.0)
            risk = risk + each * count
        return risk

    def with_interim(self, period: Period, horizon: Until) -> Values:
        interim = self.analysis.interim_action
        if interim is None or interim.remaining_risk is None:
            return self.between(period, None, horizon)
        done = horizon.capped(self.horizon(interim).days)
        later = self.between(period, done, horizon) * interim.remaining_risk
        return self.between(period, None, done) + later

    @cached_property
    def total(self) -> Values:
        return self.between("life", None, WHOLE_LIFE)

    @cached_property
    def ninety_days(self) -> Values:
        return self.between("days_90", None, Until(90.0))

    @cached_property
    def incurred(self) -> Values:
        given = self.analysis.risk_incurred
        return _pair(given.fatalities, given.weighted_events) if given else _pair(0.0, 0.0)

    @cached_property
    def in_events(self) -> Values:
        """The trials whose basis is weighted events (table 3, note 1)."""
        analysis = self.analysis
        most = largest(outcomes.occupants(o, f) for o in analysis.outcomes for f in self.fleets)
        occupants = ratio(self.total[FATALITIES], self.total[WEIGHTED_EVENTS], most)
        few = is_below(occupants, analysis.guidelines["basis_occupants"])
        return few & (analysis.non_fatal_injury is None)

    def on_own_basis(self, risk: Values) -> Values:
        return np.where(self.in_events, risk[WEIGHTED_EVENTS], risk[FATALITIES])

    def guideline(self, row: str) -> Values:
        """A fleet guideline on each trial's own basis. `row` is `fleet` or `control`."""
        analysis = self.analysis
        actions = (analysis.control_program, analysis.interim_action)
        if row == "control" and any(each and each.prevents_second_accident for each in actions):
            row = "second_accident"
        return self.on_own_basis([analysis.guidelines[f"{row}_{basis}"] for basis in PRIORITY_ZERO])

    @property
    def priority_rating(self) -> Values:
        """Minus infinity where there is no risk in the next 90 days."""
        return 2 * np.log10((self.ninety_days / _pair(*PRIORITY_ZERO.values())).max(axis=0))

    def horizon(self, action: Any) -> Until:
        """T_C, with any threshold (6.8.4)."""
        stages = (first(action.development_days, 0.0), first(action.rulemaking_days, 0.0))
        lead = first(action.lead_days, largest(stages) if action.concurrent else sum(stages))
        allowed, average = action.compliance_days, action.average_incorporation_days
        if average is None and action.incorporation_per_day is not None:
            whole = sum(fleet.airplanes_now for fleet in self.fleets) / action.incorporation_per_day
            average = np.where(whole <= allowed, whole / 2, allowed - ratio(allowed**2, 2 * whole))
        days = lead + action.parts_days + first(average, allowed / 2)
        return Until(days, getattr(action, "threshold", None))

    def individual(self, period: Period, *horizons: Until | None) -> list[Values]:
        return outcomes.individual_risks(self.analysis, self.fleets, period, *horizons)  # type: ignore[arg-type]

    @cached_property
    def control_individual(self) -> list[Values]:
        """R_CI of each sub-fleet."""
        horizon, interim = self.horizon(self.analysis.control_program), self.analysis.interim_action
        if interim is None:
            return self.individual("control_individual", horizon)
        done = self.horizon(interim)
        before = self.individual("control_individual", horizon.capped(done.days), None, horizon)
        later = self.individual("control_individual", horizon, done)
        share = individual_share(interim)
        return [np.maximum(one, other * share) for one, other in zip(before, later, strict=True)]

    def _weights(self, period: Period) -> list[Values]:
        """Each sub-fleet's risk for one occurrence, or one defect airplane."""
        if period not in self._per_occurrence:
            weights = [
                (
                    outcome,
                    outcomes.weight(outcome, outcomes.conditional_probability(outcome, period)),
                )
                for outcome in self.analysis.outcomes
            ]
            events = sum(weight for _, weight in weights)
            self._per_occurrence[period] = [
                _pair(sum(weight * outcomes.occupants(o, fleet) for o, weight in weights), events)
                * fleet.not_detected(period)
                for fleet in self.fleets
            ]
        return self._per_occurrence[period]


def individual_share(action: Any) -> Values:
    return first(action.remaining_individual_risk, action.remaining_risk, 0.0)


def _pair(fatalities: Values, weighted_events: Values) -> Values:
    return np.array(np.broadcast_arrays(fatalities, weighted_events)).reshape(2, -1)
