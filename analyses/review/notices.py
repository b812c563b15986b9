"""E-mail about a review. It gives the analysis's number and a link, and nothing anyone typed."""

from django.db.models import Q
from django.urls import reverse

from analyses.models import Analysis, State
from analyses.review.models import Move, Signed, Step
from analyses.review.rules import Case
from taram_site.accounts.models import Role, User
from taram_site.jobs import mail


def of_step(case: Case, step: Step) -> None:
    people = Q(
        pk__in=[case.analysis.owner_id, step.assignee_id, step.round and step.round.actor_id]
    )
    if step.move == Move.WITHDRAW and case.analysis.state == State.CHECKING:
        people |= Q(pk=case.checker_id)
    if State.SUBMITTED in (case.analysis.state, step.state) and step.move != Move.REASSIGN:
        people |= Q(role__in=(Role.MEMBER, Role.CHAIR))
    _send(case.analysis, step, people, step.get_move_display())


def of_quorum(case: Case, vote: Signed) -> None:
    _send(case.analysis, vote, Q(role=Role.CHAIR), "The board has a quorum")


def of_comment(case: Case, remark: Signed, commenter_id: int, news: str) -> None:
    _send(case.analysis, remark, Q(pk__in=[case.analysis.owner_id, commenter_id]), news)


def of_recheck(analysis: Analysis, tell_chair: bool) -> None:
    people = Q(pk=analysis.owner_id) | (Q(role=Role.CHAIR) if tell_chair else Q())
    if not analysis.organization_id:
        _send(analysis, None, people, "Recomputed after an upgrade, and needs a look")


def _send(analysis: Analysis, cause: Signed | None, people: Q, news: str) -> None:
    if not mail.is_configured():
        return
    pk = analysis.pk
    link = mail.link(lambda: reverse("review:review", args=[pk]))
    others = User.objects.filter(people).exclude(pk=cause.actor_id if cause else 0)
    subject = f"Analysis {pk}: {news}"
    mail.notify([each for each in others if each.is_faa], subject, f"{subject}.\n\n{link}\n")
