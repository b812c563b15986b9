"""Weibayes for hidden damage, in many trials at once. Its eta has no closed form."""

from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, Values, highest, total
from analyses.engine.taram.normalizing import NormalizedAges


class Scale(NamedTuple):
    eta: Values
    information: Values  # as a number of failures at known ages
    log_likelihood: Values


@np.errstate(all="ignore")
def best_scale(ages: NormalizedAges, counts: Values, life: Values) -> Scale:
    """At least one airplane is cracked. The values of `life`, and `counts`, may hold trials.

    The score is convex in the hazard's factor, so Newton's method climbs to it from below.
    """
    end, start = (
        np.maximum(age - life.gamma, 0.0) for age in (ages.regrown(life), ages.regrown_from(life))
    )
    oldest = highest(end)
    end, start = ((age / oldest) ** life.beta for age in (end, start))
    lasted = total(np.where(ages.failed, start, end), counts)
    added, cracks = (end - start)[..., ages.failed], counts[..., ages.failed]
    factor = total(cracks) / (lasted + total(cracks * added) / 2)
    for _ in range(60):
        hazard = np.minimum(factor * added, 700.0)
        share = hazard / np.expm1(hazard)
        information = total(cracks * share * (share + hazard))
        step = (total(cracks * share) - factor * lasted) / information
        factor = factor * (1 + step)
        if not np.any(step > 1e-10):
            break
    value = total(cracks * np.log(-np.expm1(-factor * added))) - factor * lasted
    return Scale(oldest * factor ** (-1 / life.beta), information, value)


def alike(ages: NormalizedAges, subfleets: np.ndarray, most: int) -> tuple[np.ndarray, Floats]:
    """Rows that stand for the inspected airplanes, and their weights.

    Past `most`, a narrow range of ages within one sub-fleet and finding takes its middle airplane.
    """
    rows = np.flatnonzero(ages.inspected)
    if len(rows) <= most:
        return rows, np.ones(len(rows))
    logs = np.log1p([ages.finding_age[rows], np.nan_to_num(ages.last_clean_age[rows])])
    for width in 0.002 * 1.5 ** np.arange(8):
        found, clean = (logs // width).astype(np.int64)
        keys = ((2 * subfleets[rows] + ages.failed[rows]) * 10_000 + found) * 10_000 + clean
        _, first, sizes = np.unique(np.sort(keys), return_index=True, return_counts=True)
        if len(first) <= most:
            break
    return rows[np.argsort(keys, kind="stable")[first + sizes // 2]], sizes.astype(float)
