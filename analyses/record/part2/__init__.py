"""Part 2 of the worksheet (TARAM Handbook 5.8 and appendix B): its rows, and what each says."""

from analyses.record.part2.rows import BY_KEY, ROWS, Row, row_for, rows_of
from analyses.record.part2.staleness import flagged_after, of_one_condition
from analyses.record.part2.text import (
    COLUMNS,
    CONFIDENCE,
    SOURCES,
    Entry,
    SharedSource,
    entries,
    gaps,
    shared_sources,
    text_of,
    with_own_rows,
    written_in,
)

__all__ = [
    "BY_KEY",
    "COLUMNS",
    "CONFIDENCE",
    "ROWS",
    "SOURCES",
    "Entry",
    "Row",
    "SharedSource",
    "entries",
    "flagged_after",
    "gaps",
    "of_one_condition",
    "row_for",
    "rows_of",
    "shared_sources",
    "text_of",
    "with_own_rows",
    "written_in",
]
