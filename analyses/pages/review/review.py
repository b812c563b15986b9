"""The page on which an analysis is submitted, checked, voted on and decided."""

from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET, require_http_methods

from analyses.meetings.lists import next_meetings
from analyses.models import State, Version
from analyses.monitoring.models import Flag, query_for
from analyses.pages.frame import frame
from analyses.pages.review import forms
from analyses.pages.review.act_form import ActForm
from analyses.record import access, part2, rosters
from analyses.reports.reading import reading_of
from analyses.reports.summary import LISTED_ROWS
from analyses.review import cautions, comments, rules, workflow
from analyses.review.comparison import compare
from analyses.review.judging import Tally
from analyses.review.models import Decision, Move
from analyses.review.rechecks.queries import for_the_chair
from analyses.review.records import ReviewRecord, decision_in_force, review_record, steps_after
from analyses.review.rules import Case
from analyses.review.schedules import schedules_of
from guidelines.services import current_set
from taram_site.accounts.access import user_of
from taram_site.accounts.models import User


@require_http_methods(["GET", "POST"])
def review(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    version = _reviewed_version(user, pk)
    if request.method == "GET":
        return render(request, "analyses/review/review.html", _context(user, version))
    if request.POST.get("act") not in forms.BY_NAME:
        raise BadRequest("Unknown act")
    form = forms.BY_NAME[request.POST["act"]](Case(version.analysis), request.POST)
    if not (status := form.attempt(user)):
        messages.success(request, form.done)
        if "from_results" in request.POST:
            about = quote(request.POST.get("target", ""))
            return redirect(f"{version.get_absolute_url()}#about={about}")
        return redirect("review:review", pk)
    context = _context(user, _reviewed_version(user, pk), failed=form)
    return render(request, "analyses/review/review.html", context, status=status)


@require_GET
def record(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    version = _reviewed_version(user, pk, number)
    context = frame(user, version, "review") | {"review": review_record(version)}
    context |= {"results": version.results, "notices": cautions.notices_of(version)}
    return render(request, "analyses/review/past.html", context)


def _reviewed_version(user: User, pk: int, number: int | None = None) -> Version:
    version = access.get_version(user, pk, number)
    if not user.is_faa or version.analysis.organization_id:
        raise Http404
    if version.analysis.head_id == version.pk:
        version.analysis.head = version  # spares a second read
    return version


def _context(user: User, version: Version, failed: ActForm | None = None) -> dict[str, Any]:
    case, so_far = Case(version.analysis), review_record(version)
    obstacles = workflow.obstacles(version) if version.analysis.is_open_for_editing else []
    in_force, round = decision_in_force(version.analysis), case.open_round
    offered = _offered(user, case, so_far, bool(obstacles))
    if failed and failed.name in offered:
        offered[failed.name], failed.case = failed, case
    return {
        **frame(user, version, "review"),
        **_cautions(version, decided=so_far.decision is not None),
        **_since_last_round(case, version, so_far),
        **_board(user, case, so_far),
        "review": so_far,
        "later_steps": steps_after(so_far.steps[-1]) if so_far.decision else [],
        "results": version.results,
        "round": round,
        "submission": next(
            (step for step in so_far.steps if round and step.round_id == round.pk), None
        ),
        "checker": case.checker_id and User.objects.get(pk=case.checker_id),
        "in_force": in_force,
        "action_rows": _action_rows(in_force) if in_force else [],
        "meeting": next_meetings([version.analysis_id]).get(version.analysis_id),
        "obstacles": obstacles,
        "main_forms": [offered[form.name] for form in forms.MAIN if form.name in offered],
        "other_forms": [offered[form.name] for form in forms.OTHER if form.name in offered],
        "comment_form": offered.get(rules.COMMENT),
        "threads": [(c, comments.may_resolve(user, c)) for c in so_far.comments],
        "failed": failed,
        "stranded": _stranded(failed, offered, so_far) if failed else [],
    }


def _offered(user: User, case: Case, so_far: ReviewRecord, blocked: bool) -> dict[str, ActForm]:
    barred = {
        Move.SUBMIT.value: blocked,
        rules.VOTE: user.pk in case.recused,
        rules.RECHECK: not (
            user.is_chair and for_the_chair().filter(version__analysis=case.analysis).exists()
        ),
        rules.COMMENT: so_far.decision is not None,
    }
    return {
        name: form(case)
        for name, form in forms.BY_NAME.items()
        if rules.allows(user, case, form.act) and not barred.get(form.act)
    }


def _stranded(failed: ActForm, offered: dict[str, ActForm], so_far: ReviewRecord) -> list[str]:
    """What was typed into a form that the page no longer has."""
    shown = failed.name in offered
    if isinstance(failed, forms.ReplyForm):
        shown = shown and failed.data.get("comment") in {str(c.pk) for c in so_far.open_comments}
    typed = (field.data for field in failed if field.widget_type == "textarea")
    orphans = failed.orphans if isinstance(failed, forms.SubmitForm) else []
    return [text for text in (*(() if shown else typed), *orphans) if text]


def _cautions(version: Version, *, decided: bool) -> dict[str, Any]:
    """What the submitter and the board should know, though none of it stops the review."""
    sources = rosters.sources(version.document)
    newer = {} if decided else rosters.newer(sources, version.analysis.condition_id)
    notices = cautions.notices_of(version, sources)
    reading = reading_of(version, notices, sources)
    return {
        "notices": notices,
        "reading": reading,
        "evidence": reading and reading.evidence_within(LISTED_ROWS),
        "flagged": [part2.BY_KEY[key] for key in version.flagged],
        "offers": list(newer.values()),
        "newer_guidelines": not decided and version.guideline_set_id != current_set().pk,
    }


def _since_last_round(case: Case, version: Version, so_far: ReviewRecord) -> dict[str, Any]:
    """The findings of the previous submission, and what has changed since it."""
    if so_far.decision or not case.last_round:
        return {}
    number = case.last_round.number - (1 if case.open_round else 0)
    if not number:
        return {}
    earlier = version.analysis.rounds.select_related("version").get(number=number)
    return {
        "earlier": earlier,
        "returned": next((step for step in so_far.returns if step.round_id == earlier.pk), None),
        "changes": compare(earlier.version, version) if earlier.version != version else None,
    }


def _board(user: User, case: Case, so_far: ReviewRecord) -> dict[str, Any]:
    if case.analysis.state != State.SUBMITTED:
        return {}
    return {
        "tally": Tally.of(so_far.votes),
        "quorum": settings.CARB_QUORUM,
        "own_vote": next((vote for vote in so_far.votes if vote.actor_id == user.pk), None),
        "barred": user.is_board and rules.objection(user, case, rules.VOTE),
    }


def _action_rows(decision: Decision) -> list[dict[str, Any]]:
    """Where each action stands, with no risk worked out."""
    today = timezone.localdate()
    flags = list(Flag.objects.filter(analysis=decision.version.analysis_id, since__lte=today))
    return [
        {
            "schedule": schedule,
            "query": query_for(schedule.action.number),
            "flags": [
                (flag.label, flag.is_acknowledged)
                for flag in flags
                if flag.number == schedule.action.number
            ],
        }
        for schedule in schedules_of(decision)
        if schedule.lines
    ]
