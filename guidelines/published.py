"""The guideline values that ship with the product, each with its citation.

A migration loads them as the first guideline set. Commands that run without a database use them
directly, so this module must not import Django.
"""

from typing import NamedTuple


class Row(NamedTuple):
    key: str
    label: str
    value: float
    unit: str
    citation: str


NAME = "TARAM Handbook (draft) table 3 and AC 39-8A (draft) table 1"
# The drafts carry no date of their own. This is the day from which the product applies them.
EFFECTIVE = "2026-01-01"

_TABLE_3 = "TARAM Handbook (draft), table 3"
_TABLE_1 = "AC 39-8A (draft), table 1"

ROWS = (
    Row("basis_occupants", "EO from which fatalities are the basis", 150, "occupants",
        f"{_TABLE_3}, note 1"),
    Row("fleet_fatalities", "Total uncorrected fleet risk", 3, "fatalities", _TABLE_3),
    Row("fleet_weighted_events", "Total uncorrected fleet risk", 0.02, "weighted events", _TABLE_3),
    Row("individual", "Uncorrected individual risk", 1e-7, "per flight hour", _TABLE_3),
    Row("control_fatalities", "Control program fleet risk", 3, "fatalities", _TABLE_3),
    Row("control_weighted_events", "Control program fleet risk", 0.02, "weighted events", _TABLE_3),
    Row("second_accident_fatalities", "Control program fleet risk, second accident", 1,
        "fatalities", f"{_TABLE_3}, note 3"),
    Row("second_accident_weighted_events", "Control program fleet risk, second accident", 0.0067,
        "weighted events", f"{_TABLE_3}, note 3"),
    Row("control_individual_urgent", "Control program individual risk: consider urgent action",
        1e-6, "per flight hour", _TABLE_3),
    Row("control_individual_limit", "Control program individual risk: no passenger service",
        1e-5, "per flight hour", _TABLE_3),
    Row("caam_short_risk_factor_3", "Short-term risk factor, hazard level 3 or higher", 1.0,
        "events", _TABLE_1),
    Row("caam_short_risk_factor_4", "Short-term risk factor, hazard level 4 or higher", 0.1,
        "events", _TABLE_1),
    Row("caam_short_per_flight_3", "Short-term risk per flight, hazard level 3 or higher", 4e-5,
        "per flight", _TABLE_1),
    Row("caam_short_per_flight_4", "Short-term risk per flight, hazard level 4 or higher", 4e-6,
        "per flight", _TABLE_1),
    Row("caam_long_per_flight_3", "Long-term risk per flight, hazard level 3 or higher", 1e-8,
        "per flight", _TABLE_1),
    Row("caam_long_per_flight_4", "Long-term risk per flight, hazard level 4 or higher", 1e-9,
        "per flight", _TABLE_1),
    Row("caam_shutdown_rate", "In-flight shutdown rate that is a concern", 2e-4,
        "per engine cycle", "AC 39-8A (draft), 11.2"),
)  # fmt: skip
