"""A list of airplanes, one a row: when each flies, how much, and when it retires (6.7, 6.8.2)."""

import numpy as np

from analyses.engine.document import Unit
from analyses.engine.roster import Roster
from analyses.engine.taram.periods import Period
from analyses.engine.taram.schema.base import MAX_DAYS
from analyses.engine.taram.schema.fleets import Retirement
from analyses.reports.spreadsheet.book import NEVER, YEAR, Column, Table, call
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.periods import FLEET_LIFE, Horizon, ending, words
from analyses.reports.spreadsheet.method.subfleet import SubFleet

_NOTE = (
    "Days count from the analysis date. An airplane that is not at risk has no forecast. "
    "A blank utilization is the sub-fleet's. Day 1E+9 stands for never."
)
# Arithmetic on this text is an error, where a blank would count as zero.
_ABSENT = '"not given"'


class ListedFleet(SubFleet):
    age_unit: Unit = "days"  # of a threshold
    left_out = '[retired]="yes"'

    def __init__(self, analysis: Given, given: Given) -> None:
        super().__init__(analysis, given)
        self.roster: Roster = given.model.airplanes
        self.production = given.part("production")
        planned = self.production.model.airplanes if self.production.model else 0
        prefix = given.prefix.rstrip("_")
        sheet = f"Airplanes {prefix.removeprefix('fleet')}"
        hidden = bool(analysis.model.life and analysis.model.life.hidden_damage)
        columns = _inputs(self.roster, planned, analysis.model.method == "wear_out", hidden)
        rows = len(self.roster) + planned
        self.table = given.book.table(Table(sheet, given.title, _NOTE, prefix, rows, columns))
        self.table.add("delivery", "Delivery, day", self._delivery(planned))
        self.table.add("start", "Flies from day", "MAX([delivery],0)")
        self.table.add("at_risk", "At risk, 1 if so", f"IF({self.left_out},0,1)")

    def column(self, key: str, heading: str, period: Period, formula: str) -> str:
        """A step of the forecast, with the utilization of a period."""
        usage = self.usage(period)
        formula = f'IF([at_risk]=1,{formula},"")'
        return self.table.add(key + ending(usage), heading + words(usage), formula)

    def age(self, unit: Unit) -> str:
        if unit == "days":
            formula = f"IF(ISNUMBER([delivery]),MAX(-[delivery],0),{_ABSENT})"
        else:
            formula = f'IF([{unit}]<>"",[{unit}],IF([start]>0,0,{_ABSENT}))'
        return self.table.add(f"age_{unit}", f"Age t, {unit}", formula)

    def rate(self, unit: Unit, period: Period) -> str:
        """The airplane's own utilization, else the sub-fleet's, in proportion in a period."""
        if unit == "days":
            return "1"
        key = f"{unit}_per_day"
        usual, changed = self.given.get(key), self.in_period(key, period)
        heading, formula = f"U, {unit} a day", f'IF([{key}]<>"",[{key}],{usual or _ABSENT})'
        rate = self.column(f"U_{unit}", heading, "life", formula)
        if changed is None:
            return rate
        return self.column(f"U_{unit}", heading, period, f"{rate}*{changed}/{usual}")

    def retires(self, period: Period) -> str:
        retirement, limits = self.given.part("retirement", Retirement()), []
        if retirement.model.ignore_years:
            retirement.fixed("ignore_years")
        else:
            formula = f"[delivery]+{retirement['years']}*{YEAR}"
            limits.append(self.column("limit_years", "Day at the limit in years", "life", formula))
        units: tuple[Unit, ...] = ("cycles", "hours")
        for unit in units:
            if ages := retirement.each(unit, f"lov_{unit}"):
                formula = self._day_at(call("MIN", ages), unit, period)
                heading = f"Day at the limit in {unit}"
                limits.append(self.column(f"limit_{unit}", heading, period, formula))
        formula = f"MIN({','.join(limits)},[start]+{MAX_DAYS})"
        limit = self.column("limit", "Day at the earliest limit", period, formula)
        overdue = retirement.get("overdue_days")
        formula = f"IF({limit}>[start],{limit},{f'[start]+{overdue}' if overdue else 'NA()'})"
        return self.column("retires", "Retirement day (6.8.2)", period, formula)

    def last_day(self, period: Period, horizon: Horizon) -> str | None:
        """Each airplane's own horizon (7.3.1.4). None is the end of its life."""
        if horizon.threshold is None:
            return horizon.days
        formula = self._day_at(horizon.threshold, self.age_unit, period)
        heading = f"Day at the age in {horizon.threshold}"
        reached = self.column(f"at_{horizon.threshold}", heading, period, formula)
        formula = call("MIN", [f"MAX({reached},{horizon.days})", *filter(None, [horizon.until])])
        heading = f"Last day {horizon.label} (7.3.1.4)"
        return self.column(f"last_{horizon.key}", heading, period, formula)

    def days_flown(self, period: Period, horizon: Horizon) -> str:
        ends = [self.retires(period), *filter(None, [self.last_day(period, horizon)])]
        formula = f"MAX({call('MIN', ends)}-[start],0)"
        return self.column(f"days_{horizon.key}", f"Days flown {horizon.label}", period, formula)

    def flown(self, unit: Unit, period: Period, horizon: Horizon) -> str:
        days = self.days_flown(period, horizon)
        if unit == "days":
            return days
        heading, formula = f"Δt, {unit} {horizon.label}", f"{days}*{self.rate(unit, period)}"
        return self.column(f"{unit}_{horizon.key}", heading, period, formula)

    def in_service(self, period: Period, horizon: Horizon, after: Horizon | None) -> str:
        """The condition that an airplane flies at some time from `after` to `horizon`."""
        first = f"MAX([start],{self.last_day(period, after)})" if after else "[start]"
        flying, last = f"{first}<{self.retires(period)}", self.last_day(period, horizon)
        if last is None:
            return flying
        within = f"{first}<{last}" if after else f"OR([start]<{last},[start]=0)"
        return f"AND({flying},{within})"

    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> str:
        formula = f"{self.share}*SUM({self.table.whole(self.flown(unit, period, horizon))})"
        key, label = f"{unit}_{horizon.key}", f"Exposure {horizon.label}, U × Σ × T"
        return self.step(key, label, self.usage(period), formula, unit, "6.14.1")

    def counts_flights(self, period: Period) -> bool:
        """Without the sub-fleet's cycles a day, each airplane at risk must have its own."""
        lacking = np.isnan(self.roster.cycles_per_day) & ~self.roster.retired
        if self.analysis.model.method == "wear_out":
            lacking &= ~self.roster.cracked
        own = not lacking.any() and self.table.rows == len(self.roster)
        return own or self.given.model.cycles_per_day is not None

    def airplanes_now(self) -> str:
        formula = f"IF(AND([start]=0,{self.in_service('life', FLEET_LIFE, None)}),1,0)"
        today = self.table.whole(self.column("today", "In service today", "life", formula))
        formula = f"{self.share}*SUM({today})"
        return self.step("today", "Airplanes now", "life", formula, "airplanes", "6.7")

    def life_days(self) -> str:
        formula = f"MAX({self.table.whole(self.retires('life'))})"
        return self.step("T", "Remaining fleet life T", "life", formula, "days", "6.8.2")

    def _day_at(self, limit: str, unit: Unit, period: Period) -> str:
        left, rate = f"{limit}-{self.age(unit)}", self.rate(unit, period)
        days = left if unit == "days" else f"IF({rate}>0,({left})/{rate},{NEVER})"
        return f"[start]+IF({left}>0,{days},0)"

    def _delivery(self, planned: int) -> str:
        as_of = self.analysis["as_of"]
        listed = f'IF([delivered]<>"",[delivered]-{as_of},{_ABSENT})'
        if not planned:
            return listed
        first, last = self.production["first_day"], self.production["last_day"]
        built = f"{first}+([place]-0.5)/{self.production.fixed_cell('airplanes')}*({last}-{first})"
        return f"IF(ISNUMBER([place]),{built},{listed})"


def span(horizon: Horizon, after: Horizon | None) -> tuple[str, str]:
    """The ending of a name and of a label for the time from `after` to `horizon`."""
    if after is None:
        return horizon.key, horizon.label
    return (
        f"{horizon.key}_after_{after.key}",
        f"{horizon.label}, leaving out the time {after.label}",
    )


def _inputs(roster: Roster, planned: int, wear_out: bool, hidden: bool) -> dict[str, Column]:
    """The airplanes as listed, then a row for each that is yet to be built."""

    def column(heading: str, values: np.ndarray, new: int | None = None) -> Column:
        given = np.where(np.isnan(values), np.array(None), values).tolist()
        return Column(heading, given + [new] * planned, "input")

    def choice(heading: str, values: np.ndarray, *choices: str) -> Column:
        return Column(heading, values.tolist() + [""] * planned, "input", choices)

    places = list(range(1, planned + 1))
    serials = roster.serial.tolist() + [f"Future production {place}" for place in places]
    columns = {
        "serial": Column("Serial", serials, "text"),
        "delivered": Column(
            "Delivered", roster.delivered.tolist() + [None] * planned, "input_date"
        ),
        "hours": column("Total hours", roster.hours, 0),
        "cycles": column("Total cycles", roster.cycles, 0),
        "hours_per_day": column("Own hours a day", roster.hours_per_day),
        "cycles_per_day": column("Own cycles a day", roster.cycles_per_day),
        "retired": choice("Retired", np.where(roster.retired, "yes", ""), "yes"),
    }
    if wear_out:
        findings = np.where(roster.cracked, "cracked", np.where(roster.clean, "clean", ""))
        columns["finding"] = choice("Finding", findings, "cracked", "clean")
        columns["finding_age"] = column("Age at the finding", roster.finding_age)
        columns["growth"] = column("Own growth to accident size", roster.growth)
        if hidden:
            columns["last_clean_age"] = column("Age when last clean", roster.last_clean_age)
    if planned:
        columns["place"] = Column("Place in production", [None] * len(roster) + places, "fixed")
    return columns
