"""The assumptions that could reverse a verdict. Each is advice where it would reverse none."""

from analyses.engine.taram.cautions import (
    exposure,
    findings,
    fleets,
    forecasts,
    individual,
    inspections,
    life,
    outcomes,
    periods,
    trees,
)
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import Notices


def cautions(doubt: Doubt) -> Notices:
    topics = (individual, outcomes, trees, fleets, exposure, forecasts, periods)
    for topic in (*topics, life, findings, inspections):
        yield from topic.cautions(doubt)
