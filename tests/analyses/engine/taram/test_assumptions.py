"""Defaults and entries that carry a verdict, and programs other than the one of record."""

import pytest

from analyses.engine import compute, solve
from analyses.engine.results import cautions, figure
from tests.support.files import case
from tests.support.taram_files import airplane, close, constant, listed, program, summary, wear_out


def hourly(rate, **more):
    return {"frequency": {"unit": "hours", "rate": rate, **more}}


def found(document):
    return {each["code"]: each for each in cautions(compute(document)["warnings"])}


def sized(*points):
    return summary(summary=None, size_by_day=list(points))


def forecast(control=0.25, hazard=1e-4):
    given = {"defect_airplanes": {"life": 3, "days_90": 0.03, "control": control}}
    given |= {"hazard_per_hour": {"life": hazard, "control": hazard}}
    return summary(summary=None, forecast=given | {"airplanes_now": 50, "life_days": 5_000})


OLD = airplane(delivered="1992-01-01")  # 34 years old, and has flown 4 hours a day
PARKED = airplane("P", hours_per_day=0, cycles_per_day=0)  # 50,000 hours in 3,653 days


@pytest.mark.parametrize(
    ("document", "code", "events"),
    [
        (
            constant(listed(OLD), **hourly(5e-4)),
            "default_retirement",
            25e-6 * (43 * 365.25 - 12_419),
        ),
        (
            constant(listed(OLD, retirement={"lov_cycles": 40_000}), **hourly(5e-4)),
            "default_retirement",
            25e-6 * 20_000 / 4,
        ),
        (
            constant(listed(PARKED), **hourly(1e-4)),
            "little_used",
            5e-7 * 50_000 / 3_653 * 9_130.75,
        ),
        (constant(summary(days=33)), "short_life", 5e-8 * 80 * 33 * 365.25),
        (constant(sized([0, 100], [1_800, 200])), "short_life", 5e-8 * (150 * 1_800 + 365_250)),
    ],
)
def test_a_fleet_that_may_have_more_flying_ahead(document, code, events):
    assert (
        f"would be {figure(events)} weighted events, above 0.02" in found(document)[code]["message"]
    )


def test_an_entered_retirement_age_is_not_doubted():
    document = constant(listed(OLD, retirement={"years": 35}), **hourly(5e-4))
    assert "default_retirement" not in found(document)


def test_a_growing_summary_is_a_caution_only_where_it_matters():
    """From 10 airplanes to 195 on day 2,500, which is an average of 21.1 over T_C."""
    growing = {"subfleets": [summary(now=10, average=100)], "control_program": program()}
    assert found(constant(**hourly(1e-7), **growing)) == {}
    document = constant(**hourly(8e-5), **growing)
    assert found(document)["growing_fleet"]["verdicts"] == ["control_fleet_risk", "mtcp_days"]
    assert figure(4e-6 * 21.1 * 300) in found(document)["growing_fleet"]["message"]
    assert "grew until mid-life, the limit is" in solve(document)["message"]


def test_later_deliveries_may_queue_too():
    """100 airplanes take 200 days at this rate, and the 200 of the last day 400."""
    action = program(0, 1_000, incorporation_per_day=0.5)
    document = constant(sized([0, 100], [1_000, 200], [9_000, 200]), **hourly(2e-5))
    message = found(document | {"control_program": action})["growing_queue"]["message"]
    assert f"{figure(1e-6 * 110 * 200)} weighted events, above" in message


def test_a_forecast_is_set_against_itself_and_the_programs_times():
    document = wear_out(forecast(), life=None, not_detected=0.05, control_program=program(0, 4_380))
    assert "gives 0.73 in" in found(document)["forecast_too_low"]["message"]
    low = found(wear_out(forecast(hazard=1e-7), life=None))["forecast_too_low"]
    assert (low["verdicts"], "1.2E-6" in low["message"]) == (["individual_risk"], True)
    late = found(wear_out(forecast(), life=None, forecast_mtcp_days=2_000))["forecast_too_low"]
    assert (late["verdicts"], "600 days" in late["message"]) == (["mtcp_days"], True)


def test_the_last_day_of_an_interim_action_counts_under_a_final_program():
    document = case("verdicts/rci-end-of-program")
    document["interim_action"] = document["control_program"] | {"remaining_risk": 0.01}
    document["control_program"] = program(2_000, 1_000)
    assert "1.39E-6" in found(document)["last_day_of_compliance"]["message"]


def test_a_candidate_has_the_purpose_of_the_program_that_it_would_replace():
    first = program(0, 10, prevents_second_accident=True)
    rows = compute(constant(control_program=first, candidates=[program(0, 4_000)]))["candidates"]
    assert [(row["verdicts"][0]["guideline"], row["verdicts"][0]["side"]) for row in rows] == [
        (0.0067, "below"),
        (0.0067, "above"),
    ]


def test_a_candidate_has_cautions_of_its_own():
    document = constant(**hourly(1e-5, by_period={"control": 1e-6}), control_program=program())
    results = compute(document | {"candidates": [program(), program(0, 2_000)]})
    assert cautions(results["warnings"]) == results["candidates"][1]["warnings"] == []
    (own,) = results["candidates"][2]["warnings"]
    assert (own["verdicts"], "0.05 weighted" in own["message"]) == (["control_fleet_risk"], True)
    assert "the limit is 600 days" in results["solve"]["compliance_days"]["message"]


def test_solving_says_what_a_known_average_is_worth():
    solved = solve(
        constant(control_program=program(0, 90, average_incorporation_days=9), **hourly(1e-5))
    )
    assert solved["compliance_days"] == close(4_000)
    assert "known average (6.8.4), the limit is 800 days" in solved["message"]


def test_solving_says_when_individual_risk_is_above_at_the_limit():
    solved = solve(constant(summary(now=1, average=1), control_program=program(), **hourly(4e-4)))
    assert "Individual risk is then 2E-6, above" in solved["message"]


def test_open_questions_are_also_tried_together():
    """A quarter of 400 airplanes, at 0.25 a day: T_C is 200 days, or 800 if all must be done."""
    fleet = summary(now=400, average=400, affected_share=0.25)
    action = program(0, 2_000, incorporation_per_day=0.25)
    cautioned = found(constant(fleet, control_program=action, **hourly(2e-6)))
    assert [c for c, each in cautioned.items() if "control_fleet_risk" in each["verdicts"]] == [
        "open_together"
    ]
    assert f"{figure(2e-6 * 4_000 * 800 * 0.005)} weighted" in cautioned["open_together"]["message"]
