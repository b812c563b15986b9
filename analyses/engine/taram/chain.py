"""From the condition under study to fatal injury: CP, FIR and EO (5.3, 5.5.5, 6.11 to 6.13)."""

import math
from collections.abc import Mapping

from analyses.engine.arrays import Values, expm1, first, largest, ratio, smallest, where
from analyses.engine.taram.periods import Period, override
from analyses.engine.taram.schema.fleets import SubFleet
from analyses.engine.taram.schema.outcomes import Link, Outcome


def link_probability(link: Link) -> Values:
    """As given, or 1 - exp(-λt) for a latent or MEL condition (6.11.4 and its footnote)."""
    if link.latent:
        return -expm1(-link.latent.rate * link.latent.max_time / 2)
    if mel := link.mel:
        return -expm1(-mel.rate * (mel.flight_time + mel.probability * mel.max_time / 2))
    assert link.p is not None
    return link.p


def can_occur(outcome: Outcome, period: Period) -> bool:
    """6.4.2."""
    key = "control" if period == "control_individual" else period
    return not getattr(outcome.cannot_occur, key, False)


def conditional_probability(
    outcome: Outcome, period: Period, raised: Mapping[str, Values] | None = None
) -> Values:
    """CP in a period (6.11). `raised` holds, by name, links that special conditions make likelier.

    They raise a CP given for the period in the same proportion as they raise the chain's.
    """
    if not can_occur(outcome, period):
        return 0.0
    links = [(link.name, link_probability(link)) for link in outcome.chain]
    usual = math.prod((p for _, p in links), start=1.0)
    special = math.prod(largest(p, raised.get(name, 0.0)) for name, p in links) if raised else usual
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
