"""Each risk value beside its guideline of AC 39-8A table 1, with its working."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, NamedTuple

from analyses.engine.caam.assessment import JUDGED_LEVELS, Assessor
from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.working import Working, ac
from analyses.engine.results import Step, Verdict, figure, in_full, known, side_of, step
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
    """Risk incurred counts against a program (9.2.12). Other risk factors look ahead (5.10)."""
    return key == "control_program"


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
        base = self.working.steps["fit"] * (key != "corrected")
        base += [_events_step(name, each) for name, each in counted.items()]
        rates, name = rates or counted, period["highest_subpopulation"]
        together = self.assessor.model.same_engines and len(rates) > 1
        which = f" Highest sub-population: {name}." * (len(rates) > 1)
        if together:
            which = " The sum over sub-populations in the same engines."
        for level in JUDGED_LEVELS:
            self._risk_factor(key, period, level, base + self.working.steps[key])
        for level in JUDGED_LEVELS:
            self._per_flight(key, period, level, rates if together else {name: rates[name]}, which)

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
        exposures: dict[str, Exposure],
        which: str,
    ) -> None:
        rule, value = _RULES[key], period["highest_per_flight_risk"][LEVEL[level]]
        ratio, several = self.assessor.ratios[LEVEL[level]], len(exposures) > 1
        flown = [self._flights(f": {name}" * several, each) for name, each in exposures.items()]
        filled, note = "", "No hazard ratio for this level."
        if ratio is not None:
            filled = " + ".join(
                f"{figure(each.events)} × {figure(ratio)} / {in_full(known(flights['value']))}"
                for each, flights in zip(exposures.values(), flown, strict=True)
            )
            note = f"Against the {rule.per_flight.split('_')[0]}-term guideline.{which}"
        label = f"{rule.title} risk per flight, level {level}"
        formula = f"{'Σ ' * several}E × HR_{level} / flights"
        last = step(label, formula, filled, value, "per flight", ac(rule.paragraph))
        base = [_events_step(name, each) for name, each in exposures.items()]
        steps = [*base, *self.working.steps[f"level_{level}"], *flown, last]
        guideline = self.assessor.guideline(rule.per_flight, level)
        self.add(f"{key}_per_flight_{level}", f"P_{level}", steps, guideline, rule.role, note)

    def _flights(self, of: str, exposure: Exposure) -> Step:
        model = self.assessor.model
        divisors = (model.engines_per_airplane, model.parts_per_engine, model.cycles_per_flight)
        return step(
            f"Airplane flights{of}",
            "part cycles / (engines × parts per engine × cycles per flight)",
            f"{exposure.part_cycles:,.0f} / ({' × '.join(f'{each:g}' for each in divisors)})",
            exposure.part_cycles / model.part_cycles_per_flight,
            "flights",
            ac("9.2.2.3"),
        )


def _events_step(name: str, each: Exposure) -> Step:
    label = f"Base events E: {name}"
    return step(label, each.formula, each.filled, each.events, "events", each.paragraph)


def undecided(
    assessor: Assessor, exposures: Sequence[Exposure], trials: int, key: str
) -> dict[str, str]:
    """The verdicts of this period that sampling error could put on either side, each in words."""

    def moved(each: Exposure, sign: int) -> Exposure:
        # With no event in any trial the standard error is 0, but 3 / trials is not ruled out.
        shift = 2 * (each.standard_error or 0) or 3 / trials
        return replace(each, events=max(each.events + sign * shift, 0))

    found, risk_factor = {}, partial(assessor.risk_factor, elapsed=counts_incurred(key))
    for kind, words, measure, name in (
        ("per_flight", "risk per flight", assessor.per_flight, _RULES[key].per_flight),
        ("risk_factor", "risk factor", risk_factor, _SHORT[0]),
    ):
        low, high = (measure([moved(each, sign) for each in exposures]) for sign in (-1, 1))
        for n in JUDGED_LEVELS:
            if assessor.above(low, name, n) != assessor.above(high, name, n):
                limit = assessor.guideline(name, n)
                value = figure(known(measure(exposures)[LEVEL[n]]), limit)
                told = f"the level {n} {words} ({value}, against {figure(limit)})"
                found[f"{key}_{kind}_{n}"] = told
    return found


def is_noisy(assessor: Assessor, exposures: Sequence[Exposure], trials: int, key: str) -> bool:
    return bool(undecided(assessor, exposures, trials, key))
