"""Analyses in each state, reached through the real workflow.

Each factory takes an analysis (see `analysis_of`), acts as the usual accounts, making any that are
missing, and returns the analysis refreshed. `analysis.latest.decision` is an approval's decision.
"""

from contextlib import contextmanager, nullcontext
from datetime import UTC, datetime, time
from unittest import mock

from django.utils import timezone

from analyses.meetings import services as meetings
from analyses.models import State
from analyses.monitoring import milestones
from analyses.review import board, cautions, workflow
from analyses.review.programs import Chosen
from analyses.review.records import decision_in_force
from analyses.review.schedules import Schedule
from taram_site.accounts.models import Role, User
from tests.support.people import make_user
from tests.support.taram_files import constant, outcome, program

_ROLES = {"ase": Role.ASE, "carb": Role.MEMBER, "chair": Role.CHAIR}
# 5E-5 weighted events a day. An interim action, done on average by day 10, leaves a quarter of
# that until the final one, done on average by day 1,000.
TWO_PROGRAMS = constant(
    outcomes=[outcome(p=0.1)],
    interim_action=program(5, 10, remaining_risk=0.25, name="Inspect the pump"),
    control_program=program(600, 800, name="Replace the pump"),
)
BOTH = [Chosen("emergency_ad", "interim"), Chosen("nprm", "final")]


def person(username):
    role = _ROLES[username.rstrip("0123456789")]
    return User.objects.filter(username=username).first() or make_user(username, role)


@contextmanager
def on_day(day):
    """Act as if it were noon on that day."""
    with mock.patch("django.utils.timezone.now", lambda: datetime.combine(day, time(12), UTC)):
        yield


def fresh(analysis):
    analysis.refresh_from_db()
    return analysis


def round_of(analysis):
    return analysis.rounds.last()


def checking(analysis, checker=None):
    return submitted(analysis, checker=checker or person("ase2"))


def submitted(analysis, **options):
    options.setdefault("answers", answers_to(fresh(analysis).latest))
    workflow.submit(actor=analysis.owner, version=analysis.latest, **options)
    return fresh(analysis)


def answers_to(version):
    standing = cautions.notices_of(version).cautions
    return {each.key: f"Weighed, number {each.number}." for each in standing}


def cast(member, analysis, choice="concur", reasons=""):
    current = round_of(analysis)
    return board.vote(
        actor=member,
        round=current,
        version_hash=current.version_hash,
        choice=choice,
        reasons=reasons,
    )


def voted(analysis, choices=("concur", "concur", "concur"), dissent="The rate is understated."):
    """Before the board, with one vote each from carb1, carb2 and so on."""
    _before_the_board(analysis)
    for number, choice in enumerate(choices, 1):
        cast(person(f"carb{number}"), analysis, choice, dissent if choice == "dissent" else "")
    return analysis


def returned(analysis, findings=("Cite the source of the rate.",)):
    _before_the_board(analysis)
    workflow.return_analysis(actor=person("chair"), round=round_of(analysis), findings=findings)
    return fresh(analysis)


def decide(analysis, action="nprm", actor=None, **options):
    current = round_of(analysis)
    return board.decide(
        actor=actor or person("chair"),
        round=current,
        version_hash=current.version_hash,
        action="" if "actions" in options else action,
        **options,
    )


def approved(analysis, action="nprm", *, decided_on=None, rationale="As discussed.", **votes):
    """With `decided_on`, the whole review happens on that day. `votes` go to `voted`."""
    with on_day(decided_on) if decided_on else nullcontext():
        voted(analysis, **votes)
        decide(analysis, action, rationale=rationale, control_concurrence=True)
    return fresh(analysis)


def decided(analysis, actions=BOTH, rationale="As discussed."):
    """Approved with these actions, on the votes that it has."""
    decide(analysis, actions=actions, rationale=rationale, control_concurrence=True)
    return fresh(analysis)


def meeting_on(*analyses, **options):
    options.setdefault("held_on", timezone.localdate())
    return meetings.plan(actor=person("chair"), analyses=analyses, **options)


def take_up(meeting, analysis, present=("chair", "carb1", "carb2"), **options):
    return meetings.record_attendance(
        actor=person("chair"),
        meeting=meeting,
        round=round_of(analysis),
        present=[person(name) for name in present],
        **options,
    )


def action_of(analysis, number=1):
    return decision_in_force(analysis).actions.get(number=number)


def in_effect(analysis, on=None, number=1, reference="2026-07-01", **options):
    """The AD is issued on the day of the decision, and takes effect on time unless told."""
    action = action_of(analysis, number)
    schedule = Schedule(action, action.decision.decided_on)
    entries = {
        "issued": milestones.Entry(reached_on=schedule.decided_on, reference=reference),
        "effective": milestones.Entry(
            reached_on=on or schedule.assumed_start or schedule.decided_on
        ),
    }
    milestones.record_milestones(actor=analysis.owner, action=action, entries=entries, **options)
    return analysis


def shortened(analysis, days=10, number=1, rationale="To make up for the delay."):
    action = action_of(analysis, number)
    milestones.shorten(
        actor=person("chair"),
        action=action,
        compliance_days=days,
        concurred_on=action.decision.decided_on,
        rationale=rationale,
    )
    return analysis


def withdrawn(analysis):
    workflow.withdraw(actor=fresh(analysis).owner, analysis=analysis, reason="Overtaken.")
    return fresh(analysis)


def reopened(analysis):
    """A draft of the next revision. An analysis that is still open is approved first."""
    if fresh(analysis).state not in (State.APPROVED, State.WITHDRAWN):
        approved(analysis)
    workflow.reopen(actor=analysis.owner, analysis=analysis, reason="New findings.")
    return fresh(analysis)


def _before_the_board(analysis):
    if fresh(analysis).state != State.SUBMITTED:
        submitted(analysis)
