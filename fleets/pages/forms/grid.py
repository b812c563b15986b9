"""The preview's grid: a choice of role over each column, and of fate beside each row."""

from dataclasses import replace
from typing import Any

from django import forms

from fleets.importing import FIELDS, Column, Options, Reading
from fleets.importing.headers import SHARED_FIELDS
from fleets.importing.mapping import UNUSED
from fleets.importing.reading import GridRow

_FATES = {"keep": "Airplane", "skip": "Leave out", "cracked": "Cracked airplane"}
_OF_A_LIST = {"retired": "Retired airplane"}
_OF_A_HEADING = {
    "retired_below": "Retired below",
    "cracked_below": "Cracked below",
    "clean_below": "Clean below",
    "cracked_above": "Cracked above",
    "retired_above": "Retired above",
}
_MOST_ROWS = 500


def _select(label: str, choices: dict[str, str], initial: str | None) -> forms.Field:
    widget = forms.Select({"class": "form-select form-select-sm", "aria-label": label})
    return forms.ChoiceField(
        choices=list(choices.items()), required=False, initial=initial, widget=widget
    )


class GridFields:
    """Adds its fields to a form, lays them out for `fleets/grid.html`, and reads them back."""

    def __init__(
        self, form: forms.Form, reading: Reading, options: Options, known: dict[str, str]
    ) -> None:
        self.form, self.reading = form, reading
        self.columns = {f"column{index}": column for index, column in enumerate(reading.columns)}
        for name, column in self.columns.items():
            form.fields[name] = _select(
                f"Use of {column.header}", {"": "Not used"} | known, column.field
            )
        below = [
            row
            for grid in reading.grids
            for row in grid.rows
            if row.fate not in ("title", "header")
        ]
        self.rows = {f"row{row.key}": row for row in below[:_MOST_ROWS]}
        for name, row in self.rows.items():
            given = options.rows.get(row.key) or reading.recalled.get(f"rows.{row.key}", "")
            form.fields[name] = _select(
                f"Fate of row {row.key}", _fates(row, given, "retired" in known), given
            )
        if any(row.gap for row in below):
            form.fields["another"] = forms.RegexField(
                r"^(?:.+!)?[1-9][0-9]{0,8}$",
                label="Show another row",
                required=False,
                error_messages={"invalid": "Give a row number."},
                widget=forms.TextInput({"class": "form-control form-control-sm", "size": 8}),
                help_text="Its number, or Sheet!7" if len(reading.grids) > 1 else "",
            )

    def shown(self) -> list[dict[str, Any]]:
        """A header that several sheets have gets its choice in the first of them."""
        names = {column.header: name for name, column in self.columns.items()}
        columns = {column.header: column for column in self.reading.columns}
        asked = {
            c.value for q in self.reading.questions if q.option[:8] == "columns." for c in q.choices
        }
        asked |= {question.option.removeprefix("roles.") for question in self.reading.questions}
        sheets = []
        for grid in self.reading.grids:
            heads = [
                {
                    "field": self.form[names.pop(header)] if header in names else "",
                    "role": FIELDS.get(getattr(columns.get(header), "field", ""), ""),
                    "how": getattr(columns.get(header), "how", ""),
                    "asked": header in asked,
                    "hidden": header in grid.hidden,
                }
                for header in grid.headers
            ]
            rows = [
                (row, self.form[name] if (name := f"row{row.key}") in self.rows else "")
                for row in grid.rows
            ]
            sheets.append({"name": grid.sheet, "heads": heads, "rows": rows})
        return sheets

    def clean(self) -> None:
        chosen = [field for _, field in self._remapped() if field and field not in SHARED_FIELDS]
        if twice := [field for field in chosen if chosen.count(field) > 1]:
            self.form.add_error(None, f"Two columns are set to “{FIELDS[twice[0]]}”. Choose one.")
        if key := self.form.cleaned_data.get("another"):
            sheet, _, number = key.rpartition("!")
            grids = [
                g
                for g in self.reading.grids
                if g.sheet == sheet or not (sheet or self.reading.grids[1:])
            ]
            if not any(g.rows[0].number <= int(number) <= g.rows[-1].number for g in grids):
                self.form.add_error("another", "The sheet has no such row.")

    def applied(self, options: Options) -> Options:
        """A column that is given a field takes it from whichever column had it."""
        columns, roles = dict(options.columns), dict(options.roles)
        rows: dict[str, Any] = dict(options.rows)
        for column, field in self._remapped():
            single = field if field and field not in SHARED_FIELDS else None
            roles = {header: UNUSED if role == single else role for header, role in roles.items()}
            columns = {
                key: header
                for key, header in columns.items()
                if header != column.header and not (key == field and (single or not header))
            }
            roles[column.header] = field or UNUSED
        for name, row in self.rows.items():
            if name in self.form.data and name in self.form.changed_data:
                remembered = f"rows.{row.key}" in self.reading.recalled
                undone = "keep" if remembered and sum(map(bool, row.cells)) > 1 else ""
                rows[row.key] = self.form.cleaned_data[name] or undone
        rows = {key: fate for key, fate in rows.items() if fate}
        shown = [key] if (key := self.form.cleaned_data.get("another")) else []
        return replace(
            options, columns=columns, roles=roles, rows=rows, show_rows=[*options.show_rows, *shown]
        )

    def _remapped(self) -> list[tuple[Column, str]]:
        data = self.form.cleaned_data
        return [
            (column, data[name])
            for name, column in self.columns.items()
            if name in self.form.data and data.get(name, column.field or "") != (column.field or "")
        ]


def _fates(row: GridRow, given: str, is_list: bool) -> dict[str, str]:
    """The first choice leaves the row to the importer, and says what that makes of it."""
    own = "Left out" if row.fate == "left out" else "Airplane"
    lone = sum(map(bool, row.cells)) == 1 or given in _OF_A_HEADING
    fates = _FATES | (_OF_A_LIST if is_list else {}) | (_OF_A_HEADING if lone else {})
    if not given:
        del fates["skip" if row.fate == "left out" else "keep"]
    return {"": "As the importer finds" if given else own} | fates
