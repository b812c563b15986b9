"""The backup file: a ZIP of a manifest and each table in PostgreSQL's COPY text format.

It holds no schema. The manifest names the migrations that build it, so a backup does not depend on
the server's version, and a later release restores it by replaying them and then going on.
"""

import datetime as dt
from typing import Literal
from zipfile import ZipFile

from pydantic import BaseModel

MANIFEST = "manifest.json"
#: Whatever the server's defaults, values are written and read in one exact form.
TEXT_FORMS = (
    "SET LOCAL DateStyle = 'ISO, YMD'; SET LOCAL IntervalStyle = postgres;"
    " SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = 0"
)


class Table(BaseModel):
    name: str
    columns: list[str]
    rows: int
    #: The last value that each serial column's sequence gave.
    sequences: dict[str, int]


class Manifest(BaseModel):
    format: Literal["taram-backup/1"] = "taram-backup/1"
    release: str
    created_at: dt.datetime
    head: str
    migrations: list[tuple[str, str]]
    tables: list[Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)


def member(table: str) -> str:
    return f"tables/{table}.tsv"


def read_manifest(archive: ZipFile) -> Manifest:
    return Manifest.model_validate_json(archive.read(MANIFEST))
