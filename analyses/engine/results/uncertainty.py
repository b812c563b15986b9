"""The uncertainty and break-even studies, which are the same for every method."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

Percentile = Literal["p5", "p50", "p95"]


class NoStudy(TypedDict):
    status: Literal["withheld", "no_spread", "no_guideline"]
    reason: NotRequired[str]


class InputSpread(TypedDict):
    p5: float
    p50: float
    p95: float
    input: str
    label: str
    origin: Literal["given", "count", "judgment"]
    description: str
    best: float
    cut_off: float
    rationale: str


class SpreadShare(TypedDict):
    input: str
    share: float
    error: float


class ValueSpread(TypedDict):
    key: str
    varies: bool
    errors: dict[Literal[Percentile, "chance_above"], float | None]
    p5: float | None
    p50: float | None
    p95: float | None
    chance_no_value: float
    chance_above: float | None
    shares: list[SpreadShare]


class CountAhead(TypedDict):
    """DA of one period, and a 90% prediction interval for the count that will come about."""

    key: str
    label: str
    expected: float
    lower: int
    upper: int


class UncertaintyStudy(TypedDict):
    status: Literal["done"]
    seed: int
    trials: int
    trials_used: int
    inputs: list[InputSpread]
    values: list[ValueSpread]
    notes: list[str]
    held_fixed: list[str]
    other_basis: NotRequired[float]
    defect_airplanes: NotRequired[list[CountAhead]]
    check: NotRequired[dict[Literal["trials", "difference"], float]]


class Move(TypedDict):
    down: float | None
    up: float | None
    stopped_down: float | None
    stopped_up: float | None
    status: Literal["changes", "cannot", "no_effect"]


class BreakEvenInput(TypedDict):
    input: str
    label: str
    best: float
    verdicts: dict[str, Move]


class BreakEvenStudy(TypedDict):
    status: Literal["done"]
    inputs: list[BreakEvenInput]
    notes: list[str]


class UncertaintyStudies(TypedDict, total=False):
    uncertainty: UncertaintyStudy | NoStudy
    break_even: BreakEvenStudy | NoStudy
