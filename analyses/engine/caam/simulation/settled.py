"""The quick sampler: how each cracked part's stint ends, and nothing of the work that this saves.

It draws what `sampling` draws and decides as `fate` does, in fewer passes over the cracks. The
planned ends are taken away once for each row and batch, shop visits are drawn only while there is
a crack to find, and replacements that never crack are stepped over.
"""

import math

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS
from analyses.engine.caam.lives import Fixed
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.drawn import Drawn, Each, Starts, narrowed, some
from analyses.engine.caam.simulation.looks import Look
from analyses.engine.caam.simulation.scenario import Scenario
from analyses.engine.caam.simulation.tally import MONTH_DAYS, NUDGE, Kind, Tally

_FOUND = (Kind.FAILED, Kind.FOUND_ON_WING, Kind.FOUND_IN_SHOP)
_WAITING = 8_000  # replacements that are followed at once


def suits(scenario: Scenario) -> bool:
    """Not where suspect replacements go in at shop visits, or removed parts are inspected."""
    return not (scenario.last_look or scenario.draws_every_part)


class Sampler:
    """It tallies the `kinds` that it names, and the part cycles."""

    def __init__(self, scenario: Scenario, tally: Tally, rng: np.random.Generator) -> None:
        self.scenario, self.stints, self.tally, self.rng = scenario, scenario.stints, tally, rng
        program, stints = scenario.program, scenario.stints
        self.on_wing, self.in_shop = (
            each and Look(Detector(each, scenario.crack_size))
            for each in (program.inspection, program.shop_inspection)
        )
        self.swaps = scenario.shop if program.replace_at_shop_visit else None
        ends = (Kind.RETIRED, Kind.SWAPPED, Kind.OUTLIVED, *[Kind.SHOP_VISIT] * bool(self.swaps))
        self.kinds = _FOUND if scenario.renews else (*_FOUND, *ends)
        self._starts, self._end = Starts(scenario), narrowed(stints.end)
        self._first = narrowed(stints.first_inspection)
        self._origin = narrowed(scenario.first_month[stints.row])
        self._pace = narrowed(scenario.months_per_cycle[stints.row])
        self._horizon = narrowed(scenario.cohort.horizon[stints.row])
        self._waiting: list[tuple[np.ndarray, ...]] = []
        soon = stints.start < scenario.cohort.flown_by(IMMEDIATE_DAYS)[stints.row]
        self._soon = float(scenario.cohort.flown_by(IMMEDIATE_DAYS + 1).max())
        self._renews_early = bool((soon & (stints.start > 0)).any())
        # A replacement's planned stay, its hazard of cracking in that, and the most in any place.
        span = float(scenario.cohort.horizon.max()) + 1
        self._too_late = 2 * span
        life = max(min(scenario.new_part_life, span), 1e-9)
        hazard = -math.log1p(-min(float(scenario.life.initiation.cdf(life)), 1 - 1e-16))
        self._new_part = life, hazard
        self._may_crack = -math.expm1(-hazard * math.ceil(span / life))

    def take_away_planned(self, drawn: np.ndarray) -> None:
        """`drawn` has the number of cracks by batch and stint."""
        scenario, end, tally = self.scenario, self.stints.end, self.tally
        if scenario.renews or self.swaps:
            return
        months = scenario.first_month + end * scenario.months_per_cycle
        for batch, counts in enumerate(drawn):
            tally.add(self.stints.ending, batch * tally.width + months, -counts)
        tally.part_cycles -= float(drawn.sum(axis=0) @ end)

    def fly(self, drawn: Drawn) -> None:
        """Count these cracks."""
        row, start = drawn.row, self._starts.draw(drawn, self.rng)
        growth = self._growth(row.size)
        fracture = start + growth
        # These would have failed already, so their parts keep to plan.
        dropped = np.flatnonzero(fracture <= 0) if fracture.min() <= 0 else row[:0]
        start[dropped] = fracture[dropped] = self._too_late
        end = drawn.read(self._end)
        if self.swaps:
            visit = self.swaps.next_visit(row.size, self.rng)
            ending = np.where(visit <= end, Kind.SWAPPED, self.stints.ending.take(row))
            end = np.minimum(visit, end)
            self._count(ending, end.copy(), drawn, -1)
        visits = None
        if self.in_shop and self.scenario.shop and not self.swaps:
            # Visits are stationary, so the wait from any cycle is alike.
            visits = self.scenario.shop.next_visit(row.size, self.rng)
            visits += start.clip(0.0, np.inf)
        first = drawn.read(self._first)
        time, kind, as_planned = self._fates(start, fracture, growth, end, first, visits)
        if self.swaps:
            kind[as_planned] = ending[as_planned]
            if self.in_shop:
                swapped = np.flatnonzero((kind == Kind.SWAPPED) & (start <= time))
                grown = time[swapped] - start[swapped]
                found = self.in_shop.finds(grown, some(growth, swapped), self.rng)
                kind[swapped[found]] = Kind.FOUND_IN_SHOP
        else:
            kind[as_planned] = self.stints.ending[row[as_planned]]
        if self.scenario.renews:
            if self._renews_early:
                self._count_early(drawn, kind, time, drawn.read(self.stints.start))
            self._renew(drawn, time, dropped, visits)
        self._count(kind, time, drawn, 1)

    def _growth(self, size: int) -> Each:
        life = self.scenario.life.propagation
        return life.cycles if isinstance(life, Fixed) else life.quantile(self.rng.random(size))

    def _count(self, kind: np.ndarray, time: Floats, drawn: Drawn, sign: int) -> None:
        """`time` is written over."""
        if not self.scenario.renews:
            self.tally.part_cycles += sign * float(time.sum())
        time *= drawn.read(self._pace)
        time += drawn.read(self._origin) + drawn.offset
        self.tally.add(kind, time, sign)
        if self.swaps:
            visited = (kind == Kind.SWAPPED) | (kind == Kind.FOUND_IN_SHOP)
            self.tally.add(Kind.SHOP_VISIT, time[visited], sign)

    def _count_early(self, drawn: Drawn, kind: np.ndarray, time: Floats, begins: Each) -> None:
        """The failures of replacements, whose stints begin after cycle 0, in the first 60 days."""
        soon = np.flatnonzero(time <= self._soon)
        row = drawn.row.take(soon)
        month = time.take(soon) * some(self._pace, row) + some(self._origin, row)
        early = (month <= IMMEDIATE_DAYS / MONTH_DAYS + 2 * NUDGE) & (some(begins, soon) > 0)
        self.tally.replacement_events_60_days += int((kind[soon[early]] == Kind.FAILED).sum())

    def _fates(
        self,
        start: Floats,
        fracture: Floats,
        growth: Each,
        end: Each,
        first: Each,
        visits: Floats | None,
    ) -> tuple[Floats, np.ndarray, np.ndarray]:
        """When and how each ends, but for the kind of those at the indexes that last to `end`."""
        lasts, time = fracture > end, np.minimum(fracture, end, out=fracture)
        if self.on_wing:
            found = self.on_wing.repeated(self.scenario, (start, growth), first, time, self.rng)
            kind = found.astype(np.intp)  # Kind.FAILED is zero, and Kind.FOUND_ON_WING one.
            np.greater(lasts, found, out=lasts)
        else:
            kind = np.zeros(time.size, np.intp)
        if visits is not None:
            self._visit(visits, start, growth, time, kind)
            lasts &= kind != Kind.FOUND_IN_SHOP
        return time, kind, np.flatnonzero(lasts)

    def _visit(
        self, visits: Floats, start: Floats, growth: Each, time: Floats, kind: np.ndarray
    ) -> None:
        """The same in the shop. `visits` has each crack's first, and is left at the last drawn."""
        shop, look = self.scenario.shop, self.in_shop
        assert shop and look
        part = np.flatnonzero(visits < time)
        visit = visits.take(part)
        while part.size:
            found = look.finds(visit - start.take(part), some(growth, part), self.rng)
            time[part[found]], kind[part[found]] = visit[found], Kind.FOUND_IN_SHOP
            part, visit = part[~found], visit[~found]
            visit += shop.interval.quantile(self.rng.random(part.size))
            visits[part] = visit
            made = visit < time.take(part)
            part, visit = part[made], visit[made]

    def _renew(
        self, drawn: Drawn, freed: Floats, dropped: np.ndarray, visits: Floats | None
    ) -> None:
        """Keep the places `freed` on those cycles in which a replacement may crack in time."""
        draws = self.rng.random(freed.size)
        draws[dropped] = 1.0
        may = np.flatnonzero(draws < self._may_crack)
        offsets = np.broadcast_to(some(drawn.offset, may), may.shape)
        columns = (drawn.row, freed, draws, *([] if visits is None else [visits]))
        self._waiting.append((offsets, *(each.take(may) for each in columns)))
        if sum(each[0].size for each in self._waiting) > _WAITING:
            self.follow_replacements()

    def follow_replacements(self) -> None:
        """From one crack to the next. Call it after the last `fly`."""
        if not self._waiting:
            return
        scenario, (life, hazard) = self.scenario, self._new_part
        offset, row, freed, draws, *known = map(np.concatenate, zip(*self._waiting, strict=True))
        self._waiting, visits = [], known[0] if known else None
        while row.size:
            # Summed over whole stints, the hazard up to the next crack is exponential.
            stints = np.log1p(-draws) / -hazard
            whole = np.floor(stints)
            begins = freed + whole * life
            going = np.flatnonzero(begins < some(self._horizon, row))
            row, offset, begins = row.take(going), offset.take(going), begins.take(going)
            share = -np.expm1(hazard * (whole - stints).take(going))
            start = begins + scenario.life.initiation.quantile(share)
            new, growth = scenario.new_parts(self.stints.row[row], begins), self._growth(row.size)
            if visits is not None:
                # The engine keeps its own visits, on which the part before this one may have hung.
                assert scenario.shop
                visits = scenario.shop.first_after(visits.take(going), start, self.rng)
            ages = (start, start + growth, growth, new.end, new.first_inspection)
            freed, kind, as_planned = self._fates(*ages, visits)
            kind[as_planned] = Kind.OUTLIVED
            self._count_early(Drawn(row, offset), kind, freed, begins)
            self._count(kind, freed.copy(), Drawn(row, offset), 1)
            draws = self.rng.random(row.size)
