"""Each case's correction factor, actual over predicted, for a batch of simulated fleets.

DOT/FAA/TC-17/66 equations 13 to 30. Group A is found cracked, B inspected clean, C uninspected.
Group A is small, so a sum over B and C is taken as the fleet's sum less that of group A.
"""

from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, Mask
from analyses.engine.wear_out_methods.cases import CASES, CrackSize
from analyses.engine.wear_out_methods.trials import Fleet, Indices, Trials, outer

_HIGHEST_RATE = 1e150  # stands for an eta of zero, which case 4 can give


class Findings(NamedTuple):
    """Group A of every trial in a batch, as one flat list, and groups B and C as masks."""

    trial: Indices
    airplane: Indices
    moderate_ages: Floats
    found_ages: Floats
    clean: Mask
    uninspected: Mask
    detectable: Mask  # every crack that an inspection today would find


class Forecast:
    """DA as a function of eta^-beta: the sum of 1 - exp(-rate × span) over the airplanes.

    The fleet's sum is one smooth curve, so it is tabulated once. The spline is good to 1E-6.
    """

    def __init__(self, spans: Floats) -> None:
        from scipy.interpolate import CubicSpline

        self.spans = spans
        longest = spans.max() or 1.0
        shortest = max(spans[spans > 0].min(initial=longest), longest * 1e-9)
        self.grid = np.arange(np.log(1e-4 / longest), np.log(40 / shortest), 0.1)
        sums = np.array([-np.expm1(-rate * spans).sum() for rate in np.exp(self.grid)])
        self.curve = CubicSpline(self.grid, np.log(sums)) if spans.any() else None

    def __call__(self, rate: Floats, findings: Findings) -> Floats:
        if self.curve is None:
            return np.zeros_like(rate)
        log_rate = np.log(rate)
        within = np.clip(log_rate, self.grid[0], self.grid[-1])
        whole = np.exp(self.curve(within))
        cracked = -np.expm1(-rate[findings.trial] * self.spans[findings.airplane])
        predicted = whole - np.bincount(findings.trial, cracked)
        # Sum directly off the table, and where the subtraction would magnify the spline's error.
        direct = (within != log_rate) | (predicted < whole / 2)
        if direct.any():
            at_risk = findings.clean[direct] | findings.uninspected[direct]
            predicted[direct] = (-np.expm1(-rate[direct, None] * self.spans) * at_risk).sum(axis=1)
        return predicted


class Scorer:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        ages, power = fleet.ages, fleet.power
        early, late = fleet.to_moderate, fleet.to_accident
        plain = Forecast(power(fleet.ends) - power(ages))
        shifted = Forecast(power(fleet.ends - late) - power(ages - late))
        self.forecasts = {case: shifted if case == "6" else plain for case in CASES}
        # What an airplane adds to each case's Weibayes sum: a row for each case.
        aged, none = fleet.weights, np.zeros_like(ages)
        self.detectable_today = power(ages + early)
        self.clean = np.array([power(ages + early + late), *[aged] * 4, self.detectable_today])
        self.uninspected = np.array([aged, aged, none, none, aged, power(ages - late)])
        flying = fleet.ends > ages
        self.by_retirement: dict[CrackSize, Floats] = {
            "accident": power(fleet.ends - late) * flying,
            "moderate": power(fleet.ends) * flying,
            "detectable": power(fleet.ends + early) * flying,
        }

    def factors(self, trials: Trials) -> dict[str, dict[str, Floats]]:
        """Correction factors by measure and case. A trial that predicts nothing gives none."""
        findings = self._findings(trials)
        failures = self._failure_terms(findings)
        rates = self._rates(findings, failures)
        at_risk = findings.clean | findings.uninspected
        actual = {
            size: _count((trials.resistance < outer(trials.rate, limit)) & at_risk)
            for size, limit in self.by_retirement.items()
        }
        retirement = {
            case: _ratio(actual[CASES[case].counts], self.forecasts[case](rate, findings))
            for case, rate in zip(CASES, rates, strict=True)
        }
        if not self.fleet.scenario.present:
            return {"cases": retirement}
        return {"cases": retirement, "present": self._present(findings, failures, rates)}

    def _findings(self, trials: Trials) -> Findings:
        detectable = trials.resistance < outer(trials.rate, self.detectable_today)
        count, size = detectable.shape
        later_trial, later = np.divmod(np.flatnonzero(detectable & trials.inspected), size)
        trial = np.concatenate([np.arange(count).repeat(trials.found.shape[1]), later_trial])
        airplane = np.concatenate([trials.found.ravel(), later])
        powers = trials.resistance[trial, airplane] / trials.rate[trial]
        uninspected = ~trials.inspected
        uninspected[trial, airplane] = False
        return Findings(
            trial,
            airplane,
            moderate_ages=powers ** (1 / self.fleet.scenario.beta),
            found_ages=np.concatenate([trials.found_ages.ravel(), self.fleet.ages[later]]),
            clean=trials.inspected & ~detectable,
            uninspected=uninspected,
            detectable=detectable,
        )

    def _failure_terms(self, findings: Findings) -> list[Floats]:
        fleet, moderate = self.fleet, findings.moderate_ages
        accident = fleet.power(moderate + fleet.to_accident)
        as_found = fleet.power(findings.found_ages)
        detectable = fleet.power(moderate - fleet.to_moderate)
        return [accident, as_found, as_found, detectable, accident, fleet.power(moderate)]

    def _rates(self, findings: Findings, failures: list[Floats]) -> Floats:
        """Weibayes, as eta^-beta: a row for each case."""
        sums = np.array([np.bincount(findings.trial, terms) for terms in failures], dtype=float)
        sums += _sum_over(findings.clean, self.clean)
        sums += _sum_over(findings.uninspected, self.uninspected)
        return np.bincount(findings.trial) / np.maximum(sums, 1 / _HIGHEST_RATE)

    def _present(
        self, findings: Findings, failures: list[Floats], rates: Floats
    ) -> dict[str, Floats]:
        """Equations 15, 18, 21, 24, 27 and 30 (15 without its misprinted 1/r).

        Table 7 comes out when the cases anchored to accident size are held against the cracks
        found, and the others against every detectable crack.
        """
        found, existing = np.bincount(findings.trial), _count(findings.detectable)
        factors = {}
        for row, (case, rate) in enumerate(zip(CASES, rates, strict=True)):
            unknown = self.uninspected[row] if case == "6" else self.fleet.weights
            terms = findings.clean * self.clean[row] + findings.uninspected * unknown
            predicted = -np.expm1(-rate[:, None] * terms).sum(axis=1)
            cracked = -np.expm1(-rate[findings.trial] * failures[row])
            predicted += 2 * np.bincount(findings.trial, cracked)
            actual = found if CASES[case].counts == "accident" else existing
            factors[case] = _ratio(actual, predicted)
        return factors


def _sum_over(mask: Mask, terms: Floats) -> Floats:
    # Not a matrix product, for which BLAS would start threads that cost more than they save.
    return np.vecdot(mask.astype(np.float32)[:, None], terms.astype(np.float32)).T


def _count(mask: Mask) -> Indices:
    return np.bitwise_count(np.packbits(mask, axis=1)).sum(axis=1, dtype=np.intp)


def _ratio(actual: Indices, predicted: Floats) -> Floats:
    defined = predicted > 1e-100
    return actual[defined] / predicted[defined]
