"""Holding the ordinary rows that decide access to what the chain last noted of them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps

from taram_site.audit.hashing import plain
from taram_site.audit.models import Guarded, Note


def note(row: Guarded, *columns: str) -> Note:
    """For `record(seals=...)`: a new row's guarded columns, or those of them that were changed.

    Naming a column that the service did not set would vouch for whatever someone put there.
    """
    values = {name: getattr(row, name) for name in columns or row.GUARDED}
    return Note.objects.create(model=row._meta.label_lower, key=row.pk, values=plain(values))


def note_removal(row: Guarded) -> Note:
    """Call it before the row is deleted."""
    return Note.objects.create(model=row._meta.label_lower, key=row.pk, values=None)


def guarded_models() -> list[type[Guarded]]:
    return [m for m in apps.get_models() if issubclass(m, Guarded) and not m._meta.proxy]


def stored_values(model: type[Guarded]) -> Iterator[tuple[int, dict[str, Any]]]:
    for key, *values in model._base_manager.order_by("pk").values_list("pk", *model.GUARDED):
        yield key, plain(dict(zip(model.GUARDED, values, strict=True)))


def faults(model: type[Guarded]) -> Iterator[tuple[int, str]]:
    """The key of each row that is not as noted, and how."""
    noted = _noted(model)
    for key, values in stored_values(model):
        if key not in noted and model.EXISTENCE_MATTERS:
            yield key, "added without an audit event"
        for name, value in noted.pop(key, {}).items():
            if values[name] != value:
                now, then = ("none" if each is None else each for each in (values[name], value))
                yield key, f"its {name.removesuffix('_id')} is {now}, but on record {then}"
    for key in noted:
        yield key, "deleted without an audit event"


def _noted(model: type[Guarded]) -> dict[int, dict[str, Any]]:
    noted: dict[int, dict[str, Any]] = defaultdict(dict)
    notes = Note.objects.filter(model=model._meta.label_lower).order_by("pk")
    for key, values in notes.values_list("key", "values"):
        if values is None:
            noted.pop(key, None)
        else:
            noted[key] |= values
    return noted
