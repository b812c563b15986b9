"""The same studies for a CAAM analysis with no simulation.

The values come from the engine's own forecasts, with a column of trials in place of each drawn
input. Work is counted, never timed, so the same file always gives the same study.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats, is_above
from analyses.engine.caam import findings, forecasts, periods
from analyses.engine.caam.assessment import Assessor, tightest_level
from analyses.engine.caam.outlook import Outlook
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.caam.variables import variables
from analyses.engine.caam.working import ac
from analyses.engine.caching import cached_property
from analyses.engine.errors import InputError, dotted
from analyses.engine.results import CaamResults, by_weight, side_of
from analyses.engine.results.taram import Sensitivity, VariedCase
from analyses.engine.results.uncertainty import (
    BreakEvenStudy,
    NoStudy,
    UncertaintyStudies,
    UncertaintyStudy,
)
from analyses.engine.study_cautions import likely_above
from analyses.engine.taram.inputs import value_at, with_values
from analyses.engine.taram.schema.uncertainty import Uncertainty
from analyses.engine.taram.what_if.sensitivity import swings
from analyses.engine.uncertainty import spreads
from analyses.engine.uncertainty.assumed_slope import assumed_slope, of_failures
from analyses.engine.uncertainty.break_even import break_even
from analyses.engine.uncertainty.outcome import (
    Draws,
    Trials,
    Withheld,
    given_or_withheld,
    in_parts,
    size_of,
    some_of,
)
from analyses.engine.uncertainty.propagation import Propagation
from analyses.engine.uncertainty.sources import Input, ranges_of
from analyses.engine.uncertainty.spreads import Limits, Spread
from guidelines import hazard_ratios

MAX_WORK = 2_000_000  # trials × rows of like parts, with the trials that rank the inputs
FEWEST_TRIALS = 100
_AT_ONCE = 200_000  # trials × rows, which bounds the memory used
_LEVEL_3, _LEVEL_4 = "hazard_ratios.level_3", "hazard_ratios.level_4"
# These are drawn too, and are not numbers of the file. The last two follow a population's place.
_ESCALATES, _FAILURES, _EVENTS = "hazard_ratios.level_4_of_3", "life.failures", "events"


def studies(model: CaamAnalysis, results: CaamResults) -> UncertaintyStudies:
    study = _Study(model, results)
    return {
        "uncertainty": given_or_withheld(study.uncertainty),
        "break_even": given_or_withheld(study.break_even),
    }


def with_studies(model: CaamAnalysis, results: CaamResults) -> CaamResults:
    found: CaamResults = {**results, **studies(model, results)}
    found["sensitivity"] = _Study(model, results).sensitivity() if model.sensitivity else []
    likely = likely_above(found["verdicts"], found["uncertainty"], ac("10.6"))
    found["warnings"] = by_weight([*found["warnings"], *likely])
    return found


def event_multiples(model: CaamAnalysis, results: CaamResults, size: int) -> Floats:
    """Trials of the uncorrected base events over their best estimate, counts always included.

    A line for the fleet's life, and one for the first 60 days if their events are known.
    """
    study = _Study(model, results)
    study.ratios = {**study.ratios, "level_3": 1.0}
    found = [each for each in ranges_of(study.inputs, study.settings) if each.key != _LEVEL_3]
    found += study._counted_events({row.input for row in study.settings.inputs})
    if not (found and sum(study.events)):
        return np.ones((1, 1))
    size = max(min(size, MAX_WORK // study.rows), FEWEST_TRIALS)
    trials = study(Propagation.of(found, study.settings.seed, size).draws)
    best = study({_LEVEL_3: np.ones(1)}).values
    keys = [key for key in ("uncorrected_risk_factor_3", "days_60_risk_factor_3") if key in best]
    return np.array([trials.values[key][trials.valid] / best[key] for key in keys])


class _Study:
    def __init__(self, model: CaamAnalysis, results: CaamResults) -> None:
        self.model, self.results, self.ratios = model, results, results["hazard_ratios"]
        self.settings = model.uncertainty or Uncertainty()
        self.verdicts = {row["key"]: row for row in results["verdicts"]}
        self.bases = [(dotted((*path, "")), name, base) for path, name, base in model.bases()]
        parts = results["uncorrected"]["subpopulations"]
        self.events = [part["risk_factor"]["events"] for part in parts]

    @cached_property
    def outlooks(self) -> list[Outlook]:
        return forecasts.outlooks(self.model)

    @cached_property
    def rows(self) -> int:
        model, lives = self.model, [base.life for _, _, base in self.bases if base.life]
        flying = sum(forecasts.cohort_of(each, (), model).age.size for each in lives)
        return max(flying, sum(findings.history(e).ages.size for e in lives if e.weibayes), 1)

    @cached_property
    def inputs(self) -> dict[str, Input]:
        best: dict[str, Any] = {f"hazard_ratios.{key}": own for key, own in self.ratios.items()}
        for prefix, _, base in self.bases:
            if base.life:
                life = findings.life_of(base.life, self.model.assume_one_event)
                best[f"{prefix}life.distribution.eta"] = life.eta
        found = {}
        for path, each in variables(self.model).items():
            if (value := best[path] if path in best else value_at(self.model, path)) is not None:
                found[path] = Input(path, each.label, value, each.limits)
        return found

    def uncertainty(self) -> UncertaintyStudy | NoStudy:
        found, asked, notes = ranges_of(self.inputs, self.settings), self.settings.trials, []
        ranged = {row.input for row in self.settings.inputs}
        if self.settings.from_counts:
            found += [*self._counted_events(ranged), *self._counted_ratios(ranged)]
        found += self._assumed_slopes(ranged)
        if not found:
            return {"status": "no_spread"}
        rows = self.rows if any(_moves_parts(each.key) for each in found) else 1
        size = min(asked, int(MAX_WORK / (rows + 3 * len(self.bases)) / (1 + len(found) / 4)))
        if size < FEWEST_TRIALS:
            raise Withheld("The analysis is too large. Use the sensitivity study instead.")
        if size < asked:
            notes = [f"{size:,} trials were run, not {asked:,}, because of the analysis's size."]
        run = Propagation.of(found, self.settings.seed, size)
        draws, pairs = run.draws, size // (4 if rows > 1 else 2)
        drawn = {path.replace(_FAILURES, "life.distribution.eta") for path in draws}
        drawn |= {_LEVEL_4} if _ESCALATES in draws else set()
        held = [each.label for path, each in self.inputs.items() if path not in drawn]
        held += [f"{name}: the parts and their ages" for _, name, b in self.bases if b.life]
        held += ["The risk incurred"] if self.model.risk_incurred else []
        study = run.results(self(draws), self, self.results["verdicts"], pairs)
        return study | {"held_fixed": held, "notes": study["notes"] + notes}

    def break_even(self) -> BreakEvenStudy:
        note = (
            "Base events are moved in every period in the same proportion, except in the corrected "
            "fleet. The inputs behind them are not searched one by one."
        )
        found = [
            Input(prefix + _EVENTS, f"{name}: uncorrected base events", events, Limits(0, 1e12))
            for (prefix, name, _), events in zip(self.bases, self.events, strict=True)
            if events
        ]
        found += [self.inputs[path] for path in (_LEVEL_3, _LEVEL_4) if path in self.inputs]
        return {"status": "done", "inputs": break_even(self, found), "notes": [note]}

    def sensitivity(self) -> list[Sensitivity]:
        labels = {path: each.label for path, each in self.inputs.items()}
        leading = f"uncorrected_risk_factor_{tightest_level(self.results)[-1]}"
        study = (self._case, lambda path: self.inputs[path].best)
        return swings(self.model.sensitivity, labels, self.results["verdicts"], leading, *study)

    def _case(self, inputs: dict[str, float]) -> VariedCase:
        with np.errstate(all="ignore"):
            draws = {path: np.array([value]) for path, value in inputs.items()}
            trial = self._trials(draws, forecasts.FINE)
        if not trial.valid[0]:
            message = "there is no result. A part may be past its life limit, or the best estimate"
            raise InputError.at((), f"{message} has no base events to move in proportion.")
        values = {key: float(each[0]) for key, each in trial.values.items()}
        sides = {k: side_of(values[k], self.verdicts[k]["guideline"]) for k in trial.above}
        return {"inputs": inputs, "values": values, "sides": sides}

    def __call__(self, draws: Draws) -> Trials:
        step = max(_AT_ONCE // (200 + self.rows * any(map(_moves_parts, draws))), 1)
        return in_parts(lambda part: self._trials(part, forecasts.COARSE), draws, step)

    def _trials(self, draws: Draws, order: int) -> Trials:
        columns: dict[str, Any] = some_of(draws, np.s_[:, None])
        ratios = self.ratios.copy()
        ratios["level_3"] = columns.pop(_LEVEL_3, ratios["level_3"])
        ratios["level_4"] = columns.pop(_LEVEL_4, ratios["level_4"])
        if _ESCALATES in columns:
            ratios["level_4"] = ratios["level_3"] * columns.pop(_ESCALATES)
        scales, failures = [], {}
        for (prefix, _, _), events in zip(self.bases, self.events, strict=True):
            moved = columns.pop(prefix + _EVENTS, columns.pop(f"{prefix}forecast.events", None))
            scales.append(1.0 if moved is None else moved / events)
            failures[prefix] = columns.pop(prefix + _FAILURES, None)
        model = with_values(self.model, columns)
        for (prefix, count), (_, _, base) in zip(failures.items(), model.bases(), strict=True):
            if count is not None and (life := base.life):
                eta = findings.weibayes_eta(life.distribution, findings.history(life), count)
                columns[f"{prefix}life.distribution.eta"] = eta
        model = with_values(self.model, columns)
        outlooks = self.outlooks
        if columns:
            outlooks = forecasts.outlooks(model, order)
        scaled = [each.scaled(scale) for each, scale in zip(outlooks, scales, strict=True)]
        trials = Trials.of(size_of(draws))
        for key, value in periods.values(Assessor(model, ratios), scaled).items():
            guideline = self.verdicts[key]["guideline"]
            trials.add(key, value, guideline and is_above(value, guideline))
            trials.valid &= np.isfinite(trials.values[key])
        return trials

    def _counted_events(self, ranged: set[str]) -> Iterator[Spread]:
        """A range that is given for an input takes the place of what its count would bring."""
        for prefix, name, base in self.bases:
            if base.mtbf and base.mtbf.cycles is None and f"{prefix}mtbf.events" not in ranged:
                path, count, what = "mtbf.events", base.mtbf.events or 0.0, "events to date"
            elif base.life and base.life.weibayes:
                if f"{prefix}life.distribution.eta" in ranged:
                    continue
                path, what = _FAILURES, "failures behind the Weibayes fit"
                count = findings.history(base.life).failures
            else:
                continue
            best = findings.counted(count, self.model.assume_one_event)
            yield spreads.events(prefix + path, f"{name}: {what}", count, best)

    def _assumed_slopes(self, ranged: set[str]) -> Iterator[Spread]:
        for prefix, name, base in self.bases:
            beta, eta = (f"{prefix}life.distribution.{key}" for key in ("beta", "eta"))
            if base.life and base.life.weibayes and not {beta, eta} & ranged:
                past, each = findings.history(base.life), self.inputs[beta]
                ages = np.maximum(past.ages - base.life.distribution.gamma, 0.0)
                about = (beta, f"{name}: assumed shape β", each.best, each.limits)
                yield from assumed_slope(
                    self.settings, *about, of_failures(ages, past.counts, past.failed)
                )

    def _counted_ratios(self, ranged: set[str]) -> Iterator[Spread]:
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
        if _LEVEL_3 not in ranged:
            label = self.inputs[_LEVEL_3].label
            spread = spreads.proportion([_LEVEL_3], label, serious, total, level_3)
            yield _noted(spread, serious / total)
        if level_4 is not None and _LEVEL_4 not in ranged:
            label, best = "Share of level 3 events that reach level 4", level_4 / level_3
            spread = spreads.proportion([_ESCALATES], label, severe, serious, best)
            yield _noted(spread, severe / serious)


def _noted(spread: Spread, counted: float) -> Spread:
    if np.isclose(spread.best, counted, rtol=1e-9, atol=0):
        return spread
    words = "The best estimate follows the counting rules of AC 39-8A C.3, not the plain count."
    return replace(spread, description=f"{spread.description} {words}")


def _moves_parts(path: str) -> bool:
    """Whether each trial then needs its own pass over the rows of parts."""
    return "life" in path
