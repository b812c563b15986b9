"""What a version's page, its PDF and the board's brief all say about it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from analyses.engine.results.time_limits import figure_for
from analyses.models import Version
from analyses.record import dotted_paths, enclosures, part2, rosters
from analyses.record.cautions import of_version
from analyses.reports.input_tables import tables_of
from analyses.review import cautions
from analyses.worksheet import labels

# Of any one list, so that the time to print does not grow with it.
LISTED_ROWS = 100
LISTED_FIGURES = 4


def summary_of(version: Version, *, informed: bool = False) -> dict[str, Any]:
    """An `informed` reader is also given the answers to cautions, and a later engine's own."""
    document, results = version.document, version.results
    sources = rosters.sources(document)
    given, said = labels.entries(document), part2.entries(document, version.flagged)
    inputs = [
        (section, list(_shortened(entries, document)))
        for section, entries in groupby(given, lambda entry: entry.section)
    ]
    listed = {entry for _, entries in inputs for entry in entries}
    return {
        "version": version,
        "analysis": version.analysis,
        "document": document,
        "results": results,
        "sources": sources,
        "notices": (cautions if informed else of_version).notices_of(version, sources),
        "missing": labels.located(document, version.missing) if version.missing else [],
        "listed_inputs": [entry for entry in given if entry in listed],
        "inputs": inputs,
        "input_tables": [(section, tables_of(entries, document)) for section, entries in inputs],
        "part2": _rows(version, given, said),
        "part2_sources": enclosures.sources_of(version),
        "gaps": [(each.row, each.lacks) for each in said.values() if each.lacks],
    }


def _shortened(entries: Iterable[labels.Entry], document: dict[str, Any]) -> Iterator[labels.Entry]:
    """The rest of a long list becomes one line that says where to find it."""
    cut = set()
    for entry in entries:
        row = re.match(r"(.*)\.(\d+)(\.|$)", entry.path)
        if not row or int(row[2]) < LISTED_ROWS:
            yield entry
        elif row[1] not in cut:
            cut.add(row[1])
            rest = len(dotted_paths.get(document, row[1])) - LISTED_ROWS
            text = "They count, and are in the analysis file."
            yield replace(entry, label=f"{rest:,} more of these rows", symbol="", text=text)


def part2_rows(version: Version) -> list[dict[str, Any]]:
    """Each row's `key`, `label`, `value`, and where known `source`, `assumptions`, `confidence`.

    These are the rows that apply, and any other that has been written in.
    """
    said = part2.entries(version.document, version.flagged)
    return _rows(version, labels.entries(version.document), said)


def _rows(
    version: Version, inputs: list[labels.Entry], entries: dict[str, part2.Entry]
) -> list[dict[str, Any]]:
    document, given, rows = version.document, {entry.path: entry for entry in inputs}, []
    for key, entry in entries.items():
        if entry.applies or "assumptions" in part2.written_in(document, key):
            row = entry.row
            value = _verdicts(version, row) if row.computed else _inputs(row, given)
            named = {"key": key, "label": row.label, "value": value, "flagged": entry.stale}
            rows.append({"row": row, "entry": entry, **named, **entry.text})
            if key == "control_fleet_risk":  # Its own confidence is in the program's times.
                derived = entries["control_individual_risk"]
                if derived.confidence_from and derived.confidence != entry.confidence:
                    rows[-1]["in_its_risk"] = derived.confidence
    shown = {each["row"] for each in rows}
    for each in rows:  # Shared text is printed once, at the row that it was written in.
        for column in ("source", "assumptions"):
            giver = getattr(each["entry"], f"{column}_from")
            each[f"{column}_as"] = giver if giver in shown else None
    return rows


def _inputs(row: part2.Row, given: dict[str, labels.Entry]) -> str:
    """Its first few figures. Names and prose stand among the inputs."""
    figures = [
        f"{each.label.rpartition(' › ')[2]}: {each.text}"
        for path, each in row.among(given).items()
        if not re.search(r"(^condition|^as_of|\.name)$", path)
    ]
    return labels.first_of(figures, LISTED_FIGURES, "{:,} more")


def _verdicts(version: Version, row: part2.Row) -> str:
    keys = ("mtcp_days", "fleet_risk_90_days") if row.key == "mtcp" else (row.key,)
    return "; ".join(
        f"{figure_for(each['key'], each['value'], each['guideline'])} {each['unit']}".strip()
        for each in version.verdicts
        if each["value"] is not None
        and (each["key"] in keys or (row.key == "risk_factors" and each["role"] == "uncorrected"))
    )
