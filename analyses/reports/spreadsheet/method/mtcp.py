"""MTCP (6.14.6): the stored day, shown only while the risk on that day is the guideline."""

from analyses.reports.spreadsheet.book import Section, above, call
from analyses.reports.spreadsheet.method.fleet_risk import BASES, Risk, Worksheet
from analyses.reports.spreadsheet.method.periods import FLEET_LIFE, Horizon

UNKNOWN = '"none"'


def mtcp(sheet: Worksheet, *, after_interim: bool = False) -> str:
    """After an interim action it is the time for the final one, whose guideline applies."""
    key = "interim_mtcp" if after_interim else "mtcp"
    title = "MTCP with the interim action" if after_interim else "MTCP"
    section = sheet.book.section(title)
    occurrences = sheet.with_interim if after_interim else sheet.occurrences
    actions = [sheet.program] if after_interim else []
    guidelines = {}
    for basis in BASES:
        formula, name = sheet.control_guideline(basis, *actions), f"{key}_guideline_{basis}"
        guidelines[basis] = section.step(name, "Guideline", formula, sheet.unit(basis), "table 3")

    def risk_to(horizon: Horizon, name: str) -> tuple[str, str, Risk]:
        label, counts = f"Fleet risk {horizon.label}", occurrences("mtcp", horizon)
        return name, label, sheet.risk(section, name, label, "mtcp", counts, incurred=True)

    def used(name: str, label: str, risk: Risk) -> str:
        """The share of the guideline, on the basis of this risk's own EO."""
        is_fatalities = sheet.own_basis(section, name, label, risk)
        fatalities, events = (f"{risk[basis]}/{guidelines[basis]}" for basis in BASES)
        formula = f"IF({is_fatalities}=1,{fatalities},{events})"
        return section.step(name, f"{label}, over its guideline", formula, "share", "6.14.6")

    name, label, whole = risk_to(FLEET_LIFE, f"{key}_risk_ever")
    ever = used(name, label, whole)
    if not sheet.knows_any_day:
        found = sheet.given.get("forecast_mtcp_days") or UNKNOWN
    else:
        stored = sheet.stored["interim_mtcp_days" if after_interim else "mtcp_days"] or 0.0
        day = section.searched(f"{key}_found", f"Day of the {title}", stored, "days", "6.14.6")
        name, label, risk = risk_to(Horizon(key, f"up to the {title}", day), f"{key}_risk")
        formula = f"({used(name, label, risk)}-1)*1E+6"
        label = "Risk on that day less the guideline, 0 at the MTCP"
        miss = section.step(f"{key}_miss", label, formula, "millionths")
        label = "On that day the basis changes, to one whose guideline is passed"
        formula = f"IF({_changes_basis(sheet, risk, whole, guidelines)},1,0)"
        jumps = section.step(f"{key}_jumps", label, formula, "1 if so", "table 3")
        found = f'IF(OR(ABS({miss})<1,{jumps}=1),{day},"search again")'
    formula = f"IF({above(ever, '1')},{found},{_life_days(sheet, section, key)})"
    if sheet.given.model.risk_incurred:
        risk = {basis: sheet.incurred(basis) or "0" for basis in BASES}
        formula = f"IF({above(used(f'{key}_incurred', 'Risk incurred', risk), '1')},0,{formula})"
    label = f"{title}, or the remaining fleet life if the guideline is never passed"
    days = section.step(f"{key}_days", label, formula, "days", "6.14.6")
    if f"{key}_found" in section.lines:
        label = f"the {title} agrees with the fleet risk and its guideline"
        section.check(f"{key}_holds", label, f"ISNUMBER({days})")
    return days


def _changes_basis(sheet: Worksheet, risk: Risk, ever: Risk, guidelines: Risk) -> str:
    """Where the two guidelines are not in the ratio of that EO, the risk can jump past its own."""

    def at_the_limit(risk: Risk) -> str:
        limit = f"{sheet.guideline('basis_occupants')}*{risk['weighted_events']}"
        return f"ABS({risk['fatalities']}-{limit})<1E-6*{limit}"

    shares = ",".join(f"{risk[basis]}/{guidelines[basis]}" for basis in BASES)
    return f"AND({at_the_limit(risk)},NOT({at_the_limit(ever)}),MIN({shares})<1,MAX({shares})>1)"


def _life_days(sheet: Worksheet, section: Section, key: str) -> str:
    known = [days for fleet in sheet.fleets if (days := fleet.life_days())]
    if len(known) < len(sheet.fleets):
        return UNKNOWN
    return section.step(f"{key}_life", "Remaining fleet life", call("MAX", known), "days", "6.8.2")
