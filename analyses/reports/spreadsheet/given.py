"""The inputs of the analysis file as named cells. Only those that a formula reads are listed."""

from dataclasses import dataclass
from typing import Any, get_args

from annotated_types import Ge, Gt, Le
from pydantic.fields import FieldInfo

from analyses.reports.spreadsheet.book import Book, Kind, Line

# By key, or by its group and key: symbol, unit, paragraph. `{}` is the unit of the group.
_ABOUT = {
    "as_of": ("", "date", "6.8"),
    "method": ("", "", "5.5.4"),
    "non_fatal_injury": ("", "", "5.2"),
    "forecast_mtcp_days": ("MTCP", "days", "6.14.6"),
    "not_detected": ("ND", "probability", "7.2"),
    "not_detected_by_period": ("ND", "probability", "table 2"),
    "frequency": ("", "", "6.10.1"),
    "frequency.rate": ("F", "per unit of {}", "6.10.1"),
    "frequency.events": ("", "events", "6.10.1"),
    "frequency.exposure": ("", "{}", "6.10.1"),
    "latent_time": ("T_latent", "{}", "6.10.3.1"),
    "by_period": ("F", "per unit of {}", "table 2"),
    "mel.probability": ("P_MEL", "probability", "6.10.3.2, 6.11.4.2"),
    "mel.max_time": ("T_MEL", "{}", "6.10.3.2, 6.11.4.2"),
    "mel.remaining_risk": ("", "share", "6.10.3.2"),
    "mel.rate": ("λ", "per hour or flight", "6.11.4.2"),
    "mel.flight_time": ("T_f", "{}", "6.11.4.2"),
    "latent.rate": ("λ", "per hour or flight", "6.11.4.1"),
    "latent.max_time": ("T_latent", "{}", "6.11.4.1"),
    "life": ("", "", "7.1"),
    "beta": ("β", "", "7.1.8"),
    "eta": ("η", "{}", "7.1.8"),
    "gamma": ("γ", "{}", "7.1.8.2"),
    "mu": ("μ", "ln({})", "7.1.1"),
    "sigma": ("σ", "", "7.1.1"),
    "growth_from_found": ("", "{}", "7.1.7"),
    "growth_from_detectable": ("", "{}", "7.1.7"),
    "fir": ("FIR", "ratio", "6.12"),
    "chain.p": ("P", "probability", "6.11"),
    "cp_by_period": ("CP", "probability", "table 2"),
    "without_condition.cp": ("CP", "probability", "5.3.2"),
    "without_condition.fir": ("FIR", "ratio", "5.3.2"),
    "cannot_occur": ("", "", "6.4.2"),
    "exposed_occupants": ("EO", "people", "6.13"),
    "outcomes.exposed_occupants": ("EO", "people", "5.5.5"),
    "hours_per_day": ("U", "hours a day", "6.6"),
    "cycles_per_day": ("U", "cycles a day", "6.6"),
    "passenger_service": ("", "", "C.2.9"),
    "own_life": ("", "", "7.1.7"),
    "affected_share": ("", "share", "6.9.1"),
    **dict.fromkeys(("batch_airplanes", "batch_exposure"), ("", "", "6.9.1")),
    "airplanes": ("Σ", "airplanes", "6.7"),
    "airplanes_now": ("Σ", "airplanes", "6.7"),
    "average_airplanes": ("Σ", "airplanes", "6.7"),
    "life_days": ("T", "days", "6.8.2"),
    "defect_airplanes": ("DA", "airplanes", "7.3.1.5"),
    "hazard_per_hour": ("h", "per flight hour", "7.4"),
    "retirement": ("", "", "6.8.2"),
    "years": ("", "years", "6.8.2"),
    **dict.fromkeys(("cycles", "lov_cycles"), ("", "cycles", "6.8.2")),
    **dict.fromkeys(("hours", "lov_hours"), ("", "hours", "6.8.2")),
    "overdue_days": ("", "days", "6.8.2"),
    "production": ("", "days", "6.7"),
    "special_conditions": ("", "", "6.14.5"),
    "per_flight": ("F_sc", "per flight", "6.14.5.3.5"),
    **dict.fromkeys(("latent_flights", "mel_flights"), ("", "flights", "6.14.5.3.6")),
    **dict.fromkeys(("control_program", "interim_action"), ("", "days", "6.8.4")),
    "incorporation_per_day": ("", "airplanes a day", "6.8.4"),
    "interval": ("", "{}", "6.14.9"),
    "pod": ("POD", "probability", "6.14.9"),
    "crack_size": ("", "", "6.14.9"),
    "within_days": ("", "days", "6.14.9"),
    "threshold": ("", "{}", "7.3.1.4"),
    "prevents_second_accident": ("", "", "table 3, note 3"),
    **dict.fromkeys(("remaining_risk", "remaining_individual_risk"), ("", "share", "6.14.9")),
    "risk_incurred": ("", "", "6.14.7"),
}
_ROW_NAMES = {
    "subfleets": "fleet",
    "outcomes": "outcome",
    "chain": "link",
    "special_conditions": "special",
}
_SHORT = {"control_program": "program", "interim_action": "interim", "days_90": "next90"}
_ROW_TITLES = {
    "subfleets": "Sub-fleet",
    "outcomes": "Unsafe outcome",
    "special_conditions": "Special condition",
}


@dataclass(frozen=True)
class Given:
    """One group of keys in the file. `given["rate"]` lists that input and gives its cell's name."""

    book: Book
    model: Any
    title: str = "Analysis"
    prefix: str = ""
    group: str = ""
    context: str = ""
    unit: str = ""

    def __getitem__(self, key: str) -> str:
        return self._listed(key, "input")

    def get(self, key: str) -> str | None:
        return None if getattr(self.model, key, None) is None else self[key]

    def each(self, *keys: str) -> list[str]:
        """The names of those that are given."""
        return [name for key in keys if (name := self.get(key))]

    def fixed(self, *keys: str) -> None:
        """Lists the choices that decide which formulas the workbook has."""
        for key in keys:
            if getattr(self.model, key) is not None:
                self._listed(key, "fixed")

    def fixed_cell(self, key: str) -> str:
        return self._listed(key, "fixed")

    def part(self, key: str, default: Any = None) -> "Given":
        """A group within this one. Its `model` is None where the file has none."""
        model, heading = getattr(self.model, key) or default, self._field(key).title or key
        title, context = (self.title, f"{self.context}{heading}: ") if self.group else (heading, "")
        prefix = f"{self.prefix}{_SHORT.get(key, key)}_"
        return Given(
            self.book, model, title, prefix, key, context, getattr(model, "unit", self.unit)
        )

    def rows(self, key: str) -> list["Given"]:
        rows = []
        for number, model in enumerate(getattr(self.model, key), start=1):
            prefix = f"{self.prefix}{_ROW_NAMES[key]}{number}_"
            if key == "chain":
                place = (self.title, prefix, key, f"{model.name}: ", "hours or flights")
            else:
                place = (f"{_ROW_TITLES[key]} {number}: {model.name}", prefix, key, "", self.unit)
            rows.append(Given(self.book, model, *place))
        return rows

    def _field(self, key: str) -> FieldInfo:
        return type(self.model).model_fields[key]

    def _listed(self, key: str, kind: Kind) -> str:
        name, lines = (
            self.prefix + _SHORT.get(key, key),
            self.book.inputs.setdefault(self.title, {}),
        )
        if name not in lines:
            value, field = getattr(self.model, key), self._field(key)
            found = (_ABOUT.get(place) for place in (f"{self.group}.{key}", key, self.group))
            symbol, unit, paragraph = next(about for about in found if about)
            unit = unit.format(self.unit).replace(f"unit of {self.unit}", self.unit[:-1])
            unit = "TRUE or FALSE" if isinstance(value, bool) else unit
            label = self.context + (field.title or "Analysis date")
            lines[name] = Line(name, label, value, kind, unit, paragraph, symbol, _limits(field))
        return name


def _limits(field: FieldInfo) -> tuple[float, float] | None:
    """The range that the analysis file allows, which the cell then keeps to."""
    low = high = None
    waiting: list[Any] = [field.annotation, *field.metadata]
    while waiting:
        rule = waiting.pop()
        waiting += rule.metadata if isinstance(rule, FieldInfo) else get_args(rule)
        if isinstance(rule, Ge | Gt):
            low = rule.ge if isinstance(rule, Ge) else rule.gt
        elif isinstance(rule, Le):
            high = rule.le
    if isinstance(low, int | float) and isinstance(high, int | float):
        return low, high
    return None
