"""Changes that an ASE types. Each makes a new snapshot or finding set, and needs a reason."""

import datetime
from typing import TypeVar

from django.db import transaction

from fleets.models import FindingSet, Fleet, Snapshot
from fleets.record import intake, snapshots
from fleets.record.errors import Refused
from fleets.record.findings import Findings, Remarks, age_of
from fleets.record.snapshots import Record
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record

Row = TypeVar("Row", Snapshot, FindingSet)


@transaction.atomic
def set_summary(
    *,
    actor: User,
    fleet: Fleet,
    as_of: datetime.date,
    figures: Record,
    note: str = "",
    base: str | None = None,
) -> Snapshot:
    require(actor, Role.ASE)
    newest = snapshots.standing(snapshots.lock(fleet)).first()
    if newest and (newest.as_of, newest.figures) == (as_of, figures):
        return newest
    snapshots.refuse_stale(fleet, None, base)
    return snapshots.add_snapshot(
        actor=actor, fleet=fleet, as_of=as_of, airplanes=[], figures=figures, note=note
    )


@transaction.atomic
def correct_airplane(
    *, actor: User, fleet: Fleet, serial: str, values: Record | None, reason: str, base: str
) -> Snapshot:
    """Add or change one airplane, or with no `values` remove it. The list keeps its date."""
    newest = _newest_list(actor, fleet, reason)
    before = find_airplane(newest, serial)
    serial = before["serial"] if before else serial
    after = None if values is None else _corrected(before or {}, {"serial": serial} | values)
    if after == before:
        return _unchanged(newest, fleet, None, base)
    snapshots.refuse_stale(fleet, None, base)
    if after is None:
        _check_removable(fleet, newest, serial)
    rows = [after if row is before else row for row in newest.airplanes]
    airplanes = [row for row in (rows if before else [*rows, after]) if row]
    verb = "Removed" if after is None else "Corrected" if before else "Added"
    note = f"{verb} {serial}: {reason}"
    made = snapshots.make_snapshot(
        actor, fleet, airplanes, newest.figures, as_of=newest.as_of, note=note
    )
    details: Record = {"before": before, "after": after, "reason": reason}
    record(actor=actor, action="airplane.corrected", subject=fleet, seals=[made], **details)
    return made


@transaction.atomic
def correct_finding(
    *,
    actor: User,
    fleet: Fleet,
    condition_id: int,
    serial: str,
    values: Record | None,
    unit: str,
    reason: str,
    base: str,
) -> FindingSet:
    """Set one airplane's finding, or with no `values` withdraw it."""
    newest = _newest_list(actor, fleet, reason)
    earlier = snapshots.newest_findings(fleet, condition_id)
    found = intake.earlier_findings(earlier, unit, Remarks()) if earlier else Findings({}, unit)
    if found.unit != unit and found.rows.keys() - {serial}:
        raise Refused(f"This condition's other findings are in {found.unit}. Use that unit.")
    before = found.rows.pop(serial, None)
    found.pinned.discard(serial)
    if values:
        found.rows[serial] = _dated(values, newest, serial, unit)
        found.pinned |= set() if "finding_age" in values else {serial}
    after = found.rows.get(serial)
    if after == before and (earlier is None or earlier.unit == unit):
        return _unchanged(earlier, fleet, condition_id, base)
    snapshots.refuse_stale(fleet, condition_id, base)
    columns = {
        "as_of": max(newest.as_of, earlier.as_of) if earlier else newest.as_of,
        "note": f"Finding on {serial}: {reason}",
        "pinned": sorted(found.pinned),
    }
    made = snapshots.make_findings(actor, fleet, condition_id, found.rows, unit, **columns)
    details: Record = {"serial": serial, "before": before, "after": after, "reason": reason}
    record(actor=actor, action="finding.corrected", subject=fleet, seals=[made], **details)
    return made


def find_airplane(snapshot: Snapshot, serial: str) -> Record | None:
    wanted = serial.casefold()
    return next((row for row in snapshot.airplanes if row["serial"].casefold() == wanted), None)


def _newest_list(actor: User, fleet: Fleet, reason: str) -> Snapshot:
    require(actor, Role.ASE)
    if not reason.strip():
        raise Refused("Give a reason.")
    if (newest := snapshots.lists_of(snapshots.lock(fleet)).first()) is None:
        raise Refused("This fleet has no list of airplanes.")
    return newest


def _unchanged(current: Row | None, fleet: Fleet, condition_id: int | None, base: str) -> Row:
    """A stale form that asks for what is already so is a second click."""
    if current is None or base == snapshots.stamp(fleet, condition_id):
        raise Refused("Nothing was changed.")
    return current


def _corrected(before: Record, after: Record) -> Record:
    """A value stays marked as estimated until someone types another."""
    still = [key for key in before.get("estimated") or () if before.get(key) == after.get(key)]
    return after | {"estimated": still} if still else after


def _check_removable(fleet: Fleet, newest: Snapshot, serial: str) -> None:
    if newest.count == 1:
        raise Refused("A list needs at least one airplane.")
    latest = snapshots.newest_sets(fleet.finding_sets.all())
    if fleet.finding_sets.filter(pk__in=latest.values("pk"), findings__has_key=serial).exists():
        raise Refused(f"{serial} has a finding. Retire it, or withdraw the finding first.")


def _dated(values: Record, newest: Snapshot, serial: str, unit: str) -> Record:
    airplane = find_airplane(newest, serial)
    if airplane is None or airplane["serial"] != serial:
        raise Refused(f"The fleet list has no airplane {serial}. Add it first.")
    now = age_of(airplane, unit, newest.as_of)
    age = values.get("finding_age", now)
    if age is None:
        raise Refused(f"The list gives no {unit} for {serial}, so give its age at inspection.")
    if now is not None and age > now:
        raise Refused(
            f"{serial} has only {now:,.10g} {unit} in the list of {newest.as_of}. "
            "Check the age and its unit, or correct the airplane first."
        )
    if values.get("last_clean_age", -1) >= age:
        raise Refused(f"The last clean inspection must be before the crack, at {age:,.10g} {unit}.")
    return values | {"finding_age": age}
