"""The keys of a CAAM analysis file (AC 39-8A), each with its own limits."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from analyses.engine.caam.fields import (
    MAX_ROWS,
    CyclesPerDay,
    Detection,
    Events,
    ForcedRemoval,
    Inspection,
    Life,
    PartCount,
    Parts,
    PositiveCycles,
    Replacement,
    Size,
)
from analyses.engine.document import (
    BaseAnalysis,
    Count,
    Date,
    Flag,
    Model,
    Name,
    Number,
    Probability,
    Prose,
)
from analyses.engine.errors import Path
from analyses.engine.roster import Roster
from analyses.engine.taram.schema.sensitivity import Variation
from analyses.engine.taram.schema.uncertainty import Uncertainty

MAX_TRIALS = 10_000_000
MAIN_POPULATION = "Suspect parts"
_SHARED = (
    "initiation", "propagation", "cycles_per_day", "life_limit", "parts_per_row", "list_unit",
)  # fmt: skip
Multiple = Annotated[Count, Field(ge=1, le=10_000)]


class HazardRatios(Model):
    """The chance that a base event is at each hazard level or higher (C.2)."""

    level_3: Probability
    level_4: Probability | None = None
    level_5: Probability | None = None


class Forecast(Model):
    """Base events and exposure that were worked out elsewhere."""

    events: Events
    part_cycles: PositiveCycles
    days: Annotated[Number, Field(ge=1, le=36_525)] | None = None
    events_60_days: Events | None = None
    part_cycles_60_days: PositiveCycles | None = None
    control_events: Events | None = None
    control_part_cycles: PositiveCycles | None = None


class Mtbf(Model):
    """A random failure mode (course, part 1): `cycles`, or `events` in `exposure_cycles`."""

    cycles: PositiveCycles | None = None
    events: Events | None = None
    exposure_cycles: PositiveCycles | None = None
    parts: Annotated[Number, Field(ge=1e-3, le=1e7)]
    cycles_per_day: CyclesPerDay | None = None
    remaining_cycles: PositiveCycles | None = None
    control_cycles: PositiveCycles | None = None


class Population(Model):
    """Suspect parts at their real ages: `parts`, a fleet list, or both."""

    parts: Annotated[list[Parts], Field(max_length=MAX_ROWS)] = []
    airplanes: Roster | None = None
    parts_per_row: Multiple | None = None
    cycles_per_day: CyclesPerDay | None = None
    life_limit: PositiveCycles | None = None
    list_unit: Literal["cycles", "hours"] | None = None

    @property
    def roster(self) -> Roster | None:
        """The fleet list, with the ages that count in its cycles columns."""
        if (listed := self.airplanes) is None or self.list_unit != "hours":
            return listed
        return replace(listed, cycles=listed.hours, cycles_per_day=listed.hours_per_day)


class PastParts(Parts):
    """Parts that left service with `cycles`."""

    failed: Flag = False


class LifeForecast(Population):
    """Failures calculated directly from a distribution of the age at failure (course, part 4)."""

    distribution: Life
    forced_removal: ForcedRemoval | None = None
    # Fit the distribution's eta to the failures and findings, at its slope (E.2.2).
    weibayes: Flag = False
    removed_parts: Annotated[list[PastParts], Field(max_length=MAX_ROWS)] = []


class ExperienceToDate(Model):
    """Base events that have happened, to set against those that the forecast predicts (10.3)."""

    events: Annotated[Count, Field(le=1_000_000)]
    part_cycles: PositiveCycles | None = None
    predicted: Events | None = None


class Base(Model):
    """The ways of forecasting base events that need no simulation."""

    forecast: Forecast | None = None
    mtbf: Mtbf | None = None
    life: LifeForecast | None = None
    experience: ExperienceToDate | None = None


class Subpopulation(Base):
    """Identifiable parts with a rate of their own (9.2.1)."""

    name: Name


class Program(Model):
    """What is done about the suspect parts. With nothing given, nothing is done."""

    inspection: Inspection | None = None
    shop_inspection: Detection | None = None
    replace_at_shop_visit: Flag = False
    forced_removal: ForcedRemoval | None = None
    replacement: Replacement = "corrected"

    @property
    def acts(self) -> bool:
        measures = (self.inspection, self.shop_inspection, self.forced_removal)
        return self.replace_at_shop_visit or any(each is not None for each in measures)


class Candidate(Program):
    """Another program to compare (9.2.5), or an alternative method of compliance (section 16)."""

    name: Name
    amoc: Flag = False


class CrackSize(Model):
    """How a crack grows over its propagation life, in the unit of the POD curve's sizes."""

    initial: Size
    critical: Size
    growth: Literal["exponential", "linear"] = "exponential"


class RemovedParts(Parts):
    """Parts that left service on `date` with `cycles`, whether retired, cracked or failed."""

    date: Date


class Occurrence(Model):
    date: Date
    count: Annotated[PartCount, Field(ge=1, le=10_000)] = 1


class Calibration(Model):
    """Experience to date, and the inspections behind it (10.3). `first_in` counts from new."""

    failures: Annotated[list[Occurrence], Field(max_length=1000)] = []
    cracks: Annotated[list[Occurrence], Field(max_length=1000)] = []
    inspection: Inspection | None = None
    shop_inspection: Detection | None = None
    removed_inspection: Detection | None = None


class SimulatedParts(Population):
    initiation: Life | None = None
    propagation: Life | None = None
    removed_parts: Annotated[list[RemovedParts], Field(max_length=MAX_ROWS)] = []


class SimulatedSubpopulation(SimulatedParts):
    """Lives, utilization, life limit and parts per row default to the simulation's own."""

    name: Name


class Simulation(SimulatedParts, Program):
    """The course's Monte Carlo simulation. Its own program fields are the control program."""

    subpopulations: Annotated[list[SimulatedSubpopulation], Field(max_length=20)] = []
    shop_visits: Life | None = None
    crack_size: CrackSize | None = None
    uncorrected_replacement: Replacement | None = None
    candidates: Annotated[list[Candidate], Field(max_length=5)] = []
    calibration: Calibration | None = None
    trials: Annotated[Count, Field(ge=2, le=MAX_TRIALS)] = 10_000
    seed: Annotated[Count, Field(lt=2**63)] = 1

    def populations(self) -> list[tuple[Path, str, SimulatedParts]]:
        """Each population's place in the file, its name, and its values with defaults filled in."""
        found: list[tuple[Path, str, SimulatedParts]] = []
        if self.parts or self.airplanes is not None or not self.subpopulations:
            found.append((("simulation",), MAIN_POPULATION, self))
        for number, own in enumerate(self.subpopulations):
            shared = {key: getattr(self, key) for key in _SHARED if getattr(own, key) is None}
            path = ("simulation", "subpopulations", number)
            found.append((path, own.name, own.model_copy(update=shared)))
        return found


class Corrected(Model):
    """The fleet once the final action is in (5.10): `events` or an MTBF, over `part_cycles`."""

    part_cycles: PositiveCycles
    events: Events | None = None
    mtbf_cycles: PositiveCycles | None = None


class DualEngine(Model):
    """Independent loss of two engines on one flight (course, part 9; AC 39-8A 11.2)."""

    # Shutdowns per engine cycle. Without it, the uncorrected base event rate is used.
    rate: Probability | None = None
    thrust_loss_share: Probability = 1.0
    # One engine's age at shutdown. Without it, the analysis's own lives are used, if it has any.
    life: Life | None = None
    up_to_cycles: PositiveCycles | None = None
    # The engines of an airplane differ in age, so the average rate serves.
    staggered: Flag | None = None


class RiskIncurred(Model):
    """Risk factors run since an earlier decision (9.2.12), and the base `events` behind them."""

    level_3: Events
    level_4: Events | None = None
    level_5: Events | None = None
    events: Events | None = None
    since: Date | None = None


class RejectedAction(Model):
    """A candidate action that is not to be taken, and why (9.2.8)."""

    name: Name
    reason: Annotated[Prose, Field(min_length=1)]


class CaamInputs(BaseAnalysis, Base):
    method: Literal["caam"]
    installation: Name | None = None
    engines_per_airplane: Annotated[Count, Field(ge=1, le=8)]
    parts_per_engine: Multiple = 1
    cycles_per_flight: Annotated[Number, Field(ge=0.01, le=1000)] = 1.0
    fleet_life_years: Annotated[Number, Field(ge=0.25, le=60)] = 20.0

    hazard_ratios: HazardRatios | None = None
    event_levels: Annotated[list[Annotated[Count, Field(le=5)]], Field(max_length=100_000)] = []
    hazard_library: Name | None = None

    subpopulations: Annotated[list[Subpopulation], Field(max_length=20)] = []
    simulation: Simulation | None = None
    risk_incurred: RiskIncurred | None = None
    corrected: Corrected | None = None
    dual_engine: DualEngine | None = None
    # The sub-populations fly together, so that a flight runs the risk of them all.
    same_engines: Flag | None = None
    assume_one_event: Flag = False
    rejected_actions: Annotated[list[RejectedAction], Field(max_length=20)] = []
    sensitivity: Annotated[list[Variation], Field(max_length=20)] = []
    uncertainty: Uncertainty | None = None

    def bases(self) -> list[tuple[Path, str, Base]]:
        """The place, name and inputs of each population that is forecast without simulation."""
        own: list[tuple[Path, str, Base]] = [
            (("subpopulations", n), each.name, each) for n, each in enumerate(self.subpopulations)
        ]
        return own or ([] if self.simulation else [((), MAIN_POPULATION, self)])

    def populations(self) -> list[tuple[Path, str, LifeForecast | SimulatedParts]]:
        """The same for each population whose parts' ages are given."""
        if self.simulation:
            return [*self.simulation.populations()]
        return [((*path, "life"), name, b.life) for path, name, b in self.bases() if b.life]

    @property
    def part_cycles_per_flight(self) -> float:
        return self.engines_per_airplane * self.parts_per_engine * self.cycles_per_flight
