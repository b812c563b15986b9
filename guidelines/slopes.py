"""The published Weibull slopes for Weibayes. Commands use them without Django."""

from typing import NamedTuple


class Slope(NamedTuple):
    key: str
    label: str
    beta: float
    citation: str


_TABLE_1 = "DOT/FAA/TC-17/66, table 1"
_BOTH = f"TARAM Handbook (draft), 7.1.8.2; {_TABLE_1}"

SLOPES = {
    slope.key: slope
    for slope in (
        Slope("aluminum", "Aluminum", 4.0, _BOTH),
        Slope("titanium", "Titanium", 3.0, _BOTH),
        Slope("low-strength-steel", "Low-strength steel (Ftu up to 240 ksi)", 3.0, _BOTH),
        Slope("high-strength-steel", "High-strength steel (Ftu above 240 ksi)", 2.2, _BOTH),
        Slope("stress-corrosion", "Stress corrosion cracking", 2.0, _TABLE_1),
    )
}
