"""How much work a scenario is, in draws (one part through one step), and the limits on it."""

import math

from analyses.engine.caam.simulation.scenario import NEVER, Scenario
from analyses.engine.errors import InputError, Path

MAX_DRAWS = 1e10
MAX_DRAWS_PER_TRIAL = 3e6
MAX_INSPECTIONS = 10_000  # of one part
MAX_SHOP_VISITS = 200  # of one engine
MAX_GENERATIONS = 200  # of replacements in one place
MAX_STINTS = 1_000_000
# Standard errors come from the spread between at least this many batches of trials.
BATCHES = 120


def _refuse_above(amount: float, limit: float, path: Path, what: str) -> None:
    if amount > limit:
        message = f"This gives about {amount:,.0f} {what}; the limit is {limit:,.0f}."
        raise InputError.at(path, message)


def _generations(scenario: Scenario, span: float, path: Path) -> float:
    if not scenario.renews:
        return 1.0
    life = scenario.life
    stay = float(life.initiation.quantile(0.5)) + float(life.propagation.quantile(0.5))
    if scenario.program.inspection and scenario.interval < NEVER:
        stay = min(stay, float(life.initiation.quantile(0.5)) + scenario.interval)
    if scenario.shop and scenario.program.replace_at_shop_visit:
        stay = min(stay, scenario.shop.mean)
    generations = 1 + span / max(min(stay, scenario.new_part_life), 1e-9)
    _refuse_above(generations, MAX_GENERATIONS, path, "replacements in a row")
    _refuse_above(generations * scenario.cohort.age.size, MAX_STINTS, path, "stints")
    return generations


def draws_per_trial(scenario: Scenario, path: Path) -> float:
    """Also refuses a scenario that is past a limit, before anything large is built."""
    program, span = scenario.program, float(scenario.cohort.horizon.max())
    steps = 2 * _generations(scenario, span, (*path, "replacement")) - 1
    stay = min(span, scenario.cohort.life_limit)
    inspections = stay / scenario.interval
    _refuse_above(
        inspections, MAX_INSPECTIONS, (*path, "inspection", "interval"), "inspections of one part"
    )
    if scenario.shop:
        visits = scenario.shop.most_visits(span if scenario.renews else stay)
        _refuse_above(
            visits, MAX_SHOP_VISITS, ("simulation", "shop_visits"), "shop visits of one engine"
        )
        steps *= 1 + visits / 2
    if program.inspection and program.inspection.pod_curve:
        growth = float(scenario.life.propagation.quantile(0.5))
        steps *= 1 + min(growth / scenario.interval, inspections) / 2
    draws = steps * scenario.cracks_per_trial
    _refuse_above(draws, MAX_DRAWS_PER_TRIAL, ("simulation", "parts"), "draws in each trial")
    return draws


def fixed_draws(scenario: Scenario) -> float:
    """The work that does not grow with the trials: the routine, and each batch's counts."""
    stints, planned = scenario.stints, scenario.planned_inspections
    passes = BATCHES + scenario.months + math.ceil(planned.max())
    return passes * (stints.row.size + 300) / 4
