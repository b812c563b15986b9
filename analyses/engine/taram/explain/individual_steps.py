"""The working behind an individual risk."""

from analyses.engine.life.distributions import Weibull
from analyses.engine.results import side_of, step
from analyses.engine.taram import chain
from analyses.engine.taram.explain.fleet_steps import severity_terms
from analyses.engine.taram.explain.input_steps import cp_steps, frequency_steps
from analyses.engine.taram.explain.words import (
    PER_HOUR,
    SUBSCRIPT,
    Steps,
    difference,
    number,
    of,
    outcome_name,
    product,
)
from analyses.engine.taram.individual import Flight, IndividualRisk
from analyses.engine.taram.periods import Period
from analyses.engine.taram.special import MOST_TESTED, REASONABLE_FLIGHTS, conditions_on
from analyses.engine.taram.subfleets import ConstantRateFleet, WearOutFleet
from analyses.engine.taram.worksheet import Worksheet


def individual_steps(sheet: Worksheet, symbol: str, period: Period, risk: IndividualRisk) -> Steps:
    flight = risk.highest
    name = flight.fleet.name if len(sheet.fleets) > 1 else None
    yield from _ten_flight_steps(risk)
    yield from _rate_steps(flight, period, name)
    for index in range(len(flight.risks)):
        yield from _outcome_steps(sheet, symbol, period, flight, index)
    if len(flight.risks) > 1:
        label, filled = "Plain sum, for comparison", " + ".join(map(number, flight.risks))
        yield step(label, f"Σ {symbol}", filled, sum(flight.risks), PER_HOUR, "6.14.10.2")
        terms = " + ".join(map(product, flight.cp, flight.risks))
        filled = f"({terms}) / {number(sum(flight.cp))}" if any(flight.cp) else "0"
        formula = f"{symbol} = Σ (CP × {symbol}) / Σ CP"
        yield step("Outcomes weighted by CP", formula, filled, flight.mean, PER_HOUR, "6.14.10.2")
    if name:
        each = [risk.of_subfleet(f) for f in sheet.fleets]
        filled = f"highest of ({'; '.join(number(part.value) for part in each if part.flights)})"
        label, formula = f"Highest sub-fleet: {name}", f"{symbol} = the highest, never a sum"
        yield step(label, formula, filled, risk.value, PER_HOUR, "6.14.10.2")


def _ten_flight_steps(risk: IndividualRisk) -> Steps:
    """Each single condition, and the combination that is used."""
    used = risk.highest.combination
    for tested in risk.tested:
        if not tested.out_of or (len(tested.conditions) > 1 and tested != used):
            continue
        finding = "counts" if tested.counts else f"fewer than {REASONABLE_FLIGHTS}, so left out"
        label = f"Flights with {' and '.join(tested.names)}: {finding}"
        filled = product(tested.flights / tested.out_of, tested.out_of)
        formula = "Product of the frequencies per flight × future flights"
        yield step(label, formula, filled, tested.flights, "flights", "6.14.5.3.5")


def _rate_steps(flight: Flight, period: Period, name: str | None) -> Steps:
    fleet, peak = flight.fleet, flight.peak
    symbol = _rate_symbol(flight, period)
    if isinstance(fleet, ConstantRateFleet) and peak.per_hour:
        yield from frequency_steps(fleet, period, name)
        if (unit := fleet.frequency.unit) != "hours":
            filled = product(fleet.effective(period).value, peak.units_per_hour)
            label, formula = (
                of("Frequency per flight hour", name),
                f"{symbol} = F × {unit} per hour",
            )
            yield step(label, formula, filled, peak.per_hour, PER_HOUR, "6.5")
    if isinstance(fleet, WearOutFleet) and peak.age is not None:
        label = f"Largest hazard: airplane {peak.serial} at {number(peak.age)} {fleet.age_unit}"
        formula, filled = _hazard_terms(fleet, peak.age, peak.per_hour, peak.units_per_hour)
        if fleet.age_unit != "hours":
            formula += f" × {fleet.age_unit} per hour"
            filled += f" × {number(peak.units_per_hour)}"
        yield step(label, f"{symbol} = {formula}", filled, peak.per_hour, PER_HOUR, "7.4")
    elif isinstance(fleet, WearOutFleet) and peak.serial:
        label = f"Hazard where hazard × share missed is largest: airplane {peak.serial}"
        formula = f"{symbol} = h(t) per flight hour"
        yield step(label, formula, number(peak.per_hour), peak.per_hour, PER_HOUR, "7.4")
    conditions = flight.combination.conditions
    if any(condition.condition_present for condition in conditions):
        label, filled = "The condition is present on these flights", number(flight.per_hour)
        formula = f"{symbol} = flights per hour, times any share that an MEL procedure leaves"
    elif factors := [each.frequency_factor for each in conditions if each.frequency_factor]:
        label, filled = "Under the special conditions", product(peak.per_hour, *factors)
        formula = f"{symbol} = average value × factors"
    else:
        return
    yield step(label, formula, filled, flight.per_hour, PER_HOUR, "6.14.5.3.3")


def _hazard_terms(
    fleet: WearOutFleet, age: float, per_hour: float, ratio: float
) -> tuple[str, str]:
    life = fleet.distribution
    hazard = per_hour / ratio if ratio else 0.0
    early = isinstance(life, Weibull) and life.beta < 1
    if early and hazard and side_of(hazard, float(life.hazard(age))) == "below":
        return "h(t) averaged over the first flight hour", number(hazard)
    if not isinstance(life, Weibull) or age <= life.gamma:
        return "h(t)", number(hazard)
    beta, eta = number(life.beta), number(life.eta)
    symbol, shifted = "t", number(age)
    if life.gamma:
        symbol, shifted = "(t − γ)", difference([age], [life.gamma])
    return (
        f"(β / η) × ({symbol} / η)^(β − 1)",
        f"({beta} / {eta}) × ({shifted} / {eta})^({beta} − 1)",
    )


def _rate_symbol(flight: Flight, period: Period) -> str:
    if flight.peak.missed != 1:
        return "h_R"
    return ("F" if isinstance(flight.fleet, ConstantRateFleet) else "h") + SUBSCRIPT[period]


def _outcome_steps(
    sheet: Worksheet, symbol: str, period: Period, flight: Flight, index: int
) -> Steps:
    outcome, name, cp = sheet.analysis.outcomes[index], outcome_name(sheet, index), flight.cp[index]
    yield from cp_steps(outcome, period, name)
    if cp != chain.conditional_probability(outcome, period):
        present = (*flight.combination.conditions, *conditions_on(sheet)[MOST_TESTED:])
        links = [f"P({c.link}) = {number(c.p)}" for c in present if c.link]
        label = of("CP under the special conditions", name)
        yield step(label, f"CP with {', '.join(links)}", number(cp), cp, "", "6.14.5.3.3")
    terms = [(_rate_symbol(flight, period), number(flight.per_hour))]
    if sheet.analysis.method == "wear_out":
        terms.insert(0, ("ND", number(flight.not_detected)))
    terms.append(severity_terms(outcome, cp, SUBSCRIPT[period]))
    if outcome.exposed_occupants:
        subfleet = flight.fleet.subfleet
        exposed = number(chain.exposed_occupants(outcome, subfleet))
        terms.append(("exposed / aboard", f"{exposed} / {number(subfleet.exposed_occupants)}"))
    if flight.peak.missed != 1:
        terms.append(("share that the inspections miss", number(flight.peak.missed)))
    if flight.remaining != 1:
        terms.append(("share that the action leaves", number(flight.remaining)))
    formula, filled = (" × ".join(column) for column in zip(*terms, strict=True))
    paragraph = "6.14.5" if period == "individual" else "6.14.8"
    label = of("Individual risk", name)
    yield step(label, f"{symbol} = {formula}", filled, flight.risks[index], PER_HOUR, paragraph)
