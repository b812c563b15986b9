"""All that has happened to an issue and to the reports merged into it. For FAA users only."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from django.db.models import F, Q
from django.urls import reverse

from analyses.meetings.models import Sitting
from analyses.models import Analysis, Condition, Stance
from analyses.monitoring.models import Acknowledgement, Report, query_for
from analyses.review.models import Milestone, Move, Shortening, Step
from analyses.review.trail import in_words
from fleets.models import DataRequest, FindingSet, Submission
from taram_site.audit.models import AuditEvent
from taram_site.wording import counted

REPORT, DATA, ANALYSIS, BOARD = "Report", "Data", "Analysis", "Board"
ACTION, MONITORING, HANDLING = "Action", "Monitoring", "Handling"
_REPORTING = ("recorded", "amended", "attached", "merged")
_OF_THE_BOARD = (Move.SUBMIT, Move.PASS_CHECK, Move.RETURN, Move.DECIDE)
_OF_ANALYSES = {
    "version.saved": ANALYSIS,
    "version.shared": ANALYSIS,
    "recheck.stored": ANALYSIS,
    "monitoring.reporting_arranged": MONITORING,
}
_CHANGED = {
    "title": "title", "description": "wording", "airplane_models": "models", "source": "source",
    "reference": "reference", "urgent": "urgency", "outcomes": "unsafe outcomes",
}  # fmt: skip


@dataclass(frozen=True)
class Entry:
    at: datetime
    kind: str
    who: str
    what: str
    url: str = ""
    note: str = ""
    #: The analysis that it is a save of, so that a run of saves can stand as one entry.
    saved: int = 0


def entries(condition: Condition) -> list[Entry]:
    """Newest first."""
    issues = [condition.pk, *condition.merged.values_list("pk", flat=True)]
    analyses = list(Analysis.objects.filter(condition__in=issues).values_list("pk", flat=True))
    found = [*_of_data(issues), *_of_events(condition.pk, issues, analyses)]
    if analyses:
        found += [*_of_reviews(analyses), *_of_monitoring(analyses)]
        later = [*_of_actions(analyses), *_of_flags(analyses), *_of_meetings(analyses)]
        found += sorted(later, key=lambda each: (each.who, each.what))  # Milestones share a time.
    listed: list[Entry] = []
    for entry in sorted(found, key=lambda each: each.at):
        last = listed[-1] if listed else None
        if entry.saved and last and (last.saved, last.who) == (entry.saved, entry.who):
            listed.pop()
            entry = replace(entry, what=f"{entry.what}, the last of several saves")
        listed.append(entry)
    return listed[::-1]


def _of_events(own: int, issues: list[int], analyses: list[int]) -> Iterator[Entry]:
    about = Q(subject_type="analyses.condition", subject_id__in=[str(pk) for pk in issues]) | Q(
        subject_type="analyses.analysis",
        subject_id__in=[str(pk) for pk in analyses],
        action__in=list(_OF_ANALYSES),
    )
    for event in AuditEvent.objects.filter(about).defer("seals"):
        pk, what, details = int(event.subject_id), in_words(event), event.details
        at, who = event.created_at, event.actor_name
        if kind := _OF_ANALYSES.get(event.action):
            url = reverse("analyses:version", args=[pk, details["version"]])
            saved = pk if event.action == "version.saved" and details["version"] > 1 else 0
            yield Entry(at, kind, who, f"Analysis {pk}: {_lower(what)}", url, saved=saved)
            continue
        act = event.action.removeprefix("condition.")
        url = reverse("analyses:condition", args=[pk]) if pk != own else ""
        if act == "attached":
            url = reverse("issues:attachment", args=[details["attachment"]])
        if pk != own and act != "merged":
            what = f"Issue {pk}: {_lower(what)}"
        kind = REPORT if act in _REPORTING else HANDLING
        yield Entry(at, kind, who, what, url, _said(act, details, is_own=pk == own))


def _said(act: str, details: dict[str, Any], *, is_own: bool) -> str:
    match act:
        case "recorded":
            return "" if is_own else details["after"]["description"]
        case "amended":
            before, after = details["before"], details["after"]
            changed = [name for key, name in _CHANGED.items() if before.get(key) != after.get(key)]
            return f"Changed: {', '.join(changed) or 'nothing'}."
        case "planned":
            step, due = details["next_step"], details["due_on"]
            return f"{step}, by {due}" if step else "Left to the record."
        case "foreign":
            stance = details["stance"] and f"Ours: {_lower(Stance(details['stance']).label)}."
            parts = [details["state_of_design"], details["foreign_action"], stance]
            return "\n".join(filter(None, [*parts, details["difference"]]))
        case "closed":
            lesson = details["lesson"] and f"\nLesson learned: {details['lesson']}"
            return details["outcome"] + lesson
    return details.get("reason", "")


def _of_data(issues: list[int]) -> Iterator[Entry]:
    asked = DataRequest.objects.filter(condition__in=issues)
    for request in asked.select_related("organization", "created_by"):
        what = f"Asked {request.organization} for data by {request.due}"
        what += " (since cancelled)" if request.state == "cancelled" else ""
        who, url = request.created_by.display_name, request.get_absolute_url()
        yield Entry(request.created_at, DATA, who, what, url)
    submissions = Submission.objects.filter(condition__in=issues).prefetch_related("files")
    for sent in submissions.select_related("organization", "sent_by", "response__created_by"):
        what, url = f"{sent.organization} sent {sent.contents}", sent.get_absolute_url()
        yield Entry(sent.sent_at, DATA, sent.sent_by.display_name, what, url)
        if answer := getattr(sent, "response", None):
            what, who = f"{answer} submission {sent.pk}", answer.created_by.display_name
            yield Entry(answer.created_at, DATA, who, what, url, answer.reasons)
    sets = FindingSet.objects.filter(condition__in=issues).defer("findings")
    for found in sets.select_related("fleet", "created_by"):
        what = f"Stored findings of {found.fleet.name}, set {found.number}"
        who, url = found.created_by.display_name, found.get_absolute_url()
        yield Entry(found.created_at, DATA, who, what, url)


def _of_reviews(analyses: list[int]) -> Iterator[Entry]:
    steps = Step.objects.filter(analysis__in=analyses).select_related("round__decision")
    for step in steps.prefetch_related("round__decision__actions"):
        what, notes = _lower(step.get_move_display()), [step.note, *step.findings]
        if step.move == Move.DECIDE and step.round:
            decision = step.round.decision
            what, notes = f"the board decided: {decision.summary}", [decision.rationale]
        what += f" ({step.assignee_name})" if step.assignee_name else ""
        yield Entry(
            step.created_at,
            BOARD if step.move in _OF_THE_BOARD else ANALYSIS,
            step.actor_name,
            f"Analysis {step.analysis_id}: {what}",
            reverse("review:review", args=[step.analysis_id]),
            "\n".join(filter(None, notes)),
        )


def _of_monitoring(analyses: list[int]) -> Iterator[Entry]:
    for each, url in _on_forecasts(Report, analyses):
        events = each.events + each.events_after
        cracked = f"{each.cracks:,} found cracked, " if each.cracks else ""
        what = (
            f"{'Corrected the report' if each.replaces_id else 'Report'} as of {each.as_of}: "
            f"{each.done:,} done, {cracked}{counted(events, 'event')}"
        )
        yield Entry(each.created_at, MONITORING, each.actor_name, what, url, each.note)


def _of_actions(analyses: list[int]) -> Iterator[Entry]:
    path = "action__decision__version__analysis"
    row: Any
    for model in (Milestone, Shortening):
        rows = model.objects.filter(**{f"{path}__in": analyses}).select_related("action")
        for row in rows.annotate(analysis_id=F(path)):
            if model is Milestone:
                what, note = row.in_words, row.note
            else:
                what = f"the board concurred in a compliance time of {row.compliance_days:,g} days"
                note = row.rationale
            what = f"{row.action.get_kind_display()}: {what}"
            url = reverse("review:review", args=[row.analysis_id])
            yield Entry(row.created_at, ACTION, row.actor_name, what, url, note)


def _of_flags(analyses: list[int]) -> Iterator[Entry]:
    for row, url in _on_forecasts(Acknowledgement, analyses):
        what = f"Flag acknowledged: {row.label}"
        yield Entry(row.created_at, MONITORING, row.actor_name, what, url, row.reason)


def _on_forecasts(model: Any, analyses: list[int]) -> Iterator[tuple[Any, str]]:
    """Each row with the address of its monitoring page."""
    path = "baseline__decision__version__analysis"
    rows = model.objects.filter(**{f"{path}__in": analyses})
    for row in rows.annotate(analysis_id=F(path), number=F("baseline__number")):
        yield row, reverse("monitoring:monitoring", args=[row.analysis_id]) + query_for(row.number)


def _of_meetings(analyses: list[int]) -> Iterator[Entry]:
    sittings, item = Sitting.objects.select_related("meeting"), ("meeting__id", "round__id")
    for row in sittings.filter(round__analysis__in=analyses).order_by(*item, "pk").distinct(*item):
        what = f"Taken up at the board's meeting of {row.meeting.held_on}"
        yield Entry(row.created_at, BOARD, row.actor_name, what, row.meeting.get_absolute_url())


def _lower(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]
