"""A verdict that a study puts above its guideline is cautioned, since few readers open a study."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from analyses.engine.results import (
    Notice,
    Results,
    Verdict,
    by_weight,
    figure,
    lowered,
    notice,
    side_of,
)
from analyses.engine.results.uncertainty import NoStudy, UncertaintyStudy

Within = Mapping[str, Verdict]
LIKELY = 0.5


def with_study_cautions(results: Results) -> Results:
    within = {row["key"]: row for row in results["verdicts"] if row["side"] in ("below", "at")}
    studies: Mapping[str, Any] = results
    found = [*_ranges(studies, within), *_other_lives(studies, within)]
    results["warnings"] = by_weight([*results["warnings"], *found])
    return results


def likely_above(
    verdicts: Sequence[Verdict], study: UncertaintyStudy | NoStudy, paragraph: str = "8.1.1"
) -> Iterator[Notice]:
    if study["status"] != "done":
        return
    rows = {row["key"]: row for row in verdicts if row["side"] != "above"}
    for value in study["values"]:
        row, chance, median = rows.get(value["key"]), value["chance_above"], value["p50"]
        if row and chance and median and chance > LIKELY:
            share = "over 99%" if chance > 0.99 else f"{figure(100 * chance, 50, digits=2)}%"
            yield notice(
                f"likely_above_{row['key']}",
                ("uncertainty",),
                paragraph,
                f"{row['label']} is within its guideline as a best estimate, but above it in "
                f"{share} of the uncertainty study's trials, whose median is "
                f"{figure(median, row['guideline'])}.",
                [row["key"]],
            )


def _ranges(studies: Mapping[str, Any], within: Within) -> Iterator[Notice]:
    for row in studies.get("sensitivity") or ():
        # Each case is judged on its own basis, which may not be that of the best estimate.
        keys = [k for k in within if any(c["sides"].get(k) == "above" for c in row["cases"])]
        clauses = [_reached(within[key], row["ranges"].get(key)) for key in keys]
        if clauses:
            yield notice(
                "range_crosses",
                (row["inputs"][0]["input"],),
                "",
                f"Within the sensitivity study's range for “{row['label']}”, "
                f"{'; and '.join(clauses)}.",
                keys,
            )


def _reached(verdict: Verdict, swing: Mapping[str, Any] | None) -> str:
    label = lowered(verdict["label"])
    if swing and side_of(swing["max"], swing["guideline"]) == "above":
        return f"{label} reaches {_against(swing['max'], verdict['unit'], swing['guideline'])}"
    return f"{label} goes above its guideline"


def _other_lives(studies: Mapping[str, Any], within: Within) -> Iterator[Notice]:
    """Cases that count smaller cracks do not estimate the risk, so they are left out."""
    if fits := (studies.get("life_data") or {}).get("other_fits"):
        yield from _above("other_fit_above", "Other fits to", fits, fits["rows"], within)
    if methods := studies.get("comparison"):
        rows = [row for row in methods["cases"] if row["counts"] == "accident size"]
        rows.append(methods["tara"])
        yield from _above("other_method_above", "Other methods on", methods, rows, within)


def _above(
    code: str, opening: str, study: Mapping[str, Any], rows: Sequence[Any], within: Within
) -> Iterator[Notice]:
    clauses = {}
    for key, side, limit in (
        ("total_fleet_risk", "side", "guideline"),
        ("individual_risk", "individual_side", "individual_guideline"),
    ):
        values = {
            row["label"]: row[key][study["basis"]] if isinstance(row[key], dict) else row[key]
            for row in rows
            if row.get(side) == "above" and not row.get("is_worksheet")
        }
        if values and key in within:
            worst = max(values, key=values.__getitem__)
            clauses[key] = (
                f"{lowered(within[key]['label'])} as high as "
                f"{_against(values[worst], within[key]['unit'], study[limit])} ({worst})"
            )
    if clauses:
        message = f"{opening} the same findings put {'; and '.join(clauses.values())}."
        yield notice(code, ("life",), "", message, clauses)


def _against(value: float, unit: str, guideline: float) -> str:
    return f"{figure(value, guideline)} {unit}, above {figure(guideline)}"
