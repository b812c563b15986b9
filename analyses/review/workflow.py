"""Moving an analysis towards the board, back from it, and between engineers."""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import QuerySet

from analyses.models import Analysis, Version
from analyses.record import part2
from analyses.record.versions import Refused, Stale
from analyses.review import cautions
from analyses.review.models import Action, Decision, Move, Round, Step, signature
from analyses.review.rechecks import gate, job
from analyses.review.rules import Case
from analyses.review.steps import begin, confirm, take, written
from taram_site.accounts.models import Role, User


def obstacles(version: Version) -> list[str]:
    """What keeps a version from review. Part 2 rows flagged for another look do not."""
    if Decision.objects.filter(version=version).exists():
        return ["The board has decided on this version. Save a new one first."]
    found = []
    if version.missing:
        found.append("The worksheet lacks some inputs, so it has no results.")
    elif version.results is None:
        found.append("The simulation has not finished.")
    elif outdated := gate.hindrance(version):
        found.append(f"{outdated} Save a new version.")
    for row, columns in part2.gaps(version.document):
        found.append(f"Part 2, {row.label}: no {', '.join(columns)}.")
    return found


def engineers() -> QuerySet[User]:
    return User.objects.filter(role=Role.ASE, is_active=True)


def checkers(case: Case) -> QuerySet[User]:
    return engineers().exclude(pk__in=case.workers)


@transaction.atomic
def submit(
    *,
    actor: User,
    version: Version,
    checker: User | None = None,
    recommended: str = "",
    note: str = "",
    answers: Mapping[str, str] | None = None,
) -> Round:
    """Send the version that the user saw to the board, or first to `checker`.

    `answers` holds a text for the `key` of each of `cautions.notices_of(version).cautions`.
    """
    move = Move.REQUEST_CHECK if checker else Move.SUBMIT
    case = begin(actor, version.analysis_id, move)
    latest = case.analysis.latest
    if latest != version:
        raise Stale(f"Version {latest.number} has been saved since. Read it before you submit it.")
    gate.catch_up(latest)
    if found := obstacles(latest):
        raise Refused(" ".join(found))
    if recommended and recommended not in Action.values:
        raise Refused("Recommend one of the listed actions.")
    opened = Round.objects.create(
        analysis=case.analysis,
        number=case.last_round.number + 1 if case.last_round else 1,
        version=latest,
        version_hash=latest.hash,
        recommended=recommended,
        **signature(actor),
    )
    if checker:
        _require_independent(case, checker)
    answered = cautions.record_answers(actor, opened, answers or {})
    take(actor, case, move, round=opened, note=note, assignee=checker, seals=[opened, *answered])
    return opened


@transaction.atomic
def change_checker(*, actor: User, round: Round, checker: User, note: str = "") -> Step:
    case = begin(actor, round.analysis_id, Move.CHANGE_CHECKER)
    confirm(case, round)
    _require_independent(case, checker)
    if checker.pk == case.checker_id:
        raise Refused(f"{checker} has this check already.")
    return take(actor, case, Move.CHANGE_CHECKER, note=note, assignee=checker)


@transaction.atomic
def pass_check(*, actor: User, round: Round, note: str = "") -> Step:
    case = begin(actor, round.analysis_id, Move.PASS_CHECK)
    confirm(case, round)
    return take(actor, case, Move.PASS_CHECK, note=note)


def fail_check(*, actor: User, round: Round, findings: Sequence[str]) -> Step:
    """The checker returns it."""
    return _send_back(actor, round, Move.FAIL_CHECK, findings)


def return_analysis(*, actor: User, round: Round, findings: Sequence[str]) -> Step:
    """The chair returns it, which needs no quorum."""
    return _send_back(actor, round, Move.RETURN, findings)


@transaction.atomic
def withdraw(*, actor: User, analysis: Analysis, reason: str) -> Step:
    case = begin(actor, analysis.pk, Move.WITHDRAW)
    return take(actor, case, Move.WITHDRAW, note=written(reason, "Say why it is withdrawn."))


@transaction.atomic
def reopen(*, actor: User, analysis: Analysis, reason: str) -> Step:
    """Start the next revision. A decision stays in force until the board makes another."""
    case = begin(actor, analysis.pk, Move.REOPEN)
    note = written(reason, "Say why it is reopened.")
    case.analysis.revision += 1
    step = take(actor, case, Move.REOPEN, note=note, revision=case.analysis.revision)
    job.queue(analysis.pk)  # What was withdrawn at an upgrade has not been recomputed.
    return step


@transaction.atomic
def reassign(*, actor: User, analysis: Analysis, owner: User, reason: str = "") -> Step:
    case = begin(actor, analysis.pk, Move.REASSIGN)
    if not engineers().filter(pk=owner.pk).exists():
        raise Refused("The owner must be an aviation safety engineer with an open account.")
    if owner.pk == case.analysis.owner_id:
        raise Refused(f"{owner} owns it already.")
    voted = case.open_round and case.open_round.votes.filter(actor=owner).exists()
    if voted or owner.pk == case.checker_id:
        raise Refused(f"{owner} is a reviewer of this submission, so cannot own it until it ends.")
    case.analysis.owner = owner
    return take(actor, case, Move.REASSIGN, note=reason, assignee=owner)


@transaction.atomic
def _send_back(actor: User, round: Round, move: Move, findings: Sequence[str]) -> Step:
    case = begin(actor, round.analysis_id, move)
    confirm(case, round)
    listed = [finding.strip() for finding in findings if finding.strip()]
    if not listed:
        raise Refused("List at least one finding.")
    return take(actor, case, move, findings=listed)


def _require_independent(case: Case, checker: User) -> None:
    if not checkers(case).filter(pk=checker.pk).exists():
        doubt = case.doubt(checker)
        raise Refused(f"The check needs an engineer who has not worked on this analysis.{doubt}")
