"""Forecasts that follow the airplanes named, against sums worked by hand."""

import itertools

import numpy as np
import pytest
from scipy.integrate import quad

from analyses.engine.monitoring.progress import Observation
from analyses.engine.monitoring.status import Status
from tests.analyses.engine.monitoring.test_taram_programs import cracking, means, status
from tests.support.taram_files import (
    airplane,
    close,
    constant,
    failure,
    listed,
    program,
    summary,
    wear_out,
)

AGES = {"A": 10_000, "B": 20_000, "C": 30_000, "D": 40_000}
LIFE = {"unit": "cycles", "beta": 4, "eta": 60_000, "growth_from_detectable": 6_000}


@pytest.fixture(scope="module")
def four():
    rows = [airplane(*each) for each in AGES.items()] + [airplane("X", finding="cracked")]
    forecast = status(wear_out(listed(*rows), life=LIFE, control_program=program(0, 400))).forecast
    return lambda *reports, fleet=4: Status(forecast, reports, fleet)


def named(day, serials, done=None, **more):
    return Observation(day, done or len(serials), serials=list(serials), **more)


def mean_over(first, last, serial, growth=0):
    chance = quad(lambda day: failure(AGES[serial], 4 * day + growth), first, last)[0]
    return chance / (last - first)


def test_one_crack_in_sixty_on_the_day_of_the_decision():
    document = cracking(60, detectable=6_000, action=program(0, 400))
    found = status(document, Observation(20, 60, cracks=1), decided=20)
    (damage, *_), drawn = found.comparisons, found.outlook(found.forecast.counts[0], np.array([21]))
    assert damage.expected == close(60 * failure(20_000, 6_080), 1e-4) == drawn.expected[0]
    assert not damage.improbable


@pytest.mark.parametrize("serial", "AD")
def test_findings_and_risk_follow_the_airplane_named(four, serial):
    found = four(named(200, serial.lower()))
    others = sum(failure(age, 800) for name, age in AGES.items() if name != serial)
    assert means(found)["damage"] == close(others + mean_over(0, 200, serial, 6_000), 3e-3)
    risk = 0.1 * (others + mean_over(0, 200, serial))
    assert [means(found)["before"], found.run_by(200)["weighted_events"]] == close([risk] * 2, 3e-3)
    assert found.comparisons[0].most == close(found.comparisons[0].expected, 1e-6)


def test_leaving_the_oldest_to_the_last_raises_the_projection(four):
    young, old = (four(named(200, each)).projected_risk(200) for each in ("AB", "CD"))
    by_hand = sum(mean_over(0, 200, s) for s in "AB") + sum(mean_over(200, 400, s) for s in "CD")
    assert young == close(0.1 * by_hand, 3e-3)
    assert old < four(Observation(200, 2)).projected_risk(200) < young


def test_no_order_gives_more_than_a_count_alone_allows(four):
    days = (100, 200, 300, 400)
    counted = four(*(Observation(day, n) for n, day in enumerate(days, 1)))
    for count in counted.forecast.counts[:2]:
        each = [
            four(*(named(day, order[:n]) for n, day in enumerate(days, 1)))
            .outlook(count, np.array(days))
            .expected
            for order in itertools.permutations(AGES)
        ]
        ratio = counted.outlook(count, np.array(days)).most / np.max(each, axis=0)
        assert ((ratio > 0.999) & (ratio < 1.15)).all()


def test_counts_and_lists_can_be_mixed(four):
    later_count = four(named(100, "D"), Observation(200, 2))
    assert later_count.named == 1
    assert means(later_count) == close(means(four(named(100, "D"), named(200, "D", done=2))))
    later_list = four(Observation(100, 1), named(200, "D"))
    assert means(later_list) == close(means(four(named(100, "D"), named(200, "D"))))
    taken_back = four(named(100, "D"), named(200, "A"))
    assert means(taken_back) == close(means(four(named(100, "A"), named(200, "A"))))
    assert four(named(100, "CD"), Observation(200, 1)).named == 0


def test_an_airplane_outside_the_fleet_to_be_done_does_not_complete_it(four):
    assert not four(named(200, "ABCX")).complete
    assert four(named(200, "ABCDX"), fleet=5).complete


def test_those_retired_without_the_action_were_not_inspected(four):
    found = four(named(200, "ABC", retired=1))
    inspected = sum(mean_over(0, 200, serial, 6_000) for serial in "ABC")
    assert found.complete and means(found)["damage"] == close(
        inspected + failure(40_000, 800), 3e-3
    )
    assert found.run_by(900) == close(found.run_by(200))


def test_sub_fleets_with_no_list_can_be_done_in_any_order():
    rare = summary("Rare", frequency={"unit": "hours", "rate": 1e-7})
    document = constant(summary(), rare, control_program=program(0, 400))
    before = status(document, Observation(0, 100), Observation(100, 100)).comparisons[0]
    assert (before.expected, before.most) == (close(0.055, 1e-4), close(0.1, 1e-4))


def test_a_large_fleet_shares_rows_and_keeps_its_figures():
    ages = np.random.default_rng(1).uniform(5_000, 45_000, 1500).tolist()
    rows = [airplane(f"A{n}", age) for n, age in enumerate(ages)]
    serials = [row["serial"] for row in rows if row["cycles"] > 40_000]
    document = wear_out(listed(*rows), life=LIFE, control_program=program(0, 400))
    found = status(document, named(0, serials))
    assert len(found.forecast.rows.columns["count"]) == 500
    by_hand = sum(failure(age, 6_000) for age in ages if age > 40_000)
    assert means(found)["damage"] == close(by_hand, 3e-3)
