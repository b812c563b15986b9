"""Comments on a variable, a risk value or a Part 2 row, their answers and their resolution."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from analyses.models import Version
from analyses.record import part2
from analyses.record.events import record_on
from analyses.record.versions import Refused, Stale
from analyses.review import notices
from analyses.review.models import Answer, Comment, Decision, Resolution, Signed, signature
from analyses.review.rules import COMMENT, Case
from analyses.review.steps import begin, written
from analyses.worksheet import labels
from taram_site.accounts.models import User


def input_label(entry: labels.Entry) -> str:
    """With its symbol, since two inputs of a sub-fleet may share a label."""
    return f"{entry.label} ({entry.symbol})" if entry.symbol else entry.label


def targets_of(
    version: Version, inputs: list[labels.Entry] | None = None
) -> dict[str, dict[str, str]]:
    """What a comment can attach to, as {group: {key: label}}."""
    verdicts, inputs = version.verdicts, inputs or labels.entries(version.document)
    return {
        "Risk value": {f"result:{v['key']}": v["label"] for v in verdicts},
        "Part 2": {f"part2:{row.key}": row.label for row in part2.rows_of(version.document)},
        "Input": {f"input:{e.path}": input_label(e) for e in inputs},
    }


@transaction.atomic
def add_comment(*, actor: User, version: Version, target: str, text: str) -> Comment:
    case = begin(actor, version.analysis_id, COMMENT)
    latest = case.analysis.latest
    if latest != version:
        raise Stale(f"Version {latest.number} has been saved since. Check that the comment holds.")
    _require_undecided(version)
    text = written(text, "Write the comment.")
    same = latest.comments.filter(actor=actor, target=target, text=text, resolution=None)
    if repeated := same.first():
        return repeated
    comment = Comment.objects.create(
        version=latest,
        target=target,
        target_label=_label(latest, target),
        text=text,
        **signature(actor),
    )
    _record(actor, case, comment, comment, "comment", "New comment")
    return comment


@transaction.atomic
def answer_comment(*, actor: User, comment: Comment, text: str) -> Answer:
    case = _begin_on(actor, comment)
    text = written(text, "Write the answer.")
    last = comment.answers.last()
    if last and (last.actor_id, last.text) == (actor.pk, text):
        return last
    answer = Answer.objects.create(comment=comment, text=text, **signature(actor))
    _record(actor, case, comment, answer, "answer", "A comment was answered")
    return answer


def may_resolve(user: User, comment: Comment) -> bool:
    return user.pk == comment.actor_id or user.is_ase or user.is_chair


@transaction.atomic
def resolve_comment(*, actor: User, comment: Comment, text: str = "") -> Resolution:
    """Anyone but its author must say how the comment was met."""
    case = _begin_on(actor, comment)
    if not may_resolve(actor, comment):
        raise PermissionDenied("A comment is resolved by its author, an engineer or the chair.")
    if actor.pk != comment.actor_id:
        written(text, "Say how the comment was resolved.")
    resolution = Resolution.objects.create(comment=comment, text=text.strip(), **signature(actor))
    _record(actor, case, comment, resolution, "resolve", "A comment was resolved")
    return resolution


def _label(version: Version, target: str) -> str:
    for group, targets in targets_of(version).items():
        if target in targets:
            return f"{group}: {targets[target]}"
    raise Refused("Pick an input, a risk value or a Part 2 row of this version.")


def _begin_on(actor: User, comment: Comment) -> Case:
    case = begin(actor, comment.version.analysis_id, COMMENT)
    _require_undecided(comment.version)
    if Resolution.objects.filter(comment=comment).exists():
        raise Refused("This comment has been resolved.")
    return case


def _require_undecided(version: Version) -> None:
    decided = Decision.objects.filter(
        version__analysis=version.analysis_id, version__number__gte=version.number
    )
    if decided.exists():
        raise Refused("The decision closed the review of this version. Comment on a new one.")


def _record(actor: User, case: Case, comment: Comment, row: Signed, act: str, news: str) -> None:
    notices.of_comment(case, row, comment.actor_id, news)
    record_on(comment.version, actor, f"review.{act}", row, target=comment.target_label)
