"""What any way of forecasting gives for one population: base events and exposure, by period."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from analyses.engine.arrays import Values


@dataclass(frozen=True)
class Exposure:
    """Base events over `part_cycles`, and the line of working behind them."""

    events: Values
    part_cycles: Values
    formula: str
    filled: str
    paragraph: str
    standard_error: float | None = None
    # Where ages are known: the base events per cycle of the parts most at risk.
    worst_rate: Values = None

    def scaled(self, factor: Values, exposure: Values = 1.0) -> "Exposure":
        return replace(self, events=self.events * factor, part_cycles=self.part_cycles * exposure)


@dataclass(frozen=True)
class Outlook:
    name: str
    uncorrected: Exposure
    control: Exposure | None = None
    days_60: Exposure | None = None
    # Uncorrected base events from today to a day, where their timing is known.
    events_by: Callable[[float], float] | None = None
    # In the first 60 days, the base events per cycle of the parts most at risk.
    worst_rate: Values = None
    scale: Values = 1.0  # what its lives' events have been multiplied by

    def scaled(self, factor: Values) -> "Outlook":
        """With so many times the base events in every period, for a study of its verdicts."""
        curve = self.events_by
        return replace(
            self,
            uncorrected=self.uncorrected.scaled(factor),
            control=self.control and self.control.scaled(factor),
            days_60=self.days_60 and self.days_60.scaled(factor),
            events_by=(lambda day: curve(day) * factor) if curve else None,
            scale=self.scale * factor,
        )
