"""Risk and findings that accrue under a given course of incorporation."""

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caching import remembered
from analyses.engine.monitoring.forecast import Forecast, Line
from analyses.engine.monitoring.order import Order, added_up, in_turn, share_of

_SUBSTEPS = 4


class Accrual:
    """Each method gives a cumulative curve on `days`, which `at` reads.

    Cohorts are done one after another, and the airplanes done are typical of their cohort.
    """

    def __init__(self, forecast: Forecast, done: Line) -> None:
        self.forecast, self.done, known = forecast, done, np.array(forecast.days or [0.0, 1.0])
        assumed = forecast.assumed.days if forecast.assumed else []
        bends = np.unique(np.concatenate([known, done.days, assumed]))
        places = np.arange((len(bends) - 1) * _SUBSTEPS + 1) / _SUBSTEPS
        self.days = np.interp(places, np.arange(len(bends)), bends)
        self._middles = (self.days[1:] + self.days[:-1]) / 2
        self._known = known
        # The step of the forecast's tables that each step here lies in.
        self._step = self._place(self._middles)[0]

    def at(self, curve: Floats, days: Floats | float) -> Floats:
        return np.asarray(np.interp(days, self.days, curve))

    @remembered
    def risk(self, key: str) -> Floats:
        """What the control program guideline judges."""
        ran = self._before(key) if self.forecast.residual else self._both(key)
        return self.forecast.incurred[key] + ran

    def all_risk(self, key: str) -> Floats:
        """∫ (1 - s) dU + ∫ s dC, on top of any risk incurred before the analysis date."""
        return self.forecast.incurred[key] + self._both(key)

    def expected(self, count: str) -> Floats:
        """The mean of one of the forecast's `counts`."""
        if count == "damage":
            return self._damage()
        if count == "cracks":
            return self._cracks()
        if count == "all":
            return self._base_events()
        return self._before("events") if count == "before" else self._after("events")

    def _groups(self, key: str) -> Floats:
        """One curve a group, on the forecast's days."""
        return self.forecast.by_cohort[key]

    def _shares(self, days: Floats, *, inspected: bool = False) -> Floats:
        return in_turn(self.done.at(days), np.array([each.size for each in self.forecast.cohorts]))

    def _weighted(self, key: str, shares: Floats) -> Floats:
        """The share of each step's growth in a curve that falls on the groups' `shares`."""
        steps = np.diff(self._groups(key))[:, self._step]
        part, whole = (shares * steps).sum(axis=0), steps.sum(axis=0)
        return share_of(part, whole, self.done.at(self._middles))

    def _done(self, key: str) -> Floats:
        return self._weighted(key, self._shares(self._middles))

    def _assumed(self, key: str, assumed: Line) -> Floats:
        return assumed.at(self._middles)

    def _kept_to(self, key: str) -> Floats:
        """The share that runs the corrected risk. For CAAM, that done of what the program has."""
        if not self.forecast.assumed:
            return self._done(key)
        assumed = self._assumed(key, self.forecast.assumed)
        return np.minimum(share_of(self._done(key), assumed, 1.0), 1.0)

    def _before(self, key: str) -> Floats:
        return self._over(1 - self._kept_to(key), self.forecast.totals[key])

    def _after(self, key: str) -> Floats:
        return self._over(self._kept_to(key), self.forecast.corrected_totals[key])

    def _both(self, key: str) -> Floats:
        return self._before(key) + self._after(key)

    def _base_events(self) -> Floats:
        return self._both("base_events")

    def _cracks(self) -> Floats:
        return self.done.at(self.days) * self._curve(self.forecast.totals["cracks"], self.days)

    def _damage(self, groups: np.ndarray | slice = slice(None)) -> Floats:
        """Each airplane done shows what it had on that day; the others, what has come to light."""
        shares = self._shares(self.days, inspected=True)[groups]
        found = self._curve(self._groups("inspected")[groups], self._middles) * np.diff(shares)
        shown = self._curve(self._groups("uninspected")[groups], self.days) * (1 - shares)
        return np.asarray(added_up(found.sum(axis=0)) + shown.sum(axis=0))

    def _over(self, share: Floats, curve: Floats) -> Floats:
        return added_up(share * np.diff(self._curve(curve, self.days)))

    def _place(self, days: Floats) -> tuple[np.ndarray, Floats]:
        place = np.interp(days, self._known, np.arange(len(self._known)))
        step = np.minimum(place.astype(int), len(self._known) - 2)
        return step, place - step

    def _curve(self, values: Floats, days: Floats) -> Floats:
        step, part = self._place(days)
        return np.asarray(values[..., step] * (1 - part) + values[..., step + 1] * part)


class BySerial(Accrual):
    """The airplanes named are the ones done. Any that are only counted are typical of the rest."""

    def __init__(self, order: Order, done: Line) -> None:
        super().__init__(order.forecast, done)
        self.order = order

    def _groups(self, key: str) -> Floats:
        return np.asarray(self.order.members @ self.order.curves(key))

    def _shares(self, days: Floats, *, inspected: bool = False) -> Floats:
        return self.order.shares(self.done, days, inspected=inspected)

    def _assumed(self, key: str, assumed: Line) -> Floats:
        each = self.order.rows.each
        turns = (each.turn == np.unique(each.turn)[:, None]) * each.count
        steps = np.diff(turns @ self.order.curves(key))[:, self._step]
        share = assumed.at(self._middles)
        part = in_turn(share * each.count.sum(), turns.sum(axis=1)) * steps
        return share_of(part.sum(axis=0), steps.sum(axis=0), share)

    def _undone(self, key: str) -> Floats:
        return self._over(1 - self._done(key), self.forecast.totals[key])

    def _both(self, key: str) -> Floats:
        """With no inspections, it is never less than the parts that are left give by themselves."""
        both = super()._both(key)
        return np.maximum(both, self._undone(key)) if self.order.rows.left is None else both

    def _base_events(self) -> Floats:
        """Unlike risk, events take credit for parts done early, or an excess could hide in it."""
        key, left, forecast = "base_events", self.order.rows.left, self.forecast
        if left is None:
            return self._undone(key)
        if forecast.assumed is None:
            return self._both(key)
        assumed = self._assumed(key, forecast.assumed)
        spared = np.maximum(self._done(key) - assumed, 0) * (1 - left)
        credit = np.minimum(
            self._over(spared, forecast.totals[key]),
            self._over(share_of(spared, 1 - assumed, 0.0), forecast.corrected_totals[key]),
        )
        return np.asarray(self._both(key) - credit)

    def _cracks(self) -> Floats:
        """A share of the cracks that the parts done have had, less those that broke before."""
        shares, found = self._shares(self.days, inspected=True), self.order.rows.found
        each = self._curve(self._groups("cracks"), self.days)
        cracked = (shares * each).sum(axis=0) + self._more_cracks()
        if found is None:
            share = share_of(cracked, each.sum(axis=0), self.done.at(self.days))
            return share * self._curve(self.forecast.totals["cracks"], self.days)
        broke = (self._curve(self._groups("events"), self._middles) * np.diff(shares)).sum(axis=0)
        return np.maximum(cracked - added_up(broke), 0) * self._curve(np.array(found), self.days)

    def _more_cracks(self) -> Floats | float:
        return 0.0


class WorstOrder(BySerial):
    """No order of the airplanes that are only counted gives more findings than `expected` here."""

    def _shares(self, days: Floats, *, inspected: bool = False) -> Floats:
        """Without the pool, whose part each method adds."""
        shares = super()._shares(days, inspected=inspected)
        shares[self.order.pooled] = 0.0
        return shares

    def _done(self, key: str) -> Floats:
        """Those left are the likeliest to have an event."""
        order, steps = self.order, np.diff(self.order.curves(key))
        left = order.highest(steps, self._step, order.pool_left(self._middles))
        return self._with_pool(key, (order.pool @ steps)[self._step] - left)

    def _after(self, key: str) -> Floats:
        if not self.forecast.residual:
            return super()._after(key)
        order, steps = self.order, np.diff(self.order.curves(key))
        part = order.highest(steps, self._step, order.pool_done(self._middles))
        return self._over(self._with_pool(key, part), self.forecast.corrected_totals[key])

    def _with_pool(self, key: str, part: Floats) -> Floats:
        whole = np.diff(self.order.rows.each.count @ self.order.curves(key))[self._step]
        return super()._done(key) + share_of(part, whole, 0.0)

    def _more_cracks(self) -> Floats:
        return self._highest(self.order.curves("cracks"), self.order.pool_done(self.days))

    def _damage(self, groups: np.ndarray | slice = slice(None)) -> Floats:
        """What the whole pool held on the day that each was done, less what is still hidden.

        Each term has its own worst order: the fastest to crack wait longest, and the airplanes
        that are left hide least.
        """
        order, others = self.order, np.ones(len(self.order.members), bool)
        others[order.pooled] = False
        inspected, size = order.curves("inspected"), order.pool.sum()
        waiting = size - order.pool_done(self._middles)
        growth = order.highest(np.diff(inspected), self._step, waiting)
        grown = added_up(growth * np.diff(np.add(*self._place(self.days))))
        hidden = order.curves("uninspected") - inspected
        less = self._highest(hidden, size - order.pool_done(self.days))
        return np.asarray(super()._damage(others) + order.pool @ inspected[:, 0] + grown + less)

    def _highest(self, values: Floats, count: Floats) -> Floats:
        step, part = self._place(self.days)
        both = self.order.highest(values, np.array([step, step + 1]), count)
        return np.asarray(both[0] * (1 - part) + both[1] * part)
