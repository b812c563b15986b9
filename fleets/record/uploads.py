"""Files between their upload and their import. They wait in the database, seen by their owner."""

import datetime
import hashlib
from collections.abc import Iterable
from typing import Any
from uuid import UUID, uuid5

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from fleets.importing import Options, Reading
from fleets.models import DataFile, DataRequest, Fleet, Kind, Submission, Upload
from fleets.record import files, intake, submissions
from fleets.record.errors import Refused
from fleets.record.form_keys import made_before
from fleets.record.layouts import Memory
from taram_site.accounts.models import User

KEPT_DAYS = 30


@transaction.atomic
def stage(
    *, actor: User, name: str, content: bytes, key: UUID | None = None, **columns: Any
) -> Upload:
    files.check_size(name, len(content))
    if upload := made_before(Upload.objects.filter(owner=actor), key):
        return upload
    Upload.objects.filter(created_at__lt=timezone.now() - datetime.timedelta(KEPT_DAYS)).delete()
    name = files.safe_name(name)
    return Upload.objects.create(
        owner=actor, name=name, content=content, size=len(content), key=key, **columns
    )


def attach(
    *, name: str, content: bytes, form_key: UUID, is_tree: bool = False, **columns: Any
) -> Upload:
    """The same file, sent twice from one form, is attached once. Fault trees are read first."""
    key = uuid5(
        form_key, files.safe_name(name) + hashlib.sha256(content).hexdigest() + "/" * is_tree
    )
    if is_tree:
        columns["options"] = files.fault_trees(name=name, content=content).options
    return stage(name=name, content=content, key=key, kind=Kind.ATTACHMENT, ready=True, **columns)


def discard(upload: Upload) -> None:
    _finish([upload])


def pending(user: User, request: DataRequest | None, fleet: Fleet | None) -> QuerySet[Upload]:
    """The user's files for one answer, or for one fleet where nobody asked."""
    own = Upload.objects.filter(owner=user, done=False, request=request)
    return own if request else own.filter(fleet=fleet)


def read(upload: Upload) -> Reading:
    options = Options.from_json(upload.options)
    return files.read(
        upload.kind, upload.name, bytes(upload.content), options, Memory.for_upload(upload)
    )


def as_file(upload: Upload, reading: Reading | None = None) -> DataFile:
    if upload.kind == Kind.ATTACHMENT:
        made = files.fault_trees if upload.is_tree else files.attachment
        return made(name=upload.name, content=bytes(upload.content))
    return files.data_file(
        kind=upload.kind,
        name=upload.name,
        content=bytes(upload.content),
        options=Options.from_json(upload.options),
        figures=upload.figures,
        replaces=upload.replaces,
        reading=reading or read(upload),
    )


def plan(user: User, upload: Upload, reading: Reading) -> intake.Plan:
    """What the file would do. A DAH's findings are matched to the list that goes with them."""
    assert upload.fleet is not None
    together = [as_file(upload, reading)]
    if upload.kind == Kind.FINDINGS:
        lists = pending(user, upload.request, upload.fleet).filter(kind=Kind.LIST, ready=True)
        together += map(as_file, lists)
    return intake.plan(user, upload.fleet, upload.condition_id, together)


@transaction.atomic
def import_upload(*, actor: User, upload: Upload, reading: Reading, note: str, base: str) -> None:
    assert upload.fleet is not None
    file = as_file(upload, reading)
    if _finish([upload]):
        Memory.for_upload(upload).keep(reading, bytes(file.content))
        intake.import_files(
            actor=actor,
            fleet=upload.fleet,
            condition_id=upload.condition_id,
            files=[file],
            note=note,
            base=base,
        )


@transaction.atomic
def make_ready(*, actor: User, upload: Upload, reading: Reading) -> None:
    """Put a checked file in the DAH's submission, in place of an earlier one of its kind."""
    if errors := plan(actor, upload, reading).errors:
        raise Refused(*errors)
    others = pending(actor, upload.request, upload.fleet).exclude(pk=upload.pk)
    _finish(others.filter(kind=upload.kind))
    Memory.for_upload(upload).keep(reading, bytes(upload.content))
    Upload.objects.filter(pk=upload.pk).update(ready=True)


@transaction.atomic
def send_pending(
    *, actor: User, request: DataRequest | None, fleet: Fleet | None, key: UUID, **answer: Any
) -> Submission:
    """Send the user's staged files with the rest of the answer."""
    if submission := made_before(Submission.objects.filter(sent_by=actor), key):
        return submission
    staged = list(pending(actor, request, fleet).select_for_update(no_key=True))
    tables = [upload for upload in staged if upload.kind != Kind.ATTACHMENT]
    if unchecked := [upload.name for upload in tables if not upload.ready]:
        raise Refused(f"Finish the preview of {unchecked[0]}, or remove that file.")
    conditions = {upload.condition_id for upload in tables} - {None}
    if len(conditions) > 1 or len({upload.fleet_id for upload in tables}) > 1:
        raise Refused("The list and the findings must be for the same fleet and condition.")
    together = [as_file(upload) for upload in staged]
    _finish(staged)
    return submissions.send(
        actor=actor,
        request=request,
        fleet=tables[0].fleet if tables else fleet,
        condition_id=next(iter(conditions), None),
        files=together,
        key=key,
        **answer,
    )


def _finish(staged: Iterable[Upload]) -> int:
    waiting = Upload.objects.filter(pk__in=[upload.pk for upload in staged], done=False)
    return waiting.update(done=True, content=b"")
