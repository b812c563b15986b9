"""One way of paging for every list."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from ninja import Field, Schema

Item = TypeVar("Item")


class Paging(Schema):
    limit: int = Field(50, ge=1, le=500)
    offset: int = Field(0, ge=0, le=10**9)


class Page(Schema, Generic[Item]):
    count: int
    items: list[Item]


def page_of(
    rows: QuerySet[Any], paging: Paging, describe: Callable[[Any], Any] = lambda row: row
) -> dict[str, Any]:
    shown = rows[paging.offset : paging.offset + paging.limit]
    return {"count": rows.count(), "items": [describe(row) for row in shown]}
