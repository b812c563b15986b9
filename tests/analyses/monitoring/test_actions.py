"""Several actions in a decision, and the stages of a program that slip together."""

from datetime import date, timedelta

import pytest

from analyses.monitoring import milestones, services
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.follow_on import start_follow_on
from analyses.monitoring.lists import reports_asked_of, unacknowledged_flags
from analyses.monitoring.milestones import Entry
from analyses.monitoring.slips import SLIP
from analyses.record.versions import Refused, create_analysis
from analyses.review.programs import Chosen
from analyses.review.schedules import Due, schedules_in_force
from tests.support import review
from tests.support.analyses import justified
from tests.support.files import case
from tests.support.review import BOTH, TWO_PROGRAMS, on_day
from tests.support.taram_files import close, constant, outcome, program

# 5E-5 a day reaches the guideline in 400 days. Decided on day 20, this takes 320 on time.
ONE_PROGRAM = constant(outcomes=[outcome(p=0.1)], control_program=program(100, 400))
NPRM = [Chosen("nprm")]


def day(number):
    return date(2026, 1, 1) + timedelta(days=number)


def before_board(ase, document):
    return review.voted(create_analysis(actor=ase, document=justified(document)).analysis)


def decided(ase, document=ONE_PROGRAM, actions=NPRM):
    with on_day(day(20)):
        analysis = review.decided(before_board(ase, document), actions)
        baseline_of(analysis.latest.decision.pk)
    return analysis


def baseline(analysis, number=1):
    return baseline_of(review.action_of(analysis).decision_id, number)


def raised(on, label=SLIP):
    """The numbers of the actions that have the flag on that day."""
    with on_day(day(on)):
        return [flag.number for flag in unacknowledged_flags().filter(label=label)]


def record(analysis, on, note="", **stages):
    with on_day(day(on)):
        action = review.action_of(analysis)
        return milestones.record_milestones(
            actor=analysis.owner, action=action, entries=stages, note=note
        )


def report(analysis, on, number=1, dah=None, **totals):
    with on_day(day(on)):
        terms = {"actor": analysis.owner, "baseline": baseline(analysis, number)}
        organization = dah and dah.organization
        services.arrange(**terms, organization=organization, subject=f"Part {number}", fleet=100)
        services.report(**terms, as_of=day(on), **totals)


def test_a_decision_ties_each_action_to_its_own_program(ase):
    analysis = before_board(ase, TWO_PROGRAMS)
    for actions, complaint in (
        ([Chosen("emergency_ad"), Chosen("nprm")], "which program"),
        ([Chosen("emergency_ad", "final"), Chosen("nprm", "final")], "Action 2: another"),
        ([Chosen("saib", "interim")], "mandates nothing"),
        ([Chosen("nprm", "removal")], "no such program"),
        ([Chosen("no_action"), Chosen("saib")], "cannot stand beside"),
        ([Chosen("saib")] * 5, "at most 4"),
        ([Chosen("nprm", "final")], "count on the interim action"),
    ):
        with pytest.raises(Refused, match=complaint):
            review.decide(analysis, actions=actions)
    decision = review.decide(analysis, actions=[Chosen("saib"), BOTH[1], Chosen("emergency_ad")])
    assert decision.action == "emergency_ad"
    assert [(str(a), a.program, a.lead_days) for a in decision.actions.all()] == [
        ("SAIB", "", None),
        ("NPRM: Replace the pump", "final", 600),
        ("Emergency AD: Inspect the pump", "interim", 5),
    ]


def test_each_action_has_its_own_reports(ase, dah, client_for):
    analysis = decided(ase, TWO_PROGRAMS, BOTH)
    report(analysis, 60, 1, dah, done=90)
    report(analysis, 60, 2, dah, done=3)
    assert [watch.query for watch in reports_asked_of(dah)] == ["", "?action=2"]
    assert [baseline(analysis, n).reports.get().done for n in (1, 2)] == [90, 3]
    page = client_for(dah).get(f"/analyses/{analysis.pk}/reports/?action=2").text
    assert "Part 2" in page and "NPRM" not in page and "Replace the pump" not in page
    assert client_for(dah).get(f"/analyses/{analysis.pk}/reports/?action=3").status_code == 404


def test_a_follow_on_gives_no_credit_for_an_interim_action_that_nobody_reported(ase):
    analysis = decided(ase, TWO_PROGRAMS, BOTH)
    with on_day(day(100)):
        terms = {"baseline": baseline(analysis, 2), "as_of": day(100), "reason": "Late"}
        version = start_follow_on(actor=ase, **terms)
    assert version.document["risk_incurred"]["weighted_events"] == close(5e-5 * 100, 1e-6)


def test_an_engine_program_divides_into_its_inspections_and_its_removals(ase):
    document = case("caam-simulation")
    document["simulation"] |= {"trials": 200, "forced_removal": {"within_cycles": 4000}}
    halves = [Chosen("emergency_ad", "inspection"), Chosen("nprm", "removal")]
    analysis = decided(ase, document, halves)
    inspected, removed = (baseline(analysis, number).forecast for number in (1, 2))
    run = document["simulation"]
    first = run["inspection"]["first_in"] / run["cycles_per_day"]
    assert inspected.compliance_days == pytest.approx(first, abs=31)
    assert removed.compliance_days == pytest.approx(4000 / run["cycles_per_day"], abs=31)

    def schedule():
        return schedules_in_force([analysis.pk])[analysis.pk][0]

    assert (schedule().next_due, schedule().slip(day(23))) == (
        Due("Plan the milestones", day(27)),
        3,
    )
    record(analysis, 21, issued=Entry(planned_on=day(40)))
    assert schedule().next_due == Due("AD issued", day(40))


def test_a_late_interim_action_flags_the_program_that_counts_on_it(ase):
    decided(ase, TWO_PROGRAMS, BOTH)
    # 30 + 0.25 × 990 days' worth on time, and 0.75 more for each day of slip: 164 days from day 25.
    assert (raised(188), raised(189)) == ([], [2])


def test_rulemaking_slips_with_the_development_that_it_follows(ase):
    times = {
        "development_days": 40,
        "rulemaking_days": 50,
        "parts_days": 10,
        "compliance_days": 400,
    }
    analysis = decided(ase, ONE_PROGRAM | {"control_program": times})
    assert (raised(140), raised(141)) == ([], [1])
    record(analysis, 70, developed=Entry(reached_on=day(70)))
    assert (raised(190), raised(191)) == ([], [1])


@pytest.mark.parametrize(
    ("earlier", "later", "start"),
    [
        ({"effective": 120}, {"developed": 115}, 175),  # The plan is stale: 60 days of rulemaking.
        ({"effective": 90}, {"developed": 115}, 145),  # It left 30.
        ({"developed": 115}, {"effective": 120}, 120),  # It was made in knowledge of the delay.
        ({}, {"effective": 120, "developed": 115}, 120),
        ({}, {"effective": 120, "developed": 150}, 210),  # It cannot be.
    ],
)
def test_a_planned_effective_date_does_not_hide_late_development(ase, earlier, later, start):
    times = {"development_days": 40, "rulemaking_days": 60, "compliance_days": 400}
    analysis = decided(ase, ONE_PROGRAM | {"control_program": times})
    for plans in (earlier, later):
        record(analysis, 30, **{stage: Entry(planned_on=day(n)) for stage, n in plans.items()})
    [schedule] = schedules_in_force([analysis.pk])[analysis.pk]
    assert schedule.start(day(30)) == day(start)
