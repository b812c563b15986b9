"""The distribution of one uncertain input: from a range that was given, or from a count."""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.results import figure, in_full
from analyses.engine.results.uncertainty import InputSpread, Percentile
from analyses.engine.taram.schema.uncertainty import UncertainInput

Quantile = Callable[[Floats], Floats]
PERCENTILES: dict[Percentile, float] = {"p5": 0.05, "p50": 0.5, "p95": 0.95}
Z_95 = 1.6448536269514722


class Limits(NamedTuple):
    """The values that a field accepts."""

    low: float
    high: float


@dataclass(frozen=True)
class Spread:
    """One independent source of uncertainty. `draw` turns two rows of uniforms into inputs."""

    key: str
    label: str
    origin: Literal["given", "count", "judgment"]
    description: str
    best: float
    quantile: Quantile  # of the number that `best` is
    draw: Callable[[Floats], dict[str, Floats]]
    rationale: str = ""
    cut_off: float = 0.0

    def sample(self, seed: int, trials: int) -> dict[str, Floats]:
        """Each source has its own stream, so adding one leaves the others' draws as they were."""
        stream = np.random.default_rng([seed, zlib.crc32(self.key.encode())])
        return self.draw(np.clip(stream.random((trials, 2)).T, 1e-15, 1 - 1e-15))

    def summary(self) -> InputSpread:
        low, middle, high = self.quantile(np.array(list(PERCENTILES.values()))).tolist()
        return {
            "p5": low,
            "p50": middle,
            "p95": high,
            "input": self.key,
            "label": self.label,
            "origin": self.origin,
            "description": self.description,
            "best": self.best,
            "cut_off": self.cut_off,
            "rationale": self.rationale,
        }


def given(row: UncertainInput, label: str, best: float, limits: Limits) -> Spread:
    low, high = row.low, row.high
    ends = f"{in_full(low, digits=6)} to {in_full(high, digits=6)}"
    cut_off, words = 0.0, f"{row.distribution.replace('_', '-').capitalize()} from {ends}."
    if low == high:
        quantile, words = _between(low, high), f"Set to {in_full(low, digits=6)} in every trial."
    elif row.distribution in ("normal", "lognormal"):
        quantile, cut_off = _bell(low, high, limits, row.distribution == "lognormal")
        words = f"{row.distribution.capitalize()}, with 90% from {ends}."
    elif row.distribution == "triangular":
        peak = min(max(best, low), high)
        quantile, words = _triangle(low, peak, high), f"{words} Its peak is at {figure(peak)}."
    else:
        quantile = _between(low, high, row.distribution == "log_uniform")
    if cut_off >= 0.0005:
        valid = f"{figure(limits.low)} to {figure(limits.high)}"
        words += f" The {cut_off:.1%} outside its valid range, {valid}, is cut off."
    if not low <= best <= high:
        words += " The best estimate is outside this range."
    draw = onto([row.input], quantile)
    return Spread(row.input, label, "given", words, best, quantile, draw, row.rationale, cut_off)


def together(same: list[Spread], name: str) -> Spread:
    """One quantity in several places: each trial takes the same percentile of every range."""
    if len(same) == 1:
        return same[0]

    def draw(uniforms: Floats) -> dict[str, Floats]:
        return {path: values for each in same for path, values in each.draw(uniforms).items()}

    words = f"{same[0].description} One draw serves: {'; '.join(each.label for each in same)}."
    return replace(same[0], label=name, description=words, draw=draw)


def events(path: str, label: str, count: float, best: float, noun: str = "event") -> Spread:
    """The expected number behind a Poisson count.

    The prior is Jeffreys's. With no events it is flat, whose median is the handbook's 0.693.
    """
    from scipy.special import gammaincinv

    shape = max(count + 0.5, 1.0)
    prior = "Jeffreys prior" if count >= 0.5 else "flat prior, whose median is 0.693"
    shown = round(count, 2) or count
    seen = f"{in_full(shown, digits=6) if count else 'no'} {noun}{'' if shown == 1 else 's'}"
    gamma = f"a gamma distribution of shape {figure(round(shape, 2), digits=7)}"
    words = f"From {seen}: {gamma} ({prior})."

    def quantile(u: Floats) -> Floats:
        return np.asarray(gammaincinv(shape, u), dtype=float)

    return Spread(path, label, "count", words, best, quantile, onto([path], quantile))


def proportion(paths: list[str], label: str, count: float, cases: float, best: float) -> Spread:
    """The probability behind `count` in `cases`.

    The prior is Jeffreys's. For none or all it is flat, as for no events: Jeffreys's would put much
    of the weight at an extreme that a few cases cannot support.
    """
    from scipy.special import betaincinv

    added, prior = (0.5, "Jeffreys") if min(count, cases - count) >= 0.5 else (1.0, "flat")
    shapes = (count + added, cases - count + added)
    words = (
        f"From {in_full(count)} in {in_full(cases, digits=6)}: a beta distribution with shapes "
        f"{figure(shapes[0], digits=4)} and {figure(shapes[1], digits=7)} ({prior} prior)."
    )

    def quantile(u: Floats) -> Floats:
        return np.asarray(betaincinv(*shapes, u), dtype=float)

    return Spread(paths[0], label, "count", words, best, quantile, onto(paths, quantile))


def onto(paths: list[str], quantile: Quantile) -> Callable[[Floats], dict[str, Floats]]:
    return lambda uniforms: dict.fromkeys(paths, quantile(uniforms[0]))


def _between(low: float, high: float, in_logs: bool = False) -> Quantile:
    if in_logs:
        return lambda u: np.exp(math.log(low) + u * (math.log(high) - math.log(low)))
    return lambda u: low + u * (high - low)


def _triangle(low: float, peak: float, high: float) -> Quantile:
    width, rising = high - low, (peak - low) / (high - low)
    return lambda u: np.where(
        u < rising,
        low + width * np.sqrt(u * rising),
        high - width * np.sqrt((1 - u) * (1 - rising)),
    )


def _bell(low: float, high: float, limits: Limits, in_logs: bool) -> tuple[Quantile, float]:
    """A normal or lognormal, truncated to `limits`, and the share that this cuts off."""
    from scipy.special import ndtr, ndtri

    points = np.array([low, high, *limits])
    start, end, *bounds = np.log(np.maximum(points, 0.0)) if in_logs else points
    mean, deviation = (start + end) / 2, (end - start) / (2 * Z_95)
    below, within = (float(ndtr((bound - mean) / deviation)) for bound in bounds)

    def quantile(u: Floats) -> Floats:
        values = mean + deviation * ndtri(below + u * (within - below))
        return np.clip(np.exp(values) if in_logs else values, *limits)

    return quantile, below + (1 - within)
