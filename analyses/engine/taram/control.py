"""Risk during and after a control program or an interim action (6.8.4, 6.14.7 to 6.14.9)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import cast, final

from analyses.engine.arrays import Values, first, is_above, largest, ratio, where
from analyses.engine.caching import cached_property
from analyses.engine.results import Basis, known
from analyses.engine.taram.individual import IndividualRisk, individual_risk
from analyses.engine.taram.inspections import InspectedFleet
from analyses.engine.taram.inspections.misses import Misses
from analyses.engine.taram.periods import FLEET_LIFE, Horizon, Period
from analyses.engine.taram.schema.programs import Action, Inspection
from analyses.engine.taram.subfleets import WearOutFleet
from analyses.engine.taram.worksheet import FleetRisk, Judged, Worksheet


def lead_days(action: Action) -> Values:
    """Days until operators can start. Development and rulemaking may overlap (C.1.4.2)."""
    stages = (first(action.development_days, 0.0), first(action.rulemaking_days, 0.0))
    preparation = largest(*stages) if action.concurrent else sum(stages)
    return first(action.lead_days, preparation) + action.parts_days


def incorporation_days(action: Action, airplanes: Values) -> Values:
    """The average incorporation time: as known, else half the compliance time (6.8.4).

    At a known rate, the airplanes that it has not reached are all done on the last day.
    """
    if action.average_incorporation_days is not None:
        return action.average_incorporation_days
    if action.incorporation_per_day is None:
        return action.compliance_days / 2
    whole_fleet, allowed = airplanes / action.incorporation_per_day, action.compliance_days
    cut_short = allowed - ratio(allowed**2, 2 * whole_fleet)
    return where(whole_fleet <= allowed, whole_fleet / 2, cut_short)


def airplanes_now(sheet: Worksheet) -> Values:
    """Those that queue for an action: all of a sub-fleet whose batch is not known by serial."""
    return sum(
        first(fleet.airplanes_now, 0.0)
        / (fleet.share if fleet.subfleet.batch_airplanes == "unknown" else 1.0)
        for fleet in sheet.fleets
    )


def control_days(sheet: Worksheet, action: Action) -> Values:
    """T_C."""
    airplanes = 0.0 if action.incorporation_per_day is None else airplanes_now(sheet)
    return lead_days(action) + incorporation_days(action, airplanes)


def guideline_row(*actions: Action | None) -> str:
    """The guideline is lower for an action that prevents a second accident (table 3, note 3)."""
    second = any(each and each.prevents_second_accident for each in actions)
    return "second_accident" if second else "control"


def control_guideline(sheet: Worksheet, action: Action | None) -> Values | None:
    """An action's own fleet guideline. With none, the first response's on the total's basis."""
    if action:
        return Program(sheet, action).guideline
    return sheet.judged(sheet.total.both(), guideline_row(sheet.analysis.interim_action)).guideline


def with_interim(sheet: Worksheet, period: Period, horizon: Horizon) -> FleetRisk:
    """Fleet risk up to a horizon, reduced from the average day of any interim action."""
    whole, interim = sheet.risk(period, horizon), sheet.analysis.interim_action
    if interim is None or interim.remaining_risk is None:
        return whole
    before = sheet.risk(period, horizon.capped(control_days(sheet, interim)))
    return before + whole.beyond(before) * interim.remaining_risk


def remaining_individual_share(action: Action) -> Values:
    return first(action.remaining_individual_risk, action.remaining_risk, 0.0)


@final
@dataclass(frozen=True, eq=False)
class Program:
    """One action, as it would play out on one worksheet."""

    sheet: Worksheet
    action: Action

    @cached_property
    def horizon(self) -> Horizon:
        threshold = vars(self.action).get("threshold")
        return Horizon(control_days(self.sheet, self.action), threshold)

    @property
    def guideline(self) -> Values | None:
        return self.judged.guideline

    @cached_property
    def ahead(self) -> FleetRisk:
        """Control program fleet risk from the analysis date on (6.14.7)."""
        return with_interim(self.sheet, "control", self.horizon)

    @cached_property
    def judged(self) -> Judged:
        """R_C, with any risk incurred since an earlier decision."""
        return self.sheet.judged(self.sheet.with_incurred(self.ahead), guideline_row(self.action))

    @property
    def fleet_risk(self) -> dict[Basis, Values]:
        return self.judged.both

    @property
    def last_day(self) -> Values:
        return lead_days(self.action) + self.action.compliance_days

    def is_within(self, other: "Program") -> bool:
        """Whether every airplane is done no later than under the other program."""
        ends = [(p.last_day, p.horizon.days, p.horizon.threshold or 0.0) for p in (self, other)]
        return not any(is_above(own, others) for own, others in zip(*ends, strict=True))

    @cached_property
    def individual(self) -> IndividualRisk:
        """R_CI (6.14.8). The ten flights are counted within the program alone."""
        return self._individual_until(lambda program: program.horizon)

    @cached_property
    def individual_on_last_day(self) -> IndividualRisk:
        """R_CI for an airplane that is done on the last day of the compliance time (C.2.5.9)."""
        return self._individual_until(lambda each: replace(each.horizon, days=each.last_day))

    def _individual_until(self, end_of: Callable[["Program"], Horizon]) -> IndividualRisk:
        sheet, horizon, interim = self.sheet, end_of(self), self.sheet.analysis.interim_action
        period: Period = "control_individual"
        if interim is None or interim is self.action:
            return individual_risk(sheet, period, horizon)
        done = end_of(Program(sheet, interim)).days
        before = individual_risk(sheet, period, horizon.capped(done), tested_over=horizon)
        later = individual_risk(sheet, period, horizon, after=Horizon(done))
        return before | later * remaining_individual_share(interim)

    @property
    def inspection(self) -> Inspection | None:
        return vars(self.action).get("inspection")

    @property
    def leaves_risk(self) -> bool:
        return self.action.remaining_risk is not None or self.inspection is not None

    @cached_property
    def corrected(self) -> Horizon | None:
        """When the action is done, or its modification is due. None where inspections never end."""
        if self.inspection is None:
            return self.horizon
        if (modification := self.inspection.modification) is None:
            return None
        due = lead_days(self.action) + first(modification.within_days, 0.0)
        ages = [age for age in (self.horizon.threshold, modification.threshold) if age is not None]
        return Horizon(largest(due, self.horizon.days), largest(*ages) if ages else None)

    @cached_property
    def inspected(self) -> list[InspectedFleet]:
        """One for each sub-fleet, or none where the program has no repeat inspections."""
        if self.inspection is None:
            return []
        misses = Misses(self.inspection, known(self.sheet.analysis.life).growth_from_detectable)
        times = (self.horizon, self.corrected or FLEET_LIFE)
        return [InspectedFleet(cast(WearOutFleet, f), misses, *times) for f in self.sheet.fleets]

    @cached_property
    def uncorrected_after(self) -> FleetRisk:
        return self.sheet.total.beyond(self.sheet.risk("life", self.corrected or FLEET_LIFE))

    @property
    def missed_risk(self) -> FleetRisk:
        """Of the damage that every inspection misses."""
        return self._risk_of([each.count for each in self.inspected])

    def _risk_of(self, counts: list[Values]) -> FleetRisk:
        pairs = zip(self.sheet.fleets, counts, strict=True)
        return self.sheet.risk_of("life", [f.not_detected("life") * count for f, count in pairs])

    @cached_property
    def residual(self) -> FleetRisk:
        """What the action leaves of the risk over the rest of the fleet's life (6.14.9.2)."""
        left = self.uncorrected_after * first(self.action.remaining_risk, 0.0)
        return left + self.missed_risk if self.inspection else left

    @cached_property
    def judged_residual(self) -> Judged:
        return self.sheet.judged(self.residual.both(), "fleet")

    @cached_property
    def residual_individual(self) -> IndividualRisk:
        sheet, risks = self.sheet, []
        if self.inspection:
            peaks = [each.peak for each in self.inspected]
            risks.append(individual_risk(sheet, "individual", FLEET_LIFE, peaks=peaks))
        if self.corrected:
            uncorrected = individual_risk(sheet, "individual", FLEET_LIFE, after=self.corrected)
            risks.append(uncorrected * remaining_individual_share(self.action))
        return reduce(or_, risks)

    def risk_by(self, day: Values, stand_ins: "Program | None" = None) -> FleetRisk:
        """Cumulative risk under the program, each airplane corrected on its average day.

        What inspections miss may be read from the same program on `stand_ins` for a long list.
        """
        sheet, by = self.sheet, Horizon(day)
        risk = with_interim(sheet, "control", self.horizon.capped(day))
        if self.inspection:
            fleets = (stand_ins or self).inspected
            risk += self._risk_of([e.fleet.schedule().total(e.damage(by)) for e in fleets])
        if self.corrected and self.action.remaining_risk:
            later = sheet.risk("life", by).beyond(sheet.risk("life", self.corrected.capped(day)))
            risk += later * self.action.remaining_risk
        return risk
