"""The choices of a life-data fit, and the scenario of a Monte Carlo study."""

from typing import Any

from django import forms

from analyses.engine.errors import InputError
from analyses.engine.wear_out_methods.scenario import MAX_CRACKS, MAX_TRIALS
from guidelines.slopes import SLOPES
from taram_site.fields import NumberField


class WholeNumberField(NumberField):
    def clean(self, value: Any) -> int | None:
        number = super().clean(value)
        if number is not None and number % 1:
            raise forms.ValidationError("Enter a whole number.")
        return None if number is None else int(number)


class EngineForm(forms.Form):
    def add_problems(self, error: InputError) -> None:
        """Show each of the engine's problems at the field of its name, or above the form."""
        for problem in error.problems:
            name = problem.field if problem.field in self.fields else None
            text = problem.message
            self.add_error(name, f"{text[:1].upper()}{text[1:].rstrip('.')}.")


class FitForm(EngineForm):
    unit = forms.ChoiceField(
        label="Unit of age",
        required=False,
        choices={"": "Not stated", "cycles": "Cycles", "hours": "Hours", "days": "Days"},
    )
    split = forms.ChoiceField(
        label="Fit separately",
        required=False,
        choices={
            "": "No: one life for all rows",
            "groups": "Each group",
            "modes": "Each failure mode",
        },
        help_text="Groups are different units, such as two operators'. Modes compete in each unit.",
    )
    method = forms.ChoiceField(
        choices={
            "likelihood": "Maximum likelihood",
            "weibayes": "Weibayes: β is known",
            "rank_regression": "Rank regression",
        },
        help_text="Weibayes is recommended below 20 failures.",
    )
    material = forms.ChoiceField(
        label="β from the material",
        required=False,
        choices={"": "None"} | {key: f"{s.label}: {s.beta:g}" for key, s in SLOPES.items()},
    )
    beta = NumberField(label="Or your own β", required=False, min_value=0.05, max_value=100)
    assume_one = forms.BooleanField(
        label="With no failures, assume 1 in place of 0.693", required=False
    )
    direction = forms.ChoiceField(
        label="Regress",
        required=False,
        choices={"y_on_x": "Probability on age", "x_on_y": "Age on probability"},
    )
    distribution = forms.ChoiceField(
        choices={
            "weibull": "Weibull",
            "weibull3": "Three-parameter Weibull",
            "lognormal": "Lognormal",
        }
    )
    gamma = NumberField(label="Known failure-free age γ", required=False, min_value=0)
    confidence = NumberField(label="Confidence, two-sided", initial="95%")
    horizon = NumberField(label="Forecast over this much more age", required=False)
    b_lives = NumberField(label="Another B-life", required=False, help_text="Such as 5%.")

    def clean_confidence(self) -> float:
        if not 0.5 <= self.cleaned_data["confidence"] <= 0.9999:
            raise forms.ValidationError("Give 50% to 99.99%, written like 95% or 0.95.")
        return self.cleaned_data["confidence"]

    def clean_b_lives(self) -> list[float]:
        """B0.1 and a share of 0.1 are easily confused, so the sign is required."""
        share = self.cleaned_data["b_lives"]
        if share is not None and not self.data["b_lives"].strip().endswith("%"):
            raise forms.ValidationError("Write it as a percentage, such as 5%.")
        return [] if share is None else [round(100 * share, 12)]

    def clean(self) -> dict[str, Any]:
        """Only Weibayes takes a slope, and the page shows those fields only with it."""
        chosen = self.cleaned_data
        if chosen.get("method") != "weibayes":
            self.errors.pop("beta", None)
            return chosen | {"beta": None, "material": ""}
        if slope := SLOPES.get(chosen.get("material", "")):
            if chosen.get("beta") not in (None, slope.beta):
                self.add_error("beta", "Give a material or your own β, not both.")
            chosen["beta"] = slope.beta
        return chosen


class StudyForm(EngineForm):
    undiscovered = WholeNumberField(
        label="Undiscovered cracks",
        min_value=0,
        max_value=MAX_CRACKS,
        help_text="Cracks of at least moderate size that existed but were not found before the "
        "inspections. Nobody knows this number, so try several.",
    )
    trials = WholeNumberField(initial=10_000, min_value=1, max_value=MAX_TRIALS)
    seed = WholeNumberField(
        initial=1, min_value=0, max_value=10**9, help_text="The same seed gives the same outcome."
    )
    found = WholeNumberField(
        label="Cracks found",
        min_value=1,
        max_value=MAX_CRACKS,
        help_text="Those found before the inspection campaign. It starts as all the fleet's "
        "cracks: take off any that the campaign found.",
    )
    inspected = NumberField(
        label="Share of the fleet inspected",
        help_text="With the airplanes found cracked. The study picks the others at random.",
    )
    beta = NumberField(label="Shape β")
    detectable_to_moderate = NumberField(label="Growth, detectable to moderate size")
    moderate_to_accident = NumberField(label="Growth, moderate to accident size")
