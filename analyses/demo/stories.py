"""Invented issues that show the office's work more than a method."""

from analyses.demo import acts, documents
from analyses.demo.acts import People
from analyses.demo.clock import days_ago, in_days
from analyses.issues import attachments, handling
from analyses.models import Source, Stance
from analyses.monitoring import milestones, services
from analyses.monitoring.baselines import baseline_of
from analyses.review.models import Action, Program, Stage
from analyses.review.programs import Chosen

_NARROWBODY, _TWINJET = "Invented narrowbody", "Invented twinjet"
_ANSWER = "The count is the whole fleet's, and the DAH will report each further event."


def closed_with_a_lesson(people: People) -> None:
    ase = people["ase2"]
    with days_ago(290):
        document = documents.constant_rate(
            title="Cargo door latch pin corrosion",
            condition="Water collects in the cargo door sill, and a corroded latch pin seizes.",
            model=_NARROWBODY,
            airplanes=240,
            events=11,
            chain={"Door is not latched": 0.02, "Warning fails": 0.01, "Door opens in flight": 0.5},
            recommendation="Both risks are below their guidelines. Advise operators by SAIB.",
        )
        issue = acts.report_of(ase, document, _NARROWBODY, Source.SERVICE_DIFFICULTY, take=True)
        analysis = acts.analyse(people, "ase2", issue, document)
    with days_ago(275):
        round = acts.submit(analysis, Action.SAIB, _ANSWER)
        (action,) = acts.carry(people, round, action=Action.SAIB)
    with days_ago(245):
        acts.reach(ase, action, Stage.BULLETIN, "DEMO-SAIB-01")
    with days_ago(65):
        handling.close(
            actor=ase,
            pk=issue.pk,
            outcome="The SAIB advised clearing the sill drains. No pin has seized in six months.",
            lesson="A drain that no maintenance task inspects will block. At certification, ask "
            "for a task for each drain below a latch.",
        )


def two_actions_and_a_slip(people: People) -> None:
    ase, dah = people["ase2"], people["dah"]
    with days_ago(130):
        document = documents.constant_rate(
            title="Fuel boost pump wiring chafes",
            condition="The boost pump's wiring chafes in its conduit, and arcs to the wall.",
            model=_NARROWBODY,
            airplanes=240,
            events=14,
            chain={"Arc burns through the conduit": 0.1, "Fuel vapor ignites": 0.1},
            interim_action={"name": "Inspect and sleeve the wiring", "remaining_risk": 0.4}
            | {"lead_days": 3, "compliance_days": 10},
            control_program={"name": "Replace the conduit", "compliance_days": 900}
            | {"development_days": 180, "rulemaking_days": 180},
            recommendation="Inspect at once by emergency AD, and mandate a new conduit by NPRM.",
        )
        issue = acts.report_of(dah, document, _NARROWBODY, Source.REPORT_21_3, urgent=True)
        analysis = acts.analyse(people, "ase2", issue, document)
    with days_ago(127):
        both = [Chosen(Action.EMERGENCY_AD, Program.INTERIM), Chosen(Action.NPRM, Program.FINAL)]
        now, later = acts.carry(
            people, acts.submit(analysis, Action.EMERGENCY_AD, _ANSWER), actions=both
        )
    with days_ago(124):
        acts.reach(ase, now, Stage.ISSUED, "DEMO-02")
        acts.reach(ase, now, Stage.EFFECTIVE)
        baseline = baseline_of(now.decision_id, now.number)
        services.arrange(
            actor=ase,
            baseline=baseline,
            organization=dah.organization,
            subject="Boost pump wiring inspection",
            fleet=240,
            interval_days=30,
        )
    with days_ago(114):
        services.report(actor=dah, baseline=baseline, as_of=in_days(0), done=240)
    with days_ago(110):
        words = "An operator found the pump's wiring worn through at a heavy check."
        again = acts.report(
            people["ase"], "Worn boost pump wire", words, _NARROWBODY, Source.SERVICE_DIFFICULTY
        )
        handling.merge(actor=ase, pk=again.pk, into=issue.pk, reason="It is one of the 14 events.")
    with days_ago(3):
        milestones.record_milestones(
            actor=ase,
            action=later,
            entries={Stage.DEVELOPED: milestones.Entry(planned_on=in_days(266))},
            note="The new conduit failed its vibration test, and must be redesigned.",
        )


def foreign_product(people: People) -> None:
    with days_ago(38):
        document = documents.constant_rate(
            title="Pitot heat fails with no warning",
            condition="A relay fails open, and both pitot probes lose heat with no caution light.",
            model=_TWINJET,
            airplanes=90,
            events=12,
            chain={"Flight is in icing": 0.08, "Crew loses control": 0.1},
            control_program={"lead_days": 180, "compliance_days": 365},
            recommendation="Mandate the new relay by NPRM, within 12 months.",
        )
        issue = acts.report_of(people["ase2"], document, _TWINJET, Source.DAH, take=True)
    with days_ago(16):
        document = documents.as_of_today(document)
        analysis = acts.analyse(people, "ase2", issue, document)
        handling.record_foreign_action(
            actor=people["ase2"],
            pk=issue.pk,
            state_of_design="An invented state's aviation authority",
            foreign_action="Its directive DEMO-F-17 requires the new relay within 36 months.",
            stance=Stance.OTHER_PERIOD,
            difference="We propose 12 months, since 36 would pass the control program guideline.",
        )
    with days_ago(6):
        round = acts.submit(analysis, Action.NPRM, _ANSWER)
        acts.vote(people["carb1"], round)


def recent_reports(people: People) -> None:
    """One awaits data, one was closed at triage, and two await triage."""
    ase, dah = people["ase"], people["dah"]
    with days_ago(9):
        words = "Three slat track rollers were found with flats, and one slat was slow to extend."
        rollers = acts.report(dah, "Slat track rollers wear flat", words, "Invented freighter")
    with days_ago(8):
        handling.take(actor=ase, pk=rollers.pk)
        message = "Please list every airplane with its hours and cycles, and each worn roller."
        acts.ask(people, rollers.pk, 21, message)
    with days_ago(6):
        words = "A crew reported a burning smell from the aft galley, and diverted."
        smell = acts.report(ase, "Burning smell in the galley", words, _NARROWBODY, Source.ATC)
    with days_ago(5):
        reason = "Packaging had been left in an oven. The airplane had no fault."
        handling.close(actor=people["ase2"], pk=smell.pk, outcome=reason)
    with days_ago(2):
        words = "A corroded latch pin seized in the cargo door. The sill held water."
        title = "Cargo door latch pin seized"
        acts.report(people["ase2"], title, words, _TWINJET, Source.SERVICE_DIFFICULTY)
    urgent = acts.report(
        dah,
        "Elevator control rod end fractured",
        "A rod end of the left elevator was found fractured after landing. Rod ends of the same "
        "batch are on 46 airplanes.",
        _NARROWBODY,
        Source.REPORT_21_3,
        urgent=True,
    )
    finding = b"Invented for the demo.\nThe fracture starts at a thread root, and shows fatigue.\n"
    attachments.attach(actor=dah, condition=urgent, contents=[("first-findings.txt", finding)])
