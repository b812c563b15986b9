"""Life data: how old each unit was when it failed, was found failed or was last known sound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analyses.engine.arrays import Floats, Mask
from analyses.engine.caching import cached_property
from analyses.engine.errors import InputError, Problem

LARGEST_AGE = 1e15
LARGEST_COUNT = 1e9
_PROBLEMS_SHOWN = 20


class NoEstimate(InputError):
    """The data are valid, but the chosen method has no finite, converged answer for them."""

    @classmethod
    def because(cls, reason: str, *, offer_weibayes: bool = True) -> "NoEstimate":
        offer = " Use Weibayes, which takes beta as known (7.1.8)." if offer_weibayes else ""
        return cls([Problem((), f"No finite estimate: {reason}.{offer}")])


@dataclass(frozen=True, eq=False)
class LifeData:
    """Rows of `counts` like units. A row that is in neither mask is a suspension."""

    ages: Floats
    counts: Floats
    failed: Mask  # at that age
    failed_before: Mask  # found failed at that age, so it failed at some time before
    from_ages: Floats | None = None  # when a unit so found was last known sound, else 0

    @classmethod
    def of(
        cls,
        ages: ArrayLike,
        failed: ArrayLike,
        counts: ArrayLike | None = None,
        failed_before: ArrayLike | None = None,
        from_ages: ArrayLike | None = None,
    ) -> "LifeData":
        """Checked data. A row marked `failed_before` is that, whatever `failed` says of it.

        With a `from_ages` above zero, it failed between that age and its own.
        """
        age = _column("ages", ages)
        size = len(age)
        exact = _mask("failed", failed, size)
        before = np.zeros(size, bool)
        if failed_before is not None:
            before = _mask("failed_before", failed_before, size)
        count = np.ones(size) if counts is None else _column("counts", counts, size)
        if not (age.min(initial=1) > 0 and age.max(initial=1) <= LARGEST_AGE):
            _refuse("ages", ~(age <= LARGEST_AGE), "the age must be a number up to 1E15")
            _refuse("ages", age < 0, "the age is negative")
            _refuse("ages", (age == 0) & (exact | before) & (count > 0), "a failure at age 0")
        since = None if from_ages is None else _from_ages(from_ages, age, before)
        if counts is None:
            return cls(age, count, exact & ~before, before, since)
        whole = (count >= 0) & (count <= LARGEST_COUNT) & (count == np.floor(count))
        _refuse("counts", ~whole, "the count must be a whole number from 0 to 1E9")
        return cls(age, count, exact & ~before, before, since).rows(count > 0)

    @property
    def suspended(self) -> Mask:
        return ~(self.failed | self.failed_before)

    @property
    def last_sound(self) -> Floats:
        """The greatest age that each row is known to have reached unfailed."""
        if not self.failed_before.any():
            return self.ages
        since = 0.0 if self.from_ages is None else self.from_ages
        return np.where(self.failed_before, since, self.ages)

    @property
    def failed_between(self) -> Mask:
        """Those of `failed_before` that an earlier inspection found sound."""
        if self.from_ages is None:
            return np.zeros(len(self.ages), bool)
        return self.failed_before & (self.from_ages > 0)

    @cached_property
    def failures(self) -> int:
        """How many units failed, at a known age or before an inspection."""
        return int(self.counts[self.failed | self.failed_before].sum())

    @property
    def first_failure(self) -> float:
        return float(self.ages[self.failed | self.failed_before].min(initial=np.inf))

    def rows(self, keep: Mask) -> "LifeData":
        since = None if self.from_ages is None else self.from_ages[keep]
        return LifeData(
            self.ages[keep], self.counts[keep], self.failed[keep], self.failed_before[keep], since
        )

    def failing_only(self, rows: Mask) -> "LifeData":
        """Failures in the other rows become suspensions, as those of another mode do."""
        since = None if self.from_ages is None else self.from_ages * rows
        return LifeData(
            self.ages, self.counts, self.failed & rows, self.failed_before & rows, since
        )

    def beyond(self, gamma: float) -> "LifeData":
        """Ages counted from `gamma`. Younger units, and new ones, say nothing and are dropped."""
        ages = self.ages - gamma if gamma else self.ages
        since = None if self.from_ages is None else np.maximum(self.from_ages - gamma, 0.0)
        moved = LifeData(ages, self.counts, self.failed, self.failed_before, since)
        return moved if ages.min(initial=1) > 0 else moved.rows(ages > 0)


def _from_ages(values: ArrayLike, ages: Floats, found: Mask) -> Floats | None:
    since = _column("from_ages", values, len(ages))
    _refuse("from_ages", ~(since >= 0), "the age must be a number, zero or more")
    _refuse("from_ages", (since > 0) & ~found, "only a unit found failed has an earlier age")
    _refuse("from_ages", (since > 0) & (since >= ages), "it must be below the age when found")
    return since if since.any() else None


def _column(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    try:
        column = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError.at((name,), "must be a list of numbers") from None
    _require_shape(name, column, size)
    return column


def _require_shape(name: str, column: NDArray, size: int | None) -> None:
    if column.ndim != 1:
        raise InputError.at((name,), "must be a flat list, with one value for each row")
    if size is not None and len(column) != size:
        raise InputError.at((name,), f"has {len(column)} values for {size} ages")


def _mask(name: str, values: ArrayLike, size: int) -> Mask:
    flags = np.asarray(values)
    _require_shape(name, flags, size)
    if flags.dtype != bool:
        _refuse(name, (flags != 0) & (flags != 1), "must be true or false, or 1 or 0")
    return flags.astype(bool, copy=False)


def _refuse(name: str, faulty: Mask, cause: str) -> None:
    if faulty.any():
        rows = np.flatnonzero(faulty)[:_PROBLEMS_SHOWN].tolist()
        raise InputError(Problem((name, row), f"row {row + 1}: {cause}") for row in rows)
