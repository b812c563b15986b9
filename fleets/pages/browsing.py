"""Reading a long stored list a page at a time, and writing it out for a spreadsheet."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import connection
from django.db.models import QuerySet

from fleets.importing import FIELDS, write_csv
from fleets.record.snapshots import FINDING_KEYS, Record
from taram_site.searching import patterns

NUMBERS = ("hours", "cycles", "hours_per_day", "cycles_per_day", *FINDING_KEYS[1:])
KEYS = ("serial", "tail", "model", "delivered", *NUMBERS[:4], "retired", *FINDING_KEYS)
LABELS = FIELDS | {
    "serial": "Serial",
    "retired": "Retired",
    "estimated": "Estimated",
    "unit": "Unit of age",
    "airplanes_now": "Airplanes now",
    "average_airplanes": "Average airplanes Σ",
    "life_days": "Remaining fleet life T, days",
    "exposed_occupants": "Exposed occupants",
}
_SEARCHED = (
    "concat_ws(' ', r->>'serial', r->>'tail', r->>'model', r->>'finding', "
    "CASE WHEN r->>'retired' = 'true' THEN 'retired' END)"
)


@dataclass
class StoredRows:
    """The records in one JSON column that match a search, for a Paginator.

    PostgreSQL cuts out the page, so that 200,000 airplanes are not decoded to show 50.
    `column` is a queryset of that one value. `also` are serials that match for another reason.
    """

    column: QuerySet[Any, Any]
    words: str = ""
    also: Collection[str] = ()

    @cached_property
    def _count(self) -> int:
        return self._select("count(*)", "")[0][0]

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, page: slice) -> list[Record]:
        rows = self._select(
            "r::text", "ORDER BY n LIMIT %s OFFSET %s", page.stop - page.start, page.start
        )
        return [json.loads(text) for (text,) in rows]

    def _select(self, what: str, ending: str, *more: int) -> list[tuple[Any, ...]]:
        stored, params = self.column.query.sql_with_params()
        where = ""
        search: list[Any] = []
        if self.words:
            where = (
                f"WHERE ({_SEARCHED}) ~* ALL(%s::text[]) "
                "OR r->>'serial' IN (SELECT unnest(%s::text[]))"
            )
            search = [patterns(self.words), list(self.also)]
        rows = f"jsonb_array_elements(({stored})) WITH ORDINALITY AS listed(r, n)"
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {what} FROM {rows} {where} {ending}", [*params, *search, *more])
            return cursor.fetchall()


@dataclass(frozen=True)
class Table:
    """Records as rows of (key, value, remark), with only the columns that have a value."""

    keys: list[str]
    rows: list[list[tuple[str, Any, str]]]
    unit: str = ""

    numbers = NUMBERS
    in_unit = FINDING_KEYS[1:]

    @classmethod
    def of(cls, records: Iterable[Record], unit: str = "", pinned: Collection[str] = ()) -> "Table":
        records = list(records)
        keys = [key for key in KEYS if any(row.get(key) is not None for row in records)]
        rows = [[(k, row.get(k), _remark(row, k, pinned)) for k in keys] for row in records]
        return cls(keys, rows, unit)


def with_finding(findings: Mapping[str, Record], words: str) -> list[str]:
    """The serials whose finding is what was searched for."""
    wanted = words.casefold()
    return [
        s for s, row in findings.items() if wanted and row.get("finding", "").startswith(wanted)
    ]


def as_csv(records: list[Record], unit: str) -> bytes:
    """A list that the importer reads back. The header of the age at inspection keeps its unit."""
    keys = [key for key in (*KEYS, "estimated") if any(key in row for row in records)]
    renamed = {"finding_age": f"finding_{unit}"} if unit in ("hours", "cycles") else {}
    cells = ([_cell(row.get(key)) for key in keys] for row in records)
    return write_csv([[renamed.get(key, key) for key in keys], *cells])


def _remark(row: Record, key: str, pinned: Collection[str]) -> str:
    if key in (row.get("estimated") or ()):
        return "estimated"
    if key == "finding_age" and row["serial"] in pinned:
        return "from the list"
    return "not given" if key == "finding_age" and row.get("finding") and key not in row else ""


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else None
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return " ".join(value) if isinstance(value, list) else value
