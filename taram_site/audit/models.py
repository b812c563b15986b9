from typing import Any

import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models.signals import class_prepared
from django.dispatch import receiver

from taram_site.audit.hashing import digest

_REFUSE = (
    "RAISE EXCEPTION '% is sealed: % is refused', TG_TABLE_NAME, TG_OP"
    " USING ERRCODE = 'restrict_violation';"
)
SEAL_TRIGGERS = (
    pgtrigger.Trigger(
        name="sealed",
        when=pgtrigger.Before,
        operation=pgtrigger.Update | pgtrigger.Delete,
        func=_REFUSE,
    ),
    pgtrigger.Trigger(
        name="sealed_truncate",
        when=pgtrigger.Before,
        level=pgtrigger.Statement,
        operation=pgtrigger.Truncate,
        func=_REFUSE,
    ),
)


class Sealed(models.Model):
    """A row that the database refuses to update or delete (with an IntegrityError).

    Pass each new row to `audit.log.record(seals=...)`, or `taram verify` reports it as unlogged.
    """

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
