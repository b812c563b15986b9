"""The rows of the Summary sheet: each value as a formula, beside the one on record."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from analyses.engine.results import Verdict
from analyses.engine.taram.explain.verdicts import verdict
from analyses.engine.taram.periods import Period
from analyses.engine.taram.worksheet import PRIORITY_ZERO
from analyses.reports.spreadsheet.book import call, reaches, total
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.distributions import Weibull
from analyses.reports.spreadsheet.method.fleet_risk import BASES, Risk, Worksheet
from analyses.reports.spreadsheet.method.individual import Flights, Stage
from analyses.reports.spreadsheet.method.inspections import TOLERANCE, Inspections
from analyses.reports.spreadsheet.method.mtcp import UNKNOWN, mtcp
from analyses.reports.spreadsheet.method.periods import FLEET_LIFE, NINETY_DAYS, Horizon
from analyses.reports.spreadsheet.method.wear_out import WearOutFleet

PER_HOUR = "per flight hour"
# In place of a value that the engine of the stored results did not give.
NOT_STORED = "not stored"
_LETTERS = {"fatalities": "f", "weighted_events": "we"}


@dataclass(frozen=True)
class Value:
    """`key` is its path in the results. `formula` and `guideline` are formulas."""

    key: str
    label: str
    symbol: str
    unit: str
    paragraph: str
    formula: str
    stored: float | str | None
    guideline: str | None = None
    tolerance: str | None = None  # of its check, where wider than the summary's


Rows = Iterator[Value]


class Values:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.stored: Mapping[str, Any] = sheet.stored  # read by the keys of the verdicts
        self.verdicts = {row["key"]: row for row in sheet.stored["verdicts"]}
        self.flights = Flights(sheet.given, sheet.fleets, sheet.outcomes)
        for given in (*self.flights.conditions, sheet.program, sheet.interim):
            sheet.book.section(given.title)  # So that these come before the values they lead to.
        self.section = sheet.book.section("Risk values")

    def groups(self) -> dict[str, list[Value]]:
        sheet = self.sheet
        groups = {"Uncorrected risk": list(self._uncorrected()), "Urgency": list(self._urgency())}
        if sheet.program.model:
            title = "Final control program" if sheet.interim.model else "Control program"
            groups[title] = [*self._control(), *self._residual(sheet.program, "")]
        if sheet.interim.model:
            groups["Interim action"] = [
                *self._interim(),
                *self._residual(sheet.interim, "interim_"),
            ]
        if sheet.is_fatal:
            groups["Urgency"].append(self._mtcp("mtcp_days", mtcp(sheet)))
        if sheet.is_fatal and sheet.interim.model:
            days = mtcp(sheet, after_interim=True)
            groups["Interim action"].append(self._mtcp("interim_mtcp_days", days))
        return groups | {"Behind these values": list(self._behind())}

    def _uncorrected(self) -> Rows:
        sheet, key = self.sheet, "total_fleet_risk"
        risk = self._risk(key, "life", sheet.occurrences("life", FLEET_LIFE))
        self._basis(risk)
        yield from self._fleet(key, "R_T", risk, self._fleet_guidelines())
        yield from self._individual("individual_risk", Stage("R_I", "individual", FLEET_LIFE))

    def _basis(self, risk: Risk) -> None:
        """Table 3, note 1. EO is total fatalities over total weighted events."""
        sheet, step, events = self.sheet, self.section.step, risk["weighted_events"]
        formula = f"IF({events}>0,{risk['fatalities']}/{events},{sheet.most_exposed()})"
        step("overall_EO", "Exposed occupants EO, overall", formula, "people", "6.13")
        if sheet.is_fatal:
            formula = f"IF({reaches('overall_EO', sheet.guideline('basis_occupants'))},1,0)"
            step("basis_is_fatalities", "The basis is fatalities", formula, "1 if so", "table 3")

    def _urgency(self) -> Rows:
        key = "fleet_risk_90_days"
        risk = self._risk(key, "days_90", self.sheet.occurrences("days_90", NINETY_DAYS))
        yield from self._fleet(key, "R_90", risk, {})
        if self.sheet.is_fatal:
            ratings = [f"2*LOG10({risk[b]}/{zero:.3E})" for b, zero in PRIORITY_ZERO.items()]
            formula = f"IF({risk['weighted_events']}>0,{call('MAX', ratings)},{UNKNOWN})"
            name = self.section.step("priority_rating", "Priority rating", formula, "", "5.4.4")
            yield self._verdict(name, name)

    def _control(self) -> Rows:
        sheet, key = self.sheet, "control_individual_risk"
        horizon = sheet.horizon(sheet.program)
        counts = sheet.with_interim("control", horizon)
        yield from self._control_fleet("control_fleet_risk", sheet.program, counts)
        yield from self._control_individual(key, self._stages("R_CI", sheet.horizon))
        if sheet.given.model.method == "wear_out" and sheet.knows_any_day:
            stages = self._stages("R_CI on the last day", sheet.last_day)
            key, label = f"{key}_last_day", "Individual risk on the last day to comply"
            formula = self.flights.highest(key, *stages)["mean"]
            name = self.section.step(key, label, formula, PER_HOUR, "C.2.5.9")
            yield self._value(key, label, "R_CI", PER_HOUR, "C.2.5.9", name)

    def _interim(self) -> Rows:
        """The risk run until it is done. A final program's R_CI already covers that time."""
        sheet = self.sheet
        horizon = sheet.horizon(sheet.interim)
        counts = sheet.occurrences("control", horizon)
        yield from self._control_fleet("interim_control_fleet_risk", sheet.interim, counts)
        if sheet.program.model is None:
            stage = Stage("R_CI of the interim action", "control_individual", horizon)
            yield from self._control_individual("interim_control_individual_risk", [stage])

    def _control_fleet(self, key: str, action: Given, counts: list[str]) -> Rows:
        sheet, risk = self.sheet, self._risk(key, "control", counts, incurred=True)
        guidelines = {b: sheet.control_guideline(b, action) for b in BASES if sheet.is_fatal}
        yield from self._fleet(key, "R_C", risk, guidelines)

    def _stages(self, label: str, end_of: Callable[[Given], Horizon]) -> list[Stage]:
        """An airplane that is done on the last day of one action is so for the other too."""
        sheet, horizon = self.sheet, end_of(self.sheet.program)
        period: Period = "control_individual"
        if sheet.interim.model is None:
            return [Stage(label, period, horizon)]
        done, left = end_of(sheet.interim), _individual_share(sheet.interim)
        early = sheet.capped(horizon, done)
        return [
            Stage(f"{label}, before the interim", period, early, None, horizon),
            Stage(f"{label}, after the interim", period, horizon, done, left=left),
        ]

    def _control_individual(self, key: str, stages: list[Stage]) -> Rows:
        """Its guidelines are for passenger service (C.2.9)."""
        sheet = self.sheet
        for fleet in sheet.fleets:
            fleet.given.fixed("passenger_service")
        found = self._highest(key, *stages)
        carries = sheet.is_fatal and any(f.given.model.passenger_service for f in sheet.fleets)
        urgent = sheet.guideline("control_individual_urgent") if carries else None
        yield (whole := self._verdict(key, found["mean"], None if self.flights.mixed else urgent))
        own, label = f"{key}_passenger", "The same in passenger service"
        passenger = found.get("passenger", found["mean"])
        stored = self.verdicts[own]["value"] if own in self.verdicts else whole.stored
        if self.flights.mixed:
            yield Value(own, label, "R_CI", PER_HOUR, "C.2.9", passenger, stored, urgent)
        if carries:
            limit = sheet.guideline("control_individual_limit")
            label = "The same against the limit for passenger service"
            yield Value(f"{key}_limit", label, "R_CI", PER_HOUR, "C.2.9", passenger, stored, limit)
        yield from self._plain_sum(key, found)

    def _residual(self, action: Given, prefix: str) -> Rows:
        """What an action leaves of the risk over the rest of the fleet's life (6.14.9.2)."""
        sheet, left = self.sheet, action.get("remaining_risk")
        inspections = Inspections(sheet) if getattr(action.model, "inspection", None) else None
        if not (left or inspections):
            return
        corrected = inspections.corrected if inspections else sheet.horizon(action)
        label, counts = f"Occurrences left by the {action.title.lower()}", []
        for fleet in sheet.fleets:
            terms = []
            if inspections and isinstance(fleet, WearOutFleet):
                terms.append(f"{fleet.not_detected('life')}*{inspections.count(fleet)}")
            if left and corrected:
                whole, before = (fleet.occurrences("life", h) for h in (FLEET_LIFE, corrected))
                terms.append(f"MAX({whole}-{before},0)*{left}")
            formula = "+".join(terms)
            counts.append(fleet.step(f"N_{prefix}left", label, "life", formula, "events", "6.14.9"))
        key, stages = f"{prefix}residual_fleet_risk", []
        rows = [*self._fleet(key, "R_R", self._risk(key, "life", counts), self._fleet_guidelines())]
        if inspections:
            label = "R_RI under the inspections"
            stages.append(Stage(label, "individual", FLEET_LIFE, peak=inspections.peak))
        if left:
            label, left = f"R_RI after the {action.title.lower()}", _individual_share(action)
            stages.append(Stage(label, "individual", FLEET_LIFE, corrected, left=left))
        rows += self._individual(f"{prefix}residual_individual_risk", *stages)
        yield from (replace(row, tolerance=TOLERANCE) if inspections else row for row in rows)

    def _behind(self) -> Rows:
        sheet = self.sheet
        yield self._value(
            "exposed_occupants", "Exposed occupants", "EO", "people", "6.13", "overall_EO"
        )
        spans: dict[Period, Horizon] = {"life": FLEET_LIFE, "days_90": NINETY_DAYS}
        if sheet.program.model:
            spans["control"] = sheet.horizon(sheet.program)
            days = str(spans["control"].days)
            yield self._value("control_days", "Control time", "T_C", "days", "6.8.4", days)
        if sheet.given.model.method != "wear_out":
            return
        for period, horizon in spans.items():
            formula = total([fleet.count(period, horizon) for fleet in sheet.fleets])
            label = f"Defect airplanes {horizon.label}"
            yield self._value(
                f"defect_airplanes.{period}", label, "DA", "airplanes", "7.3", formula
            )
        life = sheet.distribution
        if isinstance(life, Weibull):
            unit = sheet.given.model.life.unit
            yield self._value("life.beta", "Shape", "β", "", "7.1.8", life.beta)
            yield self._value("life.eta", "Characteristic life", "η", unit, "7.1.8", life.eta)
            yield self._value("life.gamma", "Shift", "γ", unit, "7.1.8", life.gamma)
        elif life:
            yield self._value("life.mu", "Mean of ln(life)", "μ", "", "7.1.1", life.mu)
            yield self._value("life.sigma", "Deviation of ln(life)", "σ", "", "7.1.1", life.sigma)

    def _risk(self, key: str, period: Period, counts: list[str], *, incurred: bool = False) -> Risk:
        label = self._about(key)["label"]
        return self.sheet.risk(self.section, key, label, period, counts, incurred=incurred)

    def _fleet_guidelines(self) -> dict[str, str]:
        return {b: self.sheet.guideline(f"fleet_{b}") for b in BASES if self.sheet.is_fatal}

    def _fleet(self, key: str, symbol: str, risk: Risk, guidelines: dict[str, str]) -> Rows:
        """Both bases. The guideline follows this risk's own EO, which an input can change."""
        row, on_fatalities = self._about(key), "basis_is_fatalities"
        if guidelines and key != "total_fleet_risk":
            on_fatalities = self.sheet.own_basis(self.section, key, row["label"], risk)
        for basis, name in risk.items():
            guideline = guidelines.get(basis)
            if guideline:
                applies = f"{on_fatalities}={int(basis == 'fatalities')}"
                guideline = f'IF({applies},{guideline},"not the basis")'
            about = (row["label"], symbol + _LETTERS[basis], self.sheet.unit(basis))
            stored = self.stored[key][basis] if key in self.stored else NOT_STORED
            yield Value(f"{key}.{basis}", *about, row["paragraph"], name, stored, guideline)

    def _highest(self, key: str, *stages: Stage) -> dict[str, str]:
        label = self._about(key)["label"]
        endings = {"mean": "", "sum": ", plain sum", "passenger": " in passenger service"}
        return {
            kind: self.section.step(
                f"{key}_{kind}", label + endings[kind], formula, PER_HOUR, "6.14.5"
            )
            for kind, formula in self.flights.highest(key, *stages).items()
        }

    def _individual(self, key: str, *stages: Stage) -> Rows:
        found, sheet = self._highest(key, *stages), self.sheet
        guideline = sheet.guideline("individual") if sheet.is_fatal else None
        yield self._verdict(key, found["mean"], guideline)
        yield from self._plain_sum(key, found)

    def _plain_sum(self, key: str, found: dict[str, str]) -> Rows:
        if len(self.sheet.outcomes) > 1 and f"{key}_sum" in self.stored:
            label = "Plain sum of the outcomes, beside their mean"
            yield self._value(f"{key}_sum", label, "", PER_HOUR, "6.14.10.2", found["sum"])

    def _verdict(self, key: str, formula: str, guideline: str | None = None) -> Value:
        row = self._about(key)
        about = (row["label"], row["symbol"], row["unit"], row["paragraph"])
        stored = row["value"] if key in self.verdicts else NOT_STORED
        return Value(key, *about, formula, stored, guideline)

    def _about(self, key: str) -> Verdict:
        """The words of a verdict, which an earlier engine may not have given."""
        return self.verdicts.get(key) or verdict(key, None, PER_HOUR, None)

    def _mtcp(self, key: str, formula: str) -> Value:
        value = self._verdict(key, formula)
        how = "found by iteration and checked" if self.sheet.knows_any_day else "as entered"
        never = "If the guideline is never passed, the remaining fleet life"
        return replace(value, label=f"{value.label}, {how}. {never}")

    def _value(
        self, key: str, label: str, symbol: str, unit: str, paragraph: str, formula: str
    ) -> Value:
        group, _, inner = key.partition(".")
        stored = self.stored[group][inner] if inner else self.stored.get(key, NOT_STORED)
        return Value(key, label, symbol, unit, paragraph, formula, stored)


def _individual_share(action: Given) -> str:
    return action.get("remaining_individual_risk") or action["remaining_risk"]
