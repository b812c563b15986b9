"""A program's risk when it starts on another day, or allows another time, than was approved."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from analyses.engine.monitoring.accrual import Accrual
from analyses.engine.monitoring.forecast import Forecast, Line
from analyses.engine.monitoring.status import CONCURRED_MARGIN
from analyses.engine.results import Verdict, side_of
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import lead_days
from analyses.engine.taram.explain.verdicts import control_verdicts
from analyses.engine.taram.schema.programs import Action

_KEYS = {"interim": "interim_action", "final": "control_program"}


class Timing(NamedTuple):
    slip: float = 0.0  # days by which the compliance time starts later than assumed
    stretch: float = 1.0  # the compliance time over the one that was assumed

    @property
    def is_late(self) -> bool:
        return self.slip > 0 or self.stretch > 1


@dataclass(frozen=True)
class Slipped:
    """One risk value: as approved, on time from the decision date, and as things stand."""

    label: str
    unit: str
    guideline: float
    approved: float
    on_time: float
    value: float

    @property
    def concurred(self) -> bool:
        return side_of(self.approved, self.guideline) == "above"

    @property
    def limit(self) -> float:
        """The board has accepted a value that it approved above its guideline, but no more."""
        accepted = CONCURRED_MARGIN * max(self.approved, self.on_time)
        return accepted if self.concurred else self.guideline

    @property
    def is_past(self) -> bool:
        return side_of(self.value, self.limit) == "above"

    @property
    def side(self) -> str | None:
        return side_of(self.value, self.guideline)


class Rerun:
    """A TARAM worksheet, worked again with other times. Exposure counts from the analysis date."""

    def __init__(
        self, assessment: Assessment, approved: list[Verdict], decision_day: float
    ) -> None:
        self.assessment, self.decision_day = assessment, decision_day
        self.approved = {row["key"]: row["value"] for row in approved}
        self.on_time = self._verdicts({})

    def risks(self, program: str, timings: Mapping[str, Timing]) -> list[Slipped]:
        """Of the `interim` or the `final` program. The final one's depend on both timings."""
        return [
            Slipped(
                row["label"],
                row["unit"],
                row["guideline"],
                self.approved.get(key) or 0.0,
                self.on_time.get(key, row)["value"] or 0.0,
                row["value"] or 0.0,
            )
            for key, row in self._verdicts(timings).items()
            if row["guideline"] is not None and key.startswith("interim_") == (program == "interim")
        ]

    def _verdicts(self, timings: Mapping[str, Timing]) -> dict[str, Verdict]:
        base = self.assessment
        if any(each.is_late for each in timings.values()) and base.not_ruled_out:
            # An outcome was ruled out only for the program as entered (6.4.2).
            base = base.varied(base.not_ruled_out)
        moved = {
            key: self._moved(action, timings.get(name, Timing()))
            for name, key in _KEYS.items()
            if (action := getattr(base.analysis, key))
        }
        now = Assessment(base.analysis.model_copy(update=moved), base.sheet.life, base.sheet.listed)
        rows = control_verdicts(now.program, planning=False) if now.program else []
        if now.interim:
            rows += control_verdicts(now.interim, "interim_", planning=False)
        return {row["key"]: row for row in rows if row["key"] in self.approved}

    def _moved(self, action: Action, timing: Timing) -> Action:
        allowed = action.compliance_days * timing.stretch
        times: dict[str, Any] = {
            "lead_days": max(lead_days(action) + self.decision_day + timing.slip, 0.0),
            "parts_days": 0.0,
            "compliance_days": allowed,
        }
        if (average := action.average_incorporation_days) is not None:
            # A known average grows with a longer time, and is only capped by a shorter one.
            times["average_incorporation_days"] = min(average * max(timing.stretch, 1), allowed)
        return action.model_copy(update=times)


def from_forecast(forecast: Forecast, timing: Timing) -> list[Slipped] | None:
    """Fleet risk from the frozen tables, where no worksheet can be worked again for other days.

    None where the analysis does not say when its risk falls.
    """
    if forecast.guideline is None:
        return []
    if forecast.approved is None or not forecast.days:
        return None
    on_time, value = (_whole(forecast, forecast.approved, each) for each in (Timing(), timing))
    label = "Control program fleet risk" if forecast.residual else "Control program risk factor"
    return [Slipped(label, forecast.unit, forecast.guideline, forecast.approved, on_time, value)]


def _whole(forecast: Forecast, approved: float, timing: Timing) -> float:
    start, plan = forecast.start_day, forecast.plan
    if plan is None:
        # With no schedule, all the uncorrected risk of the wait is added, which is the most.
        curve = forecast.totals[forecast.basis]
        return approved + float(np.interp(start + timing.slip, forecast.days, curve))
    days = (max(start + timing.slip + (day - start) * timing.stretch, 0.0) for day in plan.days)
    done = Line.through(zip(days, plan.shares, strict=True))
    return float(Accrual(forecast, done).risk(forecast.basis)[-1])
