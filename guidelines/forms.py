"""Publishing a guideline set, and adding to the FIR library."""

import datetime
from typing import Any

from django import forms
from django.utils import timezone

from guidelines import published
from guidelines.models import GuidelineSet
from taram_site.fields import DateField, NumberField


class InjuryRatioForm(forms.Form):
    outcome = forms.CharField(label="Unsafe outcome", max_length=300)
    fir = NumberField(label="Fatal injury ratio", min_value=0, max_value=1)
    citation = forms.CharField(max_length=300, help_text="The document and paragraph that give it.")


class PublishForm(forms.Form):
    """Starts from the set in force, with a value and a citation for every row."""

    name = forms.CharField(max_length=300)
    effective = DateField(label="Effective from")

    def __init__(self, data: Any, current: GuidelineSet) -> None:
        super().__init__(data, initial={"effective": timezone.localdate()})
        stored = {row.key: row for row in current.rows.all()}
        for row in published.ROWS:
            now = stored.get(row.key, row)
            self.fields[row.key] = NumberField(
                label=f"{row.label} ({row.unit})", initial=now.value, min_value=1e-30
            )
            self.fields[f"{row.key}_citation"] = forms.CharField(
                label="Citation", initial=now.citation, max_length=300
            )

    def clean_effective(self) -> datetime.date:
        if self.cleaned_data["effective"] < timezone.localdate():
            raise forms.ValidationError("A set cannot take effect before it is published.")
        return self.cleaned_data["effective"]

    def pairs(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[row.key], self[f"{row.key}_citation"]) for row in published.ROWS]

    def rows(self) -> list[published.Row]:
        data = self.cleaned_data
        return [
            row._replace(value=data[row.key], citation=data[f"{row.key}_citation"])
            for row in published.ROWS
        ]
