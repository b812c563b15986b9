"""A reading as JSON, for `taram fleet check` and the API."""

import dataclasses
from typing import Any

from fleets.importing.reading import Reading


def as_json(reading: Reading) -> dict[str, Any]:
    return {
        "ok": reading.ok,
        "airplanes": reading.records,
        "problems": [{"row": p.row} | dataclasses.asdict(p) for p in reading.problems],
        "questions": [dataclasses.asdict(question) for question in reading.questions],
        "columns": [dataclasses.asdict(column) for column in reading.columns],
        "sheets": reading.sheets,
        "age_unit": reading.age_unit,
        "totals": reading.totals,
    }
