"""An analysis whose numbers may each be one value or one for every trial."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.taram.periods import Period

Values = Any  # a float, or an array whose last axis is the trials
Draws = Mapping[str, Floats]  # by the dotted path of an input

ROUNDING = 1e-12  # as in `side_of`


class Until(NamedTuple):
    """`periods.Horizon`, for each trial."""

    days: Values
    threshold: Values = None
    until: Values = math.inf

    @property
    def is_whole_life(self) -> bool:
        return bool(np.all(self.days == math.inf))

    def capped(self, day: Values) -> "Until":
        if self.threshold is None:
            return Until(np.minimum(self.days, day))
        return self._replace(until=np.minimum(self.until, day))


WHOLE_LIFE = Until(math.inf)


def with_values(part: Any, values: Mapping[str, Values]) -> Any:
    """A copy of a model with the values at these dotted paths. Nothing is validated."""
    if "" in values:
        return values[""]
    inner: dict[str, dict[str, Values]] = defaultdict(dict)
    for path, value in values.items():
        key, _, rest = path.partition(".")
        inner[key][rest] = value
    if isinstance(part, list):
        return [
            with_values(row, inner[str(index)]) if str(index) in inner else row
            for index, row in enumerate(part)
        ]
    return part.model_copy(
        update={key: with_values(getattr(part, key), rest) for key, rest in inner.items()}
    )


def columns(draws: Draws, which: Any) -> dict[str, Floats]:
    return {path: values[which] for path, values in draws.items()}


def first(*values: Values) -> Values:
    """The first that is given. `or` cannot be used on arrays."""
    return next((value for value in values if value is not None), None)


def largest(values: Iterable[Values]) -> Values:
    return reduce(np.maximum, values, 0.0)


def ratio(top: Values, bottom: Values, otherwise: Values = 0.0) -> Values:
    return np.where(bottom > 0, np.divide(top, bottom), otherwise)


def is_above(value: Values, guideline: Values) -> Values:
    return np.greater(value, guideline * (1 + ROUNDING))


def is_below(value: Values, guideline: Values) -> Values:
    return np.less(value, guideline * (1 - ROUNDING))


def override(values: Any, period: Period) -> Values:
    """`periods.override`."""
    if values is None or period in ("life", "mtcp"):
        return None
    if period == "control_individual" and values.control_individual is None:
        given = [value for value in (values.individual, values.control) if value is not None]
        return largest(given) if given else None
    return getattr(values, period)
