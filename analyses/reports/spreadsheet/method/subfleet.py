"""What the risk values need of any sub-fleet."""

from abc import ABC, abstractmethod

from analyses.engine.document import Unit
from analyses.engine.taram.periods import Period
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.periods import Horizon, ending, own_value, words


class SubFleet(ABC):
    """Counts include only the share of the airplanes that carries a bad batch (6.9.1)."""

    def __init__(self, analysis: Given, given: Given) -> None:
        self.analysis, self.given, self.name = analysis, given, given.model.name
        self.section = given.book.section(given.title)
        self.occupants, self.share = given["exposed_occupants"], given["affected_share"]
        given.fixed("batch_airplanes", "batch_exposure")

    @abstractmethod
    def count(self, period: Period, horizon: Horizon) -> str:
        """F × U × Σ × T (6.14.2), or DA (7.3)."""

    @abstractmethod
    def peak(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        """F_I or h_I per flight hour, from `after` to `horizon`. Zero if nothing flies then."""

    @abstractmethod
    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> str:
        """U × Σ × T (6.14.1)."""

    @abstractmethod
    def airplanes_now(self) -> str: ...

    @abstractmethod
    def life_days(self) -> str | None: ...

    def queue(self) -> str:
        """Those that wait their turn for an action: all, if the batch is not known by serial."""
        unknown = self.given.model.batch_airplanes == "unknown"
        return self.airplanes_now() + f"/{self.share}" * unknown

    def counts_flights(self, period: Period) -> bool:
        return self.stated_per_day("cycles", period) is not None

    def step(
        self, key: str, label: str, period: Period, formula: str, unit: str, paragraph: str
    ) -> str:
        name = f"{self.given.prefix}{key}{ending(period)}"
        return self.section.step(name, label + words(period), formula, unit, paragraph)

    def usage(self, period: Period) -> Period:
        """The period whose U and Σ apply: the lifetime's, unless it has its own."""
        own: Period = "control" if period == "control_individual" else period
        return own if own in ("days_90", "control") and getattr(self.given.model, own) else "life"

    def in_period(self, key: str, period: Period) -> str | None:
        """The sub-fleet's own U or Σ for the period, where it has one."""
        usage = self.usage(period)
        return None if usage == "life" else self.given.part(usage).get(key)

    def stated_per_day(self, unit: Unit, period: Period) -> str | None:
        key = f"{unit}_per_day"
        return "1" if unit == "days" else self.in_period(key, period) or self.given.get(key)

    def not_detected(self, period: Period) -> str | None:
        """ND (7.2). A constant-rate analysis has none."""
        own = own_value(self.analysis.part("not_detected_by_period"), period)
        return own or self.given.get("not_detected") or self.analysis.get("not_detected")

    def occurrences(self, period: Period, horizon: Horizon) -> str:
        count, not_detected = self.count(period, horizon), self.not_detected(period)
        if not_detected is None:
            return count
        key, label = f"N_{horizon.key}", f"Occurrences {horizon.label}, ND × DA"
        same = self.usage(period) == "life" and not_detected == self.not_detected("life")
        formula = f"{not_detected}*{count}"
        return self.step(key, label, "life" if same else period, formula, "events", "6.14.2.2")
