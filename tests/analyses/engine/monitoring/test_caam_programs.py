import pytest

from analyses.engine import compute
from analyses.engine.monitoring.freezing import freeze
from analyses.engine.monitoring.progress import Observation
from analyses.engine.monitoring.status import Status
from tests.support.files import case
from tests.support.taram_files import HEAD, close, failure

CAAM = {**HEAD, "method": "caam", "engines_per_airplane": 2}
CAAM["hazard_ratios"] = {"level_3": 0.5, "level_4": 0.2}
# 1E-3 base events a day. The average part is corrected on day 200.
MTBF = {"cycles": 1e6, "parts": 200, "cycles_per_day": 5, "control_cycles": 1000}


def status(document, *reports, decided=0):
    forecast = freeze(document, compute(document), decided)
    return Status(forecast, reports, forecast.fleet or 10)


def test_the_level_nearest_its_guideline_is_judged():
    forecast = status(CAAM | {"mtbf": MTBF}).forecast
    assert (forecast.basis, forecast.guideline, forecast.fleet) == ("level_4", 0.1, 200)
    rare = CAAM | {"mtbf": MTBF, "hazard_ratios": {"level_3": 0.5, "level_4": 0.01}}
    assert status(rare).forecast.basis == "level_3"
    nearly_spent = CAAM | {"mtbf": MTBF, "risk_incurred": {"level_3": 0.9, "level_4": 0.01}}
    assert status(nearly_spent).forecast.basis == "level_3"


@pytest.mark.parametrize("gap", [0, 50])
def test_on_plan_is_the_approved_program_plus_the_gap(gap):
    earlier = {"level_3": 0.05, "level_4": 0.02}
    found = status(CAAM | {"mtbf": MTBF, "risk_incurred": earlier}, decided=gap)
    assert found.forecast.approved == close(0.02 + 0.2 * 0.2)
    assert found.planned_risk == close(0.2 * (0.1 + 1e-3 * (200 + gap)), 0.05 if gap else 1e-6)


def test_half_the_pace_doubles_the_risk():
    found = status(CAAM | {"mtbf": MTBF}, Observation(200, 50))
    assert found.projected_risk(200) == close(0.2 * 1e-3 * 400, 1e-6)


def test_with_nothing_done_events_follow_the_life_distribution():
    life = {"parts": [{"cycles": 20_000, "count": 100}], "cycles_per_day": 4}
    life |= {"distribution": {"beta": 4, "eta": 60_000}, "forced_removal": {"within_cycles": 800}}
    found = status(CAAM | {"life": life}, Observation(600, 0, events=4))
    (events,) = found.comparisons
    assert events.expected == close(100 * failure(20_000, 2_400), 1e-3)
    assert events.improbable
    assert found.planned_risk == close(0.2 * 100 * failure(20_000, 800), 1e-3)


def test_a_forecast_with_no_timing_judges_nothing():
    found = status(case("caam-appendix-e"), Observation(100, 5, events=3))
    assert (found.comparisons, found.run_by(100), found.first_late_day()) == ([], {}, None)
    assert "not when they fall" in found.forecast.notes[0]


def test_a_simulation_runs_from_its_approved_to_its_uncorrected_risk():
    document = case("caam-simulation")
    document["simulation"]["trials"] = 500
    stored = compute(document)
    forecast = freeze(document, stored, 0)
    idle, level = Status(forecast, [], forecast.fleet), forecast.basis
    assert idle.planned_risk == close(stored["control_program"]["risk_factor"][level], 1e-6)
    assert idle.run_by(1e5)[level] == close(stored["uncorrected"]["risk_factor"][level], 0.02)
    done = Status(
        forecast,
        [Observation(day, forecast.fleet) for day in (forecast.end_day, 9000)],
        forecast.fleet,
    )
    cracks = stored["programs"][1]["totals"]["cracks_found"]["mean"]
    assert done.comparisons[0].expected == close(cracks, 0.02)
