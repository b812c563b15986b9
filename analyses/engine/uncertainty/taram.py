"""The uncertainty and break-even studies of a TARAM analysis, kept within a fixed amount of work.

Work is counted, never timed, so the same file always gives the same study.
"""

import numpy as np

from analyses.engine.caching import cached_property
from analyses.engine.results import Verdict
from analyses.engine.results.uncertainty import (
    BreakEvenStudy,
    NoStudy,
    UncertaintyStudies,
    UncertaintyStudy,
)
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.schema.uncertainty import Uncertainty
from analyses.engine.taram.special import MOST_TESTED, conditions_on
from analyses.engine.trees.joint import joint_of
from analyses.engine.uncertainty import sources
from analyses.engine.uncertainty.break_even import break_even
from analyses.engine.uncertainty.counts import defect_counts
from analyses.engine.uncertainty.fitting import BEAR_ON_FIT
from analyses.engine.uncertainty.model import Model
from analyses.engine.uncertainty.outcome import Draws, Trials, Withheld, given_or_withheld, some_of
from analyses.engine.uncertainty.propagation import Propagation

MAX_TERMS = 1_500  # in one trial: see `_Study.terms`
MAX_WORK = 5_000_000  # trials × (terms + airplane rows)
NODES_IN_A_TERM = 100
MAX_SOURCES = 60
MAX_BREAK_EVEN_INPUTS = 100
FEWEST_TRIALS = 100
STAND_INS_WITHIN = 0.05
# A full fit is made again for each value of growth or γ.
MAX_REFITS, MAX_REFIT_AIRPLANES = 400, 2_000_000


def studies(assessment: Assessment, verdicts: list[Verdict]) -> UncertaintyStudies:
    study = _Study(assessment, verdicts)
    return {
        "uncertainty": given_or_withheld(study.uncertainty),
        "break_even": given_or_withheld(study.break_even),
    }


class _Study:
    def __init__(self, assessment: Assessment, verdicts: list[Verdict]) -> None:
        self.assessment, self.analysis, self.verdicts = assessment, assessment.analysis, verdicts
        self.settings = self.analysis.uncertainty or Uncertainty()

    @cached_property
    def terms(self) -> int:
        """Combinations of special conditions × (links + outcomes × sub-fleets)."""
        analysis = self.analysis
        each = sum(len(outcome.chain) + len(analysis.subfleets) for outcome in analysis.outcomes)
        return each * 2 ** min(len(conditions_on(self.assessment.sheet)), MOST_TESTED)

    @cached_property
    def model(self) -> Model:
        if self.terms > MAX_TERMS:
            raise Withheld(
                f"Its outcomes, links, sub-fleets and special conditions make {self.terms:,} terms "
                f"in each trial, and the limit is {MAX_TERMS:,}. Use the sensitivity study instead."
            )
        return Model(self.assessment, self.verdicts)

    @cached_property
    def inputs(self) -> dict[str, sources.Input]:
        return sources.inputs_of(self.model)

    @property
    def affordable(self) -> int:
        return MAX_WORK // (self.terms + self.model.work + self.nodes // NODES_IN_A_TERM)

    @cached_property
    def nodes(self) -> int:
        """Of the fault trees' diagrams, once for each combination of conditions that counts."""
        joints = filter(None, (joint_of(outcome.chain) for outcome in self.analysis.outcomes))
        counted = 1 + sum(each.counts for each in self.assessment.individual.tested)
        return int(counted * sum(joint.diagram.size for joint in joints))

    def uncertainty(self) -> UncertaintyStudy | NoStudy:
        model, asked = self.model, self.settings.trials
        if not (spreads := sources.spreads_of(model, self.inputs, self.settings)):
            return {"status": "no_spread"}
        if len(spreads) > MAX_SOURCES:
            raise Withheld(f"It has {len(spreads)} uncertain inputs; the limit is {MAX_SOURCES}.")
        size = min(asked, self.affordable)
        if refitted := sum(self._needs_refit(spread.key) for spread in spreads):
            size = min(size, self._refits // refitted)
        if size < FEWEST_TRIALS:
            raise Withheld(
                "Each trial would need its own full fit, which is too slow for this analysis. "
                "Vary growth and γ in the sensitivity study instead."
                if refitted
                else "The analysis is too large. Use the sensitivity study instead."
            )
        run = Propagation.of(spreads, self.settings.seed, size)
        trials = model(run.draws, planning=True)
        pairs = min(size // 2, max(self.affordable // len(spreads), FEWEST_TRIALS))
        found = run.results(trials, model, self.verdicts, pairs)
        differences = self._off_by(run.draws, trials) if model.has_stand_ins else []
        if size < asked:
            found["notes"].append(
                f"{size:,} trials were run, not {asked:,}, because of the analysis's size."
            )
        worst = max(differences, default=0.0)
        measured = f" Trials checked on the whole fleet differed by {worst:.2%}."
        other_basis = float(trials.other_basis[trials.valid].mean())
        if counts := defect_counts(model, run.draws, trials):
            found["defect_airplanes"] = counts
        notes = self._approximation(measured if differences else "") + self._basis(other_basis)
        return found | {
            "held_fixed": sources.held_fixed(model, self.inputs, set(run.draws)),
            "other_basis": other_basis,
            "check": {"trials": len(differences), "difference": worst},
            "notes": found["notes"] + notes,
        }

    def break_even(self) -> BreakEvenStudy | NoStudy:
        if not self.assessment.sheet.is_fatal:
            return {"status": "no_guideline"}
        model, inputs = self.model, list(self.inputs.values())
        limit = min(MAX_BREAK_EVEN_INPUTS, self.affordable // 50)
        if len(inputs) > limit:
            raise Withheld(
                f"The analysis has {len(inputs):,} inputs, and at its size the limit is {limit}. "
                "Use the sensitivity study instead."
            )
        slow = [each for each in inputs if self._needs_refit(each.path)]
        # Every trial of a batch has as many rows as the one with the most deliveries.
        wide = [each for each in inputs if each.is_whole and not model.is_inspected]
        notes = self._approximation()
        rows = break_even(model, [each for each in inputs if each not in slow + wide])
        rows += break_even(model, wide)
        if self._refits >= MAX_REFITS:
            rows += break_even(model, slow, points=1, rounds=12)
        elif slow:
            labels = "; ".join(each.label for each in slow)
            notes.append(f"Not searched, because each step would need a slow fit: {labels}.")
        notes += [
            f"Not searched: {x}." for x in sources.events_left_out(self.analysis, self.inputs)
        ]
        order = list(self.inputs)
        rows.sort(key=lambda row: order.index(row["input"]))
        return {"status": "done", "inputs": rows, "notes": notes}

    def _off_by(self, draws: Draws, trials: Trials) -> list[float]:
        """How far the stand-ins are from the whole fleet, in a low trial and in a high one."""
        which = _low_and_high(trials)
        whole = Model(self.assessment, self.verdicts, whole=True)(some_of(draws, which), True)
        worst = np.zeros(len(which))
        for key in (key for key in whole.values if key != "priority_rating"):
            near, right = trials.values[key][which], whole.values[key]
            off = np.where(
                near == right, 0.0, 1 - np.minimum(near, right) / np.maximum(near, right)
            )
            if not (worst := np.maximum(worst, off * whole.valid)).max() <= STAND_INS_WITHIN:
                label = self.model.verdicts[key]["label"]
                raise Withheld(
                    f"Its stand-in airplanes put “{label}” {off.max():.0%} "
                    "away from the whole fleet's value. Use the sensitivity study instead."
                )
        return worst[whole.valid].tolist()

    def _needs_refit(self, path: str) -> bool:
        return bool(self.model.fitting and self.model.fitting.is_full_fit) and path in BEAR_ON_FIT

    @property
    def _refits(self) -> int:
        """A three-parameter fit is a search over many two-parameter ones."""
        life = self.assessment.sheet.life
        cost = 4 if life and life.source == "maximum_likelihood_3p" else 1
        return min(MAX_REFITS, MAX_REFIT_AIRPLANES // max(self.model.airplanes, 1)) // cost

    def _approximation(self, measured: str = "") -> list[str]:
        if not self.model.has_stand_ins:
            return []
        return [
            f"{self.model.rows:,} weighted airplanes stand in for the whole fleet, so the figures "
            "are approximate, the more so the further an input is from its best estimate."
            + measured
        ]

    def _basis(self, share: float) -> list[str]:
        if not share:
            return []
        limit = self.analysis.guidelines["basis_occupants"]
        return [
            f"In {share:.1%} of trials EO is on the other side of {limit:g}. Each trial is judged "
            "on its own basis, but the percentiles stay in the best estimate's unit."
        ]


def _low_and_high(trials: Trials) -> list[int]:
    """The trials at the 5th and 95th percentile of total fleet risk."""
    valid = np.flatnonzero(trials.valid)
    order = valid[np.argsort(trials.values["total_fleet_risk"][valid], kind="stable")]
    return [int(order[int(share * len(order))]) for share in (0.05, 0.95)]
