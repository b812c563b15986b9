"""Which verdicts an assumption carries, found by working the analysis out without it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from analyses.engine.arrays import Values, ratio
from analyses.engine.caam import forecasts, periods, urgency
from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.caam.simulation.planning import fracture_of
from analyses.engine.caching import cached_property
from analyses.engine.errors import InputError, Path
from analyses.engine.results import CaamResults, Notice, Offer, known, notice
from analyses.engine.results.caam import Ratios
from analyses.engine.results.time_limits import in_days
from analyses.engine.taram.cautions.doubt import Reversal
from analyses.engine.taram.inputs import with_values

Notices = Iterator[Notice]
TIME_LEFT = "days_to_guideline"
_TOLD = 2  # reversals that a message spells out


class Doubt:
    def __init__(self, assessor: Assessor, outlooks: Sequence[Outlook], found: CaamResults) -> None:
        self.assessor, self.model, self.outlooks = assessor, assessor.model, outlooks
        self.results = found
        # A risk factor or a level with no value is kept: that it goes unjudged can mislead too.
        self.judged = {row["key"]: row for row in found["verdicts"] if row["guideline"]}

    def below(self, *kinds: str) -> list[str]:
        """The verdicts that are within their guideline, and have all of `kinds` in their key."""
        rows = (row for row in self.judged.values() if row["side"] in ("below", "at"))
        return [row["key"] for row in rows if all(kind in row["key"] for kind in kinds)]

    def at_ratios(self, ratios: Ratios) -> Reversal:
        return self.beside(Assessor(self.model, self.assessor.ratios | ratios), self.outlooks)

    def times(self, factors: Sequence[float]) -> Reversal:
        """With so many times each population's base events."""
        scaled = [each.scaled(k) for each, k in zip(self.outlooks, factors, strict=True)]
        return self.beside(self.assessor, scaled)

    def judging(self, changes: Mapping[str, object]) -> Reversal:
        """With other values, at these dotted paths, that leave base events as they are."""
        assessor = Assessor(with_values(self.model, changes), self.assessor.ratios)
        return self.beside(assessor, self.outlooks)

    def under(self, changes: Mapping[str, object], *, rising: bool = True) -> Reversal:
        """With any other values. What cannot be worked out reverses nothing."""
        if rising and not (self.below() or self.much_sooner):
            return Reversal()
        model = with_values(self.model, changes)
        try:
            with np.errstate(all="ignore"):
                outlooks = _integrated(model)
                if model.simulation:
                    outlooks = list(map(_moved, self.outlooks, self.integrated, outlooks))
                return self.beside(Assessor(model, self.assessor.ratios), outlooks, rising=rising)
        except (InputError, ArithmeticError):
            return Reversal()

    def beside(
        self, assessor: Assessor, outlooks: Sequence[Outlook], *, rising: bool = True
    ) -> Reversal:
        reversal = self.with_values(periods.values(assessor, outlooks), rising=rising)
        return self.with_time_left(reversal, assessor, outlooks)

    def with_time_left(
        self, reversal: Reversal, assessor: Assessor, outlooks: Sequence[Outlook]
    ) -> Reversal:
        if not self.much_sooner:
            return reversal
        return self.with_day(reversal, urgency.time_left(assessor, outlooks, self.much_sooner)[0])

    def with_day(self, reversal: Reversal, day: float | None) -> Reversal:
        """Adds the time left, if `day` is a tenth sooner or more."""
        if day is None or day >= self.much_sooner:
            return reversal
        clause = f"the time left would be {in_days(day)}"
        return Reversal((*reversal.keys, TIME_LEFT), (*reversal.clauses, clause))

    @cached_property
    def much_sooner(self) -> float:
        """Nine tenths of the time left. 0 where there is none, or it is not known."""
        row = next((row for row in self.results["verdicts"] if row["key"] == TIME_LEFT), None)
        if row and row["note"] == urgency.NEVER:
            return urgency.LONGEST_DAYS
        return 0.9 * (row["value"] or 0.0) if row else 0.0

    @cached_property
    def integrated(self) -> Sequence[Outlook]:
        return _integrated(self.model) if self.model.simulation else self.outlooks

    def with_values(self, values: Mapping[str, Values], *, rising: bool = True) -> Reversal:
        """With `rising`, only from below to above."""
        pairs = (
            (
                row,
                row | {"value": values[key], "label": row["label"].replace(", level", " at level")},
            )
            for key, row in self.judged.items()
            if key in values
        )
        found = Reversal.between(pairs, rising)
        if (more := len(found.keys) - _TOLD) > 0:
            whose = "their" if more > 1 else "its"
            rest = f"{more} more would cross {whose} guideline"
            return Reversal(found.keys, (*found.clauses[:_TOLD], rest))
        return found


def caution(
    code: str,
    path: Path,
    paragraph: str,
    message: str,
    opening: str,
    reversal: Reversal,
    offer: Offer | None = None,
) -> Notices:
    if reversal:
        yield notice(code, path, paragraph, message + reversal.told(opening), reversal.keys, offer)


def _integrated(model: CaamAnalysis) -> list[Outlook]:
    """For a simulation, its parts with no inspections, shop visits or suspect replacements."""
    if not (simulation := model.simulation):
        return forecasts.outlooks(model, 2 * forecasts.COARSE)
    return [
        forecasts.from_life(
            name,
            fracture_of(parts),
            forecasts.cohort_of(parts, path, model),
            simulation.forced_removal,
            2,
        )
        for path, name, parts in simulation.populations()
    ]


def _moved(simulated: Outlook, before: Outlook, after: Outlook) -> Outlook:
    """A simulation is not run again. Its results move in proportion to the integrals."""

    def moved(own: Exposure, was: Exposure, now: Exposure) -> Exposure:
        cycles = ratio(now.part_cycles, was.part_cycles, 1.0)
        return own.scaled(now.events / was.events, cycles) if was.events else now

    def events_by(day: float) -> float:
        own, was, now = (known(each.events_by)(day) for each in (simulated, before, after))
        return own * now / was if was else now

    spans = (before.control or before.uncorrected, after.control or after.uncorrected)
    return replace(
        simulated,
        events_by=events_by,
        uncorrected=moved(simulated.uncorrected, before.uncorrected, after.uncorrected),
        control=simulated.control and moved(simulated.control, *spans),
        days_60=moved(known(simulated.days_60), known(before.days_60), known(after.days_60)),
    )
