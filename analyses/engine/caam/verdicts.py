"""Each risk value beside its guideline of AC 39-8A table 1, with its working."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from analyses.engine.caam.assessment import JUDGED_LEVELS, Assessor
from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.working import Working, ac
from analyses.engine.results import Step, Verdict, figure, side_of, step
from analyses.engine.results.caam import LEVEL, First60Days, Limit, Period

Role = Literal["uncorrected", "control", "residual", "planning"]


class _Rule(NamedTuple):
    title: str
    role: Role
    risk_factor: Limit | None
    per_flight: Limit
    paragraph: str


_SHORT: tuple[Limit, Limit] = ("short_risk_factor", "short_per_flight")
_RULES = {
    "uncorrected": _Rule("Uncorrected", "uncorrected", _SHORT[0], "long_per_flight", "8.3, 12"),
    "days_60": _Rule("60-day", "uncorrected", *_SHORT, "11.3"),
    "control_program": _Rule("Control program", "control", *_SHORT, "11.1.2"),
    "corrected": _Rule("Corrected", "residual", None, "long_per_flight", "13"),
}


def counts_incurred(key: str) -> bool:
    """Risk incurred counts wherever a risk factor stands against the short-term guideline."""
    return _RULES[key].risk_factor is not None


@dataclass
class Verdicts:
    assessor: Assessor
    working: Working
    rows: list[Verdict] = field(default_factory=list)
    trace: dict[str, list[Step]] = field(default_factory=dict)

    def add(
        self,
        key: str,
        symbol: str,
        steps: list[Step],
        guideline: float | None,
        role: Role,
        note: str = "",
    ) -> None:
        """The last of `steps` gives the verdict its label, value, unit and paragraph."""
        last = steps[-1]
        self.trace[key] = steps
        self.rows.append(
            Verdict(
                key=key,
                label=last["label"],
                symbol=symbol,
                value=last["value"],
                unit=last["unit"],
                guideline=guideline,
                side=side_of(last["value"], guideline),
                role=role,
                note=note,
                paragraph=last["paragraph"],
            )
        )

    def add_period(
        self,
        key: str,
        period: Period | First60Days,
        counted: dict[str, Exposure],
        rates: dict[str, Exposure] | None = None,
    ) -> None:
        """`counted` is behind the risk factors, by population; `rates` behind per-flight risk."""
        base = [_events_step(name, each) for name, each in counted.items()]
        name = period["highest_subpopulation"]
        for level in JUDGED_LEVELS:
            self._risk_factor(key, period, level, base + self.working.steps[key])
        for level in JUDGED_LEVELS:
            self._per_flight(key, period, level, (rates or counted)[name], len(rates or counted))

    def _risk_factor(
        self, key: str, period: Period | First60Days, level: int, base: list[Step]
    ) -> None:
        rule, values = _RULES[key], period["risk_factor"]
        value, ratio = values[LEVEL[level]], self.assessor.ratios[LEVEL[level]]
        filled, note = "", "No hazard ratio for this level."
        if ratio is not None and (events := values["events"]) is not None:
            filled, note = f"{figure(events)} × {figure(ratio)}", ""
        elif ratio is not None:
            note = "Not known, because the timing of events is not given."
        label = f"{rule.title} risk factor, level {level}"
        formula, steps = f"E × HR_{level}", [*base, *self.working.steps[f"level_{level}"]]
        if filled and self.assessor.model.risk_incurred and counts_incurred(key):
            run = self.assessor.incurred(LEVEL[level])
            name = f"Risk incurred, level {level}"
            steps.append(step(name, "As entered", figure(run), run, "events", ac("9.2.12")))
            formula, filled = f"RI_{level} + {formula}", f"{figure(run)} + {filled}"
            note = f"Includes {figure(run)} already incurred."
        steps.append(step(label, formula, filled, value, "events", ac(rule.paragraph)))
        guideline = self.assessor.guideline(rule.risk_factor, level) if rule.risk_factor else None
        self.add(f"{key}_risk_factor_{level}", f"RF_{level}", steps, guideline, rule.role, note)

    def _per_flight(
        self,
        key: str,
        period: Period | First60Days,
        level: int,
        exposure: Exposure,
        populations: int,
    ) -> None:
        rule, model, name = _RULES[key], self.assessor.model, period["highest_subpopulation"]
        value = period["highest_per_flight_risk"][LEVEL[level]]
        ratio = self.assessor.ratios[LEVEL[level]]
        flights = exposure.part_cycles / model.part_cycles_per_flight
        divisors = (model.engines_per_airplane, model.parts_per_engine, model.cycles_per_flight)
        flown = step(
            "Airplane flights",
            "part cycles / (engines × parts per engine × cycles per flight)",
            f"{exposure.part_cycles:,.0f} / ({' × '.join(f'{each:g}' for each in divisors)})",
            flights,
            "flights",
            ac("9.2.2.3"),
        )
        filled, note = "", "No hazard ratio for this level."
        if ratio is not None:
            filled = f"{figure(exposure.events)} × {figure(ratio)} / {figure(flights)}"
            note = f"Against the {rule.per_flight.split('_')[0]}-term guideline."
            note += f" Highest sub-population: {name}." if populations > 1 else ""
        label, formula = f"{rule.title} risk per flight, level {level}", f"E × HR_{level} / flights"
        last = step(label, formula, filled, value, "per flight", ac(rule.paragraph))
        steps = [_events_step(name, exposure), *self.working.steps[f"level_{level}"], flown, last]
        guideline = self.assessor.guideline(rule.per_flight, level)
        self.add(f"{key}_per_flight_{level}", f"P_{level}", steps, guideline, rule.role, note)


def _events_step(name: str, each: Exposure) -> Step:
    label = f"Base events E: {name}"
    return step(label, each.formula, each.filled, each.events, "events", each.paragraph)


def is_noisy(assessor: Assessor, exposures: Sequence[Exposure], trials: int, key: str) -> bool:
    """Whether sampling error could put a value of this period on either side of its guideline."""

    def sides(sign: int) -> list[bool]:
        # With no event in any trial the standard error is 0, but 3 / trials is not ruled out.
        shifts = [2 * (each.standard_error or 0) or 3 / trials for each in exposures]
        moved = [
            replace(each, events=max(each.events + sign * shift, 0))
            for each, shift in zip(exposures, shifts, strict=True)
        ]
        period, rule = assessor.period([""] * len(moved), moved), _RULES[key]
        tests = [
            (period["risk_factor"], _SHORT[0]),
            (period["highest_per_flight_risk"], rule.per_flight),
        ]
        return [assessor.above(values, name, n) for values, name in tests for n in JUDGED_LEVELS]

    return sides(-1) != sides(1)
