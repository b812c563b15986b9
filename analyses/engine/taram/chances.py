"""The probability of one link of a chain, or of one basic event of a fault tree (6.11.4)."""

from analyses.engine.arrays import Values, expm1
from analyses.engine.taram.schema.outcomes import Chance


def link_probability(link: Chance) -> Values:
    """As given, or 1 - exp(-λt) for a latent or MEL condition (6.11.4 and its footnote)."""
    if link.latent:
        return -expm1(-link.latent.rate * link.latent.max_time / 2)
    if mel := link.mel:
        return -expm1(-mel.rate * (mel.flight_time + mel.probability * mel.max_time / 2))
    assert link.p is not None
    return link.p
