"""What stands beside a wear-out worksheet: its life data, other fits and other methods."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from analyses.engine.results.common import Basis, FleetRisks, Side
from analyses.engine.results.life import LifeParameters, LifeReport, LifeSummary, UnitComparison


class NormalizedAge(TypedDict):
    serial: str
    subfleet: str
    retired: bool
    finding: Literal["cracked", "clean", "uninspected"]
    current_age: float
    finding_age: float | None
    age: float
    status: Literal["failed", "suspended", "failed_before", "failed_between"]
    last_clean_age: NotRequired[float | None]  # These two are for hidden damage.
    from_age: NotRequired[float | None]


class FindingCounts(TypedDict):
    cracked: int
    clean: int
    uninspected: int
    rows: list[NormalizedAge]
    unlisted: int


class RiskUnderLife(LifeParameters):
    defect_airplanes: float | None
    total_fleet_risk: FleetRisks | None
    individual_risk: float | None
    side: NotRequired[Side | None]
    individual_side: NotRequired[Side | None]


class Judging(TypedDict):
    basis: Basis
    guideline: float | None
    individual_guideline: float | None


class OfferedFit(TypedDict):
    key: str
    label: str
    chosen: dict[str, str | float | bool]  # the keys of the file's `life` that select it
    problem: NotRequired[str]  # why it has no values


class OtherFit(OfferedFit, RiskUnderLife, LifeSummary):
    is_worksheet: bool


class OtherFits(Judging):
    rows: list[OtherFit | OfferedFit]


class FleetLife(TypedDict):
    """A part that could not be worked out is null, and the results' `skipped` says why."""

    report: LifeReport | None
    other_reports: NotRequired[list[LifeReport] | None]  # of the sub-fleets fitted apart
    one_life: NotRequired[str | None]
    unit_comparison: UnitComparison | None
    findings: FindingCounts | None
    other_fits: OtherFits | None


class TaraOutcome(TypedDict):
    name: str
    pa3: float
    pa4: float
    cp: float
    injury_ratio: float


class TaraChain(TypedDict):
    not_detected: float
    growth_share: float
    pa1: float
    pa2: float
    outcomes: list[TaraOutcome]
    cp_times_ir: float


class MethodRow(RiskUnderLife):
    label: str
    counts: str
    paragraph: str
    is_worksheet: bool
    problems: list[dict[Literal["field", "message"], str]]
    notes: list[str]
    case: NotRequired[str]
    chain: NotRequired[TaraChain | None]
    caveats: NotRequired[list[str]]


class MethodComparison(Judging):
    unit: str
    worksheet: MethodRow
    cases: list[MethodRow]
    tara: MethodRow


class WearOutStudies(TypedDict, total=False):
    life_data: FleetLife
    comparison: MethodComparison | None
    skipped: dict[str, str]


class CorrectionFactor(TypedDict):
    mean: float | None
    sd: float | None
    standard_error: float | None
    trials: int
    name: NotRequired[str]
    counts: NotRequired[str]


class MethodStudy(TypedDict):
    """The Monte Carlo study of DOT/FAA/TC-17/66, by case. It is stored apart from the results."""

    scenario: dict[str, float]
    cases: dict[str, CorrectionFactor]
    present: NotRequired[dict[str, CorrectionFactor]]
