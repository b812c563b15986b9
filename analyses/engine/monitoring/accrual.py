"""Risk and findings that accrue under a given course of incorporation."""

from collections.abc import Iterator

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.forecast import Cohort, Forecast, Line

_SUBSTEPS = 4


class Accrual:
    """Each method gives a cumulative curve on `days`, which `at` reads."""

    def __init__(self, forecast: Forecast, done: Line) -> None:
        self.forecast, self.done = forecast, done
        assumed = forecast.assumed.days if forecast.assumed else []
        bends = np.unique([*forecast.days, *done.days, *assumed])
        places = np.arange((len(bends) - 1) * _SUBSTEPS + 1) / _SUBSTEPS
        self.days = np.interp(places, np.arange(len(bends)), bends)
        self._middles = (self.days[1:] + self.days[:-1]) / 2

    def at(self, curve: Floats, days: Floats | float) -> Floats:
        return np.asarray(np.interp(days, self.days, curve))

    def risk(self, key: str) -> Floats:
        """What the control program guideline judges."""
        if self.forecast.residual:
            return self.forecast.incurred[key] + self._before(key)
        return self.all_risk(key)

    def all_risk(self, key: str) -> Floats:
        """∫ (1 - s) dU + ∫ s dC, on top of any risk incurred before the analysis date."""
        return self.forecast.incurred[key] + self._before(key) + self._after(key)

    def expected(self, count: str) -> Floats:
        """The mean of one of the forecast's `counts`."""
        if count == "damage":
            return self._damage()
        if count == "cracks":
            cracks = self.forecast.cohorts[0].uncorrected["cracks"]
            return self.done.at(self.days) * self._curve(cracks)
        if count == "all":
            return self._before("base_events") + self._after("base_events")
        return self._before("events") if count == "before" else self._after("events")

    def _before(self, key: str) -> Floats:
        steps = np.zeros(len(self._middles))
        for cohort, share in self._shares(self._middles):
            steps += (1 - share) * np.diff(self._curve(cohort.uncorrected[key]))
        return _added_up(steps)

    def _after(self, key: str) -> Floats:
        steps = np.zeros(len(self._middles))
        for cohort, share in self._shares(self._middles):
            steps += share * np.diff(self._curve(cohort.corrected[key]))
        return _added_up(steps)

    def _damage(self) -> Floats:
        """Each airplane done shows what it had on that day; the others, what has come to light."""
        total = np.zeros(len(self.days))
        for cohort, share in self._shares(self.days):
            found = np.interp(self._middles, self.forecast.days, cohort.uncorrected["inspected"])
            total += _added_up(found * np.diff(share))
            total += (1 - share) * self._curve(cohort.uncorrected["uninspected"])
        return total

    def _shares(self, days: Floats) -> Iterator[tuple[Cohort, Floats]]:
        """The share of each cohort that is done. Cohorts are done one after another."""
        done, ahead = self.done.at(days), 0.0
        if self.forecast.assumed:
            assumed = self.forecast.assumed.at(days)
            done = np.divide(done, assumed, out=np.ones(len(days)), where=assumed > 0)
        for cohort in self.forecast.cohorts:
            share = np.clip((done - ahead) / cohort.size, 0, 1) if cohort.size else 0 * done
            yield cohort, share
            ahead += cohort.size

    def _curve(self, values: list[float]) -> Floats:
        return np.interp(self.days, self.forecast.days, values)


def _added_up(steps: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(steps)])
