"""The rows of Part 2 (TARAM Handbook 5.8 and appendix B), and which of them need attention."""

import re
from dataclasses import dataclass

from analyses.models import Method
from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document

COLUMNS = ("source", "assumptions", "confidence")
CONFIDENCE = {"high": "High", "medium": "Medium", "low": "Low"}


@dataclass(frozen=True)
class Row:
    """`inputs` matches the paths that the row justifies. `needs` is a key it has no use without.

    An `optional` row applies only where one of its inputs is given.
    """

    key: str
    label: str
    paragraph: str
    inputs: str = ""
    needs: str = ""
    computed: bool = False
    optional: bool = False

    def applies_to(self, document: Document) -> bool:
        if self.optional:
            return any(value is not False for value in self.values_in(document).values())
        return not self.needs or self.needs in document

    def values_in(self, document: Document) -> Document:
        if not self.inputs:
            return {}
        return {
            path: value
            for path, value in dotted_paths.leaves(document)
            if re.search(self.inputs, path) and not path.startswith(("part2.", "guidelines."))
        }


_CONDITION = Row("condition", "Condition under study", "5.8.1", r"^(condition|non_fatal_injury)")
_DAH = Row("dah", "DAH participation", "5.8")
_OPENING = (
    _CONDITION,
    Row(
        "outcomes",
        "Unsafe outcome and FIR",
        "5.8.2",
        r"^outcomes\.\d+\.(name|fir|without_condition|cannot_occur)",
    ),
    Row(
        "airplanes",
        "Affected airplanes",
        "5.8.3",
        r"^subfleets\.\d+\.(name|affected_share|batch_|passenger_service|airplanes\.)",
    ),
)
_CLOSING = (
    Row("utilization", "Utilization (U)", "6.6", r"(hours|cycles)_per_day$"),
    Row(
        "fleet_size",
        "Number of airplanes (Σ)",
        "6.7",
        r"airplanes_now|average_airplanes|size_by_day|production|\.airplanes(\.snapshot)?$",
    ),
    Row("time", "Time (T)", "6.8", r"life_days|retirement|size_by_day|^as_of"),
    Row("conditional_probability", "Conditional probability (CP)", "6.11", r"\.chain\.|\.cp"),
    Row("exposed_occupants", "Exposed occupants (EO)", "6.13", r"exposed_occupants$"),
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
        r"^control_program\.|batch_airplanes$",
        needs="control_program",
    ),
    Row(
        "control_individual_risk",
        "Control program individual risk",
        "6.14.8",
        r"^control_program\.",
        needs="control_program",
        computed=True,
    ),
    _DAH,
)

_FORECAST = r"^(subpopulations\.\d+\.)?"
_POPULATION = rf"({_FORECAST}(life|mtbf)|^simulation(\.subpopulations\.\d+)?)\."
_CAAM = (
    _CONDITION,
    Row(
        "installation",
        "Installation and fleet life",
        "AC 39-8A 9.2.2.3",
        r"^(engines_per_airplane|parts_per_engine|cycles_per_flight|fleet_life_years)",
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
        r"|^risk_incurred\.|^assume_one_event|life\.(weibayes|removed_parts)",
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
    Row("corrected", "Corrected fleet", "AC 39-8A 13", r"^corrected\.", needs="corrected"),
    Row("dual_engine", "Dual-engine risk", "AC 39-8A 11.2", r"^dual_engine\.", needs="dual_engine"),
    Row("risk_factors", "Risk factors and risk per flight", "9.2.2 of AC 39-8A", computed=True),
    _DAH,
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
            r"^life\.|defect_airplanes|\.airplanes\.",
        ),
        Row("hazard", "Hazard function (h)", "7.4", r"^life\.|hazard_per_hour"),
        *_CLOSING,
    ),
    Method.CAAM: _CAAM,
}

BY_KEY = {row.key: row for rows in ROWS.values() for row in rows}


def rows_of(document: Document) -> list[Row]:
    return [row for row in ROWS[document["method"]] if row.applies_to(document)]


def text_of(document: Document, key: str) -> Document:
    """What has been written in one row, without its blanks."""
    written = document.get("part2", {}).get(key, {})
    return {column: text for column, text in written.items() if text and text.strip()}


def gaps(document: Document) -> list[tuple[Row, list[str]]]:
    """Each incomplete row, with the columns that it lacks."""
    return [
        (row, lacking)
        for row in rows_of(document)
        if (lacking := [name for name in COLUMNS if name not in text_of(document, row.key)])
    ]


def flagged_after(
    before: Document, after: Document, *, flagged: list[str], confirmed: list[str]
) -> list[str]:
    """The rows that need another look: their inputs have changed and their text has not."""
    return [
        row.key
        for row in rows_of(after)
        if (text := text_of(after, row.key)).get("assumptions")
        and text == text_of(before, row.key)
        and row.key not in confirmed
        and (row.key in flagged or row.values_in(before) != row.values_in(after))
    ]
