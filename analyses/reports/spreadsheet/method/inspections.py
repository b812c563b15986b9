"""Repeat inspections: a row for each cell of each interval, summed over for each airplane."""

import math
from dataclasses import replace

from analyses.engine.taram.inspections import misses
from analyses.reports.spreadsheet.book import Column, Formula, Table, TooLarge, call
from analyses.reports.spreadsheet.method.distributions import Weibull, normal_hazard
from analyses.reports.spreadsheet.method.fleet_risk import Worksheet
from analyses.reports.spreadsheet.method.periods import FLEET_LIFE, Horizon
from analyses.reports.spreadsheet.method.wear_out import WearOutFleet

# For a long list or many intervals the engine sums by a formula, where these rows go on adding.
TOLERANCE = "1E-3"
MAX_ROWS, MAX_TERMS = 50_000, 5_000_000  # and airplanes × rows
_SPARE = 1.5  # rows for a shorter interval or a longer life
_NOTE = (
    "A row is a span of age after an airplane's first inspection, in which a crack may reach "
    "accident size. Its chance of being missed is that of the row below, with one more look."
)
_PLACES = ("start", "middle", "end")


def _least(a: str, b: str) -> str:
    """MIN and MAX for arrays, which SUMPRODUCT can evaluate."""
    return f"(({a}<{b})*{a}+({a}>={b})*{b})"


def _most(a: str, b: str) -> str:
    return f"(({a}>{b})*{a}+({a}<={b})*{b})"


class Inspections:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.given = sheet, sheet.program.part("inspection")
        self.interval = self.given["interval"]
        self.growth = sheet.given.part("life")["growth_from_detectable"]
        self.first = sheet.horizon(sheet.program)
        self.corrected = self._modification()
        self.curve = self._curve() if self.given.model.pod_curve else None
        self.intervals = math.ceil(_SPARE * sheet.stored["most_inspections"]) + 2
        self.table = self._spans()

    def count(self, fleet: WearOutFleet) -> str:
        """Residual DA."""
        start, stop = self._ages(fleet)
        life, now = fleet.distribution, fleet.age(fleet.age_unit)
        if isinstance(life, Weibull):
            each = [f"({_most(age, life.gamma)}-{life.gamma})" for age in (now, start, stop)]
            sound = [f"EXP(-(({age}/{life.eta})^{life.beta}))" for age in each]
        else:
            sound = [
                f"NORMSDIST(({life.mu}-LN({a}+1E-9))/{life.sigma})" for a in (now, start, stop)
            ]
        formula = f"SUMPRODUCT({self._column('mean')}*({sound[1]}-{sound[2]}))/{sound[0]}"
        first, end = self._first_and_end(fleet)
        formula = f"IF({end}-{first}>{self.intervals}*{self.interval},NA(),{formula})"
        terms = fleet.column(
            "DA_missed", "Term of DA that every inspection misses", "life", formula
        )
        formula = f"{fleet.share}*SUM({fleet.table.whole(terms)})"
        label = "Defect airplanes DA that every inspection misses"
        return fleet.step("DA_missed", label, "life", formula, "airplanes", "6.14.9")

    def peak(self, fleet: WearOutFleet) -> str:
        """The largest hazard × share missed."""
        (start, stop), hour = self._ages(fleet), fleet.hour("life")
        first, end = self._first_and_end(fleet)
        flown = f"({first}+{self._column('from')}<{end}*(1-1E-12))"
        formula = f"{self._column('worst')}*{flown}*{_hazard(fleet, start, stop)}"
        # A term of DA that has no result leaves none here.
        formula = f"IF({hour}>0,SUMPRODUCT(MAX({formula}))*{hour},0)+0*[DA_missed]"
        heading = "Largest hazard per flight hour × share missed"
        hazards = fleet.table.whole(fleet.column("h_missed", heading, "life", formula))
        return fleet.step("h_missed", heading, "life", f"MAX({hazards})", "per flight hour", "7.4")

    def _first_and_end(self, fleet: WearOutFleet) -> list[str]:
        return [fleet.age_at("life", each) for each in (self.first, self.corrected or FLEET_LIFE)]

    def _ages(self, fleet: WearOutFleet) -> list[str]:
        first, end = self._first_and_end(fleet)
        return [_least(f"({first}+{self._column(key)})", end) for key in ("from", "to")]

    def _column(self, key: str) -> str:
        return self.table.whole(key)

    def _modification(self) -> Horizon | None:
        given = self.given.part("modification")
        if given.model is None:
            return None
        step = self.sheet.book.section(given.title).step
        formula = f"MAX(program_lead+{given.get('within_days') or 0},{self.first.days})"
        days = step("modified_day", "Day of the modification", formula, "days", "6.14.9")
        ages = [*self.sheet.program.each("threshold"), *given.each("threshold")]
        horizon = Horizon("modified", "up to the modification", days)
        if not ages:
            return horizon
        age = step("modified_age", "Or its age, if later", call("MAX", ages), given.unit, "6.14.9")
        return replace(horizon, threshold=age)

    def _curve(self) -> Table:
        points, crack = self.given.model.pod_curve, self.given.part("crack_size")
        note = "Linear between points, 0 below the first and level after the last."
        columns = {
            "size": Column("Crack size", [point.size for point in points], "input"),
            "pod": Column("POD", [point.pod for point in points], "input"),
        }
        table = Table("POD curve", "POD curve", note, "curve", len(points), columns)
        table.add("slope", "Slope", 'IF([size+]="",0,([pod+]-[pod])/([size+]-[size]))')
        crack.fixed("growth")
        small, large = crack["initial"], crack["critical"]
        size = f"MEDIAN({small},[size],{large})"
        share = f"LN({size}/{small})/LN({large}/{small})"
        if crack.model.growth == "linear":
            share = f"({size}-{small})/({large}-{small})"
        table.add("before", "Age before accident size", f"{self.growth}*(1-{share})")
        return self.sheet.book.table(table)

    def _cuts(self) -> Table:
        window = f"{self.growth}/{self.interval}"
        cuts = ["0", "1", f"MOD({window},1)"]
        if self.curve:
            before, cells = self.curve.whole("before"), misses.CURVE_CELLS
            places = range(1, self.curve.rows + 1)
            cuts += [f"MOD(INDEX({before},{n})/{self.interval},1)" for n in places]
            cuts += [f"MIN({window},1)*{n}/{cells}" for n in range(1, cells)]
        note = "An interval is cut where the number of looks changes or a POD curve bends."
        columns = {"cut": Column("Share of the interval", [*map(Formula, cuts)])}
        title = "Cells of an interval"
        return self.sheet.book.table(Table(title, title, note, "cells", len(cuts), columns))

    def _spans(self) -> Table:
        cuts = self._cuts()
        cells, each = range(1, cuts.rows), range(self.intervals - 1, -1, -1)
        self._refuse_too_many(len(cells) * len(each))
        columns = {
            "cell": Column("Cell", [cell for cell in cells for _ in each], "fixed"),
            "number": Column("Intervals since the first", [*each] * len(cells), "fixed"),
        }
        table = Table("Inspections", "Inspections", _NOTE, "spans", len(cells) * len(each), columns)
        for key, cell in (("from", "[cell]"), ("to", "[cell]+1")):
            formula = f"([number]+SMALL({cuts.whole('cut')},{cell}))*{self.interval}"
            table.add(key, f"Age since the first inspection, {key}", formula)
        formula = f"IF(AND(([from]+[to])/2<{self.growth},[number]<{misses.MOST_LOOKS}),1,0)"
        table.add("there", "A crack was there at the first inspection, 1 if so", formula)
        if self.curve:
            ends = [
                self._missed(table, *pair) for pair in zip(_PLACES, misses.SAMPLES, strict=True)
            ]
            mean = f"({ends[0]}+4*{ends[1]}+{ends[2]})/6"
        else:
            ends = [mean := self._missed(table, "middle", 0.5)]
        table.add("mean", "Share missed, on average", mean)
        wide = f"[to]-[from]>{misses.SLIVER:.0E}*{self.interval}"
        table.add("worst", "Share missed, at most", f"IF({wide},{call('MAX', ends)},0)")
        return self.sheet.book.table(table)

    def _missed(self, table: Table, place: str, at: float) -> str:
        if self.curve:
            crack = self.given.part("crack_size")
            small, large = crack["initial"], crack["critical"]
            share = f"(1-MIN([from]+{at:.7f}*([to]-[from]),{self.growth})/MAX({self.growth},1E-30))"
            formula = f"{small}*({large}/{small})^{share}"
            if crack.model.growth == "linear":
                formula = f"{small}+({large}-{small})*{share}"
            size = table.add(f"size_{place}", f"Its size then, for the span's {place}", formula)
            sizes = self.curve.whole("size")
            x, y, slope = (
                f"LOOKUP({size},{sizes},{self.curve.whole(key)})"
                for key in ("size", "pod", "slope")
            )
            formula = f"IF({size}<MIN({sizes}),0,{y}+({size}-{x})*{slope})"
            pod = table.add(f"pod_{place}", "POD at that size", formula)
        else:
            pod = self.given["pod"]
        formula = f"IF([number]=0,1,[missed_{place}+])*(1-[there]*{pod})"
        return table.add(f"missed_{place}", "Missed by every inspection", formula)

    def _refuse_too_many(self, rows: int) -> None:
        airplanes = sum(f.table.rows for f in self.sheet.fleets if isinstance(f, WearOutFleet))
        if rows > MAX_ROWS or rows * airplanes > MAX_TERMS:
            raise TooLarge(
                f"Its inspections need {rows:,} rows for each of {airplanes:,} airplanes. A "
                f"spreadsheet holds up to {MAX_ROWS:,} rows, and {MAX_TERMS:,} rows × airplanes."
            )


def _hazard(fleet: WearOutFleet, start: str, stop: str) -> str:
    """The largest in each span, per unit of age."""
    life = fleet.distribution
    if not isinstance(life, Weibull):
        age = f"({_least(_most(life.peak_age(), start), stop)}+1E-9)"
        return f"{normal_hazard(f'((LN({age})-{life.mu})/{life.sigma})')}/({life.sigma}*{age})"
    beta, eta, gamma = life.beta, life.eta, life.gamma
    # Below a β of 1, this is the age at which the hazard equals its first hour's average.
    formula = f"IF({beta}<1,{fleet.hour('life')}*{beta}^(1/(1-{beta})),IF({beta}=1,1,0))"
    least = fleet.column("least_age", "Least age past γ for the hazard", "life", formula)
    age = _most(f"(({beta}<1)*{start}+({beta}>=1)*{stop}-{gamma})", least)
    return f"({stop}>={gamma})*{beta}/{eta}*({age}/{eta})^({beta}-1)"
