"""The CAAM simulation against plain NumPy that draws every part in every trial."""

import math
import time
import tracemalloc

import numpy as np

from analyses.engine import caam, parse

PARTS, TRIALS, PLAIN_TRIALS = 5000, 100_000, 2000
BETA, GROWTH, LIMIT, PER_DAY = 3, 2550, 15_000, 4
# The first gives about the 0.3% of parts that fracture uncorrected in AC 39-8A appendix E. The
# second gives 2.6%, with 4.3% cracked, which is the hard case for drawing only cracked parts.
RARE_ETA, COMMON_ETA = 82_000, 40_000
FIRST, INTERVAL, POD = 400, 1500, 0.8
AGES = np.linspace(0, 14_900, PARTS)
MONTHS, ROUNDS = 130, 3


def analysis(eta, trials=TRIALS):
    return parse(
        {
            "format": "taram-analysis/1",
            "method": "caam",
            "title": "Benchmark",
            "condition": "Invented",
            "as_of": "2026-01-01",
            "engines_per_airplane": 2,
            "hazard_ratios": {"level_3": 0.69, "level_4": 0.3},
            "simulation": {
                "parts": [{"cycles": age} for age in AGES.tolist()],
                "cycles_per_day": PER_DAY,
                "life_limit": LIMIT,
                "initiation": {"beta": BETA, "eta": eta},
                "propagation": {"cycles": GROWTH},
                "inspection": {"first_in": FIRST, "interval": INTERVAL, "pod": POD},
                "trials": trials,
                "seed": 1,
            },
        }
    )


def by_month(cycles):
    return np.bincount((cycles / PER_DAY / 30.4375).astype(int), minlength=MONTHS)


def plain_block(rng, eta, trials):
    """Events in each trial, and monthly events, cracks found, inspections and parts needed."""
    survived = (np.maximum(AGES - GROWTH, 0) / eta) ** BETA
    crack = eta * (survived + rng.standard_exponential((trials, PARTS))) ** (1 / BETA) - AGES
    end = np.minimum(crack + GROWTH, LIMIT - AGES)
    monthly = np.zeros((4, MONTHS))
    for due in range(FIRST, LIMIT, INTERVAL):
        inspected = due < end
        found = inspected & (crack <= due) & (rng.random(end.shape) < POD)
        end[found] = due
        monthly[1:3, int(due / PER_DAY / 30.4375)] += found.sum(), inspected.sum()
    failed = end == crack + GROWTH
    monthly[0], monthly[3] = by_month(end[failed]), by_month(end.ravel())
    return failed.sum(axis=1), monthly


def plain(eta):
    rng = np.random.default_rng(1)
    events = np.concatenate([plain_block(rng, eta, 20)[0] for _ in range(PLAIN_TRIALS // 20)])
    return events.mean(), events.std() / math.sqrt(events.size)


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def compare(eta):
    """Seconds, the gain over plain NumPy, and how many standard errors apart their events are.

    `compute` runs the fleet twice, with the inspections and without. Plain NumPy runs it once.
    The two take turns, and each is given its median CPU time.
    """
    model, ours, theirs = analysis(eta), [], []
    for _ in range(ROUNDS):
        results, seconds = timed(lambda: caam.compute(model))
        (events, error), plain_seconds = timed(lambda: plain(eta))
        ours.append(seconds)
        theirs.append(plain_seconds * TRIALS / PLAIN_TRIALS)
    apart = abs(results["risk_factor"]["events"] - events)
    apart /= math.hypot(error, results["standard_error"])
    return float(np.median(ours)), float(np.median(theirs) / np.median(ours)), float(apart)


def peak_megabytes(model):
    tracemalloc.start()
    caam.compute(model)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak


def run():
    caam.compute(analysis(RARE_ETA, trials=2))  # Keeps imports out of the timing.
    seconds, gain, apart = compare(RARE_ETA)
    hard_seconds, hard_gain, hard_apart = compare(COMMON_ETA)
    peak, apart = peak_megabytes(analysis(COMMON_ETA)), max(apart, hard_apart)
    what = f"CAAM simulation, {PARTS:,} parts by {TRIALS:,} trials"
    return [
        (f"{what}, 0.5% crack: both programs against plain NumPy's one",
         f"{gain:.0f} times ({seconds:.1f} s)"),
        (f"{what}, 4.3% crack: both programs against plain NumPy's one",
         f"{hard_gain:.1f} times ({hard_seconds:.1f} s)"),
        (f"{what}: peak memory allocated", f"{peak:.0f} MB"),
        (f"{what}: distance from plain NumPy's events", f"{apart:.1f} standard errors"),
    ]  # fmt: skip
