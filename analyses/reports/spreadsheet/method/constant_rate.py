"""Sub-fleets in which the condition occurs at a constant rate (6.10, 6.14.1, 6.14.2)."""

from abc import abstractmethod
from typing import NamedTuple

from analyses.engine.document import Unit
from analyses.engine.taram.periods import Period
from analyses.reports.spreadsheet.book import Column, Table
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.airplanes import ListedFleet, span
from analyses.reports.spreadsheet.method.periods import FLEET_LIFE, Horizon, own_value
from analyses.reports.spreadsheet.method.subfleet import SubFleet


class Effective(NamedTuple):
    """F_eff, and the latent and MEL flights that it adds to the failure's own (6.10.3)."""

    value: str
    failure: str
    latent: str = "0"
    mel: str = "0"
    mel_remaining_risk: str = "1"


def events_or_assumed(events: str, given: Given) -> str:
    """6.10.1: with no events, ln 2 = 0.693, or 1 as the conservative choice."""
    return f"IF({events}>0,{events},IF({given['assume_one_event']},1,LN(2)))"


class ConstantRateFleet(SubFleet):
    def __init__(self, analysis: Given, given: Given) -> None:
        super().__init__(analysis, given)
        self.frequency = (given if given.model.frequency else analysis).part("frequency")
        self.frequency.fixed("unit", "always_present_trigger")
        self.unit: Unit = self.frequency.model.unit
        self.per_unit = f"per {self.unit[:-1]}"
        self.persists = bool(self.frequency.model.latent_time or self.frequency.model.mel)

    @abstractmethod
    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        """The condition that any airplane flies from `after` to `horizon`."""

    def per_day(self, unit: Unit, period: Period) -> str:
        if stated := self.stated_per_day(unit, period):
            return stated
        flown, days = (self.exposure(each, "life", FLEET_LIFE) for each in (unit, "days"))
        label = "Average utilization U"
        return self.step(f"U_{unit}", label, "life", f"{flown}/{days}", f"{unit} a day", "6.6")

    def units_per(self, other: Unit, period: Period) -> str:
        """How many of the frequency's unit go to one hour or one flight."""
        if other == self.unit:
            return "1"
        formula = f"{self.per_day(self.unit, period)}/{self.per_day(other, period)}"
        label = "Length of a flight T_f" if other == "cycles" else "Length of a flight hour"
        key = f"{self.unit}_per_{other[:-1]}"
        return self.step(key, label, self.usage(period), formula, self.unit, "6.5")

    def effective(self, period: Period) -> Effective:
        period, rate = self._differing(period), self._rate(period)
        if not self.persists:
            return Effective(rate, rate)
        flight, mel = self.units_per("cycles", period), self.frequency.part("mel")
        times = {"latent": self.frequency.get("latent_time")}
        times["MEL"] = mel.model and f"{mel['probability']}*{mel['max_time']}"
        added = dict.fromkeys(times, "0")
        for key, time in times.items():
            if time:
                label, formula = f"Further {key} flights", f"{rate}*{time}/2*(1/{flight}-{rate})"
                added[key] = self.step(f"F_{key}", label, period, formula, self.per_unit, "6.10.3")
        remaining = mel.get("remaining_risk") or "1"
        always = f"{rate}*MAX({flight},({'+'.join(filter(None, times.values()))})/2)>1"
        formula = f"IF({always},NA(),{rate}+{added['latent']}+{added['MEL']}*{remaining})"
        value = self.step("F_eff", "Effective F", period, formula, self.per_unit, "6.10.3")
        return Effective(value, rate, added["latent"], added["MEL"], remaining)

    def count(self, period: Period, horizon: Horizon) -> str:
        formula = f"{self.effective(period).value}*{self.exposure(self.unit, period, horizon)}"
        key, label = f"N_{horizon.key}", f"Occurrences {horizon.label}, F × U × Σ × T"
        return self.step(key, label, self._differing(period), formula, "events", "6.14.2")

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        per_hour = f"{self.effective(period).value}*{self.units_per('hours', period)}"
        formula = f"IF({self.flies(period, horizon, after)},{per_hour.removesuffix('*1')},0)"
        key, when = span(horizon, after)
        own = self._differing(period)
        return self.step(f"F_hour_{key}", f"F_I {when}", own, formula, "per flight hour", "6.14.5")

    def present_share(self, period: Period) -> str:
        """The share of flights that carry the latent or dispatched condition (6.14.5.3.6)."""
        f = self.effective(period)
        formula = f"({f.failure}+{f.latent}+{f.mel})*{self.units_per('cycles', period)}"
        label, own = "Flights that carry the condition", self._differing(period)
        return self.step("present_share", label, own, formula, "share", "6.14.5.3.6")

    def present_per_hour(self, period: Period) -> str:
        """Once a flight (6.14.5.3.3), mitigated if they are all MEL flights."""
        f = self.effective(period)
        formula = f"{self.per_day('cycles', period)}/{self.per_day('hours', period)}"
        formula += f"*IF({f.latent}>0,1,{f.mel_remaining_risk})"
        label, own = "F_I on flights that carry the condition", self._differing(period)
        return self.step("F_present", label, own, formula, "per flight hour", "6.14.5.3.3")

    def _rate(self, period: Period) -> str:
        """6.9.1: events over the whole fleet's exposure all came from the batch's share of it."""
        entered = self._entered_rate(period)
        if self.given.model.batch_exposure != "whole_fleet":
            return entered
        own, formula = self._differing(period), f"{entered}/{self.share}"
        return self.step("F_batch", "F of the batch", own, formula, self.per_unit, "6.9.1")

    def _entered_rate(self, period: Period) -> str:
        frequency = self.frequency
        if given := own_value(frequency.part("by_period"), period) or frequency.get("rate"):
            return given
        formula = f"{events_or_assumed(frequency['events'], frequency)}/{frequency['exposure']}"
        return self.step("F", "Frequency F", "life", formula, self.per_unit, "6.10.1")

    def _differing(self, period: Period) -> Period:
        """`life` for a period with no F, U or Σ of its own, so that a step is written once."""
        own = own_value(self.frequency.part("by_period"), period)
        return period if own or self.usage(period) != "life" else "life"


class ListedConstantRateFleet(ConstantRateFleet, ListedFleet):
    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        key, when = span(horizon, after)
        formula = f"IF({self.in_service(period, horizon, after)},1,0)"
        flying = self.column(f"flies_{key}", f"In service {when}", period, formula)
        return f"SUM({self.table.whole(flying)})>0"


class SizedFleet(ConstantRateFleet):
    """Summary figures, which hold today's fleet until it has flown the lifetime exposure."""

    def airplanes_now(self) -> str:
        return f"{self.share}*{self._today()}"

    def life_days(self) -> str:
        return self.given.part("summary")["life_days"]

    def airplane_days(self, period: Period, horizon: Horizon) -> str:
        usage, label = self.usage(period), f"Airplane-days {horizon.label}, Σ × T"
        if horizon.days is None:
            usage, formula = "life", f"{self.share}*{self._lifetime()}"
        else:
            held = self.in_period("airplanes", period)
            flown = f"{held}*{horizon.days}" if held else self._flown(horizon)
            formula = f"MIN({self.share}*{flown},{self.airplane_days(period, FLEET_LIFE)})"
        return self.step(f"days_{horizon.key}", label, usage, formula, "airplane-days", "6.14.1")

    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> str:
        days = self.airplane_days(period, horizon)
        if unit == "days":
            return days
        key, label = f"{unit}_{horizon.key}", f"Exposure {horizon.label}, U × Σ × T"
        formula = f"{self.stated_per_day(unit, period)}*{days}"
        return self.step(key, label, self.usage(period), formula, unit, "6.14.1")

    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        before = self.airplane_days(period, after) if after else "0"
        flying = f"{self.airplane_days(period, horizon)}>{before}"
        if after or horizon.days is None:
            return flying
        today = "+".join(filter(None, [self.in_period("airplanes", period), self._today()]))
        return f"IF({horizon.days}=0,{today}>0,{flying})"

    def _today(self) -> str:
        return self.given.part("summary")["airplanes_now"]

    def _lifetime(self) -> str:
        return f"{self.given.part('summary')['average_airplanes']}*{self.life_days()}"

    def _flown(self, horizon: Horizon) -> str:
        return f"{self._today()}*{horizon.days}"


class ChangingFleet(SizedFleet):
    """The fleet's size over time, straight between points."""

    def __init__(self, analysis: Given, given: Given) -> None:
        super().__init__(analysis, given)
        days, sizes = zip(*given.model.size_by_day, strict=True)
        columns = {"day": Column("Day", days, "input"), "size": Column("Airplanes", sizes, "input")}
        prefix = given.prefix.rstrip("_")
        sheet = f"Fleet size {prefix.removeprefix('fleet')}"
        note = "Each row covers the time until the next. Days start at 0 and must rise."
        self.table = given.book.table(Table(sheet, given.title, note, prefix, len(days), columns))

    def life_days(self) -> str:
        ends = self._column("end", "Last day with airplanes", "IF([size]+[size+]>0,[day+],0)")
        formula = f"MAX({self.table.whole(ends)})"
        return self.step("T", "Remaining fleet life T", "life", formula, "days", "6.8.2")

    def _today(self) -> str:
        return f"INDEX({self.table.whole('size')},1)"

    def _lifetime(self) -> str:
        return self._flown(FLEET_LIFE)

    def _flown(self, horizon: Horizon) -> str:
        formula = "IF([day+]>[day],([size+]-[size])/([day+]-[day]),NA())"
        slope = self._column("slope", "Change in airplanes a day", formula)
        end = f"MIN([day+],{horizon.days})" if horizon.days else "[day+]"
        days = self._column(f"days_{horizon.key}", f"Days {horizon.label}", f"MAX({end}-[day],0)")
        formula = f"{days}*([size]+{slope}*{days}/2)"
        area = self._column(f"area_{horizon.key}", f"Airplane-days {horizon.label}", formula)
        return f"SUM({self.table.whole(area)})"

    def _column(self, key: str, heading: str, formula: str) -> str:
        return self.table.add(key, heading, f'IF(ISNUMBER([day+]),{formula},"")')
