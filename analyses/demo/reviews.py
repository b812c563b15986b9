"""The board's last meeting and its next, with the handbook's two examples."""

from analyses.demo import acts
from analyses.demo.acts import People
from analyses.demo.clock import days_ago, days_since_meeting, days_to_meeting, in_days
from analyses.meetings import services as meetings
from analyses.models import Analysis
from analyses.review import board, comments, workflow
from analyses.review.models import Action, Choice, Round

_PLACE = "Conference room 2"
_DISSENT = (
    "Two of the three links of CP are judgments, and fleet risk is close to its guideline."
    " I would issue an SAIB and ask for a burn-through test first."
)


def review(people: People, *, pecu: Analysis, spar_forecast: Analysis) -> None:
    """Example C.1 is approved over a dissent at the last meeting. C.2 is on the next agenda."""
    since, chair = days_since_meeting(), people["chair"]
    with days_ago(since + 7):
        round = _checked(people, pecu)
        meeting = meetings.plan(actor=chair, held_on=in_days(7), analyses=[pecu], place=_PLACE)
    with days_ago(since):
        meetings.record_attendance(
            actor=chair,
            meeting=meeting,
            round=round,
            present=[people[name] for name in acts.BOARD],
            guests="ase, who presented",
            discussion="The chance of fire after burn-through is a judgment. Most members held "
            "that a test would take longer than the rule, and could not rule a fire out.",
        )
        _approve(people, round)
        meetings.seal(actor=chair, meeting=meeting, remarks="The board meets again in two weeks.")
    with days_ago(4):
        _open_debate(people, spar_forecast)
    with days_ago(1):
        day = in_days(1 + days_to_meeting())
        meetings.plan(actor=chair, held_on=day, analyses=list(meetings.eligible()), place=_PLACE)


def _checked(people: People, analysis: Analysis) -> Round:
    version = analysis.latest
    round = workflow.submit(
        actor=people["ase"], version=version, checker=people["ase2"], recommended=Action.NPRM
    )
    workflow.pass_check(
        actor=people["ase2"], round=round, note="Inputs compared with example C.1 of the handbook."
    )
    comment = comments.add_comment(
        actor=people["carb2"],
        version=version,
        target="part2:conditional_probability",
        text="Fire after burn-through is a judgment. Would 1 in 4 change the outcome?",
    )
    comments.answer_comment(
        actor=people["ase"],
        comment=comment,
        text="Each risk would be five times as large. Fleet risk is above its guideline either way,"
        " and individual risk below its own.",
    )
    comments.resolve_comment(actor=people["carb2"], comment=comment)
    return round


def _approve(people: People, round: Round) -> None:
    for name in ("carb1", "carb2", "chair"):
        acts.vote(people[name], round)
    acts.vote(people["carb3"], round, Choice.DISSENT, _DISSENT)
    if not acts.can_decide():
        return
    board.decide(
        actor=people["chair"],
        round=round,
        version_hash=round.version_hash,
        action=Action.NPRM,
        rationale="Total uncorrected fleet risk is above its guideline. The proposed program keeps"
        " risk well below the control program guideline, which leaves time for public comment.",
    )


def _open_debate(people: People, analysis: Analysis) -> None:
    version = analysis.latest
    round = workflow.submit(actor=people["ase"], version=version, recommended=Action.IMMEDIATE_RULE)
    acts.vote(people["carb2"], round)
    comments.add_comment(
        actor=people["carb3"],
        version=version,
        target="result:control_fleet_risk",
        text="This program is above its guideline. What compliance time would bring it below?",
    )
