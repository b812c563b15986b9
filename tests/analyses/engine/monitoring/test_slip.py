"""Risk under a slip, against sums done by hand and against the worksheet with other times."""

import pytest

from analyses.engine import compute, parse
from analyses.engine.monitoring.freezing import freeze
from analyses.engine.monitoring.slip import Rerun, Timing, from_forecast
from analyses.engine.taram.assessment import Assessment
from tests.support.caam import bare
from tests.support.files import case
from tests.support.review import TWO_PROGRAMS
from tests.support.taram_files import close, constant, failure, hazard, outcome, program, wear_out

DAILY = 5e-5


def risks(document, which="final", decided=0, **timings):
    rerun = Rerun(Assessment(parse(document)), compute(document)["verdicts"], decided)
    return rerun.risks(which, timings)


def test_the_wait_for_the_decision_the_slip_and_the_compliance_time_all_count():
    document = constant(outcomes=[outcome(p=0.1)], control_program=program(100, 400))
    fleet, _ = risks(document, decided=20, final=Timing(90, 0.5))
    assert fleet.approved == close(DAILY * 300)
    assert fleet.on_time == close(DAILY * 320)
    assert fleet.value == close(DAILY * (20 + 100 + 90 + 100))


def test_a_late_interim_action_raises_the_final_program_too():
    late = {"interim": Timing(100)}
    assert risks(TWO_PROGRAMS, "interim", **late)[0].value == close(DAILY * 110)
    assert risks(TWO_PROGRAMS, **late)[0].value == close(DAILY * (110 + 0.25 * 890))


def test_wear_out_moves_individual_risk_as_well():
    fleet, individual = risks(wear_out(control_program=program(100, 400)), final=Timing(200))
    assert fleet.value == close(0.1 * failure(20_000, 4 * 500))
    assert individual.value == close(0.1 * hazard(22_000) * 0.4)


def test_an_outcome_that_was_ruled_out_of_the_program_returns_with_a_slip():
    ruled_out = outcome("Ice", p=0.1, cannot_occur={"control": True})
    document = constant(outcomes=[outcome(p=0.1), ruled_out], control_program=program(100, 400))
    assert risks(document)[0].value == close(DAILY * 300)
    assert risks(document, final=Timing(1))[0].value == close(2 * DAILY * 301)


@pytest.mark.parametrize(("slip", "past"), [(59, False), (61, True)])
def test_a_program_approved_above_its_guideline_has_a_tenth_more(slip, past):
    document = constant(outcomes=[outcome(p=0.1)], control_program=program(400, 400))
    assert risks(document, final=Timing(slip))[0].is_past is past


def test_the_interim_action_has_a_forecast_of_its_own():
    forecast = freeze(TWO_PROGRAMS, compute(TWO_PROGRAMS), 20, program="interim")
    assert (forecast.start_day, forecast.compliance_days) == (25, 10)
    assert forecast.approved == close(DAILY * 10)
    assert from_forecast(forecast, Timing(100))[0].value == close(DAILY * 130, 1e-6)


def test_a_late_engine_program_runs_uncorrected_meanwhile():
    life = {"parts": [{"cycles": 20_000, "count": 100}], "cycles_per_day": 4}
    life |= {"distribution": {"beta": 4, "eta": 60_000}, "forced_removal": {"within_cycles": 800}}
    document = bare(hazard_ratios={"level_3": 0.5, "level_4": 0.2}, life=life)
    (risk,) = from_forecast(freeze(document, compute(document), 10), Timing(90))
    exact = 0.2 * 100 * failure(20_000, 800 + 4 * 100)
    assert exact <= risk.value < 1.02 * exact  # The tables blur the deadline over some days.


def test_an_untimed_forecast_cannot_judge_a_slip():
    document = case("caam-appendix-e")
    assert from_forecast(freeze(document, compute(document), 0), Timing(90)) is None
