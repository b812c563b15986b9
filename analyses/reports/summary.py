"""What a version's page, its PDF and the board's brief all say about it."""

from itertools import groupby
from typing import Any

from analyses import part2, rosters
from analyses.models import Version
from analyses.worksheet import labels


def summary_of(version: Version) -> dict[str, Any]:
    document, results = version.document, version.results
    sources = rosters.sources(document)
    return {
        "version": version,
        "analysis": version.analysis,
        "document": document,
        "results": results,
        "sources": sources,
        "warnings": [*(results or {}).get("warnings", ()), *rosters.notices(document, sources)],
        "missing": labels.located(document, version.missing),
        "inputs": [
            (section, list(entries))
            for section, entries in groupby(labels.entries(document), lambda entry: entry.section)
        ],
        "part2": part2_rows(version),
        "gaps": part2.gaps(document),
    }


def part2_rows(version: Version) -> list[dict[str, Any]]:
    """The rows that apply, and any other that has been written in."""
    rows = []
    for row in part2.ROWS[version.document["method"]]:
        text = part2.text_of(version.document, row.key)
        if row.applies_to(version.document) or "assumptions" in text:
            rows.append({"row": row, "flagged": row.key in version.flagged, **text})
    return rows
