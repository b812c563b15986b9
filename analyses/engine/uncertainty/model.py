"""Every risk value of one analysis, as a function of the inputs that are drawn.

The values come from `Assessment`, as the best estimate's do, with a column of trials in place of
each drawn input.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analyses.engine.arrays import Floats, Values, first, is_above
from analyses.engine.results import Verdict
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.inspections.damage import terms
from analyses.engine.taram.mtcp import risk_so_far
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS, Horizon, Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.fleets import Retirement
from analyses.engine.taram.search import Risk, crossings
from analyses.engine.taram.subfleets.base import ScheduledFleet
from analyses.engine.uncertainty.fitting import Fitting
from analyses.engine.uncertainty.outcome import Draws, Trials, in_parts, size_of, some_of
from analyses.engine.uncertainty.stand_ins import stand_ins

WHOLE_LIST = 1_200  # listed airplanes up to which every one is used
MAX_DELIVERIES = 200
_STAND_INS, _FEWEST_STAND_INS = 1_000, 100
_FEWER_IF_INSPECTED = 5  # since each airplane then costs about so many times as much
_AT_ONCE = 200_000  # trials × airplanes, which bounds the memory used


class Model:
    """With `whole`, no airplane has a stand-in."""

    def __init__(
        self, assessment: Assessment, verdicts: list[Verdict], whole: bool = False
    ) -> None:
        self.assessment, sheet = assessment, assessment.sheet
        self.analysis = _with_retirement(assessment.analysis)
        self.verdicts = {row["key"]: row for row in verdicts}
        lists = {i: f for i, f in enumerate(sheet.fleets) if isinstance(f, ScheduledFleet)}
        lengths = [len(fleet.roster) for fleet in lists.values()]
        self.airplanes = size = sum(lengths)
        inspected = dict(enumerate(assessment.program.inspected if assessment.program else ()))
        self.is_inspected, fewer = bool(inspected), _FEWER_IF_INSPECTED if inspected else 1
        if self.airplanes > WHOLE_LIST // fewer and not whole:
            size = max(_FEWEST_STAND_INS, _STAND_INS // fewer // len(lists))
        most = math.inf if whole else MAX_DELIVERIES
        self.listed = {
            index: replace(
                stand_ins(fleet, self._spans(), size, inspected.get(index)), most_planned=most
            )
            for index, fleet in lists.items()
        }
        made = [s.production.airplanes for s in self.analysis.subfleets if s.production]
        self.rows = sum(len(each.rows) for each in self.listed.values())
        self.rows += sum(min(count, MAX_DELIVERIES) for count in made)
        self.work = self.rows + (self.rows * terms(inspected[0].misses) // 8 if inspected else 0)
        self.has_stand_ins = max(lengths, default=0) > size or max(made, default=0) > most
        self.fitting = Fitting(self.analysis, sheet.life, size) if sheet.life else None

    def __call__(self, draws: Draws, planning: bool = False) -> Trials:
        """With `planning`, also the values that have no guideline."""
        step = max(_AT_ONCE // max(self.work, 10), 100)
        return in_parts(lambda part: self._trials(part, planning), draws, step)

    def assessed(self, draws: Draws) -> Assessment:
        columns = some_of(draws, np.s_[:, None])
        inputs = {path: each for path, each in columns.items() if not path.startswith("fit.")}
        varied = with_values(self.analysis, inputs)
        life = self.fitting.life(varied, columns) if self.fitting else None
        return Assessment(varied, life, self.listed)

    def _trials(self, draws: Draws, planning: bool) -> Trials:
        case, trials = self.assessed(draws), Trials.of(size_of(draws))
        sheet, best = case.sheet, self.assessment.sheet
        for key, risk in case.fleet_risks.items():
            above = is_above(risk.share, 1.0) if risk.guidelines else None
            trials.add(key, risk.both[self.verdicts[key]["basis"]], above)
        for key, value in self._individual_risks(case):
            guideline = self.verdicts[key]["guideline"]
            trials.add(key, value, guideline and is_above(value, guideline))
        if planning:
            trials.add("fleet_risk_90_days", sheet.ninety_days.on("fatalities"))
        for values in trials.values.values():
            trials.valid &= np.isfinite(values)
        if planning and best.is_fatal:
            trials.add("priority_rating", first(case.priority_rating, -math.inf))
            for key in ("mtcp_days", "interim_mtcp_days"):
                if key in self.verdicts and best.knows_any_day:
                    trials.add(key, self._mtcp(key, case, draws))
        trials.other_basis |= np.ravel(sheet.judged_total.in_events != best.judged_total.in_events)
        return trials

    def _individual_risks(self, case: Assessment) -> Iterator[tuple[str, Values]]:
        """R_CI's guideline is for passenger service, so only those sub-fleets can pass it."""
        for key, risk in case.individual_risks.items():
            if key.endswith("control_individual_risk") and (
                passenger := risk.in_passenger_service()
            ):
                if f"{key}_passenger" in self.verdicts:
                    yield f"{key}_passenger", passenger.value
                else:
                    risk = passenger
            yield key, risk.value

    def _mtcp(self, key: str, case: Assessment, draws: Draws) -> Floats:
        def of_trials(which: np.ndarray) -> Risk:
            own = case if len(which) == size_of(draws) else self.assessed(some_of(draws, which))
            return lambda day: risk_so_far(own.sheet, key != "mtcp_days", day).share

        return crossings(of_trials, size_of(draws), max(self.verdicts[key]["value"] or 365.0, 1.0))

    def _spans(self) -> list[tuple[Period, Horizon]]:
        """The periods over which stand-ins must give the whole list's totals."""
        program, mtcp = self.assessment.program, self.assessment.mtcp.value
        spans: list[tuple[Period, Horizon]] = [("control", program.horizon)] if program else []
        spans += [("days_90", NINETY_DAYS), ("life", FLEET_LIFE)]
        spans += [("life", each.horizon) for each in self.assessment.partial_actions.values()]
        return spans + [("life", Horizon(day)) for day in (mtcp or 10.0, 1_000.0, 4_000.0)]


def with_stand_ins(assessment: Assessment) -> Assessment:
    """The best estimate on the airplanes that a study would use."""
    with np.errstate(all="ignore"):
        listed = Model(assessment, []).listed
    return Assessment(assessment.analysis, assessment.sheet.life, listed)


def _with_retirement(analysis: TaramAnalysis) -> TaramAnalysis:
    """The default retirement age of listed airplanes is an input like any other."""
    lacking = (i for i, s in enumerate(analysis.subfleets) if s.airplanes and not s.retirement)
    return with_values(analysis, {f"subfleets.{i}.retirement": Retirement() for i in lacking})
