"""What every change to a review does first and last."""

from collections.abc import Sequence
from typing import Any

from analyses.models import Analysis
from analyses.record import stages
from analyses.record.events import record_on
from analyses.record.versions import Refused, Stale, locked
from analyses.review import notices
from analyses.review.models import Move, Round, Step, signature
from analyses.review.rules import RULES, Case, enforce
from taram_site.accounts.models import User
from taram_site.audit.models import Sealed


def begin(actor: User, analysis_id: int, act: str) -> Case:
    """Lock the analysis and apply the rules to it as it is now."""
    case = Case(locked(analysis_id))
    enforce(actor, case, act)
    return case


def confirm(case: Case, seen: Round) -> None:
    """Refuse an act that was meant for an earlier submission."""
    if case.open_round != seen:
        raise Stale("It has been submitted again since you opened it. Read this submission first.")


def confirm_page(case: Case, version: str | None, steps: str | None) -> None:
    """Refuse an act from a page that showed an earlier version, or fewer steps of the review."""
    latest = case.analysis.latest.number
    if version and version != str(latest):
        raise Stale(f"Version {latest} has been saved since you opened the page. Read it first.")
    if steps and steps != str(case.steps_taken):
        raise Stale("The review has moved on since you opened the page. Read it again first.")


def written(text: str, complaint: str) -> str:
    if not text.strip():
        raise Refused(complaint)
    return text.strip()


def take(
    actor: User,
    case: Case,
    move: Move,
    *,
    round: Round | None = None,
    note: str = "",
    findings: Sequence[str] = (),
    assignee: User | None = None,
    seals: Sequence[Sealed] = (),
    **details: Any,
) -> Step:
    """Record a step, move the analysis as the table says, and tell those whom it concerns."""
    analysis = case.analysis
    step = Step.objects.create(
        analysis=analysis,
        version=analysis.latest,
        round=round or case.open_round,
        move=move,
        state=RULES[move].leads_to or analysis.state,
        note=note.strip(),
        findings=list(findings),
        assignee=assignee,
        assignee_name=assignee.display_name if assignee else "",
        **signature(actor),
    )
    if move == Move.REASSIGN:
        seals = [*seals, *stages.follow_owner(analysis)]
    Analysis.objects.filter(pk=analysis.pk).update(
        state=step.state, owner=analysis.owner_id, revision=analysis.revision
    )
    seals = [*seals, *stages.follow(analysis, actor)]
    notices.of_step(case, step)
    if assignee:
        details["assignee"] = step.assignee_name
    record_on(analysis.latest, actor, f"review.{move}", *seals, step, state=step.state, **details)
    return step
