"""The airplane lists of a stored analysis file.

Where a file has a list under `airplanes`, a version has `{"snapshot": id, "findings": id}`, so
that saving a sentence does not copy a fleet.
"""

from analyses.record.rosters.freshness import newer, notices
from analyses.record.rosters.references import (
    Source,
    check_findings,
    checked_roster,
    expanded,
    for_engine,
    latest_source,
    places,
    sources,
)
from analyses.record.rosters.storing import store_list, stored

__all__ = [
    "Source",
    "check_findings",
    "checked_roster",
    "expanded",
    "for_engine",
    "latest_source",
    "newer",
    "notices",
    "places",
    "sources",
    "store_list",
    "stored",
]
