"""Arranging reports and taking them. Bad input raises `ValidationError`, keyed by field."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from analyses.models import Analysis
from analyses.monitoring.models import Arrangement, Baseline, Report
from analyses.monitoring.serials import fault_in, left_out, some
from analyses.monitoring.slips import Slips
from analyses.monitoring.standing import USUAL_INTERVAL, Standing
from analyses.record.events import record_on
from analyses.record.versions import Refused, Stale, locked
from analyses.review.models import Decision, signature
from analyses.review.records import decision_in_force
from taram_site.accounts.access import require
from taram_site.accounts.models import Organization, Role, User
from taram_site.jobs import mail

MOST = 10_000_000
INTERVALS = (30, 60, 90, 180, 365)


def lock_in_force(decision: Decision) -> Analysis:
    """Lock the analysis, and refuse a change that was meant for an earlier decision."""
    analysis = locked(decision.version.analysis_id)
    if decision_in_force(analysis) != decision:
        raise Stale("The program has been replaced since you opened this page. Open it again.")
    return analysis


def begin(baseline: Baseline) -> tuple[Analysis, Standing]:
    return lock_in_force(baseline.decision), Standing(baseline)


def may_report(user: User, arrangement: Arrangement | None) -> bool:
    asked = arrangement and arrangement.organization_id
    return user.is_ase or bool(user.is_dah and asked and asked == user.organization_id)


@transaction.atomic
def arrange(
    *,
    actor: User,
    baseline: Baseline,
    organization: Organization | None,
    subject: str,
    fleet: int,
    interval_days: int = USUAL_INTERVAL,
) -> Arrangement:
    """Say who reports. Repeating the arrangement that stands changes nothing."""
    require(actor, Role.ASE)
    _, standing = begin(baseline)
    least = max((report.done + report.retired for report in standing.reports), default=0) or 1
    if not least <= fleet <= MOST:
        message = f"Must be from {least:,} to {MOST:,}, to cover what has been reported."
        raise ValidationError({"fleet": message})
    if interval_days not in INTERVALS:
        raise ValidationError({"interval_days": "Pick one of the listed intervals."})
    terms = {
        "organization": organization,
        "subject": subject.strip(),
        "fleet": fleet,
        "interval_days": interval_days,
    }
    current = standing.arrangement
    if current and all(getattr(current, name) == value for name, value in terms.items()):
        return current
    made = Arrangement.objects.create(baseline=baseline, **terms, **signature(actor))
    Standing(baseline).publish()
    if organization:
        asked = User.objects.filter(organization=organization, role=Role.DAH)
        _tell(list(asked), baseline, "The FAA asks for reports", "monitoring:report")
    name = organization.name if organization else ""
    action = "monitoring.reporting_arranged"
    record_on(baseline.decision.version, actor, action, made, organization=name)
    return made


@transaction.atomic
def report(
    *,
    actor: User,
    baseline: Baseline,
    as_of: date,
    done: int | None = None,
    retired: int = 0,
    cracks: int = 0,
    events: int = 0,
    events_after: int = 0,
    note: str = "",
    replaces: Report | None = None,
    serials: Sequence[str] = (),
) -> Report:
    """Record totals up to a date. Repeating a report that stands changes nothing.

    `serials` name some or all of those done so far. Without `done`, they are all.
    """
    require(actor, Role.ASE, Role.DAH)
    analysis, standing = begin(baseline)
    if not may_report(actor, standing.arrangement):
        raise PermissionDenied
    if standing.arrangement is None:
        raise Refused("Say who reports, and on how large a fleet, before entering a report.")
    serials = [serial.strip() for serial in serials]
    done = _done(done, serials, standing)
    made = Report(
        serials=serials,
        baseline=baseline,
        organization=standing.arrangement.organization,
        as_of=as_of,
        done=done,
        retired=retired,
        cracks=cracks,
        events=events,
        events_after=events_after,
        note=note.strip(),
        replaces=replaces,
        **signature(actor),
    )
    if same := next((each for each in standing.reports if _repeats(made, each)), None):
        return same
    if replaces and actor.is_dah and replaces.organization_id != actor.organization_id:
        raise PermissionDenied
    if replaces and replaces not in standing.reports:
        raise Stale("That report has been corrected since you opened it. Read the correction.")
    if faults := _faults(made, standing, standing.arrangement.fleet):
        raise ValidationError(faults)
    made.save()
    Standing(baseline).publish()
    if replaces or (done and not any(each.done for each in standing.reports)):
        Slips(baseline.decision).publish()
    if actor != analysis.owner and analysis.owner.is_faa:
        _tell([analysis.owner], baseline, "A report has come in", "monitoring:monitoring")
    action = "monitoring.report_corrected" if replaces else "monitoring.report_received"
    record_on(baseline.decision.version, actor, action, made)
    return made


def _done(done: int | None, serials: list[str], standing: Standing) -> int:
    rows = standing.forecast.rows
    if serials and (fault := fault_in(serials, rows)):
        raise ValidationError({"serials": fault})
    named = rows.size_of(serials) if rows else 0
    if done is None and not serials:
        raise ValidationError({"done": "Give the total, or list the serials."})
    if done is not None and serials and done < named:
        raise ValidationError({"done": f"The serials are {named:,} {standing.forecast.noun}."})
    return named if done is None else done


def _repeats(new: Report, old: Report) -> bool:
    names = ("as_of", "counts", "serials", "note", "organization_id", "replaces_id")
    return all(getattr(new, name) == getattr(old, name) for name in names)


def _faults(new: Report, standing: Standing, fleet: int) -> dict[str, str]:
    """No message gives another report's figures, which may be another DAH's."""
    noun, first, today = standing.forecast.noun, standing.decision.decided_on, timezone.localdate()
    others = [each for each in standing.reports if each != new.replaces]
    faults = {} if new.note else _unexplained(new, others)
    if new.as_of > today:
        faults["as_of"] = f"Cannot be in the future. Today is {today} (UTC)."
    elif new.as_of < first:
        faults["as_of"] = f"Cannot be before {first}, when the program started."
    elif any(each.as_of == new.as_of for each in others):
        faults["as_of"] = "There is a report for this date. Correct that one, or change the date."
    if new.done > fleet:
        faults["done"] = f"More than the fleet of {fleet:,} {noun}."
    elif new.done + new.retired > fleet:
        faults["retired"] = f"With those done, this is more than the fleet of {fleet:,} {noun}."
    if new.events_after and not new.done:
        faults["events_after"] = f"No {noun} are reported as done."
    for name, count in new.counts.items():
        if not 0 <= count <= MOST:
            faults[name] = f"Must be from 0 to {MOST:,}."
    return faults


def _unexplained(new: Report, others: list[Report]) -> dict[str, str]:
    faults = {"note": "Say what was wrong with the earlier report."} if new.replaces else {}
    before = [each for each in others if each.as_of < new.as_of][-1:]
    after = [each for each in others if each.as_of > new.as_of][:1]
    advice = "Give the total to date, or explain in the note."
    for name, count in new.counts.items():
        if before and count < before[0].counts[name]:
            faults[name] = f"Lower than in the report before this one. {advice}"
        elif after and count > after[0].counts[name]:
            faults[name] = f"Higher than in the report after this one. {advice}"
    lists = [each for each in others if each.serials and new.serials]
    for other in [each for each in lists if each.as_of < new.as_of][-1:]:
        if gone := left_out(other.serials, new.serials):
            which = some(gone) if other.organization_id == new.organization_id else "serials"
            faults["serials"] = (
                f"Leaves out {which}, reported as done before. List all those done to date, or "
                "explain in the note."
            )
    for other in [each for each in lists if each.as_of > new.as_of][:1]:
        if other.organization_id == new.organization_id and (
            extra := left_out(new.serials, other.serials)
        ):
            faults["serials"] = f"A later report leaves out {some(extra)}. Explain in the note."
    return faults


def _tell(people: list[User], baseline: Baseline, news: str, page: str) -> None:
    pk = baseline.decision.version.analysis_id
    link = mail.link(lambda: reverse(page, args=[pk]) + baseline.query)
    mail.notify(people, f"Analysis {pk}: {news}", f"{news}.\n\n{link}\n")
