"""What any way of forecasting gives for one population: base events and exposure, by period."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Exposure:
    """Base events over `part_cycles`, and the line of working behind them."""

    events: float
    part_cycles: float
    formula: str
    filled: str
    paragraph: str
    standard_error: float | None = None


@dataclass(frozen=True)
class Outlook:
    name: str
    uncorrected: Exposure
    control: Exposure | None = None
    days_60: Exposure | None = None
    # Uncorrected base events from today to a day, where their timing is known.
    events_by: Callable[[float], float] | None = None
    # In the first 60 days, the base events per cycle of the parts most at risk.
    worst_rate: float | None = None
