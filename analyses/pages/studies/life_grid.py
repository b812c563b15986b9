"""A life table's sheet for `fleets/grid.html`. Its choices travel with the page's other answers."""

from typing import Any

from django import forms

from analyses.readers.life_columns import FIELDS
from fleets.importing import Reading

_ROLE, _FATE = "role:", "fate:"
_FATES = {"keep": "Data", "skip": "Leave out"}


def chosen(answers: dict[str, str]) -> dict[str, dict[str, str]]:
    """The importer's `columns` and `rows`. A role of `-age` takes that field from its column."""
    roles = {
        key.removeprefix(_ROLE): role for key, role in answers.items() if key.startswith(_ROLE)
    }
    columns = {role[1:]: "" for role in roles.values() if role.startswith("-")}
    columns |= {role: header for header, role in roles.items() if role in FIELDS}
    rows = {k.removeprefix(_FATE): v for k, v in answers.items() if k.startswith(_FATE) and v}
    return {"columns": columns, "rows": rows}


def _named(role: str) -> str:
    return {"from_age": "Last found sound", "group": "Group or mode"}.get(role, role.capitalize())


def shown(reading: Reading, answers: dict[str, str]) -> list[dict[str, Any]]:
    def select(name: str, label: str, own: str, choices: dict[str, str]) -> str:
        given = answers.get(name, "")
        first = {"": "As the importer finds" if given else own}
        attrs = {"class": "form-select form-select-sm", "aria-label": label, "form": "fit"}
        return forms.Select(attrs, list((first | choices).items())).render(f"answer.{name}", given)

    used = {column.header: column.field or "" for column in reading.columns}
    sheets, offered = [], set()
    for grid in reading.grids:
        heads = []
        for header in grid.headers:
            role, given = used.get(header, ""), answers.get(_ROLE + header, "")
            choices = {name: _named(name) for name in FIELDS if given or name != role}
            if role or given.startswith("-"):
                choices[f"-{role}" if role else given] = "Not used"
            field = select(_ROLE + header, f"Use of {header}", _named(role) or "Not used", choices)
            field = "" if header in offered else field
            heads.append({"field": field, "role": role, "hidden": header in grid.hidden})
            offered.add(header)
        rows = []
        for row in grid.rows:
            own = "Left out" if row.fate == "left out" else "Data"
            field = ""
            if row.fate not in ("title", "header"):
                field = select(_FATE + row.key, f"Fate of row {row.key}", own, _FATES)
            rows.append((row, field))
        sheets.append({"name": grid.sheet, "heads": heads, "rows": rows})
    return sheets
