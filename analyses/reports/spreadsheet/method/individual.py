"""Individual risk: a row for each sub-fleet under each combination of special conditions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any

from analyses.engine.taram.periods import Period
from analyses.engine.taram.special import REASONABLE_FLIGHTS
from analyses.reports.spreadsheet.book import Column, Formula, Table, above, reaches
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.conditions import conditions_of
from analyses.reports.spreadsheet.method.constant_rate import ConstantRateFleet
from analyses.reports.spreadsheet.method.outcomes import Outcome
from analyses.reports.spreadsheet.method.periods import Horizon
from analyses.reports.spreadsheet.method.subfleet import SubFleet

_NOTE = (
    "Per flight hour. A risk value is the highest of its rows, never their sum. Special "
    "conditions count where they occur together on ten or more flights (6.14.5.2). A latent or "
    "dispatched failure is one, and is present on its flights (6.14.5.3.3)."
)
_HEADINGS = {
    "value": "Risk value",
    "fleet": "Sub-fleet",
    "conditions": "Special conditions",
    "flights": "Flights with them (6.14.5.3.5)",
    "counts": "Counts, 1 if so",
    "per_hour": "F or h per flight hour",
    "ND": "ND",
    "left": "Share that an action leaves",
}
_UNCOUNTED = "Its flights cannot be counted, so it adds none"
_TEXT = ("value", "fleet", "conditions")


@dataclass(frozen=True)
class Stage:
    """From `after` to `horizon`, with the ten flights counted up to `tested_over`."""

    label: str
    period: Period
    horizon: Horizon
    after: Horizon | None = None
    tested_over: Horizon | None = None
    left: str = "1"
    peak: Callable[[Any], str] | None = None  # of a sub-fleet, in place of its own

    def peak_of(self, fleet: SubFleet) -> str:
        return self.peak(fleet) if self.peak else fleet.peak(self.period, self.horizon, self.after)

    def flights_of(self, fleet: SubFleet) -> str:
        return fleet.exposure("cycles", self.period, self.tested_over or self.horizon)


class Flights:
    def __init__(
        self, analysis: Given, fleets: Sequence[SubFleet], outcomes: Sequence[Outcome]
    ) -> None:
        self.book, self.fleets, self.outcomes = analysis.book, fleets, outcomes
        self.conditions, self.untested = conditions_of(analysis, outcomes)
        self.table = Table("Individual risk", "Individual risk (6.14.5)", _NOTE, "flight")
        self.book.tables.insert(0, self.table)
        self.cells: dict[str, list[str | None]] = {}
        # Each combination of conditions asks for the same ones again.
        self.peak, self.flown = cache(Stage.peak_of), cache(Stage.flights_of)
        self.mixed = len({fleet.given.model.passenger_service for fleet in fleets}) > 1

    def highest(self, name: str, *stages: Stage) -> dict[str, str]:
        """Formulas for the highest `mean`, plain `sum` and, in a mixed fleet, `passenger` risk."""
        first = self.table.rows
        for stage in stages:
            for size in range(len(self.conditions) + 1):
                for chosen in combinations(self.conditions, size):
                    self._combination(stage, chosen)
        keys = ["mean", "sum", *["passenger"] * self.mixed]
        self.table.ranges |= {f"{name}_{key}_rows": (key, first, self.table.rows) for key in keys}
        return {key: f"MAX({name}_{key}_rows)" for key in keys}

    def _combination(self, stage: Stage, chosen: Sequence[Given]) -> None:
        fleets = [f for f in self.fleets if all(_applies(each, f) for each in chosen)]
        if chosen and len(fleets) > 1:
            # The ten flights are counted over all the sub-fleets together.
            first = self.table.rows
            name = f"flights_from_row{first + 1}"
            self.table.ranges[name] = ("flights", first, first + len(fleets))
            counts = reaches(f"SUM({name})", str(REASONABLE_FLIGHTS))
        else:
            counts = reaches("[flights]", str(REASONABLE_FLIGHTS))
        for fleet in fleets:
            present = [*chosen, *(each for each in self.untested if _applies(each, fleet))]
            self._put("value", stage.label)
            self._put("fleet", fleet.name)
            self._put("conditions", "; ".join(each.model.name for each in present) or "None")
            self._put("flights", self._flights(stage, chosen, fleet) if chosen else None)
            self._put("counts", f"IF({counts},1,0)" if chosen else "1")
            self._risks(stage, present, fleet)
            self.table.rows += 1

    def _risks(self, stage: Stage, chosen: Sequence[Given], fleet: SubFleet) -> None:
        self._put("per_hour", _per_hour(self.peak(stage, fleet), stage, chosen, fleet))
        self._put("ND", fleet.not_detected(stage.period) or "1")
        self._put("left", stage.left)
        numbers = range(1, len(self.outcomes) + 1)
        for n, outcome in zip(numbers, self.outcomes, strict=True):
            self._put(f"CP{n}", outcome.cp(stage.period, chosen), f"CP of outcome {n}")
            risk = f"[per_hour]*[ND]*[left]*{outcome.individual(f'[CP{n}]', fleet.given)}"
            self._put(f"risk{n}", risk, f"Risk of outcome {n}")
        cp = "+".join(f"[CP{n}]" for n in numbers)
        weighted = "+".join(f"[CP{n}]*[risk{n}]" for n in numbers)
        mean = f"IF({cp}>0,({weighted})/({cp}),0)" if len(numbers) > 1 else "[risk1]"
        self._put("mean", f"[counts]*{mean}", "Mean weighted by CP (6.14.10.2)")
        self._put("sum", f"[counts]*({'+'.join(f'[risk{n}]' for n in numbers)})", "Plain sum")
        if self.mixed:
            carries = fleet.given.model.passenger_service
            self._put("passenger", "[mean]" if carries else None, "In passenger service")

    def _put(self, key: str, content: str | None, heading: str = "") -> None:
        if key not in self.cells:
            self.cells[key] = []
            style = "text" if key in _TEXT else "formula"
            self.table.columns[key] = Column(heading or _HEADINGS[key], self.cells[key], style)
        self.cells[key].append(content if key in _TEXT or content is None else Formula(content))

    def _flights(self, stage: Stage, chosen: Sequence[Given], fleet: SubFleet) -> str:
        if not fleet.counts_flights(stage.period):
            return f'N("{_UNCOUNTED}")'
        flights = self.flown(stage, fleet)
        return "*".join([flights, *(self._share(each, fleet, stage.period) for each in chosen)])

    def _share(self, condition: Given, fleet: SubFleet, period: Period) -> str:
        """F_sc, as an effective frequency where the condition persists (6.14.5.3.6)."""
        if condition.model.condition_present:
            assert isinstance(fleet, ConstantRateFleet)
            condition.fixed("condition_present")
            return fleet.present_share(period)
        rate, times = condition["per_flight"], condition.each("latent_flights")
        if dispatched := condition.get("mel_flights"):
            times.append(f"{condition['mel_probability']}*{dispatched}")
        if not times:
            return rate
        share = f"{rate}*(1+({'+'.join(times)})/2*(1-{rate}))"
        formula = f"IF({above(share, '1')},NA(),{share})"
        step = self.book.section(condition.title).step
        return step(f"{condition.prefix}share", "Flights with it", formula, "share", "6.14.5.3.6")


def _applies(condition: Given, fleet: SubFleet) -> bool:
    if condition.model.subfleet not in (None, fleet.name):
        return False
    persists = isinstance(fleet, ConstantRateFleet) and fleet.persists
    return persists or not condition.model.condition_present


def _per_hour(peak: str, stage: Stage, chosen: Sequence[Given], fleet: SubFleet) -> str:
    if any(each.model.condition_present for each in chosen):
        assert isinstance(fleet, ConstantRateFleet)
        return f"IF({peak}>0,{fleet.present_per_hour(stage.period)},0)"
    return "*".join([peak, *(name for each in chosen for name in each.each("frequency_factor"))])
