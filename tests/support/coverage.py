"""How often the 90% range of fleet risk holds the truth, in simulated fleets whose life is known.

`python -m tests.support.coverage [FLEETS]` prints the table in docs/method/verification.md.
"""

import math
import sys

import numpy as np

from analyses.engine.uncertainty import sources
from analyses.engine.uncertainty.propagation import Propagation
from tests.support.taram_files import listed, wear_out
from tests.support.uncertainty import model_of

ASSUMED, AIRPLANES, RETIRES, TRIALS = 4.0, 100, 75_000, 400
# The real slope, or None to draw it as the default takes it to be; then how the fleet differs.
ROWS = {
    "Drawn; 0.5 cracks expected": (None, {"cracks": 0.5}),
    "Drawn; 1 crack": (None, {"cracks": 1}),
    "Drawn; 3 cracks": (None, {}),
    "Drawn; 10 cracks": (None, {"cracks": 10}),
    "Drawn; found 5,000 cycles before accident size": (None, {"growth": 5_000}),
    "Drawn; each crack dated today, however old": (None, {"dated": False}),
    **{f"{slope:g}": (slope, {}) for slope in (1, 1.5, 2, 2.7, 4, 6, 8, 12)},
}


def fleet(random, slope=None, cracks=3, growth=0, dated=True):
    """An analysis file, and the true fleet risk of its uncracked airplanes in weighted events."""
    slope = slope or ASSUMED * 1.5 ** (random.normal() / 1.6449)
    ages = random.uniform(10_000, 50_000, AIRPLANES)
    eta = (np.sum((ages + growth) ** slope) / cracks) ** (1 / slope)
    found = eta * random.weibull(slope, AIRPLANES) - growth
    sound = found > ages
    rows = [{"serial": str(n), "cycles": age} for n, age in enumerate(ages.tolist())]
    for n in np.flatnonzero(~sound):
        rows[n] |= {"finding": "cracked", "finding_age": max(found[n], 1) if dated else ages[n]}
    ahead = (RETIRES / eta) ** slope - ((ages[sound] + growth) / eta) ** slope
    file = wear_out(
        listed(*rows, retirement={"ignore_years": True, "cycles": RETIRES}),
        life={"unit": "cycles", "beta": ASSUMED, "growth_from_found": growth},
        not_detected=1,
    )
    return file, float(-np.expm1(-ahead).sum())


def fleet_risk_range(file, **settings):
    """The study's own draws and model, without its other values and its ranking of the inputs."""
    model = model_of(file | {"uncertainty": settings})
    asked = model.analysis.uncertainty
    run = Propagation.of(
        sources.spreads_of(model, sources.inputs_of(model), asked), asked.seed, asked.trials
    )
    with np.errstate(all="ignore"):
        risks = model.assessed(run.draws).sheet.total.on("weighted_events")
    return np.quantile(risks, [0.05, 0.95])


def coverage(fleets, slope=None, differs=None, trials=TRIALS, **settings):
    """The shares of fleets whose range holds the truth, and lies wholly below it."""
    random, held, under = np.random.default_rng(2026), 0, 0
    for number in range(fleets):
        file, truth = fleet(random, slope, **differs or {})
        low, high = fleet_risk_range(file, trials=trials, seed=number, **settings)
        held, under = held + (low <= truth <= high), under + (high < truth)
    return held / fleets, under / fleets


def main(fleets):
    print("| Real slope | Holds the truth | Understates | With β fixed: holds | Understates |")
    print("| --- | --- | --- | --- | --- |")
    for name, row in ROWS.items():
        shares = (*coverage(fleets, *row), *coverage(fleets, *row, beta_factor=1))
        print(f"| {name} | {' | '.join(f'{share:.0%}' for share in shares)} |", flush=True)
    print(f"\n{fleets:,} fleets a row; standard error up to {math.sqrt(0.25 / fleets):.1%}.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000)
