"""One action's milestones and slips, and acknowledging flags."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command

from analyses.models import Analysis
from analyses.monitoring import milestones
from analyses.monitoring.acknowledging import acknowledge
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.milestones import Entry
from analyses.monitoring.slips import SLIP, UNCONCURRED
from analyses.monitoring.standing import ABOVE_GUIDELINE, FINDINGS, OVERDUE
from analyses.record.versions import Refused, Stale
from analyses.review.programs import Chosen
from analyses.review.schedules import Due, schedules_in_force
from analyses.worklists import timeline
from tests.analyses.monitoring.test_actions import baseline, day, decided, raised, record, report
from tests.support import review
from tests.support.analyses import resave
from tests.support.review import on_day


@pytest.fixture(scope="module", autouse=True)
def pk(module_db):
    return decided(module_db[0]).pk


@pytest.fixture
def analysis(db, pk):
    return Analysis.objects.get(pk=pk)


def accept(analysis, on, label):
    with on_day(day(on)):
        acknowledge(actor=analysis.owner, baseline=baseline(analysis), label=label, reason="Known.")


def test_a_milestone_that_is_only_overdue_is_flagged_on_the_day_it_passes_the_guideline(analysis):
    [schedule] = schedules_in_force([analysis.pk])[analysis.pk]
    assert schedule.next_due == Due("NPRM published", day(120))
    assert (raised(200), raised(201)) == ([], [1])


def test_a_planned_slip_is_flagged_at_once_and_a_shorter_time_makes_up_for_it(analysis, ase, chair):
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
    told = reversed(timeline.entries(analysis.condition))
    assert [each.what for each in told if each.kind == timeline.ACTION] == [
        "NPRM: AD effective, planned for 2026-09-08",
        "NPRM: the board concurred in a compliance time of 200 days",
    ]
    call_command("verify")


def test_the_compliance_time_as_issued_counts(analysis):
    issued = Entry(reached_on=day(90), reference="2026-07-01", compliance_days=600)
    record(analysis, 90, issued=issued, effective=Entry(reached_on=day(120)))
    assert raised(90) == [1]
    record(analysis, 91, "Misread.", issued=issued._replace(compliance_days=300))
    assert (raised(9000), raised(91, UNCONCURRED)) == ([], [1])
    with on_day(day(92)):
        review.shortened(analysis, 300)
    assert raised(92, UNCONCURRED) == []


def test_bad_milestones_are_refused_by_field(analysis):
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


def test_a_new_decision_ends_the_actions_of_the_old(analysis, ase):
    old = review.action_of(analysis)
    resave(ase, review.reopened(analysis), title="Second")
    with on_day(day(300)):
        baseline_of(review.decided(review.voted(analysis), [Chosen("saib")]).latest.decision.pk)
        with pytest.raises(Stale):
            milestones.record_milestones(actor=ase, action=old, entries={})
    assert raised(300) == []


def test_an_acknowledged_slip_returns_after_a_month_of_silence_or_with_a_later_date(analysis):
    accept(analysis, 210, SLIP)
    assert (raised(239), raised(240)) == ([], [1])
    record(analysis, 220, effective=Entry(planned_on=day(400)))
    assert raised(220) == [1]
    accept(analysis, 220, SLIP)
    # 600 days' worth was accepted, so silence is worse once it is 660.
    assert (raised(459), raised(461)) == ([], [1])


def test_acknowledged_findings_return_only_with_more(analysis):
    report(analysis, 200, done=20, events=12)
    accept(analysis, 200, FINDINGS)
    report(analysis, 210, done=23, events=12)
    assert raised(210, FINDINGS) == []
    report(analysis, 220, done=25, events=13)
    assert raised(220, FINDINGS) == [1]
    with pytest.raises(Refused, match="not raised"):
        accept(analysis, 220, OVERDUE)


def test_an_acknowledged_late_program_returns_when_its_pace_drops(analysis):
    report(analysis, 320, done=25)
    assert (raised(320, ABOVE_GUIDELINE), raised(320)) == ([1], [])
    accept(analysis, 320, ABOVE_GUIDELINE)
    report(analysis, 400, done=35)
    assert raised(400, ABOVE_GUIDELINE) == []
    report(analysis, 520, done=37)
    assert raised(520, ABOVE_GUIDELINE) == [1]


def test_an_acknowledged_silence_returns_after_a_month(analysis):
    accept(analysis, 250, OVERDUE)
    assert (raised(279, OVERDUE), raised(280, OVERDUE)) == ([], [1])
