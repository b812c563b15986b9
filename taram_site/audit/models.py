from typing import Any, ClassVar

import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models.signals import class_prepared
from django.dispatch import receiver

from taram_site.audit.hashing import digest
from taram_site.audit.triggers import Seal

SEAL_TRIGGERS = (
    Seal(name="sealed", operation=pgtrigger.Update | pgtrigger.Delete),
    Seal(name="sealed_truncate", operation=pgtrigger.Truncate, level=pgtrigger.Statement),
)


class Sealed(models.Model):
    """A row that the database refuses to update or delete (with an IntegrityError).

    Pass each new row to `audit.log.record(seals=...)`, or `taram verify` reports it as unlogged.
    """

    class Meta:
        abstract = True


class Guarded(models.Model):
    """An ordinary row, some of whose columns decide who may read or review.

    Whatever sets one passes `audit.notes.note(...)` to `record`, or `taram verify` reports it.
    """

    GUARDED: ClassVar[tuple[str, ...]]
    #: False where a row that was slipped in would give nobody anything.
    EXISTENCE_MATTERS: ClassVar[bool] = True

    class Meta:
        abstract = True


@receiver(class_prepared)
def _seal(sender: type[models.Model], **kwargs: Any) -> None:
    # Not Meta.triggers: a subclass with a Meta of its own would silently lose them.
    if issubclass(sender, Sealed) and not sender._meta.proxy:
        for trigger in SEAL_TRIGGERS:
            pgtrigger.register(trigger)(sender)


class AuditEvent(Sealed):
    """One change: who, what and when. Each event's hash covers the hash of the one before."""

    id = models.PositiveBigIntegerField(primary_key=True)  # 1, 2, 3... with no gaps
    created_at = models.DateTimeField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    # As they were at the time; an administrator may change both later.
    actor_name = models.TextField(blank=True)
    actor_role = models.TextField(blank=True)
    action = models.TextField()
    subject_type = models.TextField()
    subject_id = models.TextField()
    details = models.JSONField()
    #: [{"model": label, "fields": [name, ...], "rows": {primary key: digest}}, ...]
    seals = models.JSONField()
    previous_hash = models.CharField(max_length=64, unique=True)
    hash = models.CharField(max_length=64)

    HASHED_FIELDS = (
        "id", "created_at", "actor_id", "actor_name", "actor_role", "action",
        "subject_type", "subject_id", "details", "seals", "previous_hash",
    )  # fmt: skip

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="audit_subject")]

    def __str__(self) -> str:
        return f"audit event {self.id} ({self.action})"

    def computed_hash(self) -> str:
        return digest({name: getattr(self, name) for name in self.HASHED_FIELDS})


class Note(Sealed):
    """The values that a change gave to columns of a `Guarded` row. None says it was deleted."""

    model = models.TextField()
    key = models.BigIntegerField()
    values = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"note on {self.model} {self.key}"
