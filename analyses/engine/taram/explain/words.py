"""Symbols, units and number formats that the verdicts, the trace and the variables share."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from analyses.engine.results import Notice, Step, figure, in_full
from analyses.engine.taram.periods import Period
from analyses.engine.taram.worksheet import Basis, Worksheet

Steps = Iterator[Step]
Notices = Iterator[Notice]

SUBSCRIPT: dict[Period, str] = {
    "life": "",
    "mtcp": "",
    "days_90": "_90",
    "control": "_C",
    "individual": "_I",
    "control_individual": "_CI",
}
PERIOD_NAME: dict[Period, str] = {
    "life": "fleet life",
    "days_90": "90 days",
    "mtcp": "MTCP",
    "control": "control program",
    "individual": "individual risk",
    "control_individual": "control program individual risk",
}
BASIS_LETTERS: dict[Basis, str] = {"fatalities": "f", "weighted_events": "we"}
PER_UNIT = {"hours": "per flight hour", "cycles": "per flight", "days": "per day"}
PER_HOUR = PER_UNIT["hours"]


@lru_cache(maxsize=4096)
def number(value: float) -> str:
    """One figure more than a result shows, so that the working can be checked on a calculator."""
    return in_full(value, digits=5 if 100 <= abs(value) < 1e9 else 4)


def product(*values: float) -> str:
    return " × ".join(number(value) for value in values)


def difference(larger: Sequence[float], smaller: Sequence[float]) -> str:
    """One product less another, with as many more figures as the subtraction cancels."""
    whole = math.prod(larger)
    left = whole - math.prod(smaller)
    lost = int(math.log10(whole / left) + 0.5) if left > 0 else 0
    shown = (lambda value: figure(value, digits=min(5 + lost, 15))) if lost else number
    return f"({' × '.join(map(shown, larger))} − {' × '.join(map(shown, smaller))})"


def risk_unit(sheet: Worksheet, basis: Basis) -> str:
    if basis == "weighted_events":
        return "weighted events"
    return "fatalities" if sheet.is_fatal else "injuries"


def of(label: str, *names: str | None) -> str:
    """A label with the outcome or sub-fleet that it belongs to, where there are several."""
    return ", ".join((label, *(name for name in names if name)))


def fleet_name(sheet: Worksheet, index: int) -> str | None:
    return sheet.fleets[index].name if len(sheet.fleets) > 1 else None


def outcome_name(sheet: Worksheet, index: int) -> str | None:
    outcomes = sheet.analysis.outcomes
    return outcomes[index].name if len(outcomes) > 1 else None
