"""Properties of random CAAM analyses. TARAM_SEEDS asks for more of them than the suite runs."""

import math
import os
from functools import cache

import pytest

from analyses.engine import caam, parse
from tests.analyses.engine.caam.files import close, doubted
from tests.support import caam_danger as danger

COUNT = int(os.environ.get("TARAM_SEEDS", 24))
SEEDS = [(seed, False) for seed in range(COUNT)] + [(seed, True) for seed in range(COUNT // 8)]


def compute(file):
    """With its deadlines. A caution from the uncertainty study could only excuse more."""
    return caam.compute(parse(file))


@cache
def original(seed, simulated):
    return compute(danger.analysis(seed, simulated))


def pairs(change):
    found = []
    for seed, simulated in SEEDS:
        if file := change(danger.analysis(seed, simulated)):
            found.append(((seed, simulated), original(seed, simulated), compute(file)))
    assert len(found) > len(SEEDS) / 5
    return found


def above(results):
    return {row["key"] for row in results["verdicts"] if row["side"] == "above"}


def below(results):
    return {row["key"] for row in results["verdicts"] if row["side"] in ("below", "at")}


def cautioned(*several):
    return {key for results in several for keys in doubted(results).values() for key in keys}


def time_left(results):
    note = next(row["note"] for row in results["verdicts"] if row["key"] == "days_to_guideline")
    return math.inf if "stays within" in note else results["days_to_guideline"]


def solved(results):
    ends = {"none": -1, "any": math.inf}
    return [ends.get(each["status"], each["cycles"]) for each in results["deadlines"]]


@pytest.mark.parametrize("change", danger.DANGERS)
def test_more_danger_never_reassures(change):
    broken = []
    for seed, before, after in pairs(change):
        for key in above(before) & below(after):
            # An average per flight can fall (11.1.1), and a simulation has its sampling error.
            excused = seed[1] or "risk_factor" not in key
            broken += [(seed, key)] * (not (excused and key in cautioned(after)))
        diluted = any(key.startswith("days_60_per_flight") for key in cautioned(after))
        if before["immediate_action"] and not (after["immediate_action"] or diluted):
            broken.append((seed, "immediate action"))
        times = [] if diluted else [(time_left(before), time_left(after), 1 + 1e-6)]
        # A simulated deadline is found to within its sampling error.
        slack = 1.15 if seed[1] else 1
        times += [(a, b, slack) for a, b in zip(solved(before), solved(after), strict=False)]
        for then, now, slack in times:
            if None not in (then, now) and now > max(then, then * slack):
                broken.append((seed, then, now))
    assert broken == []


@pytest.mark.parametrize("change", danger.RESTATEMENTS)
def test_the_same_fleet_said_another_way_gets_the_same_verdicts_or_a_caution(change):
    for seed, before, after in pairs(change):
        assert (above(before) ^ above(after)) - cautioned(before, after) == set(), seed
        if seed[1] or change is danger.split:
            continue
        values = [{row["key"]: row["value"] for row in r["verdicts"]} for r in (before, after)]
        assert values[1] == {key: close(value, 2e-3) for key, value in values[0].items()}, seed
