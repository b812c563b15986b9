"""A form carries a random key, and the row that it makes keeps it, so two clicks make one row."""

from typing import TypeVar
from uuid import UUID

from django.db import connection
from django.db.models import Model, QuerySet

from fleets.record.errors import Refused

Row = TypeVar("Row", bound=Model)


def made_before(own: QuerySet[Row], key: UUID | None) -> Row | None:
    """The user's own row with this key. Waits for a transaction that is making it."""
    if key is None:
        return None
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [key.int >> 65])
    row = own.filter(key=key).first()
    if row is None and own.model._default_manager.filter(key=key).exists():
        raise Refused("This form has been used. Open the page again.")
    return row
