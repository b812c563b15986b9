"""From the condition under study to fatal injury: CP, FIR and EO (5.3, 5.5.5, 6.11 to 6.13)."""

import math
from collections.abc import Mapping

from analyses.engine.arrays import Values, first, largest, ratio, smallest, where
from analyses.engine.taram.chances import link_probability
from analyses.engine.taram.periods import Period, override
from analyses.engine.taram.schema.fleets import SubFleet
from analyses.engine.taram.schema.outcomes import Outcome
from analyses.engine.trees.joint import joint_of


def link_probabilities(outcome: Outcome) -> list[Values]:
    """Their product is CP. A tree's is given the trees before it, as they may share events."""
    joint = joint_of(outcome.chain)
    trees = iter(joint.in_turn if joint else ())
    return [next(trees) if link.tree else link_probability(link) for link in outcome.chain]


def can_occur(outcome: Outcome, period: Period) -> bool:
    """6.4.2."""
    key = "control" if period == "control_individual" else period
    return outcome.cannot_occur is None or not vars(outcome.cannot_occur).get(key)


def conditional_probability(
    outcome: Outcome, period: Period, raised: Mapping[str, Values] | None = None
) -> Values:
    """CP in a period (6.11). `raised` has the links and events that are likelier, by name.

    They raise a CP given for the period in the same proportion as they raise the chain's.
    """
    if not can_occur(outcome, period):
        return 0.0
    usual = special = math.prod(link_probabilities(outcome), start=1.0)
    if raised:
        joint, plain = joint_of(outcome.chain), (link for link in outcome.chain if not link.tree)
        special = math.prod(
            (largest(link_probability(link), raised.get(link.name, 0.0)) for link in plain),
            start=joint.with_raised(raised) if joint else 1.0,
        )
    own = override(outcome.cp_by_period, period)
    if own is None:
        return special
    return where(usual > 0, smallest(1.0, own * ratio(special, usual)), largest(own, special))


def baseline(outcome: Outcome, cp: Values) -> tuple[Values, Values]:
    """CP and FIR without the condition under study. Both are 0 unless the risk is incremental."""
    without = outcome.without_condition
    if without is None:
        return 0.0, 0.0
    return first(without.cp, cp), first(without.fir, outcome.fir)


def weight(outcome: Outcome, cp: Values) -> Values:
    """Weighted events for each occurrence: CP × FIR, less what would happen anyway (5.3.2)."""
    return largest(0.0, cp * outcome.fir - math.prod(baseline(outcome, cp)))


def exposed_occupants(outcome: Outcome, subfleet: SubFleet) -> Values:
    """EO: everyone aboard, or those that a localized threat reaches (5.5.5)."""
    return smallest(first(outcome.exposed_occupants, math.inf), subfleet.exposed_occupants)


def exposed_share(outcome: Outcome, subfleet: SubFleet) -> Values:
    """What turns the FIR of a localized threat into the FIR for individual risk (5.5.5)."""
    return exposed_occupants(outcome, subfleet) / subfleet.exposed_occupants
