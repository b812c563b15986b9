"""Audit events in plain words."""

from collections import defaultdict

from analyses.record import part2
from analyses.review.models import Action, Move
from taram_site.audit.models import AuditEvent

_SENTENCES = {
    "condition.recorded": "Recorded the condition",
    "condition.amended": "Amended the condition",
    "condition.assigned": "Gave the issue to {owner}",
    "condition.taken": "Took the issue on",
    "condition.planned": "Set the issue's next step",
    "condition.foreign": "Recorded the State of Design's action",
    "condition.attached": "Attached {name}",
    "condition.merged": "Merged issue {report} into issue {into}",
    "condition.closed": "Closed the issue",
    "condition.reopened": "Reopened the issue",
    "version.saved": "Saved version {version}",
    "version.shared": "Shared version {version} with {organization}",
    "version.unshared": "Stopped sharing version {version} with {organization}",
    "version.downloaded": "Was the first to download the inputs of version {version}",
    "results.stored": "Stored the results of version {version}",
    "monitoring.reporting_arranged": "Arranged the monitoring reports on version {version}",
    "recheck.stored": "Recomputed version {version} with engine {engine}: {outcome}",
    "recheck.answered": "Answered what engine {engine} finds for version {version}",
    "action.milestones": "Recorded milestones of action {number} of version {version}",
    "action.shortened": "Recorded the board's concurrence in a shorter compliance time for action"
    " {number} of version {version}",
    "monitoring.flag_acknowledged": "Acknowledged a flag: {label}",
    "meeting.sitting": "Recorded attendance for version {version} at the meeting of {held_on}",
    "review.vote": "Voted on version {version}: {choice}",
    "review.comment": "Commented on version {version} ({target})",
    "review.answer": "Answered a comment on version {version} ({target})",
    "review.resolve": "Resolved a comment on version {version} ({target})",
    f"review.{Move.SUBMIT}": "Submitted version {version} to the board",
    f"review.{Move.REQUEST_CHECK}": "Asked {assignee} to check version {version}",
    f"review.{Move.CHANGE_CHECKER}": "Gave the check of version {version} to {assignee}",
    f"review.{Move.PASS_CHECK}": "Checked version {version} and passed it to the board",
    f"review.{Move.FAIL_CHECK}": "Checked version {version} and returned it",
    f"review.{Move.RETURN}": "Returned version {version} from the board",
    f"review.{Move.DECIDE}": "Approved version {version} with the decision: {decision}",
    f"review.{Move.WITHDRAW}": "Withdrew the analysis",
    f"review.{Move.REOPEN}": "Reopened the analysis as revision {revision}",
    f"review.{Move.REASSIGN}": "Reassigned the analysis to {assignee}",
}


def in_words(event: AuditEvent) -> str:
    details = defaultdict(str, event.details)
    if event.action not in _SENTENCES:
        sentence = event.action.replace(".", " ").replace("_", " ").capitalize()
        return f"{sentence} (version {details['version']})" if details["version"] else sentence
    if details["decision"]:
        kinds = details["actions"] or [details["decision"]]
        details["decision"] = " and ".join(Action(kind).label for kind in kinds)
    sentence = _SENTENCES[event.action].format_map(details)
    if details["because"]:
        sentence += f", because it holds {details['because']}"
    if rows := [part2.BY_KEY[key].label for key in details["confirmed"] if key in part2.BY_KEY]:
        sentence += f", confirming that Part 2 still holds for {', '.join(rows)}"
    return sentence
