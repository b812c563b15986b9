"""Sub-fleets that wear out (7.1.7, 7.3, 7.4)."""

from analyses.engine.document import Unit
from analyses.engine.taram.periods import Period
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.airplanes import ListedFleet, span
from analyses.reports.spreadsheet.method.distributions import Adder, Lognormal, Weibull
from analyses.reports.spreadsheet.method.periods import Horizon
from analyses.reports.spreadsheet.method.subfleet import SubFleet


class WearOutFleet(ListedFleet):
    left_out = 'OR([retired]="yes",[finding]="cracked")'
    # Set once every sub-fleet's ages are there to be fitted.
    distribution: Weibull | Lognormal

    def __init__(self, analysis: Given, given: Given) -> None:
        super().__init__(analysis, given)
        self.life = analysis.part("life")
        self.age_unit = self.life.model.unit

    def normalized_age(self) -> str:
        """7.1.7: the age at which a crack would be of accident size, or is known not to be."""
        now, add = self.age(self.age_unit), self.table.add
        formula = f'IF([finding_age]<>"",IF([finding_age]>{now},NA(),[finding_age]),{now})'
        found = add("found", "Finding age, else t", formula)
        if self.life.model.hidden_damage:
            formula = f'IF(OR([finding]="cracked",[finding]="clean"),{found}+{self._growth()},0)'
            return add("normalized", "Normalized age, for hidden damage", formula)
        usual = self.life["growth_from_found"]
        cracked = f'{found}+IF([growth]<>"",[growth],{usual})'
        clean = f"MAX({found}+{self.life['growth_from_detectable']},{now})"
        formula = f'IF([finding]="cracked",{cracked},IF([finding]="clean",{clean},{now}))'
        return add("normalized", "Normalized age (7.1.7)", formula)

    def from_age(self) -> str:
        """Of hidden damage: the age before which it is known not to have been of accident size."""
        formula = f"IF([last_clean_age]<[found],[last_clean_age]+{self._growth()},NA())"
        formula = f'IF(AND([finding]="cracked",[last_clean_age]<>""),{formula},0)'
        return self.table.add("from", "Last clean age, normalized", formula)

    def _growth(self) -> str:
        return f"MAX({self.life['growth_from_detectable']},{self.life['growth_from_found']})"

    def count(self, period: Period, horizon: Horizon) -> str:
        add = self._adder(period, horizon.key, horizon.label)
        symbol, formula = self.distribution.scale(self.age(self.age_unit))
        now = self.column("scale_now", f"{symbol}(t)", "life", formula)
        formula = self.distribution.scale(self.age_at(period, horizon))[1]
        later = add("scale", f"{symbol}(t + Δt)", formula)
        terms = add("DA", "Term of DA (7.3.1.2)", self.distribution.failure(now, later, add))
        key, label = f"DA_{horizon.key}", f"Defect airplanes DA {horizon.label}"
        formula = f"{self.share}*SUM({self.table.whole(terms)})"
        return self.step(key, label, self.usage(period), formula, "airplanes", "7.3.1.2")

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        key, when = span(horizon, after)
        add, hour = self._adder(period, key, when), self.hour(period)
        first = self.age_at(period, after) if after else self.age(self.age_unit)
        formula = self.distribution.worst_age(first, self.age_at(period, horizon))
        age = add("worst", "Age of the largest hazard", formula)
        formula = self.distribution.per_hour(age, hour, add)
        formula = f"IF({self.in_service(period, horizon, after)},{formula},0)"
        hazards = self.table.whole(add("h_hour", "Hazard per flight hour (7.4)", formula))
        label, usage = f"Largest hazard h {when}", self.usage(period)
        return self.step(f"h_{key}", label, usage, f"MAX({hazards})", "per flight hour", "7.4")

    def age_at(self, period: Period, horizon: Horizon) -> str:
        formula = f"{self.age(self.age_unit)}+{self.flown(self.age_unit, period, horizon)}"
        return self.column(f"age_{horizon.key}", f"t + Δt {horizon.label}", period, formula)

    def hour(self, period: Period) -> str:
        """How much an airplane ages in a flight hour. A parked one has no hazard."""
        ageing, hours = self.rate(self.age_unit, period), self.rate("hours", period)
        parked = f"IF({ageing}>0,NA(),0)" if self.age_unit == "cycles" else "0"
        heading = f"{self.age_unit.capitalize()} in a flight hour"
        return self.column("hour", heading, period, f"IF({hours}>0,{ageing}/{hours},{parked})")

    def _adder(self, period: Period, ending: str, when: str) -> Adder:
        return lambda key, heading, formula: self.column(
            f"{key}_{ending}", f"{heading} {when}", period, formula
        )


class ForecastFleet(SubFleet):
    """DA and hazards from another tool (7.3.1.5): known for its three periods and no other day."""

    def __init__(self, analysis: Given, given: Given) -> None:
        super().__init__(analysis, given)
        self.forecast = given.part("forecast")

    def count(self, period: Period, horizon: Horizon) -> str:
        key = "life" if horizon.days is None else "days_90" if period == "days_90" else "control"
        formula = f"{self.share}*{self.forecast.part('defect_airplanes')[key]}"
        label = f"Defect airplanes DA {horizon.label}, as entered"
        return self.step(f"DA_{horizon.key}", label, "life", formula, "airplanes", "7.3.1.5")

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        return self.forecast.part("hazard_per_hour")["control" if horizon.days else "life"]

    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> str:
        life = self.forecast["life_days"]
        days = f"MIN({horizon.days},{life})" if horizon.days else life
        formula = f"{self.stated_per_day(unit, period)}*{self.forecast['airplanes_now']}*{days}"
        label = f"Exposure {horizon.label}, U × Σ × T"
        return self.step(f"{unit}_{horizon.key}", label, "life", formula, unit, "6.14.1")

    def counts_flights(self, period: Period) -> bool:
        sized = None not in (self.forecast.model.airplanes_now, self.forecast.model.life_days)
        return sized and super().counts_flights(period)

    def airplanes_now(self) -> str:
        return f"{self.share}*{self.forecast['airplanes_now']}"

    def life_days(self) -> str | None:
        return self.forecast.get("life_days")
