"""Fleet risk over any horizon, the basis of its guideline, and the times of an action."""

from collections.abc import Sequence
from dataclasses import replace

from analyses.engine.results import TaramResults, known
from analyses.engine.taram.periods import Period
from analyses.reports.spreadsheet.book import Line, Section, call, reaches, total
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method import constant_rate, wear_out
from analyses.reports.spreadsheet.method.fits import give_lives
from analyses.reports.spreadsheet.method.outcomes import Outcome
from analyses.reports.spreadsheet.method.periods import Horizon, ending, words
from analyses.reports.spreadsheet.method.subfleet import SubFleet
from guidelines import published

BASES = ("fatalities", "weighted_events")
# The names of a fleet risk's cells, by basis.
Risk = dict[str, str]


class Worksheet:
    """`stored` is the results on record, which give the values that need iteration."""

    def __init__(self, given: Given, stored: TaramResults) -> None:
        self.given, self.book, self.stored = given, given.book, stored
        given.fixed("method", "non_fatal_injury")
        self.is_fatal = given.model.non_fatal_injury is None
        self.outcomes = [Outcome(outcome) for outcome in given.rows("outcomes")]
        section = self.book.section("Life model")
        self.fleets = [_subfleet(given, subfleet) for subfleet in given.rows("subfleets")]
        self.knows_any_day = not any(isinstance(f, wear_out.ForecastFleet) for f in self.fleets)
        self.distribution = None
        if listed := [f for f in self.fleets if isinstance(f, wear_out.WearOutFleet)]:
            self.distribution = give_lives(
                given.part("life"), listed, section, known(stored["life"])
            )
        self.program, self.interim = given.part("control_program"), given.part("interim_action")
        if given.model.life:
            self.program = replace(self.program, unit=given.model.life.unit)

    def unit(self, basis: str) -> str:
        return basis.replace("_", " ") if self.is_fatal or basis != "fatalities" else "injuries"

    def guideline(self, key: str) -> str:
        row, guidelines = (
            next(r for r in published.ROWS if r.key == key),
            self.given.model.guidelines,
        )
        name = f"guideline_{key}"
        line = Line(name, row.label, guidelines[key], "input", row.unit, "table 3", "", (0, 1e12))
        self.book.inputs.setdefault(f"Guidelines: {guidelines.name}", {})[name] = line
        return name

    def control_guideline(self, basis: str, *actions: Given) -> str:
        """Lower if these actions, or else either, prevent a second accident (table 3, note 3)."""
        actions = actions or (self.program, self.interim)
        usual = self.guideline(f"control_{basis}")
        if flags := [flag for each in actions for flag in each.each("prevents_second_accident")]:
            return f"IF({call('OR', flags)},{self.guideline(f'second_accident_{basis}')},{usual})"
        return usual

    def most_exposed(self) -> str:
        """The EO of a risk of zero."""
        most = call("MAX", [fleet.occupants for fleet in self.fleets])
        if all(local := [o.given.get("exposed_occupants") or "" for o in self.outcomes]):
            return f"MIN({most},{call('MAX', local)})"
        return most

    def own_basis(self, section: Section, name: str, label: str, risk: Risk) -> str:
        """1 where a risk's own EO puts it on fatalities (table 3, note 1)."""
        fatalities, events = (risk[basis] for basis in BASES)
        none = f'IF({fatalities}>0,"unbounded",{self.most_exposed()})'
        formula = f"IF({events}>0,{fatalities}/{events},{none})"
        own = section.step(f"{name}_EO", f"{label}: its own EO", formula, "people", "table 1")
        enough = f"IF({reaches(own, self.guideline('basis_occupants'))},1,0)"
        formula = f"IF(AND({events}=0,{fatalities}>0),1,{enough})"
        label = f"{label}: its basis is fatalities"
        return section.step(f"{name}_on_fatalities", label, formula, "1 if so", "table 3")

    def incurred(self, basis: str) -> str | None:
        return self.given.part("risk_incurred").get(basis)

    def occurrences(self, period: Period, horizon: Horizon) -> list[str]:
        return [fleet.occurrences(period, horizon) for fleet in self.fleets]

    def with_interim(self, period: Period, horizon: Horizon) -> list[str]:
        """Occurrences up to a horizon, reduced from the average day of any interim action."""
        whole = self.occurrences(period, horizon)
        if self.interim.model is None:
            return whole
        before, left = (
            self.occurrences(period, self.capped(horizon)),
            self.interim["remaining_risk"],
        )
        key, label = f"N_reduced_{horizon.key}", f"Occurrences {horizon.label}, with the interim"
        return [
            fleet.step(key, label, period, f"{b}+MAX({w}-{b},0)*{left}", "events", "6.14.9")
            for fleet, w, b in zip(self.fleets, whole, before, strict=True)
        ]

    def risk(
        self,
        section: Section,
        name: str,
        label: str,
        period: Period,
        occurrences: Sequence[str],
        *,
        incurred: bool = False,
    ) -> Risk:
        """Added up over outcomes and sub-fleets (6.14.10.1)."""
        pairs = zip(occurrences, self.fleets, strict=True)
        formulas = {
            "fatalities": "+".join(f"{n}*{self._severity(fleet, period)}" for n, fleet in pairs),
            "weighted_events": f"{total(occurrences)}*{total(self._weights(period))}",
        }
        risk = {}
        for basis, formula in formulas.items():
            if incurred and (before := self.incurred(basis)):
                formula += f"+{before}"
            risk[basis] = section.step(
                f"{name}_{basis}", label, formula, self.unit(basis), "6.14.4"
            )
        return risk

    def horizon(self, action: Given) -> Horizon:
        """T_C (6.8.4): the lead time and the average incorporation time."""
        step, prefix = self.book.section(action.title).step, action.prefix
        lead = action.get("lead_days")
        if lead is None:
            one, other = action["development_days"], action["rulemaking_days"]
            lead = f"IF({action['concurrent']},MAX({one},{other}),{one}+{other})"
        lead = step(f"{prefix}lead", "Lead time", f"{lead}+{action['parts_days']}", "days", "6.8.4")
        formula, label = self._incorporation(action), "Average incorporation time"
        average = step(f"{prefix}incorporation", label, formula, "days", "6.8.4")
        days = step(f"{prefix}T_C", "Control time T_C", f"{lead}+{average}", "days", "6.8.4")
        when = "before the interim action" if action is self.interim else "in the control program"
        return Horizon(prefix.rstrip("_"), when, days, action.get("threshold"))

    def last_day(self, action: Given) -> Horizon:
        """The end of the compliance time, by which the last airplane is corrected (C.2.5.9)."""
        step, prefix = self.book.section(action.title).step, action.prefix
        formula = f"{prefix}lead+{action['compliance_days']}"
        days = step(f"{prefix}last_day", "Last day to comply", formula, "days", "C.2.5.9")
        label = f"up to the {action.title.lower()}'s last day"
        return replace(self.horizon(action), key=f"{prefix}due", label=label, days=days)

    def capped(self, horizon: Horizon, interim: Horizon | None = None) -> Horizon:
        """The part of a horizon that comes before the interim action, on average unless given."""
        interim = interim or self.horizon(self.interim)
        if horizon.days is None:
            return interim
        key, label = f"{horizon.key}_early", f"{horizon.label} and {interim.label}"
        if horizon.threshold:
            return replace(horizon, key=key, label=label, until=interim.days)
        step, formula = self.book.section(self.interim.title).step, f"{horizon.days},{interim.days}"
        days = step(f"{key}_days", f"Time {label}", f"MIN({formula})", "days", "6.14.9")
        return Horizon(key, label, days)

    def _incorporation(self, action: Given) -> str:
        if known := action.get("average_incorporation_days"):
            return f"IF({known}>{action['compliance_days']},NA(),{known})"
        allowed, rate = action["compliance_days"], action.get("incorporation_per_day")
        if rate is None:
            return f"{allowed}/2"
        formula = f"{total([fleet.queue() for fleet in self.fleets])}/{rate}"
        step, label = self.book.section(action.title).step, "Time for today's fleet at that rate"
        needed = step(f"{action.prefix}whole_fleet", label, formula, "days", "6.8.4")
        return f"IF({needed}<={allowed},{needed}/2,{allowed}-{allowed}^2/(2*{needed}))"

    def _weights(self, period: Period) -> list[str]:
        return [outcome.weight(period) for outcome in self.outcomes]

    def _severity(self, fleet: SubFleet, period: Period) -> str:
        weights = self._weights(period)
        period = "life" if weights == self._weights("life") else period
        pairs = zip(weights, self.outcomes, strict=True)
        formula = "+".join(
            f"{weight}*{outcome.occupants(fleet.given)}" for weight, outcome in pairs
        )
        unit = self.unit("fatalities")
        label = f"{unit.capitalize()} for each occurrence, CP × FIR × EO{words(period)}"
        name = f"{fleet.given.prefix}severity{ending(period)}"
        return fleet.section.step(name, label, formula, unit, "6.14.4")


def _subfleet(analysis: Given, given: Given) -> SubFleet:
    model = given.model
    if analysis.model.method == "wear_out":
        return (wear_out.ForecastFleet if model.forecast else wear_out.WearOutFleet)(
            analysis, given
        )
    if model.airplanes:
        return constant_rate.ListedConstantRateFleet(analysis, given)
    sized = constant_rate.SizedFleet if model.summary else constant_rate.ChangingFleet
    return sized(analysis, given)
