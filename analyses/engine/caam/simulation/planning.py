"""The runs that a simulation needs, their cost, and their split into numbered chunks."""

import hashlib
import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from analyses.engine.caam import cohorts
from analyses.engine.caam.lives import Fracture, spread_of
from analyses.engine.caam.schema import CaamAnalysis, Program, SimulatedParts, Simulation
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.scenario import Scenario
from analyses.engine.caam.simulation.shop import ShopVisits
from analyses.engine.caam.simulation.size import BATCHES, MAX_DRAWS, draws_per_trial, fixed_draws
from analyses.engine.caam.simulation.tally import MONTH_DAYS
from analyses.engine.caching import cached_property
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.errors import InputError, Path
from analyses.engine.results.caam import RunRole

# Part of every run's key. Raise it when a change here alters what a seed gives.
SAMPLER_VERSION = 4
CHUNK_DRAWS = 8e6
MOST_CHUNKS = 50  # of one population in one run
DRAWS_PER_SECOND = 5e6  # nominal, for choosing between running at once and a job
LONGEST_HISTORY_YEARS = 100
_shop_visits = lru_cache(maxsize=4)(ShopVisits)  # A search for a deadline plans a dozen times.


@dataclass(frozen=True)
class Run:
    """One program, or the calibration, over every population."""

    role: RunRole
    name: str
    path: Path  # of its program in the file
    scenarios: list[Scenario]
    trials: int
    seed: int

    @cached_property
    def key(self) -> str:
        """The same for any two runs that must give the same numbers. Names play no part."""
        digest = hashlib.sha256(repr((SAMPLER_VERSION, self.trials, self.seed)).encode())
        for each in self.scenarios:
            for column in vars(each.cohort).values():
                digest.update(np.asarray(column).tobytes())
            shop = each.shop and each.shop.interval
            settings = (each.life, each.program, shop, each.crack_size, each.last_look)
            digest.update(repr((settings, each.months, each.parts_per_engine)).encode())
        return digest.hexdigest()[:20]


@dataclass(frozen=True)
class Chunk:
    run: Run
    population: int
    piece: int
    trials: int
    least_batches: int
    draws: float


@dataclass(frozen=True)
class Plan:
    """Chunks are numbered from 0 to `chunks` - 1. An analysis with no simulation has none."""

    runs: list[Run]
    work: list[Chunk]
    draws: float

    @property
    def chunks(self) -> int:
        return len(self.work)

    @property
    def seconds(self) -> float:
        """A rough time on one core."""
        return self.draws / DRAWS_PER_SECOND


def plan(model: CaamAnalysis, *, studies: bool = True) -> Plan:
    """Cheap, and refuses a simulation that is too large. Studies are candidates and calibration."""
    if model.simulation is None:
        return Plan([], [], 0.0)
    runs = _runs(model, model.simulation, studies)
    distinct = {run.key: run for run in runs}.values()
    work = [chunk for run in distinct for chunk in _split(run)]
    draws = sum(chunk.draws for chunk in work)
    fixed = sum(fixed_draws(scenario) for run in distinct for scenario in run.scenarios)
    if draws + fixed > MAX_DRAWS:
        fits = int(model.simulation.trials * max(MAX_DRAWS - fixed, 0) / max(draws, 1))
        raise InputError.at(
            ("simulation", "trials"),
            f"This simulation needs about {draws + fixed:,.0f} draws; the limit is "
            f"{MAX_DRAWS:,.0f}. At most {fits:,} trials fit, or use fewer parts or candidates.",
        )
    return Plan(runs, work, draws + fixed)


def _split(run: Run) -> list[Chunk]:
    chunks = []
    for population, scenario in enumerate(run.scenarios):
        each = draws_per_trial(scenario, run.path)
        pieces = min(max(math.ceil(each * run.trials / CHUNK_DRAWS), 1), MOST_CHUNKS, run.trials)
        for piece, trials in enumerate(even_split(run.trials, pieces).tolist()):
            batches = math.ceil(BATCHES / pieces)
            chunks.append(Chunk(run, population, piece, trials, batches, each * trials))
    return chunks


def even_split(total: int, pieces: int) -> np.ndarray:
    return total // pieces + (np.arange(pieces) < total % pieces)


def fracture_of(population: SimulatedParts) -> Fracture:
    assert population.initiation and population.propagation  # The file's checks require both.
    return Fracture(spread_of(population.initiation), spread_of(population.propagation))


def _programs(simulation: Simulation) -> list[tuple[RunRole, str, Path, Program]]:
    def alone(program: Program) -> Program:
        return Program(**{key: getattr(program, key) for key in Program.model_fields})

    nothing = Program(replacement=simulation.uncorrected_replacement or simulation.replacement)
    root: Path = ("simulation",)
    programs: list[tuple[RunRole, str, Path, Program]] = [
        ("uncorrected", "No action", root, nothing)
    ]
    if alone(simulation) != nothing:
        programs.append(("control", "Control program", root, alone(simulation)))
    for number, each in enumerate(simulation.candidates):
        role: RunRole = "amoc" if each.amoc else "candidate"
        programs.append((role, each.name, (*root, "candidates", number), alone(each)))
    return programs


def _runs(model: CaamAnalysis, simulation: Simulation, studies: bool) -> list[Run]:
    programs, days = _programs(simulation), model.fleet_life_years * DAYS_PER_YEAR
    shop = _shop_visits(spread_of(simulation.shop_visits)) if simulation.shop_visits else None
    fleets = []
    for path, _, population in simulation.populations():
        cohort = cohorts.in_service(population, path, model.as_of, days)
        life = fracture_of(population)
        cohorts.require_possible(life, cohort, (*path, "initiation"))
        size, per_engine = simulation.crack_size, model.parts_per_engine
        alive = 1 - life.cdf(cohort.age)
        fleets.append(Scenario(cohort, life, alive, Program(), shop, size, 0, per_engine))
    if all(program.replacement == "corrected" for *_, program in programs):
        days = min(days, max(float(e.cohort.day_at(e.cohort.span()).max()) for e in fleets))
    months = max(math.ceil(days / MONTH_DAYS), 1)
    wanted = [
        (role, name, path, [replace(each, program=program, months=months) for each in fleets])
        for role, name, path, program in programs
        if studies or role in ("uncorrected", "control")
    ]
    if studies and simulation.calibration:
        history = _history(model, simulation, fleets)
        wanted.append(("calibration", "Calibration", ("simulation", "calibration"), history))
    return [Run(*each, simulation.trials, simulation.seed) for each in wanted]


def _history(model: CaamAnalysis, simulation: Simulation, fleets: list[Scenario]) -> list[Scenario]:
    """The fleet from entry into service, on a clock whose last month ends today."""
    calibration, place = simulation.calibration, ("simulation", "calibration")
    assert calibration is not None
    past = [cohorts.to_date(each, path, model.as_of) for path, _, each in simulation.populations()]
    days = -min(cohort.start_day.min(initial=0) for cohort in past)
    if days <= 0:
        raise InputError.at(place, "No part has flown yet, so there is nothing to calibrate to.")
    if days > LONGEST_HISTORY_YEARS * DAYS_PER_YEAR:
        message = f"At its utilization, a part entered service {days / DAYS_PER_YEAR:,.0f} years "
        raise InputError.at(place, f"{message}ago. The limit is {LONGEST_HISTORY_YEARS}.")
    months, look = math.ceil(days / MONTH_DAYS), calibration.removed_inspection
    program = Program(
        inspection=calibration.inspection, shop_inspection=calibration.shop_inspection
    )
    return [
        replace(
            fleet,
            cohort=replace(cohort, start_day=cohort.start_day + months * MONTH_DAYS),
            alive=np.ones(cohort.age.size),
            program=program,
            shop=fleet.shop if calibration.shop_inspection else None,
            months=months,
            last_look=Detector(look, simulation.crack_size) if look else None,
        )
        for fleet, cohort in zip(fleets, past, strict=True)
        if cohort.age.size
    ]
