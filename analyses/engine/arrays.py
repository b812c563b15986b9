"""Numbers that are each one value, or one value for every trial of a study.

A formula written with these serves both. The best estimate is the case of one trial, in plain
floats. A study puts a column, one row a trial, in place of each input that it varies. Airplanes and
outcomes run along the last axis, so what no varied input bears on is worked out only once.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Values = Any  # a float or a bool, or a column of them

ROUNDING = 1e-12

# Freeing one large block makes glibc keep the memory of each array for the next. Otherwise it hands
# that memory back to the system, and page faults take up to a third of a study's time.
np.empty(2**24, dtype=np.uint8)


def is_many(*values: Values) -> bool:
    return np.ndarray in map(type, values)


def first(*values: Values) -> Values:
    """The first that is given. `or` cannot be used on arrays."""
    for value in values:
        if value is not None:
            return value
    return None


def where(condition: Values, then: Values, otherwise: Values) -> Values:
    if type(condition) is np.ndarray:
        return np.where(condition, then, otherwise)
    return then if condition else otherwise


def anywhere(condition: Values) -> bool:
    return bool(np.count_nonzero(condition) if type(condition) is np.ndarray else condition)


def largest(*values: Values) -> Values:
    return reduce(np.maximum, values) if is_many(*values) else max(values)


def smallest(*values: Values) -> Values:
    return reduce(np.minimum, values) if is_many(*values) else min(values)


def ratio(top: Values, bottom: Values, otherwise: Values = 0.0) -> Values:
    """`otherwise` where `bottom` is 0."""
    if not anywhere(zero := bottom == 0):
        return top / bottom
    return where(zero, otherwise, top / where(zero, 1.0, bottom))


def expm1(value: Values) -> Values:
    return np.expm1(value) if is_many(value) else math.expm1(value)


def is_above(value: Values, limit: Values) -> Values:
    """By more than rounding error."""
    return value * (1 - ROUNDING) > limit


def is_below(value: Values, limit: Values) -> Values:
    return value < limit * (1 - ROUNDING)


def side_by_side(values: Sequence[Values]) -> Floats:
    if not is_many(*values):
        return np.array(values)
    return values[0] if len(values) == 1 else np.hstack(np.broadcast_arrays(*values))


def total(each: np.ndarray, weights: Floats | None = None) -> Values:
    """The sum along the last axis, in each trial."""
    if weights is not None:
        if each.ndim > 1:
            return np.vecdot(each, weights)[:, None]
        each = each * weights
    return each.sum(axis=-1, keepdims=True) if each.ndim > 1 else float(each.sum())


def highest(each: np.ndarray) -> Values:
    """Along the last axis, in each trial. It is 0, or False, where there is nothing."""
    top = each.max(axis=-1, keepdims=True, initial=0)
    return top if each.ndim > 1 else top.item()


def refused(which: Values, value: Values, error: Callable[[], Exception]) -> Values:
    """`value`, unless the inputs are impossible: one trial then raises, and many have NaN there."""
    if which is True or which is np.True_:
        raise error()
    return where(which, math.nan, value) if anywhere(which) else value
