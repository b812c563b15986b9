"""The tails of a Poisson count with a given mean."""

import numpy as np

from analyses.engine.arrays import Floats


def at_least(events: int, mean: float) -> float:
    from scipy.special import pdtrc

    return float(pdtrc(events - 1, mean)) if events else 1.0


def at_most(events: int, mean: float) -> float:
    from scipy.special import pdtr

    return float(pdtr(events, mean))


def percentile(share: float, means: Floats) -> Floats:
    """The least count that is not passed with this chance. `scipy.stats` is slow to import."""
    from scipy.special import pdtr, pdtrik

    count = np.ceil(pdtrik(share, np.maximum(means, 1e-300)))
    fewer = np.maximum(count - 1, 0)
    return np.where(pdtr(fewer, means) >= share, fewer, count)
