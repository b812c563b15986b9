"""Programs of repeat inspections, against the worksheet and a simulation of each crack."""

import numpy as np
import pytest

from analyses.engine import compute
from analyses.engine.monitoring.progress import Observation
from tests.analyses.engine.monitoring.test_taram_programs import cracking, means, status
from tests.support.taram_files import close, program

CURVE = {
    "pod_curve": [{"size": 2, "pod": 0.1}, {"size": 10, "pod": 0.9}],
    "crack_size": {"initial": 1, "critical": 10, "growth": "linear"},
}


def inspected(remaining=None, **inspection):
    action = program(100, 0, inspection={"interval": 2_500} | inspection, remaining_risk=remaining)
    return cracking(10, detectable=6_000, action=action, cycles=40_000)


def on_day_100(document, day):
    return status(document, Observation(100, 0), Observation(100.001, 10), Observation(day, 10))


@pytest.mark.parametrize(
    "document",
    [
        inspected(pod=0.6),
        inspected(pod=0.9, interval=9_000),
        inspected(**CURVE),
        inspected(0.2, pod=0.6, modification={"within_days": 2_000}),
    ],
)
def test_on_plan_the_damage_missed_is_the_worksheets_residual_risk(document):
    results, found = compute(document, studies=False), on_day_100(document, 9_200)
    residual = results["residual_fleet_risk"]["weighted_events"]
    assert means(found)["after"] == close(residual, 0.02)
    whole = residual + results["control_fleet_risk"]["weighted_events"]
    assert found.incurred_by(9_200)["weighted_events"] == close(whole, 0.02)


@pytest.mark.parametrize("day", [101, 900, 2_500])
def test_cracks_found_on_a_pod_curve(day):
    random, size = np.random.default_rng(1), 200_000
    life = 60_000 * ((40_000 / 60_000) ** 4 + random.exponential(size=size)) ** 0.25
    known = life <= 40_000 + 4 * day
    for age in range(40_400, 40_001 + 4 * day, 2_500):
        pod = np.interp(10 - 9 * (life - age) / 6_000, [2, 10], [0.1, 0.9], left=0)
        known |= random.random(size) < pod
    found = on_day_100(inspected(**CURVE), day)
    assert means(found)["damage"] == close(10 * known.mean(), 0.03)
