"""Values that are each valid but contradict one another."""

from collections.abc import Container, Sequence
from itertools import combinations, pairwise

from pydantic import ValidationError

from analyses.engine.errors import Path, Problem, Problems
from analyses.engine.messages import MAX_PROBLEMS, problems_of
from analyses.engine.roster import MAX_AIRPLANES
from analyses.engine.taram.inputs import as_document, like, owner_of, variable_inputs
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.fleets import Forecast, SubFleet
from analyses.engine.taram.schema.programs import Action, Inspection
from analyses.engine.taram.schema.sensitivity import Range


def disagreements(analysis: TaramAnalysis) -> Problems:
    yield from _repeated_names("outcomes", [outcome.name for outcome in analysis.outcomes])
    yield from _repeated_names("subfleets", [subfleet.name for subfleet in analysis.subfleets])
    yield from _too_many_airplanes(analysis.subfleets)
    yield from _shared_serials(analysis)
    for index, subfleet in enumerate(analysis.subfleets):
        yield from _subfleet(subfleet, ("subfleets", index))
    yield from _localized_threats(analysis)
    yield from _life(analysis)
    yield from _special_conditions(analysis)
    yield from _action(analysis.control_program, ("control_program",))
    yield from _action(analysis.interim_action, ("interim_action",))
    for index, candidate in enumerate(analysis.candidates):
        yield from _action(candidate, ("candidates", index))
    yield from _ranges(analysis)
    incurred = analysis.risk_incurred
    if incurred and incurred.since and incurred.since > analysis.as_of:
        yield Problem(("risk_incurred", "since"), "Must not be after the analysis date.")


def _repeated_names(key: str, names: Sequence[str]) -> Problems:
    for index, name in enumerate(names):
        if name in names[:index]:
            yield Problem((key, index, "name"), f"The name {name} is used twice.")


def _too_many_airplanes(subfleets: Sequence[SubFleet]) -> Problems:
    listed = sum(len(subfleet.airplanes or ()) for subfleet in subfleets)
    planned = sum(subfleet.production.airplanes for subfleet in subfleets if subfleet.production)
    if listed + planned > MAX_AIRPLANES:
        message = f"Hold {listed + planned:,} airplanes in all; the limit is {MAX_AIRPLANES:,}."
        yield Problem(("subfleets",), message)


def _shared_serials(analysis: TaramAnalysis) -> Problems:
    """One airplane in two sub-fleets would count twice. Different models may share a serial."""
    subfleets = analysis.subfleets
    for (first, one), (second, other) in combinations(analysis.rosters.items(), 2):
        pairs = [(other.row_of[key], one.row_of[key]) for key in one.row_of.keys() & other.row_of]
        same = [
            row
            for row, twin in sorted(pairs)
            if None in (other.model[row], one.model[twin]) or other.model[row] == one.model[twin]
        ]
        for row in same[:MAX_PROBLEMS]:
            yield Problem(
                ("subfleets", second, "airplanes", row, "serial"),
                f"Serial {other.serial[row]} is repeated: it is also in {subfleets[first].name}. "
                "If these are different airplanes, give each its model.",
            )
        if same:
            return


def _subfleet(subfleet: SubFleet, path: Path) -> Problems:
    if points := subfleet.size_by_day:
        if points[0][0] != 0:
            message = "The first point must be day 0, the analysis date."
            yield Problem((*path, "size_by_day", 0, 0), message)
        for index, (before, point) in enumerate(pairwise(points), start=1):
            if point[0] <= before[0]:
                yield Problem((*path, "size_by_day", index, 0), "Must be after the day before it.")
    if subfleet.production and subfleet.production.last_day < subfleet.production.first_day:
        yield Problem((*path, "production", "last_day"), "Must not be before deliveries start.")
    if subfleet.forecast:
        yield from _forecast(subfleet.forecast, (*path, "forecast"))


def _forecast(forecast: Forecast, path: Path) -> Problems:
    defects, hazard = forecast.defect_airplanes, forecast.hazard_per_hour
    for group, key, value, lifetime in (
        ("defect_airplanes", "days_90", defects.days_90, defects.life),
        ("defect_airplanes", "control", defects.control, defects.life),
        ("hazard_per_hour", "control", hazard.control, hazard.life),
    ):
        if value is not None and value > lifetime:
            message = f"Must not be more than the value for the fleet's whole life, {lifetime:g}."
            yield Problem((*path, group, key), message)


def _localized_threats(analysis: TaramAnalysis) -> Problems:
    aboard = max(subfleet.exposed_occupants for subfleet in analysis.subfleets)
    for index, outcome in enumerate(analysis.outcomes):
        if (outcome.exposed_occupants or 0) > aboard:
            message = f"A localized threat cannot expose more than the {aboard:g} people aboard."
            yield Problem(("outcomes", index, "exposed_occupants"), message)


def _life(analysis: TaramAnalysis) -> Problems:
    life = analysis.life
    if life is None:
        return
    if life.gamma and life.distribution == "lognormal":
        yield Problem(("life", "gamma"), "Belongs to the Weibull distribution.")
    if life.gamma and life.fit == "maximum_likelihood_3p":
        yield Problem(("life", "gamma"), "The three-parameter fit gives this value. Remove it.")
    if life.hidden_damage and life.fit in ("maximum_likelihood_3p", "rank_regression"):
        message = "Hidden damage has no known age, so use Weibayes or maximum likelihood."
        yield Problem(("life", "fit"), message)
    for index, subfleet in enumerate(analysis.subfleets):
        if subfleet.own_life and (life.eta is not None or life.mu is not None):
            message = "Given parameters are for every sub-fleet. Remove them to fit this one apart."
            yield Problem(("subfleets", index, "own_life"), message)
        is_batch = subfleet.airplanes and subfleet.affected_share < 1
        if is_batch and life.fit not in (None, "weibayes"):
            yield Problem(
                ("subfleets", index, "affected_share"),
                "This fit must know which airplanes carry the batch. List only those, or use "
                "Weibayes or given parameters.",
            )


def _special_conditions(analysis: TaramAnalysis) -> Problems:
    links = {link.name for outcome in analysis.outcomes for link in outcome.chain}
    trees = {link.name for outcome in analysis.outcomes for link in outcome.chain if link.tree}
    events = {e.name for each in analysis.outcomes for e in each.basic_events if e.state is None}
    for index, condition in enumerate(analysis.special_conditions):
        path = ("special_conditions", index)
        if condition.link in trees - events:
            message = f"{condition.link} is a fault tree. Name the basic event that is likelier."
            yield Problem((*path, "link"), message)
        elif condition.link is not None and condition.link not in links | events:
            yield Problem((*path, "link"), f"No causal chain has a link named {condition.link}.")
        subfleets = [s for s in analysis.subfleets if condition.subfleet in (None, s.name)]
        if not subfleets:
            yield Problem((*path, "subfleet"), f"No sub-fleet is named {condition.subfleet}.")
        frequencies = [subfleet.frequency or analysis.frequency for subfleet in subfleets]
        persists = any(each and (each.latent_time or each.mel) for each in frequencies)
        if condition.condition_present and subfleets and not persists:
            yield Problem(
                (*path, "condition_present"),
                "Only a latent or dispatched condition is assumed present (6.14.5.3.3). Give the "
                "frequency its latency or MEL time.",
            )


def _action(action: Action | None, path: Path) -> Problems:
    if action and (action.average_incorporation_days or 0) > action.compliance_days:
        message = "Must not be longer than the compliance time."
        yield Problem((*path, "average_incorporation_days"), message)
    if inspection := getattr(action, "inspection", None):
        yield from _inspection(inspection, (*path, "inspection"))


def _inspection(inspection: Inspection, path: Path) -> Problems:
    if (size := inspection.crack_size) and size.critical <= size.initial:
        yield Problem((*path, "crack_size", "critical"), "Must be above the detectable size.")
    for index, (before, point) in enumerate(pairwise(inspection.pod_curve), start=1):
        if point.size <= before.size:
            yield Problem((*path, "pod_curve", index, "size"), "Must be above the point before.")


def _ranges(analysis: TaramAnalysis) -> Problems:
    if not (analysis.sensitivity or analysis.uncertainty):
        return
    known = dict(variable_inputs(as_document(analysis)))
    for index, row in enumerate(analysis.sensitivity):
        path, (one, *second) = ("sensitivity", index), row.ranges
        yield from _range(analysis, known, path, one)
        if row.second_input == row.input:
            yield Problem((*path, "second_input"), "Must differ from the first input.")
        elif second:
            yield from _range(analysis, known, path, second[0])
    for index, spread in enumerate(analysis.uncertainty.inputs if analysis.uncertainty else []):
        given = ("", spread.input, spread.low, spread.high)
        yield from _range(analysis, known, ("uncertainty", "inputs", index), given)


def _range(analysis: TaramAnalysis, known: Container[str], path: Path, ends: Range) -> Problems:
    prefix, name, low, high = ends
    if name not in known:
        yield Problem((*path, f"{prefix}input"), f"{name} is not a number in this analysis.")
        return
    owner, key = owner_of(analysis, name), name.rpartition(".")[2]
    given = {each: getattr(owner, each) for each in owner.model_fields_set}
    for end, value in (("low", low), ("high", high)):
        try:
            owner.model_validate(given | {key: like(given.get(key), value)})
        except ValidationError as error:
            yield Problem((*path, prefix + end), problems_of(error)[0].message)
    if high < low:
        yield Problem((*path, f"{prefix}high"), "Must not be less than the low value.")
