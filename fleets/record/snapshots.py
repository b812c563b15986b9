"""Storing snapshots and findings, and reading them back as an analysis file's airplanes."""

import datetime
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count, Max, QuerySet

from fleets.models import DataFile, FindingSet, Fleet, Snapshot
from fleets.record.access import follow_new_holder, open_to, visible_conditions
from fleets.record.errors import Refused, Stale
from fleets.record.form_keys import made_before
from taram_site.accounts.access import require
from taram_site.accounts.models import Organization, Role, User
from taram_site.audit import notes
from taram_site.audit.hashing import digest
from taram_site.audit.log import record

Record = dict[str, Any]
FINDING_KEYS = ("finding", "finding_age", "growth", "last_clean_age")


def visible_fleets(user: User) -> QuerySet[Fleet]:
    return open_to(user, Fleet.objects.all())


def visible_snapshots(user: User) -> QuerySet[Snapshot]:
    """Without their airplanes, which can be large: `airplane_records` reads those."""
    snapshots = Snapshot.objects.filter(fleet__in=visible_fleets(user))
    return snapshots.select_related("fleet").defer("airplanes")


def offered_snapshots(user: User) -> QuerySet[Snapshot]:
    """What a new analysis may start from. For the FAA that is accepted data only."""
    snapshots = visible_snapshots(user).filter(voiding=None)
    return snapshots.filter(accepted=True) if user.is_faa else snapshots


def visible_findings(user: User) -> QuerySet[FindingSet]:
    """A DAH sees findings on its own airplanes, but never learns of a condition through them."""
    sets = FindingSet.objects.filter(fleet__in=visible_fleets(user)).defer("findings")
    return sets if user.is_faa else sets.filter(condition__in=visible_conditions(user))


def visible_files(user: User) -> QuerySet[DataFile]:
    """A DAH sees the files that it sent. An ASE's file may hold more than was read from it."""
    return open_to(user, DataFile.objects.all(), "submission__organization")


@transaction.atomic
def create_fleet(
    *, actor: User, name: str, organization: Organization | None = None, key: UUID | None = None
) -> Fleet:
    require(actor, Role.ASE, Role.DAH)
    if fleet := made_before(Fleet.objects.filter(created_by=actor), key):
        return fleet
    owner = actor.organization if actor.is_dah else organization
    fleet = Fleet.objects.create(name=name, organization=owner, created_by=actor, key=key)
    record(
        actor=actor,
        action="fleet.created",
        subject=fleet,
        seals=[notes.note(fleet)],
        name=name,
        holder=str(owner or ""),
    )
    return fleet


@transaction.atomic
def amend_fleet(
    *, actor: User, fleet: Fleet, name: str, organization: Organization | None
) -> list[str]:
    """A fleet can be given to a DAH once. Passing it on would show one DAH's data to another.

    That ends each share of its data with another DAH, and returns a sentence on each.
    """
    require(actor, Role.ASE)
    fleet = lock(fleet)
    if fleet.organization not in (None, organization):
        raise Refused(f"This fleet belongs to {fleet.organization}, and cannot be passed on.")
    before = [fleet.name, str(fleet.organization or "")]
    is_given = fleet.organization != organization
    fleet.name, fleet.organization = name, organization
    fleet.save(update_fields=["name", "organization"])
    after = [name, str(organization or "")]
    ended = follow_new_holder(actor, fleet) if is_given else []
    seals = [notes.note(fleet)] if is_given else []
    record(
        actor=actor, action="fleet.amended", subject=fleet, seals=seals, before=before, after=after
    )
    return ended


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
    _check_author(actor, lock(fleet), fleet.snapshots.all())
    snapshot = make_snapshot(actor, fleet, airplanes, figures or {}, as_of=as_of, note=note)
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
    unit: str = "",
) -> FindingSet:
    """Store findings as they are. `intake` matches, dates and merges those of a file."""
    _check_author(actor, lock(fleet), fleet.finding_sets.all())
    made = make_findings(actor, fleet, condition_id, findings, unit, as_of=as_of, note=note)
    record(actor=actor, action="findings.added", subject=fleet, seals=[made])
    return made


def make_snapshot(
    actor: User, fleet: Fleet, airplanes: list[Record], figures: Record, **columns: Any
) -> Snapshot:
    """For a service that holds the fleet's `lock` and will seal the row."""
    return Snapshot.objects.create(
        fleet=fleet,
        number=_next_number(fleet.snapshots.all()),
        airplanes=airplanes,
        figures=figures,
        count=len(airplanes) or round(figures["summary"]["airplanes_now"]),
        hash=digest({"airplanes": airplanes, "figures": figures}),
        accepted=not actor.is_dah,
        created_by=actor,
        **columns,
    )


def make_findings(
    actor: User,
    fleet: Fleet,
    condition_id: int,
    findings: dict[str, Record],
    unit: str,
    **columns: Any,
) -> FindingSet:
    """For a service that holds the fleet's `lock` and will seal the row."""
    return FindingSet.objects.create(
        fleet=fleet,
        condition_id=condition_id,
        number=_next_number(fleet.finding_sets.filter(condition_id=condition_id)),
        findings=findings,
        unit=unit,
        count=len(findings),
        cracked=sum(row.get("finding") == "cracked" for row in findings.values()),
        ageless=sum(row.get("finding_age") is None for row in findings.values()),
        hash=digest([findings, unit] if unit else findings),
        accepted=not actor.is_dah,
        created_by=actor,
        **columns,
    )


def split_findings(records: list[Record]) -> tuple[list[Record], dict[str, Record]]:
    """Airplane records without their findings, and the findings by serial."""
    airplanes, findings = [], {}
    for row in records:
        airplanes.append(airplane := dict(row))
        if not row.keys().isdisjoint(FINDING_KEYS):
            findings[row["serial"]] = {key: airplane.pop(key) for key in FINDING_KEYS if key in row}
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


def standing(fleet: Fleet) -> QuerySet[Snapshot]:
    """The snapshots that are not void, newest first. Their airplanes load on demand."""
    return fleet.snapshots.filter(voiding=None).defer("airplanes").order_by("-number")


def lists_of(fleet: Fleet) -> QuerySet[Snapshot]:
    """Those of them that list airplanes."""
    return standing(fleet).exclude(figures__has_key="summary")


def newest_findings(fleet: Fleet, condition_id: int | None) -> FindingSet | None:
    sets = FindingSet.objects.filter(fleet=fleet, condition=condition_id, voiding=None)
    return sets.defer("findings").order_by("-number").first()


def newest_sets(sets: QuerySet[FindingSet]) -> QuerySet[FindingSet]:
    """Of one fleet's sets, the newest of each condition that is not void."""
    return sets.filter(voiding=None).order_by("condition_id", "-number").distinct("condition_id")


def lock(fleet: Fleet) -> Fleet:
    return Fleet.objects.select_for_update(no_key=True).get(pk=fleet.pk)


def stamp(fleet: Fleet, condition_id: int | None = None) -> str:
    """How far the fleet's data have got. A form carries it back as `base`."""
    findings = FindingSet.objects.filter(fleet=fleet, condition=condition_id)
    steps = Count("pk") + Count("voiding")
    return ".".join(str(rows.aggregate(n=steps)["n"]) for rows in (fleet.snapshots, findings))


def refuse_stale(fleet: Fleet, condition_id: int | None, base: str | None) -> None:
    if base is not None and base != stamp(fleet, condition_id):
        raise Stale("This fleet's data have changed since you opened the page. Check them again.")


def _check_author(actor: User, fleet: Fleet, earlier: QuerySet[Any]) -> None:
    """A DAH may only fill a new fleet of its own, as importing an analysis file does."""
    require(actor, Role.ASE, Role.DAH)
    if actor.is_dah and (
        fleet.organization_id != actor.organization_id
        or earlier.exists()
        or fleet.snapshots.filter(accepted=True).exists()
    ):
        raise PermissionDenied("A DAH's data enter a fleet when an ASE accepts its submission.")


def _next_number(earlier: QuerySet[Any]) -> int:
    return (earlier.aggregate(last=Max("number"))["last"] or 0) + 1
