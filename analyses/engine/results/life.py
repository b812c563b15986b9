"""A life distribution, and the report on its fit (TARAM Handbook 7.1)."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from analyses.engine.results.common import Notice


class LifeParameters(TypedDict, total=False):
    beta: float | None
    eta: float | None
    gamma: float | None
    mu: float
    sigma: float


class LifeSummary(LifeParameters):
    distribution: Literal["weibull", "lognormal"]
    unit: str
    fit: str
    failures: int | None
    suspensions: int | None
    assumed_failures: float | None
    hidden_damage: NotRequired[bool]
    subfleets: NotRequired[list[str]]  # whose life it is, where there are several
    others: NotRequired[list["LifeSummary"]]


class Bounded(TypedDict):
    lower: float | None
    upper: float | None
    has_bounds: bool  # tells an infinite bound from one that was not computed


class Parameter(Bounded):
    name: str
    value: float
    given: bool
    standard_error: float | None


class AgeAtFraction(Bounded):
    fraction: float
    age: float | None


class BLife(AgeAtFraction):
    percent: float


class Plot(TypedDict):
    points: list[list[float]]  # an age and the fraction failed
    line: list[AgeAtFraction]


class PresentRisk(TypedDict):
    expected: float
    observed: float
    agrees: bool


class ClockFit(TypedDict):
    unit: str
    beta: float
    lower: float
    upper: float
    eta: float
    r_squared: float | None


class UnitComparison(TypedDict):
    fits: list[ClockFit]
    favored: str | None
    message: str
    paragraph: str


FailureType = dict[Literal["kind", "message", "paragraph"], str]
Counts = dict[Literal["failed", "failed_before", "failed_between", "suspended"], int]


class FailuresAhead(TypedDict):
    """The failures expected, and a prediction interval for their count where there is one."""

    horizon: float
    failures: float
    lower: NotRequired[int]
    upper: NotRequired[int]
    if_pooled: NotRequired[float]  # what the fit of all groups expects of this one


class LifeReport(LifeParameters):
    title: str
    method: str
    distribution: str
    unit: str
    confidence: float
    counts: Counts
    parameters: list[Parameter]
    assumed_failures: float | None
    log_likelihood: float | None
    r_squared: float | None
    b_lives: list[BLife]
    present_risk: PresentRisk
    forecast: FailuresAhead | None
    failure_type: FailureType | None
    unit_comparison: UnitComparison | None
    warnings: list[Notice]
    plot: Plot


class NoFit(TypedDict):
    counts: Counts
    no_estimate: str


class RatioTest(TypedDict):
    """A likelihood-ratio test of one life against several."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    differ: bool
    message: str


class Split(TypedDict):
    """The parts of a table fitted apart. `forecast` is theirs together."""

    kind: Literal["groups", "modes"]
    parts: dict[str, LifeReport | NoFit]
    test: RatioTest | None
    forecast: FailuresAhead | None
