"""Several actions in a decision, their milestones and slips, and acknowledging flags."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command

from analyses.monitoring import milestones, services
from analyses.monitoring.acknowledging import acknowledge
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.follow_on import start_follow_on
from analyses.monitoring.lists import reports_asked_of, unacknowledged_flags
from analyses.monitoring.milestones import Entry
from analyses.monitoring.slips import SLIP, UNCONCURRED
from analyses.monitoring.standing import ABOVE_GUIDELINE, FINDINGS, OVERDUE
from analyses.record.versions import Refused, Stale, create_analysis
from analyses.review.programs import Chosen
from analyses.review.schedules import Due, schedules_in_force
from analyses.worklists.board_entries import entries
from tests.support import review
from tests.support.analyses import justified, resave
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


def accept(analysis, on, label):
    with on_day(day(on)):
        acknowledge(actor=analysis.owner, baseline=baseline(analysis), label=label, reason="Known.")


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


def test_a_milestone_that_is_only_overdue_is_flagged_on_the_day_it_passes_the_guideline(ase):
    analysis = decided(ase)
    [schedule] = schedules_in_force([analysis.pk])[analysis.pk]
    assert schedule.next_due == Due("NPRM published", day(120))
    assert (raised(200), raised(201)) == ([], [1])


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


def test_a_planned_slip_is_flagged_at_once_and_a_shorter_time_makes_up_for_it(ase, chair):
    analysis = decided(ase)
    record(analysis, 30, effective=Entry(planned_on=day(250)))
    assert raised(30) == [1]
    terms = {"action": review.action_of(analysis), "concurred_on": day(40), "rationale": "Late."}
    with on_day(day(40)):
        with pytest.raises(PermissionDenied):
            milestones.shorten(actor=ase, compliance_days=200, **terms)
        with pytest.raises(ValidationError, match="shorter than the 400 days"):
            milestones.shorten(actor=chair, compliance_days=400, **terms)
        milestones.shorten(actor=chair, compliance_days=200, **terms)
    assert (raised(300), raised(301)) == ([], [1])
    assert [each.what for each in entries([analysis.pk])] == [
        "NPRM: AD effective, planned for 2026-09-08",
        "NPRM: the board concurred in a compliance time of 200 days",
    ]
    call_command("verify")


def test_the_compliance_time_as_issued_counts(ase):
    analysis = decided(ase)
    issued = Entry(reached_on=day(90), reference="2026-07-01", compliance_days=600)
    record(analysis, 90, issued=issued, effective=Entry(reached_on=day(120)))
    assert raised(90) == [1]
    record(analysis, 91, "Misread.", issued=issued._replace(compliance_days=300))
    assert (raised(9000), raised(91, UNCONCURRED)) == ([], [1])
    with on_day(day(92)):
        review.shortened(analysis, 300)
    assert raised(92, UNCONCURRED) == []


def test_bad_milestones_are_refused_by_field(ase):
    analysis = decided(ase)
    issued = Entry(reached_on=day(50), reference="2026-07-01")
    for field, stages in (
        ("issued-reference", {"issued": Entry(reached_on=day(50))}),
        ("issued-reached_on", {"effective": Entry(reached_on=day(50))}),
        ("issued-reached_on", {"issued": issued._replace(reached_on=day(61))}),
        ("proposed-planned_on", {"proposed": Entry(planned_on=day(19))}),
        ("effective-reached_on", {"issued": issued, "effective": Entry(reached_on=day(49))}),
        ("bulletin", {"bulletin": Entry(reached_on=day(50))}),
    ):
        with pytest.raises(ValidationError) as refusal:
            record(analysis, 60, **stages)
        assert list(refusal.value.message_dict) == [field]
    assert len(record(analysis, 60, issued=issued)) == 1
    assert record(analysis, 60, issued=issued) == []
    assert [row.stage for row in record(analysis, 60, "At the printer.")] == ["effective"]
    with pytest.raises(ValidationError, match="Say why"):
        record(analysis, 60, issued=issued._replace(reference="2026-07-02"))


def test_a_new_decision_ends_the_actions_of_the_old(ase):
    analysis = decided(ase)
    old = review.action_of(analysis)
    resave(ase, review.reopened(analysis), title="Second")
    with on_day(day(300)):
        baseline_of(review.decided(review.voted(analysis), [Chosen("saib")]).latest.decision.pk)
        with pytest.raises(Stale):
            milestones.record_milestones(actor=ase, action=old, entries={})
    assert raised(300) == []


def test_an_acknowledged_slip_returns_after_a_month_of_silence_or_with_a_later_date(ase):
    analysis = decided(ase)
    accept(analysis, 210, SLIP)
    assert (raised(239), raised(240)) == ([], [1])
    record(analysis, 220, effective=Entry(planned_on=day(400)))
    assert raised(220) == [1]
    accept(analysis, 220, SLIP)
    # 600 days' worth was accepted, so silence is worse once it is 660.
    assert (raised(459), raised(461)) == ([], [1])


def test_acknowledged_findings_return_only_with_more(ase):
    analysis = decided(ase)
    report(analysis, 200, done=20, events=12)
    accept(analysis, 200, FINDINGS)
    report(analysis, 210, done=23, events=12)
    assert raised(210, FINDINGS) == []
    report(analysis, 220, done=25, events=13)
    assert raised(220, FINDINGS) == [1]
    with pytest.raises(Refused, match="not raised"):
        accept(analysis, 220, OVERDUE)


def test_an_acknowledged_late_program_returns_when_its_pace_drops(ase):
    analysis = decided(ase)
    report(analysis, 320, done=25)
    assert (raised(320, ABOVE_GUIDELINE), raised(320)) == ([1], [])
    accept(analysis, 320, ABOVE_GUIDELINE)
    report(analysis, 400, done=35)
    assert raised(400, ABOVE_GUIDELINE) == []
    report(analysis, 520, done=37)
    assert raised(520, ABOVE_GUIDELINE) == [1]


def test_an_acknowledged_silence_returns_after_a_month(ase):
    analysis = decided(ase)
    accept(analysis, 250, OVERDUE)
    assert (raised(279, OVERDUE), raised(280, OVERDUE)) == ([], [1])
