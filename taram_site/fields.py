"""Form fields that behave the same way on every page."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from taram_site.numbers import parse_number, show_number


class NumberField(forms.FloatField):
    """Takes `1.04E-6`, `8,640,000`, `1/9`, `1 in 20` and `5%`."""

    widget = forms.TextInput

    def to_python(self, value: Any) -> Any:
        if value in self.empty_values or not str(value).strip():
            return None
        try:
            return parse_number(str(value))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def prepare_value(self, value: Any) -> Any:
        return show_number(value) if isinstance(value, int | float) else value


class DateField(forms.DateField):
    """ISO dates only, which no one can read as month first."""

    input_formats = ["%Y-%m-%d"]
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")


def offer(form: forms.Form, name: str, choices: QuerySet[Any]) -> None:
    """Set the rows that a choice field offers."""
    field = form.fields[name]
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = choices
