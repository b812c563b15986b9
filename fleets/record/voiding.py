"""Voiding mistaken data. It stays on record, and is no longer offered or built upon."""

from django.db import transaction

from fleets.models import FindingSet, Snapshot, Voiding
from fleets.record import layouts, snapshots
from fleets.record.errors import Refused
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record
from taram_site.wording import named


@transaction.atomic
def void(*, actor: User, data: Snapshot | FindingSet, reason: str) -> list[Snapshot | FindingSet]:
    """Void a snapshot with the findings of the same file, or one finding set. Returns them."""
    require(actor, Role.ASE)
    if not reason.strip():
        raise Refused("Give the reason.")
    fleet = snapshots.lock(data.fleet)
    if type(data).objects.filter(pk=data.pk).exclude(voiding=None).exists():
        return []
    if reasons := obstacles(data):
        raise Refused(*reasons)
    voided = together(data)
    made = [
        Voiding.objects.create(
            **{"snapshot" if isinstance(each, Snapshot) else "findings": each},
            reason=reason,
            created_by=actor,
        )
        for each in voided
    ]
    if data.file:
        layouts.forget(data.file.sha256)
    record(actor=actor, action="data.voided", subject=fleet, seals=made)
    return voided


def together(data: Snapshot | FindingSet) -> list[Snapshot | FindingSet]:
    if isinstance(data, FindingSet) or data.file_id is None:
        return [data]
    return [
        data,
        *data.fleet.finding_sets.filter(file=data.file_id, voiding=None).defer("findings"),
    ]


def obstacles(data: Snapshot | FindingSet) -> list[str]:
    """Later data that took something over from this, and would keep the mistake alive."""
    voided, heirs = together(data), []
    for each in voided:
        if isinstance(each, FindingSet):
            newest = snapshots.newest_findings(each.fleet, each.condition_id)
            heirs += [newest] if newest and newest.number > each.number else []
    if isinstance(data, Snapshot) and data.is_list:
        following = snapshots.lists_of(data.fleet).filter(number__gt=data.number).last()
        sets = data.fleet.finding_sets.filter(voiding=None, created_at__gt=data.created_at)
        if following:
            sets = sets.filter(created_at__lt=following.created_at)
        heirs += [
            each for each in sets.defer("findings") if each not in voided and _pins_anew(each)
        ]
        if following and following.file_id is None and following.as_of == data.as_of:
            return [f"Snapshot {following.number} corrects this one. Void it first."]
    return [
        f"Condition {each.condition_id}'s {each} built on this. Void those findings first."
        for each in dict.fromkeys(heirs)
    ]


def consequences(data: Snapshot | FindingSet) -> list[str]:
    """What will be current afterwards, and each crack that goes."""
    told = []
    for each in together(data):
        if isinstance(each, Snapshot):
            newest = snapshots.standing(each.fleet).exclude(pk=each.pk).first()
            told.append(
                f"The fleet's data will be {newest}." if newest else "The fleet will have no data."
            )
            continue
        before = _before(each)
        told.append(f"Condition {each.condition_id} will have {before or 'no findings'}.")
        if lost := sorted(_cracked(each) - _cracked(before)):
            told.append(f"No crack will be recorded on {named(lost)}.")
    return told


def _before(found: FindingSet) -> FindingSet | None:
    earlier = found.fleet.finding_sets.filter(
        condition=found.condition_id, number__lt=found.number, voiding=None
    )
    return earlier.order_by("-number").first()


def _pins_anew(found: FindingSet) -> bool:
    """Whether it took an age from the list of its time."""
    before = _before(found)
    rows = before.findings if before else {}
    return any(found.findings.get(serial) != rows.get(serial) for serial in found.pinned)


def _cracked(found: FindingSet | None) -> set[str]:
    rows = found.findings if found else {}
    return {serial for serial, row in rows.items() if row.get("finding") == "cracked"}
