"""Seeded fleets of a known life, to count how often an interval holds or a test cries wolf."""

import numpy as np

from analyses.engine.life import LifeData, NoEstimate
from analyses.engine.life.fitting import fit_data
from analyses.engine.life.prediction import forecast


def coverage(fleets, failures, *, beta=None, inspections=False, confidence=0.9, seed=1):
    """How often the interval holds the count, is under it, and a plug-in Poisson one holds it.

    300 units of slope 3 are from 0.3 to 1 old, expect so many failures, and run 0.5 more.
    """
    from scipy.stats import poisson

    rng, tally = np.random.default_rng(seed), []
    ages = np.linspace(0.3, 1, 30).repeat(10)
    eta = ((ages**3).sum() / failures) ** (1 / 3)
    while len(tally) < fleets:
        life = eta * rng.weibull(3, len(ages))
        failed = life < ages
        if inspections:  # at half its age, and now
            early = life < ages / 2
            seen, since = np.where(early, ages / 2, ages), ages / 2 * (failed & ~early)
            data = LifeData.of(seen, failed & False, None, failed, since)
        else:
            data = LifeData.of(np.minimum(life, ages), failed)
        try:
            ahead = forecast(fit_data(data, beta=beta), 0.5, confidence)
        except NoEstimate:
            continue
        count = (~failed & (life < ages + 0.5)).sum()
        low, high = poisson.interval(confidence, ahead["failures"])
        held = ahead["lower"] <= count <= ahead["upper"]
        tally.append((held, count > ahead["upper"], low <= count <= high))
    return np.mean(tally, axis=0)
