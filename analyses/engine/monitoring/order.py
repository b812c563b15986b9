"""Who was done when: the airplanes named in the reports, and a pool of those only counted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caching import cached_property
from analyses.engine.monitoring import damage, progress
from analyses.engine.monitoring.forecast import Forecast, Line
from analyses.engine.monitoring.progress import Observation, never_above_later
from analyses.engine.monitoring.rows import BUILT_LATER, NEVER_DUE, Rows, serial_keys


@dataclass(frozen=True)
class Order:
    """Groups are those first named in each report, the pool's turns, never due and built later."""

    forecast: Forecast
    rows: Rows
    reports: Sequence[Observation]
    fleet: int

    @cached_property
    def named(self) -> list[set[str]]:
        """The serials that stand at each report.

        A count alone keeps the names given before, unless it is lower than they are. A list that
        leaves a name out takes it back from the earlier reports too.
        """
        lists: list[set[str]] = [set()]
        for report in self.reports:
            if report.serials:
                lists.append(set(serial_keys(report.serials)))
            else:
                kept = report.done >= self.rows.size_of(lists[-1])
                lists.append(lists[-1] if kept else set())
        for later in range(len(lists) - 1, 1, -1):
            lists[later - 1] = lists[later - 1] & lists[later]
        return lists[1:]

    @property
    def has_names(self) -> bool:
        return bool(self.named and self.named[-1])

    @cached_property
    def _tallies(self) -> tuple[Floats, Floats]:
        """What each report names for the first time: by row, and in all."""
        each, serials = self.rows.each, self.rows.serials
        by_row, sizes = np.zeros((len(self.named), len(each.count))), np.zeros(len(self.named))
        for number, (before, now) in enumerate(zip([set(), *self.named], self.named, strict=False)):
            rows = np.array([serials[key] for key in now - before], dtype=int)
            by_row[number] = np.bincount(rows[rows >= 0], minlength=len(each.count))
            sizes[number] = self.rows.size_of(now - before)
        return by_row * each.per_serial, sizes

    @cached_property
    def credited(self) -> list[Observation]:
        """An airplane named from outside the fleet to be done is no progress on that fleet."""
        by_row, sizes = self._tallies
        outside = np.cumsum(sizes - by_row[:, self.rows.each.turn >= 0].sum(axis=1))
        room = max(self.fleet - (self.forecast.fleet or self.fleet), 0)
        spare = np.maximum(outside - room, 0).round().astype(int).tolist()
        return [replace(r, done=r.done - less) for r, less in zip(self.reports, spare, strict=True)]

    @cached_property
    def members(self) -> Floats:
        """How many of each row are in each group."""
        named, turn = self._tallies[0], self.rows.each.turn
        turns = np.array([*np.unique(turn[turn >= 0]), NEVER_DUE, BUILT_LATER])
        rest = np.maximum(self.rows.each.count - named.sum(axis=0), 0.0)
        return np.vstack([named, (turn == turns[:, None]) * rest])

    @property
    def pooled(self) -> slice:
        return slice(len(self.reports), -2)

    @cached_property
    def pool(self) -> Floats:
        return np.asarray(self.members[self.pooled].sum(axis=0))

    @cached_property
    def _lines(self) -> dict[str, Line]:
        """The number `named`, and shares of the pool: `done`, `out` of it, and done `of_due`."""
        done = never_above_later([report.done for report in self.reports])
        counted = never_above_later(np.maximum(done - np.cumsum(self._tallies[1]), 0))
        size = self.fleet - (self.credited[-1].done - counted[-1] if self.reports else 0)
        due = size - np.array([report.retired for report in self.reports])
        values = {
            "named": done - counted,
            "done": counted / max(size, 1),
            "out": np.clip(1 - (due - counted) / max(size, 1), 0, 1),
            "of_due": np.divide(counted, due, out=np.ones(len(due)), where=due > 0).clip(max=1),
        }
        if self.reports and due[-1] <= 0:  # The pool is those retired: they go as the rest do.
            values["of_due"] = never_above_later([r.share(self.fleet) for r in self.credited])
        return {
            key: progress.along(self.forecast, self.reports, each) for key, each in values.items()
        }

    def pool_done(self, days: Floats) -> Floats:
        return np.asarray(self.pool.sum() * self._lines["done"].at(days))

    def pool_left(self, days: Floats) -> Floats:
        """Neither done nor retired."""
        return np.asarray(self.pool.sum() * (1 - self._lines["out"].at(days)))

    def shares(self, done: Line, days: Floats, *, inspected: bool = False) -> Floats:
        """The share of each group that is done. Where `done` is a projection, the pool follows it.

        Those retired without the action leave the fleet to be done, but were not `inspected`.
        """
        line, overall = self._lines["done" if inspected else "of_due"], done.at(days)
        so_far = float(done.at(line.days[-1]))
        ahead = np.maximum(overall - so_far, 0) / max(1 - so_far, 1e-12)
        pool = line.at(days) + (1 - line.shares[-1]) * ahead
        sizes = self.members[self.pooled].sum(axis=1)
        named = in_turn(self._lines["named"].at(days), self._tallies[1])
        return np.vstack([named, in_turn(pool * sizes.sum(), sizes), 0 * days, overall])

    @cached_property
    def _curves(self) -> dict[str, Floats]:
        rows, each, days = self.rows, self.rows.each, np.array(self.forecast.days)
        ages, totals = rows.ages(days), self.forecast.totals
        found = {"events": each.missed * rows.reaches(ages, each.age)}
        if "cracks" in totals:
            found["cracks"] = rows.reaches(ages, each.age, "onset")
        if "inspected" in totals:
            shown = damage.shown(
                lambda age: rows.reaches(age, each.sound_until),
                (each.age, ages, rows.in_service(days)),
                (rows.from_found, rows.from_detectable),
                each.missed,
            )
            for key, table in shown.items():
                found[key] = table * share_of(totals[key], table @ each.count, 0.0)[:, None]
        return {key: table.T for key, table in found.items()}

    def curves(self, key: str) -> Floats:
        """For one airplane of each row, on the forecast's days. Risks are only in proportion."""
        if key in self._curves:
            return self._curves[key]
        return np.asarray(self._curves["events"] * np.c_[getattr(self.rows.each, key, 1.0)])

    def highest(self, values: Floats, column: np.ndarray, count: Floats) -> Floats:
        """The sum over the `count` airplanes of the pool that are highest in a `column`."""
        order = np.argsort(-values.T, axis=1)
        sizes, spacing = self.pool[order], self.pool.sum() + 1
        sums, ranks = added_up(np.take_along_axis(values.T, order, 1) * sizes), added_up(sizes)
        ranks += spacing * np.arange(len(order))[:, None]  # Lays the columns end to end.
        wanted = np.clip(count, 0, spacing - 1) + spacing * column
        return np.asarray(np.interp(wanted, ranks.ravel(), sums.ravel()))


def in_turn(done: Floats, sizes: Floats) -> Floats:
    """The share of each group that is done, where groups are done one after another."""
    sizes = sizes[:, None]
    ahead = sizes.cumsum(axis=0) - sizes
    return np.asarray(np.clip((done - ahead) / np.where(sizes > 0, sizes, np.inf), 0, 1))


def share_of(part: Floats, whole: Floats, otherwise: Floats | float) -> Floats:
    return np.asarray(np.divide(part, whole, out=np.zeros(len(whole)) + otherwise, where=whole > 0))


def added_up(steps: Floats) -> Floats:
    """Running sums along the last axis, from 0."""
    return np.concatenate([np.zeros((*steps.shape[:-1], 1)), steps.cumsum(axis=-1)], axis=-1)
