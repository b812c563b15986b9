"""Draws the parts that crack, and counts what they change in the routine work."""

from dataclasses import dataclass, field

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS
from analyses.engine.caam.lives import Fixed, Spread
from analyses.engine.caam.simulation import settled
from analyses.engine.caam.simulation.drawn import slices
from analyses.engine.caam.simulation.fate import Cracks, Fate, cracked_fate, planned_fate
from analyses.engine.caam.simulation.scenario import Scenario, Stints
from analyses.engine.caam.simulation.tally import Kind, Tally
from analyses.engine.caching import cached_property

SLICE = 12_000  # cracks worked on at once: few enough to stay in the processor's cache
# The work that cracks save is a small correction, so a large run takes it from a sample of them:
# one in every so many, as long as that leaves at least this number.
LONGEST_STRIDE, WORK_SAMPLE = 256, 20_000


def stride_of(scenario: Scenario, trials: int) -> int:
    """1 where every crack is to be followed in full."""
    stride = int(scenario.cracks_per_trial * trials / WORK_SAMPLE)
    return min(max(stride, 1), LONGEST_STRIDE) if settled.suits(scenario) else 1


def sample(
    scenario: Scenario, trials: np.ndarray, rng: np.random.Generator, stride: int = 1
) -> Tally:
    """The corrections to `routine_work`, summed over each batch of `trials`."""
    rate = scenario.window.rate
    # A rate passes 1 for a part that was unlikely to last until today: most draws are dropped.
    tries = np.maximum(np.ceil(rate), 1)
    parts = (scenario.cohort.count[scenario.stints.row] * tries).astype(np.int64)
    drawn = rng.binomial(trials * parts[:, None], (rate / tries)[:, None]).T.copy()
    if stride == 1:
        return _in_full(scenario, drawn, rng)
    tally = Tally(trials.size, scenario.months)
    sampler = settled.Sampler(scenario, tally, rng)
    sampler.take_away_planned(drawn)
    for cracks in slices(drawn, tally.width, SLICE):
        sampler.fly(cracks)
    sampler.follow_replacements()
    if scenario.program.inspection or scenario.shop or scenario.renews:
        ends = drawn.cumsum()
        picked = np.searchsorted(ends, np.arange(rng.integers(stride), ends[-1], stride), "right")
        few = np.bincount(picked, minlength=drawn.size).reshape(drawn.shape)
        tally.replace_others(sampler.kinds, _in_full(scenario, few, rng), stride)
    return tally


def _in_full(scenario: Scenario, drawn: np.ndarray, rng: np.random.Generator) -> Tally:
    tally = Tally(len(drawn), scenario.months)
    for index, offset, _ in slices(drawn, tally.width, SLICE):
        _fly(scenario, index, np.broadcast_to(offset, index.shape), tally, rng)
    return tally


def _fly(
    scenario: Scenario,
    index: np.ndarray,
    offset: np.ndarray,
    tally: Tally,
    rng: np.random.Generator,
) -> None:
    stints, offset, cracks = _draw_cracks(scenario, index, offset, rng)
    visits = None
    if scenario.shop:
        until = scenario.cohort.horizon[stints.row] if scenario.renews else stints.end
        only_first = scenario.program.replace_at_shop_visit and not scenario.renews
        visits = scenario.shop.draw(stints.start, stints.start if only_first else until, rng)
    parts = _Parts(scenario, stints, offset, visits, tally, rng)
    planned = planned_fate(scenario, stints, visits)
    fate = cracked_fate(scenario, stints, planned, cracks, visits, rng)
    if scenario.draws_every_part:
        parts.count_stint(fate, 1)
    else:
        parts.count_change(planned, fate)
    if scenario.renews:
        parts.count_early_events(fate, stints.start > 0)
        parts.follow_replacements(fate, cracking=True)
        if not scenario.draws_every_part:
            parts.follow_replacements(planned, cracking=False)


def _lives(spread: Spread, size: int, rng: np.random.Generator) -> Floats:
    if isinstance(spread, Fixed):
        return np.full(size, spread.cycles)
    return spread.quantile(rng.random(size))


def _draw_cracks(
    scenario: Scenario, index: np.ndarray, offset: np.ndarray, rng: np.random.Generator
) -> tuple[Stints, np.ndarray, Cracks]:
    """Lives for the stints at `index`, less those by which the part would have failed already."""
    window, life, stints = scenario.window, scenario.life, scenario.stints.take(index)
    share = window.low.take(index) + window.width.take(index) * rng.random(index.size)
    ahead = life.initiation.quantile(share) - stints.age
    propagation = _lives(life.propagation, index.size, rng)
    in_service = ahead + propagation > 0
    if not in_service.all():
        kept = np.flatnonzero(in_service)
        stints, offset, ahead, propagation = (
            stints.take(kept), offset[kept], ahead[kept], propagation[kept],
        )  # fmt: skip
    return stints, offset, Cracks(stints.start + ahead, propagation)


@dataclass
class _Parts:
    """Drawn parts, and the tally that they are counted in."""

    scenario: Scenario
    stints: Stints
    offset: np.ndarray  # where each one's batch starts in the tally
    visits: Floats | None
    tally: Tally
    rng: np.random.Generator = field(repr=False)

    @cached_property
    def _origin(self) -> Floats:
        return self.offset + self.scenario.first_month.take(self.stints.row)

    @cached_property
    def _pace(self) -> Floats:
        return self.scenario.months_per_cycle.take(self.stints.row)

    def _place(self, time: Floats) -> Floats:
        return self._origin + time * self._pace

    def count_stint(self, fate: Fate, sign: int) -> None:
        self.tally.add(fate.kind, self._place(fate.time), sign)
        start = Fate(self.stints.start, fate.kind, np.zeros(fate.time.size))
        self._count_work(start, fate, sign)

    def count_change(self, planned: Fate, fate: Fate) -> None:
        """Count `fate` in place of the `planned` end that the routine work holds."""
        self.tally.add(fate.kind, self._place(fate.time), 1)
        self.tally.add(planned.kind, self._place(planned.time), -1)
        self._count_work(fate, planned, -1)

    def _count_work(self, after: Fate, until: Fate, sign: int) -> None:
        self.tally.part_cycles += sign * float((until.time - after.time).sum())
        if self.scenario.program.inspection:
            # One of a part's inspections, picked at random, stands for them all. That keeps the
            # total exact and each month unbiased, however many inspections there are.
            many = until.inspections - after.inspections
            number = after.inspections + np.floor(self.rng.random(many.size) * many)
            time = self.stints.first_inspection + number * self.scenario.interval
            self.tally.add(Kind.INSPECTION, self._place(np.minimum(time, until.time)), sign * many)
        if self.visits is not None:
            made = (self.visits > after.time) & (self.visits <= until.time)
            part = np.nonzero(made)[1]
            places = self._origin[part] + self.visits[made] * self._pace[part]
            self.tally.add(Kind.SHOP_VISIT, places, sign)

    def count_early_events(self, fate: Fate, replacement: np.ndarray | bool = True) -> None:
        cohort, row = self.scenario.cohort, self.stints.row
        day = cohort.start_day[row] + fate.time / cohort.cycles_per_day[row]
        early = replacement & (fate.kind == Kind.FAILED) & (day <= IMMEDIATE_DAYS)
        self.tally.replacement_events_60_days += int(early.sum())

    def follow_replacements(self, fate: Fate, *, cracking: bool) -> None:
        """Add the generations that follow `fate`, or take away the routine's, which never crack."""
        parts, scenario, rng = self, self.scenario, self.rng
        while (going := fate.time < scenario.cohort.horizon[parts.stints.row]).any():
            stints = scenario.new_parts(parts.stints.row[going], fate.time[going])
            visits = None if parts.visits is None else parts.visits[:, going]
            parts = _Parts(scenario, stints, parts.offset[going], visits, self.tally, rng)
            fate = planned_fate(scenario, stints, visits)
            if cracking:
                start = stints.start + _lives(scenario.life.initiation, stints.row.size, rng)
                cracks = Cracks(start, _lives(scenario.life.propagation, start.size, rng))
                fate = cracked_fate(scenario, stints, fate, cracks, visits, rng)
                parts.count_early_events(fate)
            parts.count_stint(fate, 1 if cracking else -1)
