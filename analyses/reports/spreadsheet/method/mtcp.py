"""MTCP (6.14.6): the stored day, shown only while the risk on that day is the guideline."""

from collections.abc import Sequence

from analyses.reports.spreadsheet.book import Section, above, call
from analyses.reports.spreadsheet.method.fleet_risk import BASES, Worksheet
from analyses.reports.spreadsheet.method.periods import FLEET_LIFE, Horizon

UNKNOWN = '"none"'


def mtcp(sheet: Worksheet, *, after_interim: bool = False) -> str:
    key = "interim_mtcp" if after_interim else "mtcp"
    title = "MTCP with the interim action" if after_interim else "MTCP"
    section = sheet.book.section(title)
    occurrences = sheet.with_interim if after_interim else sheet.occurrences

    def risk_to(horizon: Horizon, name: str) -> str:
        label, counts = f"Fleet risk {horizon.label}", occurrences("mtcp", horizon)
        risk = sheet.risk(section, name, label, "mtcp", counts, incurred=True)
        formula = _on_basis([risk[basis] for basis in BASES])
        return section.step(name, f"{label}, on the basis", formula, "", "6.14.6")

    formula = _on_basis([sheet.control_guideline(basis) for basis in BASES])
    guideline = section.step(f"{key}_guideline", "Guideline", formula, "", "table 3")
    ever = risk_to(FLEET_LIFE, f"{key}_risk_ever")
    if not sheet.knows_any_day:
        found = sheet.given.get("forecast_mtcp_days") or UNKNOWN
    else:
        stored = sheet.stored["interim_mtcp_days" if after_interim else "mtcp_days"] or 0.0
        day = section.searched(f"{key}_found", f"Day of the {title}", stored, "days", "6.14.6")
        risk = risk_to(Horizon(key, f"up to the {title}", day), f"{key}_risk")
        label = "Risk on that day less the guideline, 0 at the MTCP"
        miss = section.step(f"{key}_miss", label, f"({risk}/{guideline}-1)*1E+6", "millionths")
        found = f'IF(ABS({miss})<1,{day},"search again")'
    formula = f"IF({above(ever, guideline)},{found},{_life_days(sheet, section, key)})"
    if incurred := [name for basis in BASES if (name := sheet.incurred(basis))]:
        formula = f"IF({above(_on_basis(incurred), guideline)},0,{formula})"
    label = f"{title}, or the remaining fleet life if the guideline is never passed"
    days = section.step(f"{key}_days", label, formula, "days", "6.14.6")
    if f"{key}_found" in section.lines:
        label = f"the {title} agrees with the fleet risk and its guideline"
        section.check(f"{key}_holds", label, f"ISNUMBER({days})")
    return days


def _on_basis(values: Sequence[str]) -> str:
    return f"IF(basis_is_fatalities=1,{values[0]},{values[1]})"


def _life_days(sheet: Worksheet, section: Section, key: str) -> str:
    known = [days for fleet in sheet.fleets if (days := fleet.life_days())]
    if len(known) < len(sheet.fleets):
        return UNKNOWN
    return section.step(f"{key}_life", "Remaining fleet life", call("MAX", known), "days", "6.8.2")
