"""What a version's page, its PDF and the board's brief all say about it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from analyses.models import Version
from analyses.record import dotted_paths, part2, rosters
from analyses.record.cautions import of_version
from analyses.review import cautions
from analyses.worksheet import labels

# Of any one list, so that the time to print does not grow with it.
LISTED_ROWS = 100


def summary_of(version: Version, *, informed: bool = False) -> dict[str, Any]:
    """An `informed` reader is also given the answers to cautions, and a later engine's own."""
    document, results = version.document, version.results
    sources = rosters.sources(document)
    return {
        "version": version,
        "analysis": version.analysis,
        "document": document,
        "results": results,
        "sources": sources,
        "notices": (cautions if informed else of_version).notices_of(version, sources),
        "missing": labels.located(document, version.missing),
        "inputs": [
            (section, list(_shortened(entries, document)))
            for section, entries in groupby(labels.entries(document), lambda entry: entry.section)
        ],
        "part2": part2_rows(version),
        "gaps": part2.gaps(document),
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
    """The rows that apply, and any other that has been written in."""
    rows = []
    for row in part2.ROWS[version.document["method"]]:
        text = part2.text_of(version.document, row.key)
        if row.applies_to(version.document) or "assumptions" in text:
            rows.append({"row": row, "flagged": row.key in version.flagged, **text})
    return rows
