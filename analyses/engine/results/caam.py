"""The results of an engine or APU analysis (AC 39-8A)."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from analyses.engine.results.common import Explained, Notice, Step, Verdict
from analyses.engine.results.taram import Sensitivity
from analyses.engine.results.uncertainty import UncertaintyStudies

Level = Literal["level_3", "level_4", "level_5"]
LEVEL: dict[int, Level] = {3: "level_3", 4: "level_4", 5: "level_5"}
Measure = Literal["events", Level]
MEASURES: tuple[Measure, ...] = ("events", *LEVEL.values())
Span = Literal["uncorrected", "control_program", "corrected"]  # the keys that hold a `Period`
Limit = Literal["short_risk_factor", "short_per_flight", "long_per_flight"]
Threat = Literal["reasonable", "elevated", "high"]
AmocFinding = Literal["no_increase", "increase", "too_close"]
RunRole = Literal["uncorrected", "control", "candidate", "amoc", "calibration"]
Quantity = Literal[
    "events", "cracks_found", "inspections", "shop_visits", "added_shop_visits", "parts_needed"
]
Action = Literal["removal", "inspection"]
Chances = dict[Literal["none", "one", "two", "at_least_1", "at_least_2", "at_least_3"], float]
Untimed = dict[Measure, None]  # where the timing of events is not given
Ratios = dict[Level, float | None]
Total = dict[Literal["mean", "standard_error"], float]
Series = dict[Literal["mean", "standard_error"], list[float]]
RunTotals = dict[
    Literal["events", "standard_error", "part_cycles", "replacement_events_60_days"], float
]


class ByLevel(TypedDict):
    """A value for base events, and for each hazard level or higher that has a ratio."""

    events: float
    level_3: float | None
    level_4: float | None
    level_5: float | None


class Incurred(TypedDict):
    level_3: float
    level_4: float | None
    level_5: float | None
    events: float | None
    since: str | None


class Exposed(TypedDict):
    risk_factor: ByLevel
    per_flight_risk: ByLevel
    part_cycles: float
    flights: float


class PopulationRisks(Exposed):
    name: str


class Highest(TypedDict):
    highest_per_flight_risk: ByLevel
    highest_subpopulation: str


class Period(Exposed, Highest):
    risk_factor_ahead: ByLevel
    standard_error: float | None
    threat: Threat
    threat_by_level: dict[Level, Threat | None]
    probabilities: dict[Measure, Chances | None]
    subpopulations: list[PopulationRisks]


class First60Days(Highest):
    risk_factor: ByLevel | Untimed
    least_risk_factor: NotRequired[ByLevel]  # of the populations whose timing is given
    per_flight_risk: ByLevel
    worst_age_per_flight_risk: ByLevel | None


class Amoc(TypedDict):
    added_events: float
    standard_error: float
    finding: AmocFinding


class ComparedProgram(Period):
    name: str
    role: RunRole
    run: str  # a key of the simulation's `runs`
    within_guidelines: bool
    totals: dict[Quantity, Total]
    risk_reduction: float | None
    rank: int
    amoc: Amoc | None


class SimulatedRun(TypedDict):
    totals: dict[Quantity, Total]
    monthly: dict[Quantity, Series]
    cumulative: dict[Quantity, Series]
    populations: list[RunTotals]


class SimulatedRuns(TypedDict):
    trials: int
    seed: int
    runs: dict[str, SimulatedRun]


class Experience(TypedDict):
    predicted: float
    actual: int
    chance_of_as_many: float
    chance_of_as_few: float
    chance_of_timing: float | None
    finding: str  # agrees, under_predicts, over_predicts or timing_differs
    predicted_by_day: list[float]
    actual_by_day: list[int]
    standard_error: float


class Calibrated(TypedDict):
    days: list[float]
    failures: Experience
    cracks: Experience
    agrees: bool


class ExperienceCheck(TypedDict):
    name: str
    field: str
    predicted: float
    actual: int
    chance_of_as_many: float
    chance_of_as_few: float
    finding: str  # agrees, under_predicts or over_predicts
    fitted: bool  # to these same events, so that agreeing proves little


class Rejected(TypedDict):
    name: str
    reason: str


class SolvedProgram(TypedDict):
    verdicts: list[Verdict]


class Deadline(TypedDict):
    """The most cycles from now that keep the control program's risk factors within guidelines."""

    solved_for: Action
    status: Literal["limit", "none", "any", "unknown"]
    cycles: float | None
    message: str
    program: SolvedProgram
    tried: dict[str, list[RunTotals]]  # the simulations behind it, by their keys
    warnings: NotRequired[list[Notice]]  # its cautions; from `solve` itself, all warnings


class DualRiskAtAge(TypedDict):
    name: str
    cycles: float
    single_engine_risk: float
    per_flight_risk: float


class DualRisk(TypedDict):
    single_engine_rate: float
    per_flight_risk: float
    level: int
    by_engines: dict[str, float]
    by_age: list[DualRiskAtAge]


class CaamResults(Explained, UncertaintyStudies):
    """The results of an engine or APU analysis."""

    method: Literal["caam"]
    hazard_ratios: Ratios
    hazard_ratio_steps: list[Step]
    guidelines: dict[Level, dict[Limit, float]]
    risk_incurred: Incurred | None
    risk_factor: ByLevel
    per_flight_risk: ByLevel
    standard_error: float | None
    uncorrected: Period
    days_60: First60Days
    immediate_action: bool | None
    days_to_guideline: float | None
    control_program: Period | None
    corrected: Period | None
    dual_engine: DualRisk | None
    programs: list[ComparedProgram]
    calibration: Calibrated | None
    simulation: SimulatedRuns | None
    same_engines: NotRequired[bool]
    experience: NotRequired[list[ExperienceCheck]]
    consider_grounding: NotRequired[bool]
    rejected_actions: NotRequired[list[Rejected]]
    deadlines: NotRequired[list[Deadline]]
    sensitivity: NotRequired[list[Sensitivity]]
