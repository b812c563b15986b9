"""The forecast airplane by airplane, so that it can follow those that are really done.

Like the rest of a forecast it is plain tables: each row's ages and days, and lives by age. The
rows share out the totals that were tabulated from the approved analysis.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np
from pydantic import BaseModel

from analyses.engine.arrays import Floats

MOST_ROWS = 500  # In a larger fleet, neighbours in order of hazard share a row.
# Turns of rows that are outside the fleet to be done.
NEVER_DUE, BUILT_LATER = -1, -2
# Rows of serials that have none: retired or found cracked before the analysis, or listed twice.
NOT_AT_RISK, AMBIGUOUS = -1, -2
_POINTS = 600
_CERTAIN = 50.0  # a cumulative hazard

_DEFAULTS = {
    "count": 1.0,  # airplanes, or parts
    "per_serial": 1.0,
    "turn": 0.0,  # Rows come due in this order.
    "life": 0.0,  # an index of `lives`
    "age": 0.0,
    "per_day": 1.0,
    "start": 0.0,  # days of service
    "end": 1e9,
    "sound_until": 0.0,  # an age
    "modified_at": 1e15,  # the age at which repeat inspections end
    "share": 1.0,  # that carries a bad batch
    "missed": 1.0,  # ND
    "fatalities": 1.0,  # for each event
    "weighted_events": 1.0,
}


class Life(BaseModel):
    """Cumulative hazard at even steps of age. With `renews`, it is the number of events."""

    first: float
    step: float
    hazard: list[float]
    onset: list[float] | None = None  # of a crack, in a CAAM simulation
    renews: bool = False

    @classmethod
    def of(
        cls,
        hazard: Callable[[Floats], Floats],
        first: float,
        last: float,
        onset: Callable[[Floats], Floats] | None = None,
        *,
        renews: bool = False,
    ) -> "Life":
        ages = np.linspace(first, max(last, first + 1), _POINTS)
        most = np.inf if renews else _CERTAIN
        return cls(
            first=first,
            step=float(ages[1] - ages[0]),
            hazard=np.minimum(hazard(ages), most).tolist(),
            onset=np.minimum(onset(ages), most).tolist() if onset else None,
            renews=renews,
        )

    @classmethod
    def by_day(cls, days: Floats, events: Floats) -> "Life":
        return cls.of(lambda day: np.interp(day, days, events), 0.0, float(days[-1]), renews=True)


class Repeats(BaseModel):
    """Inspections an `interval` of age apart. `pods` are at even steps of `growth` time left."""

    interval: float
    growth: float
    pods: list[float]
    remaining: float  # the share of the rate that a terminating modification leaves


class Rows(BaseModel):
    columns: dict[str, list[float]]
    lives: list[Life]
    serials: dict[str, int]  # by `serial_key`
    # Wear-out: the growth times to accident size, and any repeat inspections.
    from_found: float = 0.0
    from_detectable: float = 0.0
    repeats: Repeats | None = None
    # A CAAM simulation: the share of its events that a part done early is left with, and the share
    # of the cracks in parts inspected on wing that has been found by each of the forecast's days.
    left: float | None = None
    found: list[float] | None = None

    @cached_property
    def each(self) -> SimpleNamespace:
        """The columns, as arrays."""
        return SimpleNamespace(**{key: np.array(column) for key, column in self.columns.items()})

    def size_of(self, serials: Iterable[str]) -> int:
        """How many airplanes or parts these known serials are."""
        sizes = self.columns["per_serial"]
        rows = Counter(map(self.serials.__getitem__, serial_keys(serials)))
        return round(sum(n * (sizes[row] if row >= 0 else min(sizes)) for row, n in rows.items()))

    def ages(self, days: Floats) -> Floats:
        """One line a day and one column a row, as are the arrays below."""
        each = self.each
        flown = np.maximum(np.minimum(days[:, None], each.end) - each.start, 0.0)
        return np.asarray(each.age + flown * each.per_day)

    def in_service(self, days: Floats) -> np.ndarray:
        return np.asarray((self.each.start <= days[:, None]) & (days[:, None] < self.each.end))

    def reaches(self, ages: Floats, since: Floats, table: str = "hazard") -> Floats:
        """The chance of the event by `ages`, where there had been none by the age `since`."""
        added = np.maximum(self._read(table, ages) - self._read("hazard", since), 0.0)
        renews = np.array([life.renews for life in self.lives])[self._life]
        return np.asarray(self.each.share * np.where(renews, added, -np.expm1(-added)))

    @cached_property
    def _life(self) -> np.ndarray:
        return np.asarray(self.each.life.astype(int))

    @cached_property
    def _tables(self) -> dict[str, Floats]:
        onsets = [life.onset or life.hazard for life in self.lives]
        found = {key: [getattr(e, key) for e in self.lives] for key in ("first", "step", "hazard")}
        return {key: np.array(values) for key, values in (found | {"onset": onsets}).items()}

    def _read(self, name: str, ages: Floats) -> Floats:
        tables, life = self._tables, self._life
        table, points = tables[name].ravel(), tables[name].shape[1]
        place = np.clip((ages - tables["first"][life]) / tables["step"][life], 0, points - 1.000001)
        whole = place.astype(int)
        low = table[whole + life * points]
        return np.asarray(low + (place - whole) * (table[whole + life * points + 1] - low))


def serial_key(serial: str) -> str:
    return serial.strip().casefold()


def serial_keys(serials: Iterable[str]) -> Iterable[str]:
    """`serial_key` of each, at half the cost for a long list."""
    return map(str.casefold, map(str.strip, serials))


@dataclass
class Gathering:
    """Collects the rows of each sub-fleet or population."""

    lives: list[Life] = field(default_factory=list)
    _columns: dict[str, list[Floats]] = field(default_factory=lambda: defaultdict(list))
    _serials: dict[str, int] = field(default_factory=dict)
    _size: int = 0

    def add(self, life: Life, size: int, **columns: Floats | float) -> int:
        """Gives the number of the first row added."""
        if life not in self.lives:
            self.lives.append(life)
        for key, values in (_DEFAULTS | columns | {"life": self.lives.index(life)}).items():
            self._columns[key].append(np.zeros(size) + values)
        self._size += size
        return self._size - size

    def name(self, serials: Sequence[str], at_risk: np.ndarray, first: int) -> None:
        """The serials at the indexes `at_risk` are the rows from `first` on."""
        rows = np.full(len(serials), NOT_AT_RISK)
        rows[at_risk] = first + np.arange(len(at_risk))
        for key, row in zip(map(serial_key, serials), rows.tolist(), strict=True):
            self._serials[key] = AMBIGUOUS if key in self._serials else row

    def rows(self, day: float, growth: float = 0.0) -> Rows:
        """Like rows are joined, and neighbours too, by their hazard up to `day` and `growth` on."""
        columns: Any = {key: np.concatenate(parts) for key, parts in self._columns.items()}
        every = Rows.model_construct(columns=columns, lives=self.lives, serials={})
        each = every.each
        since = np.maximum(each.sound_until, each.age)
        hazard = every.reaches(every.ages(np.array([day]))[0] + growth, since) * each.missed
        kinds = [each.turn, each.life, each.per_serial, each.fatalities]
        rest = [column for key, column in columns.items() if key != "count"]
        order = np.lexsort([*rest, hazard, *kinds])
        like = np.cumsum(_changes(rest, order))
        run = like * MOST_ROWS // max(like[-1] + 1, MOST_ROWS)
        group = np.cumsum(_changes(kinds, order) | _changes([run], np.arange(len(run))))
        sizes = np.bincount(group)
        middle, joined = order[np.cumsum(sizes) - (sizes + 1) // 2], group[np.argsort(order)]
        kept = {key: column[middle] for key, column in columns.items()}
        kept["count"] = np.bincount(joined, each.count).astype(float)
        moved = joined.tolist()
        return Rows(
            columns={key: column.tolist() for key, column in kept.items()},
            lives=self.lives,
            serials={key: moved[row] if row >= 0 else row for key, row in self._serials.items()},
        )


def _changes(columns: list[Floats], order: np.ndarray) -> np.ndarray:
    """Which rows, taken in `order`, differ from the one before."""
    return np.append(False, np.any([np.diff(column[order]) != 0 for column in columns], axis=0))
