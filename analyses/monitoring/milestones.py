"""Recording an action's milestones, and the board's concurrence in a shorter compliance time.

Bad input raises `ValidationError`, keyed by field. A milestone's field is `STAGE-NAME`.
"""

import itertools
from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from analyses.engine.taram.schema.base import MAX_DAYS
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.services import lock_in_force
from analyses.monitoring.slips import Slips
from analyses.record.events import record_on
from analyses.record.versions import Refused
from analyses.review import rules
from analyses.review.models import Choice, DecidedAction, Milestone, Shortening, Stage, signature
from analyses.review.schedules import Schedule
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User

LONGEST_REFERENCE, LONGEST_NOTE = 100, 5000
_IN_ORDER = (Stage.PROPOSED, Stage.ISSUED, Stage.EFFECTIVE)


class Entry(NamedTuple):
    """All that stands of one stage. Only an issued AD has `compliance_days`."""

    planned_on: date | None = None
    reached_on: date | None = None
    reference: str = ""
    compliance_days: float | None = None


def entries_of(schedule: Schedule) -> dict[str, Entry]:
    rows = {stage: schedule.standing.get(stage) for stage in schedule.lines}
    return {
        stage: Entry(*(getattr(row, name) for name in Entry._fields)) if row else Entry()
        for stage, row in rows.items()
    }


@transaction.atomic
def record_milestones(
    *, actor: User, action: DecidedAction, entries: Mapping[str, Entry], note: str = ""
) -> list[Milestone]:
    """Record those that differ from what stands. The rows that they replace stay on record."""
    require(actor, Role.ASE, Role.CHAIR)
    schedule = _locked(action).schedules[action.number]
    before, note = entries_of(schedule), note.strip()
    if unknown := [stage for stage in entries if stage not in before]:
        raise ValidationError({unknown[0]: "This action has no such milestone."})
    given = {s: e._replace(reference=" ".join(e.reference.split())) for s, e in entries.items()}
    changed = {stage: entry for stage, entry in given.items() if entry != before[stage]}
    if note and not changed and note not in (row.note for row in schedule.history[-1:]):
        # A note by itself goes with the milestone that is awaited, or else the last.
        lines = schedule.awaited[:1] or schedule.shown[-1:]
        changed = {line.stage: before[line.stage] for line in lines}
    faults = _faults(before | changed, schedule.decided_on)
    if not note and any(_corrects(before[stage], entry) for stage, entry in changed.items()):
        faults["note"] = "This changes a milestone that was recorded as reached. Say why."
    if len(note) > LONGEST_NOTE:
        faults["note"] = f"The limit is {LONGEST_NOTE:,} characters."
    if faults:
        raise ValidationError(faults)
    signed = signature(actor)
    made = [
        Milestone.objects.create(action=action, stage=stage, note=note, **entry._asdict(), **signed)
        for stage in before  # In their order, so that a plan follows the dates that it rests on.
        if (entry := changed.get(stage)) is not None
    ]
    if made:
        Slips(action.decision).publish()
        record_on(action.decision.version, actor, "action.milestones", *made, number=action.number)
    return made


def objection_to_concurrence(user: User, action: DecidedAction) -> str:
    """It speaks for the board, so it needs a chair who could have made the decision."""
    case = rules.Case(action.decision.version.analysis)
    if action.decision.round.votes.filter(actor=user, choice=Choice.RECUSE).exists():
        return "You recused yourself from this decision."
    return rules.objection(user, case, rules.CONCUR)


@transaction.atomic
def shorten(
    *,
    actor: User,
    action: DecidedAction,
    compliance_days: float,
    concurred_on: date,
    rationale: str,
) -> Shortening:
    """The chair records that the board concurs (8.1.4). Repeating it changes nothing."""
    if reason := objection_to_concurrence(actor, action):
        raise PermissionDenied(reason)
    slips = _locked(action)
    if not action.is_mandatory:
        raise Refused("This action mandates nothing, so it has no compliance time.")
    planned, first = slips.planned_days(action.number), action.decision.decided_on
    faults = {}
    if not 0 <= compliance_days < (MAX_DAYS if planned is None else planned):
        faults["compliance_days"] = (
            f"Must be from 0 to {MAX_DAYS:,g}."
            if planned is None
            else f"Must be 0 or more, and shorter than the {planned:,g} days of the analysis."
        )
    if not first <= concurred_on <= timezone.localdate():
        faults["concurred_on"] = f"Must lie between the decision, {first}, and today."
    if not 0 < len(rationale.strip()) <= LONGEST_NOTE:
        faults["rationale"] = f"Say why, in up to {LONGEST_NOTE:,} characters."
    if faults:
        raise ValidationError(faults)
    terms = {"compliance_days": compliance_days, "concurred_on": concurred_on}
    terms |= {"rationale": rationale.strip()}
    for last in slips.schedules[action.number].shortenings[-1:]:
        if all(getattr(last, name) == value for name, value in terms.items()):
            return last
    made = Shortening.objects.create(action=action, **terms, **signature(actor))
    Slips(action.decision).publish()
    record_on(action.decision.version, actor, "action.shortened", made, number=action.number)
    return made


def _locked(action: DecidedAction) -> Slips:
    baseline = baseline_of(action.decision_id, action.number)
    lock_in_force(baseline.decision)
    return Slips(action.decision, baseline)


def _corrects(old: Entry, new: Entry) -> bool:
    """Filling in what was left empty corrects nothing."""
    pairs = zip(old[1:], new[1:], strict=True)
    return bool(old.reached_on) and any(was not in (None, "", now) for was, now in pairs)


def _faults(entries: Mapping[str, Entry], decided_on: date) -> dict[str, str]:
    today, faults = timezone.localdate(), {}
    last = decided_on + timedelta(MAX_DAYS)
    for stage, entry in entries.items():
        # Service information and parts may be there before the board decides.
        early = stage in (Stage.DEVELOPED, Stage.PARTS)
        first = decided_on - timedelta(MAX_DAYS if early else 0)
        for name in ("planned_on", "reached_on"):
            if (day := getattr(entry, name)) and not first <= day <= last:
                faults[f"{stage}-{name}"] = (
                    f"Cannot be before the decision, {decided_on}."
                    if day < first and not early
                    else "Too far from the decision. Check the year."
                )
        if entry.reached_on and entry.reached_on > today and stage != Stage.EFFECTIVE:
            faults[f"{stage}-reached_on"] = "Cannot be in the future. Give it as the planned date."
        if len(entry.reference) > LONGEST_REFERENCE:
            faults[f"{stage}-reference"] = f"The limit is {LONGEST_REFERENCE} characters."
        if (days := entry.compliance_days) is not None:
            if stage != Stage.ISSUED or not entry.reached_on:
                faults[f"{stage}-compliance_days"] = "Give this once the AD is issued."
            elif not 0 <= days <= MAX_DAYS:
                faults[f"{stage}-compliance_days"] = f"Must be from 0 to {MAX_DAYS:,g}."
    return _out_of_order(entries) | faults


def _out_of_order(entries: Mapping[str, Entry]) -> dict[str, str]:
    issued, effective = (entries.get(each, Entry()) for each in (Stage.ISSUED, Stage.EFFECTIVE))
    faults = {}
    if effective.reached_on and not issued.reached_on:
        faults["issued-reached_on"] = "An effective date needs the day on which the AD was issued."
    if issued.reached_on and not issued.reference:
        faults["issued-reference"] = "Give the AD's number."
    reached = [(s, day) for s in _IN_ORDER if (day := entries.get(s, Entry()).reached_on)]
    for (earlier, then), (stage, day) in itertools.pairwise(reached):
        if day < then:
            faults[f"{stage}-reached_on"] = f"Cannot be before “{earlier.label}”, {then}."
    return faults
