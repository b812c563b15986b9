"""Every risk value of one analysis, as a function of the inputs that are drawn."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.results import Verdict
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS, Horizon, Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.fleets import Retirement
from analyses.engine.taram.subfleets import WearOutFleet
from analyses.engine.taram.subfleets.base import ScheduledFleet
from analyses.engine.uncertainty.outcome import Trials
from analyses.engine.uncertainty.trials.airplanes import MAX_DELIVERIES
from analyses.engine.uncertainty.trials.arrays import (
    WHOLE_LIFE,
    Draws,
    Values,
    columns,
    is_above,
    largest,
    with_values,
)
from analyses.engine.uncertainty.trials.fitting import Fitting
from analyses.engine.uncertainty.trials.fleets import Fleet
from analyses.engine.uncertainty.trials.mtcp import mtcp_days
from analyses.engine.uncertainty.trials.sheet import (
    FATALITIES,
    WEIGHTED_EVENTS,
    Sheet,
    individual_share,
)
from analyses.engine.uncertainty.trials.stand_ins import listed_airplanes

WHOLE_LIST = 1_200  # listed airplanes up to which every one is used
_STAND_INS, _FEWEST_STAND_INS = 1_000, 100
_AT_ONCE = 200_000  # trials × airplanes, which bounds the memory used

Judged = tuple[str, Values, Values]  # key, value, and which trials are above the guideline


class Model:
    def __init__(self, assessment: Assessment, verdicts: list[Verdict]) -> None:
        self.assessment, sheet = assessment, assessment.sheet
        self.analysis = _with_retirement(assessment.analysis)
        self.verdicts = {row["key"]: row for row in verdicts}
        self._basis = FATALITIES if sheet.basis == "fatalities" else WEIGHTED_EVENTS
        lists = {i: f for i, f in enumerate(sheet.fleets) if isinstance(f, ScheduledFleet)}
        lengths = [len(fleet.roster) for fleet in lists.values()]
        self.airplanes, size = sum(lengths), WHOLE_LIST
        if self.airplanes > WHOLE_LIST:
            size = max(_FEWEST_STAND_INS, _STAND_INS // len(lists))
        self._listed = {i: listed_airplanes(f, self._spans(), size) for i, f in lists.items()}
        made = [s.production.airplanes for s in self.analysis.subfleets if s.production]
        self.rows = sum(len(each.weight) for each in self._listed.values())
        self.rows += sum(min(count, MAX_DELIVERIES) for count in made)
        self.has_stand_ins = max(lengths, default=0) > size or max(made, default=0) > MAX_DELIVERIES
        life = sheet.life
        self.fitting = Fitting(self.analysis, life, self._oldest_age(), size) if life else None

    def __call__(self, draws: Draws, planning: bool = False) -> Trials:
        """With `planning`, also the values that have no guideline."""
        size = len(next(iter(draws.values()))) if draws else 1
        step = max(_AT_ONCE // max(self.rows, 10), 100)
        parts = (columns(draws, slice(start, start + step)) for start in range(0, size, step))
        return Trials.joined([self._trials(part, planning) for part in parts])

    def sheet(self, draws: Draws) -> Sheet:
        inputs = {path: values for path, values in draws.items() if not path.startswith("fit.")}
        varied = with_values(self.analysis, inputs)
        lives = self.fitting.lives(varied, draws) if self.fitting else None
        fleets = [
            Fleet(varied, index, best, self._listed.get(index), lives)
            for index, best in enumerate(self.assessment.sheet.fleets)
        ]
        return Sheet(varied, fleets)

    def _trials(self, draws: Draws, planning: bool) -> Trials:
        size = len(next(iter(draws.values()))) if draws else 1
        sheet, trials = self.sheet(draws), Trials.of(size)
        for key, value, above in self._judged(sheet):
            trials.add(key, value, above if self.verdicts[key]["guideline"] else None)
        if planning:
            trials.add("fleet_risk_90_days", sheet.ninety_days[FATALITIES])
        for values in trials.values.values():
            trials.valid &= np.isfinite(values)
        if planning and self.assessment.sheet.is_fatal:
            trials.add("priority_rating", sheet.priority_rating)
            for key, days in self._management_times(sheet, draws, size):
                trials.add(key, days)
        for fleet in sheet.fleets:
            trials.valid &= ~fleet.refused
        trials.other_basis |= sheet.in_events != (self._basis == WEIGHTED_EVENTS)
        return trials

    def _judged(self, sheet: Sheet) -> Iterator[Judged]:
        varied, guidelines = sheet.analysis, self.analysis.guidelines

        def fleet(key: str, risk: Values, row: str) -> Judged:
            return key, risk[self._basis], is_above(sheet.on_own_basis(risk), sheet.guideline(row))

        def individual(key: str, risk: Values, row: str = "individual") -> Judged:
            return key, risk, is_above(risk, guidelines[row])

        yield fleet("total_fleet_risk", sheet.total, "fleet")
        yield individual("individual_risk", largest(sheet.individual("individual", WHOLE_LIFE)))
        if varied.control_program:
            ahead = sheet.with_interim("control", sheet.horizon(varied.control_program))
            yield fleet("control_fleet_risk", ahead + sheet.incurred, "control")
        for key in ("control_individual_risk", "control_individual_risk_passenger"):
            if key in self.verdicts:
                risks = zip(sheet.control_individual, varied.subfleets, strict=True)
                everyone = not self.is_for_passengers(key)
                risk = largest(each for each, own in risks if everyone or own.passenger_service)
                yield individual(key, risk, "control_individual_urgent")
        for prefix in self.assessment.partial_actions:
            action: Any = varied.interim_action if prefix else varied.control_program
            done = sheet.horizon(action)
            left = sheet.between("life", done, WHOLE_LIFE) * action.remaining_risk
            yield fleet(f"{prefix}residual_fleet_risk", left, "fleet")
            risk = largest(sheet.individual("individual", WHOLE_LIFE, done))
            yield individual(f"{prefix}residual_individual_risk", risk * individual_share(action))

    def is_for_passengers(self, key: str) -> bool:
        """R_CI's guideline is for passenger service, so only those sub-fleets can pass it."""
        return key.endswith("_passenger") or self.verdicts[key]["guideline"] is not None

    def _management_times(
        self, sheet: Sheet, draws: Draws, size: int
    ) -> Iterator[tuple[str, Floats]]:
        def of_trials(which: np.ndarray) -> Sheet:
            return sheet if len(which) == size else self.sheet(columns(draws, which))

        for key in ("mtcp_days", "interim_mtcp_days"):
            if key in self.verdicts and self.assessment.sheet.knows_any_day:
                guess = max(self.verdicts[key]["value"] or 365.0, 1.0)
                yield key, mtcp_days(sheet, of_trials, size, guess, key != "mtcp_days")

    def _spans(self) -> list[tuple[Period, Horizon]]:
        """The periods over which stand-ins must give the whole list's totals."""
        program, mtcp = self.assessment.program, self.assessment.mtcp.value
        spans: list[tuple[Period, Horizon]] = [("control", program.horizon)] if program else []
        spans += [("days_90", NINETY_DAYS), ("life", FLEET_LIFE)]
        spans += [("life", each.horizon) for each in self.assessment.partial_actions.values()]
        return spans + [("life", Horizon(day)) for day in (mtcp or 10.0, 1_000.0, 4_000.0)]

    def _oldest_age(self) -> float:
        fleets = [f for f in self.assessment.sheet.fleets if isinstance(f, WearOutFleet)]
        return max(
            float((f.ages() + f.ageing("life", FLEET_LIFE)).max(initial=1.0)) for f in fleets
        )


def _with_retirement(analysis: TaramAnalysis) -> TaramAnalysis:
    """The default retirement age of listed airplanes is an input like any other."""
    lacking = (i for i, s in enumerate(analysis.subfleets) if s.airplanes and not s.retirement)
    return with_values(analysis, {f"subfleets.{i}.retirement": Retirement() for i in lacking})
