"""Taking the demo's analyses through the review, as its accounts."""

from django.conf import settings

from analyses.models import Analysis
from analyses.review import board, comments, workflow
from analyses.review.models import Action, Choice, Round
from taram_site.accounts.models import User

People = dict[str, User]


def review(people: People, *, pecu: Analysis, spar_forecast: Analysis) -> None:
    """Example C.1 ends approved over a dissent. Example C.2 stays before the board."""
    _approve(people, pecu)
    _open_debate(people, spar_forecast)


def _approve(people: People, analysis: Analysis) -> None:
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
    _vote(people["carb1"], round, Choice.CONCUR)
    _vote(people["carb2"], round, Choice.CONCUR)
    _vote(
        people["carb3"],
        round,
        Choice.DISSENT,
        "Two of the three links of CP are judgments, and fleet risk is close to its guideline."
        " I would issue an SAIB and ask for a burn-through test first.",
    )
    _vote(people["chair"], round, Choice.CONCUR)
    if round.votes.count() < settings.CARB_QUORUM:
        return  # This installation's quorum is larger than the demo's board.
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
    _vote(people["carb2"], round, Choice.CONCUR)
    comments.add_comment(
        actor=people["carb3"],
        version=version,
        target="result:control_fleet_risk",
        text="This program is above its guideline. What compliance time would bring it below?",
    )


def _vote(member: User, round: Round, choice: str, reasons: str = "") -> None:
    board.vote(
        actor=member, round=round, version_hash=round.version_hash, choice=choice, reasons=reasons
    )
