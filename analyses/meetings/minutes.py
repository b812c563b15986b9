"""The minutes, as plain JSON made from the record. Once sealed, they are read from that alone."""

from typing import Any

from analyses.meetings import proceedings
from analyses.meetings.models import Meeting
from analyses.meetings.proceedings import Proceeding
from analyses.review import programs
from analyses.review.judging import Tally
from analyses.review.models import Decision, Shortening, Vote

Content = dict[str, Any]


def draft(meeting: Meeting) -> Content:
    taken = proceedings.of_meeting(meeting)
    items = meeting.items.values_list("position", "analysis", "analysis__title")
    concurred = Shortening.objects.filter(concurred_on=meeting.held_on)
    return {
        "held_on": meeting.held_on.isoformat(),
        "place": meeting.place,
        "items": [
            {
                "position": position,
                "analysis": pk,
                "title": taken[pk][-1].round.version.title if pk in taken else title,
                "proceedings": [_proceeding(each) for each in taken.get(pk, ())],
            }
            for position, pk, title in items
        ],
        "concurrences": [
            _concurrence(each) for each in concurred.select_related("action__decision__version")
        ],
    }


def _proceeding(taken: Proceeding) -> Content:
    round, sitting, ending = taken.round, taken.sitting, taken.ending
    present = {each["id"] for each in sitting.attendance if each["present"]}
    return {
        "version": round.version.number,
        "hash": round.version_hash,
        "recommended": round.get_recommended_display(),
        "present": [each["name"] for each in sitting.attendance if each["present"]],
        "absent": [each["name"] for each in sitting.attendance if not each["present"]],
        "guests": sitting.guests,
        "discussion": sitting.discussion,
        "votes": [
            _vote(vote, vote.actor_id in present and taken.is_during(vote.created_at))
            for vote in taken.votes
        ],
        "tally": str(Tally.of(taken.votes)),
        "outcome": taken.outcome,
        "ended_by": ending.signed if ending else "",
        "findings": [*ending.findings, *filter(None, [ending.note])] if ending else [],
        "decision": _decision(taken, taken.decision) if taken.decision else None,
    }


def _vote(vote: Vote, in_meeting: bool) -> Content:
    return {
        "member": vote.actor_name,
        "choice": vote.get_choice_display(),
        "reasons": vote.reasons,
        "cast": f"{vote.created_at:%Y-%m-%d %H:%M}",
        "in_meeting": in_meeting,
    }


def _decision(taken: Proceeding, decision: Decision) -> Content:
    actions = list(decision.actions.all())
    remarks = {
        "The decision departs from the risk guidelines (8.1.1).": decision.against_guidelines,
        "No majority concurred with this action.": decision.against_majority,
        "The board concurs with a control program above its guideline (8.1.4).": (
            decision.control_concurrence
        ),
    }
    left_out = programs.left_out(taken.round.version, actions)
    return {
        "decided_on": decision.decided_on.isoformat(),
        "quorum": decision.quorum,
        "actions": [{"name": str(action), "terms": action.terms} for action in actions],
        "remarks": [text for text, holds in (remarks | {left_out: left_out}).items() if holds],
        "rationale": decision.rationale,
    }


def _concurrence(row: Shortening) -> Content:
    version = row.action.decision.version
    return {
        "analysis": version.analysis_id,
        "title": version.title,
        "action": str(row.action),
        "compliance_days": row.compliance_days,
        "rationale": row.rationale,
        "recorded_by": row.signed,
    }
