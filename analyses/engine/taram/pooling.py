"""Whether the findings let sub-fleets share one life, by a likelihood-ratio test."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError
from analyses.engine.life import LifeData, NoEstimate, Weibull, ratio_tests
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL
from analyses.engine.life.ratio_tests import Ratio
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.normalizing import normalized_ages
from analyses.engine.taram.schema import TaramAnalysis

PLAINLY = 0.01
_FOR_OWN_SLOPE = 5  # cracks on each side; with fewer, chi-square overstates the evidence


class Odd(NamedTuple):
    """The sub-fleet whose cracks are furthest from its share, tested against all the others."""

    subfleet: int
    cracks: int
    expected: float  # its share of all the cracks, under one life
    ratio: Ratio
    p_value: float  # allows for its having been picked from several


def odd_one_out(analysis: TaramAnalysis, model: LifeModel) -> Odd | None:
    """Of the sub-fleets that `analysis` lists. None where there is nothing to test."""
    lists = analysis.rosters
    if len(lists) < 2 or sum(roster.cracked.sum() for roster in lists.values()) < 2:
        return None
    with suppress(InputError), np.errstate(all="ignore"):
        data = normalized_ages(analysis).life_data()
        place = np.arange(len(lists)).repeat([len(roster) for roster in lists.values()])
        cracks = np.bincount(place, ~data.suspended).astype(float)
        expected = np.bincount(place, data.counts * _exposure(data, model)).astype(float)
        expected *= data.failures / expected.sum()
        two = len(lists) == 2
        odd = int((cracks - expected if two else _deviance(cracks, expected)).argmax())
        ratio = _ratio(data, [data.rows(place == odd), data.rows(place != odd)], model)
        p_value = min(ratio.p_value * (1 if two else len(lists)), 1.0)
        return Odd(list(lists)[odd], int(cracks[odd]), float(expected[odd]), ratio, p_value)
    return None


def _exposure(data: LifeData, model: LifeModel) -> Floats:
    """The cumulative hazard borne, taking a crack that was found as midway in its interval."""
    hazard = model.distribution.cumulative_hazard
    return np.minimum(hazard(data.ages) + hazard(data.last_sound), 1e300) / 2


def _deviance(cracks: Floats, expected: Floats) -> Floats:
    from scipy.special import rel_entr

    rest = np.maximum(cracks.sum() - expected, 0.0)
    return rel_entr(cracks, expected) + rel_entr(cracks.sum() - cracks, rest)


def _ratio(data: LifeData, parts: list[LifeData], model: LifeModel) -> Ratio:
    life = model.distribution
    gamma = getattr(life, "gamma", 0.0)
    if model.source in ("given", "weibayes") and isinstance(life, Weibull):
        assumed = ratio_tests.own_scales(data, parts, life.beta, gamma)
        if assumed.p_value >= PLAINLY:
            return assumed
        # A wrong beta alone makes an older sub-fleet look unlike a younger one.
        return min(assumed, ratio_tests.own_scales(data, parts, None, gamma))
    if min(part.failures for part in parts) >= _FOR_OWN_SLOPE:
        with suppress(NoEstimate):
            paper = WEIBULL if isinstance(life, Weibull) else LOGNORMAL
            return ratio_tests.own_lines(data, parts, paper, gamma)
    return ratio_tests.own_scales(data, parts, None, gamma)
