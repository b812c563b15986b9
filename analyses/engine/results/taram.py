"""The results of a constant-rate or wear-out analysis."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from analyses.engine.results.common import (
    Basis,
    Explained,
    FleetRisks,
    Notice,
    Side,
    Step,
    Variable,
    Verdict,
)
from analyses.engine.results.life import LifeSummary
from analyses.engine.results.trees import ChainTrees
from analyses.engine.results.uncertainty import UncertaintyStudies
from analyses.engine.results.wear_out import WearOutStudies

MtcpStatus = Literal["reached", "passed", "never", "unknown", "given", "not_applicable"]
Unknown = Literal["compliance_days", "threshold", "interval"]


class Risks(TypedDict):
    total_fleet_risk: FleetRisks
    individual_risk: float
    fleet_risk_90_days: FleetRisks
    control_fleet_risk: FleetRisks | None
    control_individual_risk: float | None


class ChainLink(TypedDict):
    name: str
    p: float
    kind: Literal["given", "latent", "mel", "tree"]  # a tree's `p` is given the trees before it


class OutcomeRisks(Risks):
    name: str
    fir: float
    cp: float
    chain: list[ChainLink]
    expected_outcomes: float
    variables: list[Variable]


class SubfleetRisks(Risks):
    name: str
    airplanes_now: float | None
    occurrences: float
    variables: list[Variable]


class Validation(TypedDict):
    predicted: float | None  # None where the file holds no past exposure
    observed: int | None
    probability: float | None  # of a count this far out or farther, on its own side
    finding: str | None  # consistent, conservative or optimistic
    trace: list[Step]


class VariedInput(TypedDict):
    input: str
    label: str
    low: float
    high: float
    best: float | None


class VariedCase(TypedDict):
    inputs: dict[str, float]
    values: dict[str, float]
    basis: NotRequired[Basis]  # this and MTCP are not in a CAAM analysis
    sides: dict[str, Side | None]
    mtcp_days: NotRequired[float | None]


class Swing(TypedDict):
    best: float
    low: float
    high: float
    min: float
    max: float
    guideline: float | None
    changes_verdict: bool


class Sensitivity(TypedDict):
    label: str
    rationale: str
    inputs: list[VariedInput]
    cases: list[VariedCase]
    ranges: dict[str, Swing]


class Curves(TypedDict):
    basis: Basis
    unit: str
    days: list[float]
    uncorrected: list[float]
    with_program: list[float] | None
    with_interim: list[float] | None
    guideline: float | None  # of MTCP
    program_guideline: NotRequired[float | None]
    mtcp_days: float | None
    control_days: float | None
    focus_days: float


class ProgramRisks(TypedDict):
    name: str
    lead_days: float
    compliance_days: float
    threshold: float | None
    interval: NotRequired[float | None]  # of repeat inspections
    control_days: float
    control_fleet_risk: FleetRisks
    control_individual_risk: float
    residual_fleet_risk: FleetRisks | None
    verdicts: list[Verdict]
    of_record: NotRequired[bool]  # among `candidates`
    warnings: NotRequired[list[Notice]]  # the cautions on a candidate's own verdicts


class Solution(TypedDict):
    """The value found is under the key that `solved_for` names."""

    solved_for: Unknown
    status: Literal["limit", "none", "any", "unknown"]
    compliance_days: NotRequired[float | None]
    threshold: NotRequired[float | None]
    interval: NotRequired[float | None]
    unit: str
    basis: Basis
    guideline: float
    message: str
    program: ProgramRisks
    warnings: NotRequired[list[Notice]]  # from `solve` itself


class InspectionChoices(TypedDict):
    """Each table has a row for each threshold, and in it a value for each interval."""

    basis: Basis
    unit: str
    age_unit: str
    interval: float  # as entered
    threshold: float  # as entered, or the highest that is the same as none
    intervals: list[float]
    thresholds: list[float]
    control: list[float]  # R_C, for each threshold
    control_guideline: float
    residual: list[list[float]]
    residual_guideline: float
    fleet_within: list[list[bool]]  # R_C and the residual, each on its own basis
    individual_within: list[list[bool]]


class LeadingAirplane(TypedDict):
    serial: str
    subfleet: str
    age: float
    retires_in_days: float
    probability: float
    risk: float
    share: float


class TaramStudies(WearOutStudies, UncertaintyStudies, total=False):
    sensitivity: list[Sensitivity]
    cumulative_risk: Curves | None
    candidates: list[ProgramRisks]
    solve: dict[Unknown, Solution]
    inspection_choices: InspectionChoices
    leading_airplanes: list[LeadingAirplane]
    fault_trees: list[ChainTrees]  # of the outcomes that have any


class TaramValues(Risks):
    method: Literal["constant_rate", "wear_out"]
    basis: Basis
    exposed_occupants: float
    individual_risk_sum: float
    priority_rating: float | None
    mtcp_days: float | None
    mtcp_status: MtcpStatus
    fleet_life_days: float | None
    control_days: float | None
    control_individual_risk_sum: float | None
    defect_airplanes: NotRequired[dict[Literal["life", "days_90", "control"], float | None]]
    life: NotRequired[LifeSummary | None]
    residual_fleet_risk: NotRequired[FleetRisks]
    residual_individual_risk: NotRequired[float]
    residual_defect_airplanes: NotRequired[float]  # DA that repeat inspections miss
    most_inspections: NotRequired[int]  # of any one airplane
    interim_residual_fleet_risk: NotRequired[FleetRisks]
    interim_residual_individual_risk: NotRequired[float]
    interim_control_fleet_risk: NotRequired[FleetRisks]
    interim_control_individual_risk: NotRequired[float]  # where there is no final program
    control_individual_risk_last_day: NotRequired[float]  # of the compliance time, for wear-out
    interim_mtcp_days: NotRequired[float | None]
    interim_mtcp_status: NotRequired[MtcpStatus]


class TaramResults(TaramValues, Explained, TaramStudies):
    """The results of a constant-rate or wear-out analysis."""

    occurrences: float
    outcomes: list[OutcomeRisks]
    subfleets: list[SubfleetRisks]
    validation: Validation
