"""The preview's form: everything that the user can tell the importer about a staged file."""

import dataclasses
from typing import Any

from django import forms

from fleets.importing import FIELDS, FINDING_FIELDS, Choice, Options, Question, Reading
from fleets.importing.options import ALL_SHEETS
from fleets.models import Kind, Unit, Upload
from fleets.pages.forms import fields
from fleets.pages.forms.grid import GridFields
from fleets.record.access import visible_conditions
from taram_site.accounts.models import User
from taram_site.audit.hashing import digest
from taram_site.fields import offer

# Options with a field of their own. While the importer asks about one, its question stands in.
_OWN = ("sheet", "header_row", "age_unit")
_RATES = ("hours_per_day", "cycles_per_day")
_OF_THE_FILE = ("as_of", "encoding", "quotes", "remembered")
_IN_THE_GRID = ("columns", "roles", "rows")
_MERGING = [
    ("add", "Add to them: airplanes not in this file keep their findings"),
    ("replace", "Replace them: this file has every finding, and all earlier cracks"),
]


class PreviewForm(forms.Form):
    """Built from one reading. `shown` tells whether a post comes from the page of that reading."""

    shown = fields.hidden()
    base = fields.hidden()
    as_of = fields.data_date("")

    def __init__(
        self, data: Any, *, user: User, upload: Upload, reading: Reading, base: str, merges: bool
    ) -> None:
        self.upload, self.reading = upload, reading
        self.options = Options.from_json(upload.options)
        initial = self.options.to_json() | upload.figures
        initial |= {"shown": state_of(upload), "base": base, "condition": upload.condition_id}
        super().__init__(data, initial=initial)
        self._add_settings(user, merges)
        self._add_questions()
        known = FIELDS if upload.kind == Kind.LIST else FINDING_FIELDS
        self.grid = GridFields(self, reading, self.options, known)

    @property
    def open_questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.questions][: len(self.reading.questions)]

    @property
    def answered_questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.questions][len(self.reading.questions) :]

    @property
    def columns(self) -> list[tuple[Any, forms.BoundField]]:
        """Those in use first, then the others, each in the file's order."""
        pairs = [(column, self[f"column{i}"]) for i, column in enumerate(self.reading.columns)]
        return sorted(pairs, key=lambda pair: pair[0].field is None)

    @property
    def settings(self) -> list[forms.BoundField]:
        names = ("remembered", "as_of", *_OWN, "condition", "merging", *fields.FIGURES, "estimate")
        return [self[name] for name in names if name in self.fields]

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        if data.get("estimate") and not fields.given(data, _RATES):
            self.add_error("estimate", "Give the hours or cycles per day to estimate from.")
        self.grid.clean()
        return super().clean()

    def apply(self) -> bool:
        """Put the choices on the upload, unsaved, and say whether any of them is new."""
        data, upload, before = self.cleaned_data, self.upload, state_of(self.upload)
        options = self._options()
        if (options.sheet, options.header_row) != (self.options.sheet, self.options.header_row):
            # Another table: what was said of the old one's columns and words no longer holds.
            kept = {name: getattr(options, name) for name in (*_OWN, *_RATES, *_OF_THE_FILE)}
            if options.sheet != self.options.sheet and "header_row" not in self.changed_data:
                kept["header_row"] = None
            options = Options(**kept)
            upload.answered = [q for q in upload.answered if q["option"] in _OF_THE_FILE]
        upload.options, upload.figures = options.to_json(), fields.given(data, fields.FIGURES)
        if "merging" in data:
            upload.replaces = data["merging"] == "replace"
        if "condition" in data:
            upload.condition = data["condition"]
        return state_of(upload) != before

    def _options(self) -> Options:
        data = self.cleaned_data
        changes = {name: data[name] for name in _OWN if name in data and name in self.changed_data}
        changes = {name: None if value == "" else value for name, value in changes.items()}
        changes |= {name: data[name] if data.get("estimate") else None for name in _RATES}
        if "remembered" in self.fields:
            changes["remembered"] = data["remembered"]
        options = dataclasses.replace(self.options, as_of=data["as_of"], **changes)
        answered = {question["option"]: question for question in self.upload.answered}
        for name, question in self.questions.items():
            if data[name] and data[name] != self.fields[name].initial:
                value = question.choices[int(data[name])].value
                options = options.answer(question.option, value)
                if question.option.partition(".")[0] not in (*_OWN, *_IN_THE_GRID):
                    answered[question.option] = dataclasses.asdict(question) | {"at": data[name]}
        self.upload.answered = list(answered.values())
        return self.grid.applied(options)

    def _add_settings(self, user: User, merges: bool) -> None:
        upload, reading, add = self.upload, self.reading, self.fields.update
        has_findings = any(column.field == "finding" for column in reading.columns) or any(
            "finding" in record for record in reading.records
        )
        if len(reading.sheets) > 1:
            sheets = {name: name for name in reading.sheets} | {
                ALL_SHEETS: "All that could hold the list"
            }
            add(sheet=forms.ChoiceField(choices=list(sheets.items())))
        if reading.recalled or not self.options.remembered:
            label = "Read it as your organization confirmed for this layout before"
            add(remembered=forms.BooleanField(label=label, required=False))
        add(header_row=forms.IntegerField(required=False, min_value=0, help_text="0 for none."))
        self.initial.update({name: getattr(reading, name) for name in _OWN})
        if has_findings:
            units = [("", "Choose…"), *Unit.choices]
            add(age_unit=forms.ChoiceField(label="Unit of findings", choices=units, required=False))
        if has_findings and upload.request_id is None:
            add(condition=fields.choice("Condition of the findings", required=False))
            offer(self, "condition", visible_conditions(user).only("description"))
        if has_findings and merges:
            merging = forms.ChoiceField(choices=_MERGING, widget=forms.RadioSelect, required=False)
            merging.label = "Earlier findings"
            add(merging=merging)
            self.initial["merging"] = "replace" if upload.replaces else "add"
        if upload.kind == Kind.LIST:
            add(fields.figure_fields())
            label = "Estimate missing hours and cycles from this utilization"
            add(estimate=forms.BooleanField(label=label, required=False))
            self.initial["estimate"] = any(getattr(self.options, name) for name in _RATES)

    def _add_questions(self) -> None:
        self.questions: dict[str, Question] = {}
        for question in self.reading.questions:
            self._ask(question, None)
            self.fields.pop(question.option, None)
        asked = {question.option for question in self.reading.questions}
        for kept in self.upload.answered:
            if kept["option"] not in asked:
                choices = tuple(Choice(**choice) for choice in kept["choices"])
                self._ask(Question(kept["option"], kept["text"], choices), kept["at"])
        for question in self.reading.recalled_questions:
            if question.option.partition(".")[0] not in (*_OWN, *_IN_THE_GRID):
                values = [choice.value for choice in question.choices]
                self._ask(question, str(values.index(self.reading.recalled[question.option])))

    def _ask(self, question: Question, answer: str | None) -> None:
        name = f"question{len(self.questions)}"
        self.questions[name] = question
        self.fields[name] = forms.ChoiceField(
            label=question.text,
            choices=[(str(index), choice.label) for index, choice in enumerate(question.choices)],
            widget=forms.RadioSelect,
            required=False,
            initial=answer,
        )


def state_of(upload: Upload) -> str:
    return digest([upload.options, upload.figures, upload.replaces, upload.condition_id])
