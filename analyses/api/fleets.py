"""Fleets, their snapshots and their findings."""

import datetime
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Query, Router, Schema, Status, UploadedFile

from analyses.api.errors import Error, optional
from analyses.api.paging import Page, Paging, page_of
from analyses.api.uploads import Tables, content_of, parts_of
from analyses.engine import InputError
from analyses.engine.document import Name
from analyses.record.access import visible_conditions
from fleets.models import Snapshot
from fleets.record import intake, snapshots, voiding
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Organization, Role

router = Router(tags=["fleets"])


class NewFleet(Schema):
    name: Name
    organization: int | None = None


class FleetOut(Schema):
    id: int
    name: str
    organization_id: int | None


class DataOut(Schema):
    id: int
    number: int
    as_of: datetime.date
    count: int
    hash: str
    is_void: bool = False


class SnapshotOut(DataOut):
    figures: dict[str, Any]


class FindingsOut(DataOut):
    condition_id: int
    unit: str


class WholeSnapshot(SnapshotOut):
    airplanes: list[dict[str, Any]]


class WholeFindings(FindingsOut):
    findings: dict[str, dict[str, Any]]


class Imported(Schema):
    snapshot: SnapshotOut | None = None
    findings: FindingsOut | None = None
    remarks: list[str]


class Checked(Schema):
    airplanes: dict[str, Any] | None = None
    findings: dict[str, Any] | None = None


class Void(Schema):
    reason: str = Field(min_length=1, max_length=20_000)


@router.get("", response=Page[FleetOut])
def list_fleets(request: HttpRequest, paging: Query[Paging]) -> Any:
    return page_of(snapshots.visible_fleets(user_of(request)), paging)


@router.post("", response={201: FleetOut, 422: Error})
def create_fleet(request: HttpRequest, fleet: NewFleet) -> Any:
    """A DAH's fleet is its organization's. An ASE may name the organization."""
    user = user_of(request)
    holder = optional(Organization, fleet.organization if user.is_ase else None)
    return Status(201, snapshots.create_fleet(actor=user, name=fleet.name, organization=holder))


@router.post("/imports", response={201: Imported, 422: Error})
def import_files(
    request: HttpRequest,
    tables: Form[Tables],
    airplanes: File[UploadedFile | None] = None,
    findings: File[UploadedFile | None] = None,
) -> Any:
    """An ASE's import into a fleet, all or nothing. A DAH sends a submission instead."""
    user = user_of(request)
    require(user, Role.ASE)
    fleet = get_object_or_404(snapshots.visible_fleets(user), pk=tables.fleet)
    optional(visible_conditions(user), tables.condition)
    if not (read := tables.read(airplanes, findings, user)):
        raise InputError.at(("airplanes",), "Send a list, findings or both.")
    remarks = [note for file in read for note in file.notes]
    remarks += intake.plan(user, fleet, tables.condition, read).warnings
    made = intake.import_files(actor=user, fleet=fleet, files=read, condition_id=tables.condition)
    tables.confirm()
    rows = {"snapshot" if isinstance(row, Snapshot) else "findings": row for row in made}
    return Status(201, {**rows, "remarks": remarks})


@router.post("/checks", response={200: Checked, 422: Error})
def check_files(
    request: HttpRequest,
    tables: Form[Tables],
    airplanes: File[UploadedFile | None] = None,
    findings: File[UploadedFile | None] = None,
) -> Any:
    """How each file reads, as `taram fleet check --json` gives it. Nothing is stored."""
    user = user_of(request)
    require(user, Role.ASE, Role.DAH)
    if not (given := parts_of(airplanes, findings)):
        raise InputError.at(("airplanes",), "Send a list, findings or both.")
    return {
        part: tables.reading(kind, file.name or "", content_of(file), user).as_json()
        for part, kind, file in given
    }


@router.get("/{int:pk}", response=FleetOut)
def read_fleet(request: HttpRequest, pk: int) -> Any:
    return get_object_or_404(snapshots.visible_fleets(user_of(request)), pk=pk)


@router.get("/{int:pk}/snapshots", response=Page[SnapshotOut])
def list_snapshots(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
    rows = snapshots.visible_snapshots(user_of(request)).select_related("voiding")
    return page_of(rows.filter(fleet=read_fleet(request, pk)), paging)


@router.get("/{int:pk}/snapshots/{int:number}", response=WholeSnapshot)
def read_snapshot(request: HttpRequest, pk: int, number: int) -> Any:
    return get_object_or_404(snapshots.visible_snapshots(user_of(request)), fleet=pk, number=number)


@router.get("/{int:pk}/findings", response=Page[FindingsOut])
def list_findings(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
    rows = snapshots.visible_findings(user_of(request)).select_related("voiding")
    return page_of(rows.filter(fleet=read_fleet(request, pk)), paging)


@router.get("/{int:pk}/findings/{int:condition}/{int:number}", response=WholeFindings)
def read_findings(request: HttpRequest, pk: int, condition: int, number: int) -> Any:
    sets = snapshots.visible_findings(user_of(request))
    return get_object_or_404(sets, fleet=pk, condition=condition, number=number)


@router.post("/{int:pk}/snapshots/{int:number}/void", response={200: SnapshotOut, 422: Error})
def void_snapshot(request: HttpRequest, pk: int, number: int, void: Void) -> Any:
    """Void a mistaken snapshot, with the findings of the same file. It stays on record."""
    require(user := user_of(request), Role.ASE)
    voiding.void(actor=user, data=read_snapshot(request, pk, number), reason=void.reason)
    return read_snapshot(request, pk, number)


@router.post(
    "/{int:pk}/findings/{int:condition}/{int:number}/void", response={200: FindingsOut, 422: Error}
)
def void_findings(request: HttpRequest, pk: int, condition: int, number: int, void: Void) -> Any:
    require(user := user_of(request), Role.ASE)
    voiding.void(actor=user, data=read_findings(request, pk, condition, number), reason=void.reason)
    return read_findings(request, pk, condition, number)
