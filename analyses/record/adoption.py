"""Bringing a store of release 0.1.0 under the notes and the provenance that it lacked."""

import logging
from collections import defaultdict
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.migrations.recorder import MigrationRecorder

from analyses.engine import InputError
from analyses.models import Analysis, Download, Share, Version
from analyses.record import downloads, provenance, sharing
from taram_site.accounts.models import Organization, Role
from taram_site.audit import notes
from taram_site.audit.log import record
from taram_site.audit.models import AuditEvent, Note

logger = logging.getLogger(__name__)
Values = dict[str, Any]
_BATCH = 200


def adopt() -> None:
    """Safe to repeat. It runs after the migrations, since it needs today's models."""
    if not Note.objects.exists():
        _note_every_row()
    provenance.catch_up()
    _assume_downloads()
    for ended in sharing.end_barred(None, Share.objects.all()):
        logger.warning("%s", ended.partition(" with ")[0] + " with a DAH. See its history.")


def _assume_downloads() -> None:
    """Until this migration, a file could leave inside a PDF without being noted."""
    applied = MigrationRecorder.Migration.objects.filter(app="analyses", name="0006_resemblance")
    waiting = Version.objects.filter(download=None, created_at__lt=applied.values("applied")[:1])
    keys = list(waiting.order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(keys), _BATCH):
        with transaction.atomic():
            made = []
            for version in waiting.filter(pk__in=keys[start : start + _BATCH]):
                with suppress(InputError):  # `verify` names a damaged version.
                    marks = downloads.all_marks(version)
                    made.append(Download.objects.create(version=version, marks=marks))
            if made:
                record(actor=None, action="downloads.assumed", subject=made[0], seals=made)


@transaction.atomic
def _note_every_row() -> None:
    """As the old events give each row, so that an edit made before the upgrade shows too."""
    past, made = _Past(), []
    for model in notes.guarded_models():
        label = model._meta.label_lower
        for key, values in notes.stored_values(model):
            if model is not Share or past.shares.get(_share_named(values), past.is_unsure):
                values |= past.rows.get((label, key), {})
                made.append(Note(model=label, key=key, values=values))
    if made:
        Note.objects.bulk_create(made, batch_size=1000)
        record(actor=None, action="rows.noted", subject=made[0], seals=made)


def _share_named(values: Values) -> tuple[int, int, int]:
    analysis, number = Version.objects.values_list("analysis", "number").get(
        pk=values["version_id"]
    )
    return analysis, number, values["organization_id"]


class _Past:
    """What the events say of guarded columns. They name an organization as it was then called."""

    def __init__(self) -> None:
        self.rows: dict[tuple[str, int], Values] = defaultdict(dict)
        self.shares: dict[tuple[int, int, int], bool] = {}
        # Set where a share named an organization that cannot be found any more.
        self.is_unsure = False
        self.names = dict(Organization.objects.values_list("pk", "name"))
        for event in AuditEvent.objects.filter(action="organization.changed").reverse():
            self.names[int(event.subject_id)] = event.details["changes"]["name"][0]
        for event in AuditEvent.objects.defer("seals").iterator(chunk_size=2000):
            with suppress(KeyError, TypeError, ValueError):  # `verify` names an altered event.
                self._read(event)
        copies = Version.objects.filter(
            number=1, analysis__in=Analysis.objects.exclude(copied_from=None)
        )
        for analysis, reason in copies.values_list("analysis", "reason"):
            if copied := provenance.COPIED.fullmatch(reason):
                named = Version.objects.filter(analysis=int(copied[1]), number=int(copied[2]))
                if original := named.first():
                    self.rows["analyses.analysis", analysis]["copied_from_id"] = original.pk

    def _read(self, event: AuditEvent) -> None:
        details, key = event.details, event.subject_id
        row = self.rows[event.subject_type, int(key)] if key.isdecimal() else {}
        match event.action:
            case "organization.changed":
                row["name"] = self.names[int(key)] = details["changes"]["name"][1]
            case "person.added":
                row |= self._person(details["values"])
            case "person.changed":
                row |= self._person({name: now for name, (_, now) in details["changes"].items()})
            case "fleet.created":
                row |= self._holder(details["holder"])
            case "fleet.amended" if details["before"][1] != details["after"][1]:
                row |= self._holder(details["after"][1])
            case "request.made":
                row |= self._holder(details["to"]) | {"condition_id": details["condition_id"]}
            case "condition.recorded" | "version.saved" if details.get("version", 1) == 1:
                row |= self._employer(event)
            case "version.shared" | "version.unshared":
                holder = self._holder(details["organization"]).get("organization_id", 0)
                self.shares[int(key), details["version"], holder] = event.action == "version.shared"
                self.is_unsure |= not holder
            case "token.issued":
                self.rows["accounts.apitoken", details["token"]]["user_id"] = int(key)

    def _holder(self, name: str) -> Values:
        keys = [key for key, called in self.names.items() if called == name] if name else [None]
        return {"organization_id": keys[0]} if keys else {}

    def _person(self, said: Values) -> Values:
        values: Values = {
            name: said[name] for name in ("username", "email", "role") if name in said
        }
        if "is_active" in said:
            values["is_active"] = said["is_active"] == "yes"
        return values | (self._holder(said["organization"]) if "organization" in said else {})

    def _employer(self, event: AuditEvent) -> Values:
        if event.actor_role != Role.DAH:
            return {"organization_id": None}
        known = self.rows["accounts.user", event.actor_id or 0].get("organization_id")
        return {"organization_id": known} if known else {}
