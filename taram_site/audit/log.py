"""Writing and reading the hash-chained audit log."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Protocol, cast

from django.db import connection
from django.db.models import Model, QuerySet
from django.db.transaction import TransactionManagementError
from django.utils import timezone

from taram_site.audit.hashing import digest, plain
from taram_site.audit.models import AuditEvent, Sealed

#: The previous hash of the first event.
GENESIS = "0" * 64
_CHAIN_LOCK = 0x7A4A_0002


class Actor(Protocol):
    """An account. Its model records events itself, so this module cannot import it."""

    @property
    def display_name(self) -> str: ...

    @property
    def role(self) -> str: ...


def record(
    *,
    actor: Actor | None,
    action: str,
    subject: Model,
    seals: Iterable[Sealed] = (),
    **details: Any,
) -> AuditEvent:
    """Append an event, within the transaction that makes the change. `actor=None` is the system.

    Call it last: every writer needs the lock on the chain, which is held until the commit.
    """
    if not connection.in_atomic_block:
        raise TransactionManagementError("Record an event in the transaction of its change")
    event = AuditEvent(
        actor=cast(Any, actor),
        actor_name=actor.display_name if actor else "",
        actor_role=actor.role if actor else "",
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=str(subject.pk),
        details=plain(details),
        seals=_seals(seals),
    )
    _lock_chain(event.actor_id)
    last_id, event.previous_hash = head()
    event.id, event.created_at = last_id + 1, timezone.now()
    event.hash = event.computed_hash()
    event.save(force_insert=True)
    return event


def head() -> tuple[int, str]:
    """The number and hash of the latest event."""
    return AuditEvent.objects.values_list("id", "hash").last() or (0, GENESIS)


def events_for(subject: Model) -> QuerySet[AuditEvent]:
    """What happened to `subject`, oldest first."""
    return AuditEvent.objects.select_related("actor").filter(
        subject_type=subject._meta.label_lower, subject_id=str(subject.pk)
    )


def row_digests(model: type[Model], fields: Sequence[str], keys: Iterable[Any]) -> dict[str, str]:
    """Digests of rows as the database holds them, which may differ in type from what was saved."""
    rows = model._base_manager.filter(pk__in=keys).order_by().values_list("pk", *fields)
    return {str(key): digest(dict(zip(fields, values, strict=True))) for key, *values in rows}


def _lock_chain(actor_id: int | None) -> None:
    # Deferred foreign keys, the event's own among them, lock the rows they refer to. Left until the
    # commit, that could deadlock with a writer that holds such a row and waits for the chain.
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute("SELECT FROM accounts_user WHERE id = %s FOR KEY SHARE", [actor_id])
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_CHAIN_LOCK])


def _seals(rows: Iterable[Sealed]) -> list[dict[str, Any]]:
    keys: dict[type[Model], set[Any]] = defaultdict(set)
    for row in rows:
        if not isinstance(row, Sealed):
            raise TypeError(f"{type(row).__name__} is not a Sealed model")
        keys[type(row)].add(row.pk)
    return [_seal(model, of_model) for model, of_model in keys.items()]


def _seal(model: type[Model], keys: set[Any]) -> dict[str, Any]:
    fields = [field.attname for field in model._meta.concrete_fields]
    digests = row_digests(model, fields, keys)
    if len(digests) != len(keys):
        raise ValueError(f"Save each {model.__name__} before sealing it")
    return {"model": model._meta.label_lower, "fields": fields, "rows": digests}
