"""The same studies for a CAAM analysis with no simulation, whose spread comes from counts alone.

Every judged value is base events × a hazard ratio, so a trial only rescales the stored results.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats, Values, is_above, largest
from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.direct import direct_outlooks
from analyses.engine.caam.schema import MAIN_POPULATION, CaamAnalysis
from analyses.engine.caam.urgency import early_rate
from analyses.engine.caam.verdicts import counts_incurred
from analyses.engine.caam.working import Working
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.results import CaamResults, known
from analyses.engine.results.caam import LEVEL
from analyses.engine.results.uncertainty import (
    BreakEvenStudy,
    NoStudy,
    UncertaintyStudies,
    UncertaintyStudy,
)
from analyses.engine.taram.schema.uncertainty import Uncertainty
from analyses.engine.uncertainty import spreads
from analyses.engine.uncertainty.break_even import break_even
from analyses.engine.uncertainty.outcome import Trials, Withheld, given_or_withheld
from analyses.engine.uncertainty.propagation import Propagation
from analyses.engine.uncertainty.sources import Input
from analyses.engine.uncertainty.spreads import Limits, Spread
from guidelines import hazard_ratios

_LEVEL_3, _LEVEL_4 = "hazard_ratios.level_3", "hazard_ratios.level_4"
_ESCALATES = "hazard_ratios.level_4_of_3"


def studies(model: CaamAnalysis, results: CaamResults) -> UncertaintyStudies:
    study = _Study(model, results)
    return {
        "uncertainty": given_or_withheld(study.uncertainty),
        "break_even": given_or_withheld(study.break_even),
    }


class _Study:
    def __init__(self, model: CaamAnalysis, results: CaamResults) -> None:
        self.model, self.results, self.ratios = model, results, results["hazard_ratios"]
        self.verdicts = {row["key"]: row for row in results["verdicts"]}
        own = [(f"subpopulations.{n}.", s.name, s) for n, s in enumerate(model.subpopulations)]
        self.populations: list[tuple[str, str, Any]] = own or [("", MAIN_POPULATION, model)]
        parts = results["uncorrected"]["subpopulations"]
        self.events = [part["risk_factor"]["events"] for part in parts]

    def uncertainty(self) -> UncertaintyStudy | NoStudy:
        if not (found := [*self._counted_events(), *self._counted_ratios()]):
            return {"status": "no_spread"}
        self._check()
        settings = Uncertainty()
        run = Propagation.of(found, settings.seed, settings.trials)
        draws = run.draws
        drawn = draws.keys() | ({_LEVEL_4} if _ESCALATES in draws else set())
        drawn |= {path.replace("mtbf.", "") for path in draws}
        held = [each.label for each in self._inputs() if each.path not in drawn]
        held += ["The risk incurred"] if self.model.risk_incurred else []
        return run.results(self(draws), self, self.results["verdicts"], run.size // 2) | {
            "held_fixed": [*held, "Parts, utilization and exposure", "Any corrected-fleet rate"]
        }

    def break_even(self) -> BreakEvenStudy:
        self._check()
        note = (
            "Base events are moved in every period in the same proportion, except in the corrected "
            "fleet. The inputs behind them are not searched one by one."
        )
        return {"status": "done", "inputs": break_even(self, self._inputs()), "notes": [note]}

    def __call__(self, draws: Mapping[str, Floats]) -> Trials:
        trials = Trials.of(len(next(iter(draws.values()))) if draws else 1)
        ratios = {3: draws.get(_LEVEL_3, self.ratios["level_3"])}
        ratios[4] = draws.get(_LEVEL_4, self.ratios["level_4"])
        if _ESCALATES in draws:
            ratios[4] = known(ratios[3]) * draws[_ESCALATES]
        for name, base in self._base_values(draws):
            for level, ratio in ratios.items():
                verdict = self.verdicts.get(f"{name}_{level}")
                if verdict and verdict["value"] is not None:
                    value, guideline = base * ratio, verdict["guideline"]
                    if name.endswith("risk_factor") and counts_incurred(
                        name.removesuffix("_risk_factor")
                    ):
                        value = value + getattr(self.model.risk_incurred, f"level_{level}", 0.0)
                    trials.add(verdict["key"], value, guideline and is_above(value, guideline))
        return trials

    def _base_values(self, draws: Mapping[str, Floats]) -> Iterator[tuple[str, Values]]:
        scales: list[Values] = [1.0] * len(self.populations)
        for index, (prefix, _, base) in enumerate(self.populations):
            if f"{prefix}mtbf.events" in draws:
                scales[index] = draws[f"{prefix}mtbf.events"] / (
                    base.mtbf.events or ASSUMED_FAILURES
                )
            if f"{prefix}events" in draws:
                scales[index] = draws[f"{prefix}events"] / self.events[index]
        for name, parts in self._parts.items():
            own = [1.0] if name.startswith("corrected") else scales
            scaled = [scale * part for scale, part in zip(own, parts, strict=True)]
            yield name, largest(0.0, *scaled) if name.endswith("per_flight") else sum(scaled)

    @cached_property
    def _parts(self) -> dict[str, list[float]]:
        """Each population's base events, and those per flight, by the stem of a verdict's key."""
        # The results keep the first 60 days for the whole fleet only.
        outlooks = direct_outlooks(self.model, Working())
        names, rates = [each.name for each in outlooks], [early_rate(each) for each in outlooks]
        periods = {
            "uncorrected": self.results["uncorrected"],
            "days_60": Assessor(self.model, self.ratios).period(names, rates),
            "control_program": self.results["control_program"],
            "corrected": self.results["corrected"],
        }
        parts = {}
        for key, period in periods.items():
            if period is None:
                continue
            own = period["subpopulations"]
            parts[f"{key}_risk_factor"] = [part["risk_factor"]["events"] for part in own]
            parts[f"{key}_per_flight"] = [part["per_flight_risk"]["events"] for part in own]
        early = [each.days_60.events if each.days_60 else 0.0 for each in outlooks]
        return parts | {"days_60_risk_factor": early}

    def _check(self) -> None:
        for key, value in self({}).values.items():
            if not np.allclose(value, known(self.verdicts[key]["value"]), rtol=1e-9, atol=0):
                raise Withheld(f"It does not reproduce “{self.verdicts[key]['label']}”.")

    def _inputs(self) -> list[Input]:
        found = [
            Input(f"{prefix}events", f"{name}: uncorrected base events", events, Limits(0, 1e12))
            for (prefix, name, _), events in zip(self.populations, self.events, strict=True)
            if events
        ]
        return found + [
            Input(path, f"Hazard ratio, level {level} or higher", ratio, Limits(0.0, 1.0))
            for level, path in ((3, _LEVEL_3), (4, _LEVEL_4))
            if (ratio := self.ratios[LEVEL[level]]) is not None
        ]

    def _counted_events(self) -> Iterator[Spread]:
        for prefix, name, base in self.populations:
            if base.mtbf and base.mtbf.cycles is None:
                count, label = base.mtbf.events or 0.0, f"{name}: events to date"
                yield spreads.events(
                    f"{prefix}mtbf.events", label, count, count or ASSUMED_FAILURES
                )

    def _counted_ratios(self) -> Iterator[Spread]:
        """Level 4 is drawn as a share of level 3, so that it is never the larger."""
        if self.model.hazard_library:
            entry = hazard_ratios.BY_KEY[self.model.hazard_library]
            total, serious, severe = entry.total_events, *map(entry.events_at_or_above, (3, 4))
        else:
            levels = self.model.event_levels
            total, serious, severe = (sum(each >= n for each in levels) for n in (0, 3, 4))
        level_3, level_4 = self.ratios["level_3"], self.ratios["level_4"]
        if not (total and level_3):
            return
        label = "Hazard ratio, level 3 or higher"
        yield self._noted(
            spreads.proportion([_LEVEL_3], label, serious, total, level_3), serious / total
        )
        if level_4 is not None:
            label, best = "Share of level 3 events that reach level 4", level_4 / level_3
            yield self._noted(
                spreads.proportion([_ESCALATES], label, severe, serious, best), severe / serious
            )

    @staticmethod
    def _noted(spread: Spread, counted: float) -> Spread:
        if np.isclose(spread.best, counted, rtol=1e-9, atol=0):
            return spread
        words = "The best estimate follows the counting rules of AC 39-8A C.3, not the plain count."
        return replace(spread, description=f"{spread.description} {words}")
