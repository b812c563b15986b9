"""The board's votes and the chair's decision."""

from collections.abc import Sequence
from datetime import date

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from analyses.record.events import record_on
from analyses.record.versions import Refused, Stale
from analyses.review import judging, notices, programs
from analyses.review.judging import Tally
from analyses.review.models import Action, Choice, Decision, Move, Round, Vote, signature
from analyses.review.rechecks import gate, queries
from analyses.review.rules import VOTE, Case
from analyses.review.steps import begin, confirm, take, written
from taram_site.accounts.models import User
from taram_site.jobs.tasks import defer


@transaction.atomic
def vote(*, actor: User, round: Round, version_hash: str, choice: str, reasons: str = "") -> Vote:
    """Cast or change a vote. Repeating one changes nothing, unless the results have turned."""
    case = begin(actor, round.analysis_id, VOTE)
    _confirm_hash(case, round, version_hash)
    if choice not in Choice.values:
        raise Refused("Concur, dissent, abstain or recuse.")
    if choice == Choice.DISSENT:
        written(reasons, "A dissent needs its reasons.")
    votes = list(round.votes.all())
    earlier = judging.standing(votes).get(actor.pk)
    if (
        earlier
        and (earlier.choice, earlier.reasons) == (choice, reasons.strip())
        and not judging.predates(earlier, queries.differing(case.analysis.latest))
    ):
        return earlier
    if actor.pk in case.recused:
        raise Refused("You have recused yourself, and that holds for the rest of this round.")
    cast = Vote.objects.create(
        round=round,
        version_hash=version_hash,
        number=earlier.number + 1 if earlier else 1,
        choice=choice,
        reasons=reasons.strip(),
        **signature(actor),
    )
    if Tally.of(votes).present < settings.CARB_QUORUM <= Tally.of([*votes, cast]).present:
        notices.of_quorum(case, cast)
    record_on(case.analysis.latest, actor, "review.vote", cast, choice=choice)
    return cast


@transaction.atomic
def decide(
    *,
    actor: User,
    round: Round,
    version_hash: str,
    action: str = "",
    actions: Sequence[programs.Chosen] = (),
    rationale: str = "",
    decided_on: date | None = None,
    control_concurrence: bool = False,
) -> Decision:
    """Approve the version with a decision, dated today unless the board met earlier.

    Give its `actions`, or one `action` that carries out all that the worksheet plans.
    """
    case = begin(actor, round.analysis_id, Move.DECIDE)
    _confirm_hash(case, round, version_hash)
    version = case.analysis.latest
    if action and actions:
        raise Refused("Give one action or a list of them, but not both.")
    decided = programs.tied(version, actions or [programs.Chosen(action)])
    action = min((each.kind for each in decided), key=Action.values.index)
    gate.catch_up(version)
    if outdated := gate.hindrance(version):
        raise Refused(f"{outdated} Return it for a new version, or answer the finding first.")
    results, tally = queries.results_to_judge(version), _quorate_tally(round)
    exceeds = action != Action.NO_ACTION and bool(judging.program_above(results))
    decision = Decision(
        version=version,
        round=round,
        version_hash=version_hash,
        action=action,
        rationale=rationale.strip(),
        decided_on=_checked_date(decided_on or timezone.localdate(), round),
        quorum=settings.CARB_QUORUM,
        against_guidelines=judging.against_guidelines(results, action),
        against_majority=all(tally.opposes(each.kind, round.recommended) for each in decided),
        control_concurrence=exceeds and control_concurrence,
        **signature(actor),
    )
    lacking = _lacking(decision, exceeds)
    if actions and not decision.rationale and (left := programs.left_out(version, decided)):
        lacking.append(f"{left} That needs a written rationale.")
    if lacking:
        raise Refused(" ".join(lacking))
    decision.save()
    for each in decided:
        each.decision = decision
        each.save()
    defer("analyses.reports.exports.order_approved", decision_id=decision.pk)
    defer("analyses.monitoring.baselines.baseline_of", decision_id=decision.pk)
    kinds = [each.kind for each in decided]
    take(actor, case, Move.DECIDE, seals=[decision, *decided], decision=action, actions=kinds)
    return decision


def _confirm_hash(case: Case, round: Round, version_hash: str) -> None:
    confirm(case, round)
    if not version_hash == round.version_hash == case.analysis.latest.hash:
        raise Stale("The version that you saw is not the one before the board.")


def _quorate_tally(round: Round) -> Tally:
    tally = Tally.of(round.votes.all())
    if tally.present < settings.CARB_QUORUM:
        raise Refused(
            f"The quorum is {settings.CARB_QUORUM} and the count is {tally.present}."
            " A recusal does not count."
        )
    return tally


def _checked_date(day: date, round: Round) -> date:
    reached_board = round.steps.get(move__in=(Move.SUBMIT, Move.PASS_CHECK))
    first, today = timezone.localdate(reached_board.created_at), timezone.localdate()
    if not first <= day <= today:
        raise Refused(
            f"The decision date must lie between {first}, when it came before the board,"
            f" and today, {today} (UTC)."
        )
    return day


def _lacking(decision: Decision, exceeds: bool) -> list[str]:
    found = []
    if decision.against_guidelines and not decision.rationale:
        found.append("A decision against the guidelines needs a written rationale (8.1.1).")
    if decision.against_majority and not decision.rationale:
        found.append("A decision that no majority has concurred with needs a written rationale.")
    if exceeds and not decision.control_concurrence:
        found.append("A control program above its guideline needs the board's concurrence (8.1.4).")
    return found
