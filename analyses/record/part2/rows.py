"""The table of Part 2's rows. Every input that moves a risk value belongs to one of them.

A new input joins a row's pattern, or gets `Row(key, label, paragraph, pattern, optional=True)`
here and a `Part2([key])` beside its fields in the layout.
"""

import re
from dataclasses import KW_ONLY, dataclass

from analyses.models import Method
from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document


@dataclass(frozen=True)
class Row:
    """`inputs` matches the paths that the row justifies. `needs` is a key it has no use without.

    An `optional` row applies only where one of its inputs is given. A `computed` row fills itself.
    """

    key: str
    label: str
    paragraph: str
    inputs: str = ""
    needs: str = ""
    computed: bool = False
    optional: bool = False
    _: KW_ONLY
    # The row that a new analysis makes this one the same as.
    follows: str = ""
    # It takes no source from a row that it is the same as.
    own_source: bool = False
    # It is about a fleet whatever the condition, and the fleet's next analysis reuses it.
    of_fleet: bool = False
    # It bears on no uncorrected risk.
    corrective: bool = False
    # The rows that held its inputs in release 0.1.0.
    formerly: tuple[str, ...] = ()

    def applies_to(self, document: Document, inputs: Document | None = None) -> bool:
        if self.optional:
            values = self.among(inputs_of(document) if inputs is None else inputs)
            return any(value is not False for value in values.values())
        return not self.needs or self.needs in document

    def values_in(self, document: Document) -> Document:
        return self.among(inputs_of(document))

    def among(self, inputs: Document) -> Document:
        if not self.inputs:
            return {}
        matches = re.compile(self.inputs).search
        return {path: inputs[path] for path in filter(matches, inputs)}

    def rests_on(self, other: "Row") -> bool:
        """Of a computed row: whether its value is in doubt if the other's is."""
        if other is DAH:
            return False
        if other.key == "special_conditions":
            return "individual" in self.key
        return self.corrective or not other.corrective or self.key in other.formerly


def inputs_of(document: Document) -> Document:
    """Each value by its path."""
    apart = ("part2", "part2_sources", "guidelines")
    return dict(dotted_paths.leaves({k: v for k, v in document.items() if k not in apart}))


_CONDITION = Row("condition", "Condition under study", "5.8.1", r"^(condition|non_fatal_injury)")
DAH = Row("dah", "DAH participation", "5.8")
_INCURRED = Row(
    "risk_incurred",
    "Risk already run",
    "AC 39-8A 9.2.12",
    r"^risk_incurred\.",
    optional=True,
    corrective=True,
    formerly=("mtcp", "base_events"),
)
_OPENING = (
    _CONDITION,
    Row(
        "outcomes",
        "Unsafe outcome and FIR",
        "5.8.2",
        r"^outcomes\.\d+\.(name|fir|exposed_occupants|without_condition|cannot_occur)",
        follows="condition",
        own_source=True,
    ),
    Row(
        "airplanes",
        "Affected airplanes",
        "5.8.3",
        r"^subfleets\.\d+\.(name|affected_share|batch_|passenger_service"
        r"|airplanes\.(snapshot|\d+\.serial))",
        follows="condition",
        own_source=True,
    ),
)
_CLOSING = (
    Row("utilization", "Utilization (U)", "6.6", r"(hours|cycles)_per_day$", of_fleet=True),
    Row(
        "fleet_size",
        "Number of airplanes (Σ)",
        "6.7",
        r"airplanes_now|average_airplanes|size_by_day|production"
        r"|\.airplanes(\.snapshot|\.\d+\.(delivered|hours|cycles|retired))?$",
        follows="utilization",
        of_fleet=True,
    ),
    Row(
        "time",
        "Time (T)",
        "6.8",
        r"life_days|retirement|size_by_day|^as_of",
        follows="utilization",
        of_fleet=True,
    ),
    Row(
        "conditional_probability",
        "Conditional probability (CP)",
        "6.11",
        r"\.chain\.\d+\.(?!tree)|\.cp",
    ),
    Row("fault_trees", "Fault trees", "6.11.1.2", r"\.chain\.\d+\.tree\b", optional=True),
    Row(
        "exposed_occupants",
        "Exposed occupants (EO)",
        "6.13",
        r"^subfleets\.\d+\.exposed_occupants$",
        follows="utilization",
        of_fleet=True,
    ),
    Row(
        "special_conditions",
        "Special conditions",
        "6.14.5",
        r"^special_conditions\.",
        optional=True,
        formerly=("individual_risk",),
    ),
    Row(
        "interim_action",
        "Interim action and its credit",
        "6.14.9",
        r"^interim_action\.",
        optional=True,
        corrective=True,
        formerly=("mtcp",),
    ),
    _INCURRED,
    Row(
        "total_fleet_risk",
        "Total uncorrected fleet risk",
        "6.14.4",
        r"^observed_outcomes",
        computed=True,
    ),
    Row("individual_risk", "Uncorrected individual risk", "6.14.5", r"^special", computed=True),
    Row(
        "mtcp",
        "MTCP and 90-day risk",
        "6.14.6",
        r"^(interim_action|risk_incurred|forecast_mtcp)",
        computed=True,
    ),
    Row(
        "control_fleet_risk",
        "Control program fleet risk",
        "6.14.7",
        r"^control_program\.(?!inspection\.)|batch_airplanes$",
        needs="control_program",
        corrective=True,
    ),
    Row(
        "control_individual_risk",
        "Control program individual risk",
        "6.14.8",
        r"^control_program\.",
        needs="control_program",
        computed=True,
        corrective=True,
    ),
    DAH,
)

_FORECAST = r"^(subpopulations\.\d+\.)?"
_POPULATION = rf"({_FORECAST}(life|mtbf)|^simulation(\.subpopulations\.\d+)?)\."
_CAAM = (
    _CONDITION,
    Row(
        "installation",
        "Installation and fleet life",
        "AC 39-8A 9.2.2.3",
        r"^(installation|engines_per_airplane|parts_per_engine|cycles_per_flight|fleet_life_years)",
        of_fleet=True,
    ),
    Row("hazard_ratios", "Hazard ratios", "AC 39-8A C.3", r"^(hazard_|event_levels)"),
    Row(
        "suspect_parts",
        "Suspect parts and exposure",
        "AC 39-8A 9.2.1",
        rf"{_POPULATION}(parts|airplanes|cycles_per_day|life_limit|remaining_cycles|list_unit)"
        r"|forecast\.(part_cycles|days)|subpopulations\.\d+\.name|^as_of|^same_engines",
    ),
    Row(
        "base_events",
        "Base events and lives",
        "AC 39-8A 9.2.2",
        r"forecast\.events|mtbf\.(cycles$|events|exposure)|life\.distribution|\.initiation\."
        r"|\.propagation\.|^simulation\.(shop_visits|crack_size|uncorrected_|trials|seed)"
        r"|^assume_one_event|life\.(weibayes|removed_parts)",
    ),
    Row(
        "program",
        "Control program and candidates",
        "AC 39-8A 9.2.4",
        r"(forecast|mtbf)\.control_|forced_removal\."
        r"|^simulation\.(inspection|shop_inspection|replace|candidates)|^rejected_actions",
        optional=True,
    ),
    Row(
        "calibration",
        "Agreement with experience",
        "AC 39-8A 10.3",
        r"^simulation\.calibration\.|\.removed_parts\.|\bexperience\.",
    ),
    _INCURRED,
    Row("corrected", "Corrected fleet", "AC 39-8A 13", r"^corrected\.", needs="corrected"),
    Row("dual_engine", "Dual-engine risk", "AC 39-8A 11.2", r"^dual_engine\.", needs="dual_engine"),
    Row(
        "risk_factors",
        "Risk factors and risk per flight",
        "9.2.2 of AC 39-8A",
        computed=True,
        corrective=True,
    ),
    DAH,
)

ROWS: dict[str, tuple[Row, ...]] = {
    Method.CONSTANT_RATE: (
        *_OPENING,
        Row("frequency", "Frequency (F)", "6.10", r"\bfrequency\.|batch_exposure$"),
        *_CLOSING,
    ),
    Method.WEAR_OUT: (
        *_OPENING,
        Row("not_detected", "Not detected (ND)", "7.2", r"not_detected"),
        Row(
            "defect_airplanes",
            "Defect airplanes (DA)",
            "7.3",
            r"^life\.|own_life|defect_airplanes|\.airplanes\.",
        ),
        Row(
            "hazard",
            "Hazard function (h)",
            "7.4",
            r"^life\.|hazard_per_hour",
            follows="defect_airplanes",
        ),
        Row(
            "forecast_mtcp",
            "MTCP from another tool",
            "6.14.6.2",
            r"^forecast_mtcp",
            optional=True,
            corrective=True,
            formerly=("mtcp",),
        ),
        Row(
            "inspections",
            "Repeat inspections and their POD",
            "6.14.9",
            r"^control_program\.inspection\.",
            optional=True,
            corrective=True,
        ),
        *_CLOSING,
    ),
    Method.CAAM: _CAAM,
}

BY_KEY = {row.key: row for rows in ROWS.values() for row in rows}


def rows_of(document: Document) -> list[Row]:
    inputs = inputs_of(document)
    return [row for row in ROWS[document["method"]] if row.applies_to(document, inputs)]


def row_for(method: str, path: str) -> Row | None:
    """The first row that justifies an input."""
    return next((row for row in ROWS[method] if not row.computed and row.among({path: 0})), None)
