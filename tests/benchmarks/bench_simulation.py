"""The CAAM simulation against plain NumPy that draws every part in every trial.

The plain version does for each case only what that case needs, and works out a POD only for the
parts that have a crack.
"""

import math
import os
import tracemalloc

import numpy as np

from analyses.engine import caam, parse

PARTS, TRIALS, PLAIN_TRIALS, BLOCK = 5000, 100_000, 1000, 10
BETA, GROWTH, LIMIT, PER_DAY, YEARS = 3, 2550, 15_000, 4, 20
# The first gives about the 0.3% of parts that fracture uncorrected in AC 39-8A appendix E. The
# second gives 2.6%, with 4.3% cracked, which is the hard case for drawing only cracked parts.
ETAS = {"0.5%": 82_000, "4.3%": 40_000}
FIRST, INTERVAL, POD = 400, 1500, 0.8
SHOP_BETA, SHOP_ETA, SHOP_POD = 4, 4000, 0.9
SIZES, PODS, INITIAL, CRITICAL = [0.02, 0.05, 0.2], [0.1, 0.7, 0.95], 0.01, 0.5
AGES = np.linspace(0, 14_900, PARTS)
HORIZON, MONTHS, ROUNDS = YEARS * 365.25 * PER_DAY, 12 * YEARS + 1, 3
_WING = {"first_in": FIRST, "interval": INTERVAL}
_CURVE = [{"size": size, "pod": pod} for size, pod in zip(SIZES, PODS, strict=True)]
CASES = {
    "constant POD": {},
    "shop visits": {
        "shop_visits": {"beta": SHOP_BETA, "eta": SHOP_ETA},
        "shop_inspection": {"pod": SHOP_POD},
    },
    "same part": {"replacement": "same"},
    "POD curve": {
        "inspection": _WING | {"pod_curve": _CURVE},
        "crack_size": {"initial": INITIAL, "critical": CRITICAL},
    },
}


def analysis(eta, trials=TRIALS, case="constant POD"):
    simulation = {
        "parts": [{"cycles": age} for age in AGES.tolist()],
        "cycles_per_day": PER_DAY,
        "life_limit": LIMIT,
        "initiation": {"beta": BETA, "eta": eta},
        "propagation": {"cycles": GROWTH},
        "inspection": _WING | {"pod": POD},
        "trials": trials,
        "seed": 1,
    }
    return parse(
        {
            "format": "taram-analysis/1",
            "method": "caam",
            "title": "Benchmark",
            "condition": "Invented",
            "as_of": "2026-01-01",
            "engines_per_airplane": 2,
            "hazard_ratios": {"level_3": 0.69, "level_4": 0.3},
            "simulation": simulation | CASES[case],
        }
    )


def by_month(cycles):
    return np.bincount((cycles * (1 / PER_DAY / 30.4375)).astype(int), minlength=MONTHS)


def first_cracks(rng, eta):
    survived = (np.maximum(AGES - GROWTH, 0) / eta) ** BETA
    crack = eta * (survived + rng.standard_exponential((BLOCK, PARTS))) ** (1 / BETA) - AGES
    return crack.ravel(), np.minimum(crack + GROWTH, LIMIT - AGES).ravel()


def on_wing(rng, crack, end, monthly, curve=False):
    """Brings `end` forward to each find, and gives which were found."""
    ever = np.zeros(end.size, bool)
    for due in range(FIRST, LIMIT, INTERVAL):
        inspected = due < end
        there, pod = np.flatnonzero(inspected & (crack <= due)), POD
        if curve:
            size = INITIAL * (CRITICAL / INITIAL) ** ((due - crack[there]) / GROWTH)
            pod = np.interp(size, SIZES, PODS, left=0)
        found = there[rng.random(there.size) < pod]
        end[found], ever[found] = due, True
        monthly[2, int(due / PER_DAY / 30.4375)] += np.count_nonzero(inspected)
    return ever


def in_shop(rng, crack, end, found, monthly):
    """Today falls at random in an interval, which is the likelier the longer it is."""
    span = SHOP_ETA * rng.gamma(1 + 1 / SHOP_BETA, size=end.size) ** (1 / SHOP_BETA)
    part, visit = np.arange(end.size), span * rng.random(end.size)
    while (made := visit < end[part]).any():
        part, visit = part[made], visit[made]
        monthly[4] += by_month(visit)
        if found is not None:
            there = np.flatnonzero(crack[part] <= visit)
            there = there[rng.random(there.size) < SHOP_POD]
            end[part[there]], found[part[there]] = visit[there], True
        visit = visit + SHOP_ETA * rng.standard_exponential(part.size) ** (1 / SHOP_BETA)


def replacements(rng, eta, start, monthly, inspections):
    """Each generation of new suspect parts. Gives the events and the cracks found in each place."""
    place, counts = np.arange(start.size), np.zeros((2, start.size))
    while (going := start < HORIZON).any():
        place, start = place[going], start[going]
        crack = start + eta * rng.standard_exponential(start.size) ** (1 / BETA)
        end = np.minimum(np.minimum(crack + GROWTH, start + LIMIT), HORIZON)
        for age in inspections:
            due = start + age
            inspected = due < end
            there = np.flatnonzero(inspected & (crack <= due))
            found = there[rng.random(there.size) < POD]
            end[found], counts[1, place[found]] = due[found], counts[1, place[found]] + 1
            monthly[1:3] += by_month(due[found]), by_month(due[inspected])
        failed = end == crack + GROWTH
        counts[0, place[failed]] += 1
        monthly[[0, 3]] += by_month(end[failed]), by_month(end[end < HORIZON])
        start = end
    return counts


def plain_block(rng, eta, case):
    """Events and cracks found in each trial. It also counts them, and the work, by month."""
    (crack, end), monthly = first_cracks(rng, eta), np.zeros((5, MONTHS))
    found = np.zeros(end.size, bool)
    if case == "shop visits":
        in_shop(rng, crack, end, found, monthly)
    found |= on_wing(rng, crack, end, monthly, case == "POD curve")
    failed = end == crack + GROWTH
    monthly[[0, 1, 3]] += by_month(end[failed]), by_month(end[found]), by_month(end)
    counts = np.array([failed, found])
    if case == "same part":
        counts = counts + replacements(rng, eta, end, monthly, range(INTERVAL, LIMIT, INTERVAL))
    return counts.reshape(2, BLOCK, PARTS).sum(axis=2)


def no_action(rng, eta, case):
    """Events and parts needed by month, and any shop visits."""
    (crack, end), monthly = first_cracks(rng, eta), np.zeros((5, MONTHS))
    if case == "shop visits":
        in_shop(rng, crack, end, None, monthly)
    monthly[[0, 3]] += by_month(end[end == crack + GROWTH]), by_month(end)
    if case == "same part":
        replacements(rng, eta, end, monthly, inspections=())


def plain(eta, case, trials=PLAIN_TRIALS):
    rng = np.random.default_rng(1)
    for _ in range(trials // BLOCK):
        no_action(rng, eta, case)
    counts = np.hstack([plain_block(rng, eta, case) for _ in range(trials // BLOCK)])
    return counts.mean(axis=1), counts.std(axis=1) / math.sqrt(trials)


def timed(work):
    """User time alone, since the allocator's page faults can double plain NumPy's."""
    start = os.times().user
    return work(), os.times().user - start


def compare(eta, case):
    """Seconds, the gain over plain NumPy, and how many standard errors apart their results are.

    Each runs the fleet twice, with the program and without.
    The two take turns, and each is given its median CPU time.
    """
    model, ours, theirs = analysis(eta, case=case), [], []
    for _ in range(ROUNDS):
        results, seconds = timed(lambda: caam.compute(model))
        (means, errors), plain_seconds = timed(lambda: plain(eta, case))
        ours.append(seconds)
        theirs.append(plain_seconds * TRIALS / PLAIN_TRIALS)
    totals = [results["programs"][1]["totals"][key] for key in ("events", "cracks_found")]
    apart = max(
        abs(each["mean"] - mean) / math.hypot(each["standard_error"], error)
        for each, mean, error in zip(totals, means, errors, strict=True)
    )
    return float(np.median(ours)), float(np.median(theirs) / np.median(ours)), float(apart)


def peak_megabytes(model):
    tracemalloc.start()
    caam.compute(model)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak


def run():
    caam.compute(analysis(82_000, trials=2))  # Keeps imports out of the timing.
    what, rows, farthest = f"CAAM simulation, {PARTS:,} parts by {TRIALS:,} trials", [], 0.0
    for case in CASES:
        for share, eta in ETAS.items():
            seconds, gain, apart = compare(eta, case)
            label = f"{what}, {case}, {share} crack, against plain NumPy"
            rows.append((label, f"{gain:.0f} times ({seconds:.1f} s)"))
            farthest = max(farthest, apart)
    return [
        *rows,
        (f"{what}: peak memory allocated", f"{peak_megabytes(analysis(40_000)):.0f} MB"),
        (f"{what}: farthest from plain NumPy's counts", f"{farthest:.1f} standard errors"),
    ]
