"""Looking for any sign that the record was changed behind the application's back."""

from collections import defaultdict
from collections.abc import Iterator

from django.apps import apps
from django.core.exceptions import FieldError
from django.db import connection
from django.db.models import Model

from taram_site.audit import notes
from taram_site.audit.log import GENESIS, row_digests
from taram_site.audit.models import SEAL_TRIGGERS, AuditEvent, Sealed

_BATCH = 50
# `pg_trigger.tgtype`: before each row's update or delete, and before a truncate.
_FIRED_ON = {"sealed": 0b011011, "sealed_truncate": 0b100010}
#: By model label and fields digested: each row's key, its digest and the event that sealed it.
Claims = dict[tuple[str, tuple[str, ...]], list[tuple[str, str, int]]]


def problems(*, noted_head: tuple[int, str] | None = None) -> Iterator[str]:
    """Each problem as a line that names its place. Run it within one snapshot of the database."""
    claims: Claims = defaultdict(list)
    yield from _chain_problems(claims)
    if noted_head:
        yield from _head_problems(*noted_head)
    models = {
        model._meta.label_lower: model
        for model in apps.get_models()
        if issubclass(model, Sealed) and not model._meta.proxy
    }
    logged: dict[str, set[str]] = defaultdict(set)
    for (label, fields), rows in claims.items():
        logged[label].update(key for key, _, _ in rows)
        try:
            yield from _row_problems(models[label], fields, rows)
        except (KeyError, FieldError, ValueError):
            yield f"{label}: cannot be read as audit event {rows[0][2]} sealed it"
    for label, model in models.items():
        yield from _trigger_problems(model)
        if model is not AuditEvent:
            yield from _unlogged(model, logged[label])
    for guarded in notes.guarded_models():
        try:
            yield from (f"{_place(guarded, key)}: {fault}" for key, fault in notes.faults(guarded))
        except (KeyError, TypeError, ValueError):
            yield f"table {guarded._meta.db_table}: the notes on it cannot be read"


def _chain_problems(claims: Claims) -> Iterator[str]:
    last_id, last_hash = 0, GENESIS
    for event in AuditEvent.objects.iterator(chunk_size=500):
        if event.id != last_id + 1:
            yield f"{event}: the events between {last_id} and it are missing"
        elif event.previous_hash != last_hash:
            yield f"{event}: does not follow from the event before it"
        try:
            if event.hash != event.computed_hash():
                yield f"{event}: altered since it was written"
            _gather(event, claims)
        except (KeyError, TypeError, AttributeError, ValueError):
            yield f"{event}: cannot be read"
        last_id, last_hash = event.id, event.hash


def _gather(event: AuditEvent, claims: Claims) -> None:
    for seal in event.seals:
        for key, digest in seal["rows"].items():
            claims[seal["model"], tuple(seal["fields"])].append((key, digest, event.id))


def _head_problems(number: int, noted_hash: str) -> Iterator[str]:
    hashes = AuditEvent.objects.filter(id=number).values_list("hash", flat=True)
    found = hashes.first() if number else GENESIS
    if found is None:
        yield f"audit event {number}: missing; the log was cut short since that head was noted"
    elif found != noted_hash:
        yield f"audit event {number}: not the noted hash; the log up to there was rewritten"


def _row_problems(
    model: type[Model], fields: tuple[str, ...], rows: list[tuple[str, str, int]]
) -> Iterator[str]:
    for start in range(0, len(rows), _BATCH):
        batch = rows[start : start + _BATCH]
        stored = row_digests(model, fields, [key for key, _, _ in batch])
        for key, digest, event in batch:
            if stored.get(key) != digest:
                fate = "altered" if key in stored else "deleted"
                yield f"{_place(model, key)}: {fate} since audit event {event} sealed it"


def _unlogged(model: type[Model], logged: set[str]) -> Iterator[str]:
    for key in model._base_manager.order_by("pk").values_list("pk", flat=True).iterator():
        if str(key) not in logged:
            yield f"{_place(model, key)}: added without an audit event"


def _trigger_problems(model: type[Model]) -> Iterator[str]:
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT tgname, tgtype, prosrc FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
               WHERE tgrelid = quote_ident(%s)::regclass AND tgenabled IN ('O', 'A')
                 AND tgqual IS NULL AND cardinality(tgattr::int2[]) = 0""",
            [model._meta.db_table],
        )
        found = {name: (fired_on, body) for name, fired_on, body in cursor.fetchall()}
    for trigger in SEAL_TRIGGERS:
        name = trigger.get_pgid(model)  # type: ignore[arg-type]
        if found.get(name) != (_FIRED_ON[str(trigger.name)], f"BEGIN {trigger.func} END;"):
            yield f"table {model._meta.db_table}: trigger {name} is disabled, missing or changed"


def _place(model: type[Model], key: object) -> str:
    return f"{model._meta.verbose_name} {key} (table {model._meta.db_table})"
