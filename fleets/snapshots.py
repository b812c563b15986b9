"""Storing snapshots and findings, and reading them back as an analysis file's airplanes."""

import datetime
from typing import Any

from django.db import transaction
from django.db.models import Max, QuerySet

from fleets.models import FindingSet, Fleet, Snapshot
from taram_site.accounts.models import Organization, User
from taram_site.audit.hashing import digest
from taram_site.audit.log import record

Record = dict[str, Any]
FINDING_KEYS = ("finding", "finding_age", "growth")


def visible_fleets(user: User) -> QuerySet[Fleet]:
    if user.is_faa:
        return Fleet.objects.all()
    if user.is_dah:
        return Fleet.objects.filter(organization=user.organization)
    return Fleet.objects.none()


def visible_snapshots(user: User) -> QuerySet[Snapshot]:
    """Without their airplanes, which can be large: `airplane_records` reads those."""
    snapshots = Snapshot.objects.filter(fleet__in=visible_fleets(user))
    return snapshots.select_related("fleet").defer("airplanes")


def visible_findings(user: User) -> QuerySet[FindingSet]:
    return FindingSet.objects.filter(fleet__in=visible_fleets(user)).defer("findings")


@transaction.atomic
def create_fleet(*, actor: User, name: str, organization: Organization | None = None) -> Fleet:
    owner = actor.organization if actor.is_dah else organization
    fleet = Fleet.objects.create(name=name, organization=owner, created_by=actor)
    record(actor=actor, action="fleet.created", subject=fleet, name=name)
    return fleet


@transaction.atomic
def add_snapshot(
    *,
    actor: User,
    fleet: Fleet,
    as_of: datetime.date,
    airplanes: list[Record],
    figures: Record | None = None,
    note: str = "",
) -> Snapshot:
    figures = figures or {}
    snapshot = Snapshot.objects.create(
        fleet=fleet,
        number=_next_number(fleet, fleet.snapshots.all()),
        as_of=as_of,
        airplanes=airplanes,
        figures=figures,
        count=len(airplanes) or round(figures["summary"]["airplanes_now"]),
        hash=digest({"airplanes": airplanes, "figures": figures}),
        note=note,
        created_by=actor,
    )
    record(actor=actor, action="snapshot.added", subject=fleet, seals=[snapshot])
    return snapshot


@transaction.atomic
def add_findings(
    *,
    actor: User,
    fleet: Fleet,
    condition_id: int,
    as_of: datetime.date,
    findings: dict[str, Record],
    note: str = "",
) -> FindingSet:
    finding_set = FindingSet.objects.create(
        fleet=fleet,
        condition_id=condition_id,
        number=_next_number(fleet, fleet.finding_sets.filter(condition_id=condition_id)),
        as_of=as_of,
        findings=findings,
        count=len(findings),
        hash=digest(findings),
        note=note,
        created_by=actor,
    )
    record(actor=actor, action="findings.added", subject=fleet, seals=[finding_set])
    return finding_set


def split_findings(records: list[Record]) -> tuple[list[Record], dict[str, Record]]:
    """Airplane records without their findings, and the findings by serial."""
    airplanes, findings = [], {}
    for row in records:
        airplanes.append({key: value for key, value in row.items() if key not in FINDING_KEYS})
        if finding := {key: row[key] for key in FINDING_KEYS if key in row}:
            findings[row["serial"]] = finding
    return airplanes, findings


def airplane_records(snapshot_id: int, findings_id: int | None) -> list[Record]:
    """A snapshot's airplanes with their findings. The caller has checked who may see them."""
    airplanes = Snapshot.objects.values_list("airplanes", flat=True).get(pk=snapshot_id)
    if findings_id is None:
        return list(airplanes)
    findings = finding_records(findings_id)
    return [row | findings.get(row["serial"], {}) for row in airplanes]


def finding_records(findings_id: int) -> dict[str, Record]:
    return FindingSet.objects.values_list("findings", flat=True).get(pk=findings_id)


def _next_number(fleet: Fleet, earlier: QuerySet[Any]) -> int:
    Fleet.objects.select_for_update(no_key=True).get(pk=fleet.pk)
    return (earlier.aggregate(last=Max("number"))["last"] or 0) + 1
