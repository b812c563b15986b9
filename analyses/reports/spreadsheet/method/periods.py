"""The periods of table 2, and how far each risk value looks."""

from dataclasses import dataclass

from analyses.engine.taram.periods import Period
from analyses.reports.spreadsheet.book import call
from analyses.reports.spreadsheet.given import Given

# The ending of a cell's name, and of its label, where a variable differs in that period.
_PERIODS: dict[Period, tuple[str, str]] = {
    "life": ("", ""),
    "days_90": ("_next90", " (90-day values)"),
    "mtcp": ("_mtcp", " (MTCP values)"),
    "control": ("_control", " (control program values)"),
    "individual": ("_individual", " (individual risk values)"),
    "control_individual": ("_control_individual", " (control program individual risk values)"),
}


@dataclass(frozen=True)
class Horizon:
    """The engine's `Horizon`, with names of cells for numbers. No `days` is the fleet's life."""

    key: str
    label: str
    days: str | None = None
    threshold: str | None = None
    until: str | None = None


FLEET_LIFE = Horizon("life", "over the fleet's life")
NINETY_DAYS = Horizon("in90", "in 90 days", "90")


def ending(period: Period) -> str:
    return _PERIODS[period][0]


def words(period: Period) -> str:
    return _PERIODS[period][1]


def own_value(values: Given, period: Period) -> str | None:
    """The value entered for a period. R_CI without its own takes the larger of R_I's and R_C's."""
    if period in ("life", "mtcp"):
        return None
    own = values.get(period)
    if own is None and period == "control_individual":
        others = values.each("individual", "control")
        return call("MAX", others) if others else None
    return own
