"""How far each section of a worksheet has come, for its index."""

from collections import Counter
from collections.abc import Iterable

from analyses.worksheet.layout import Layout
from analyses.worksheet.reading import Reading


def progress(
    layout: Layout,
    reading: Reading,
    faults: Iterable[str],
    missing: Iterable[str],
    unjustified: Iterable[str],
) -> dict[str, tuple[str, str]]:
    """Each section's state and its words. The last three hold the names of fields."""
    wrong, needed, rows = (
        Counter(map(reading.sections.get, names)) for names in (faults, missing, unjustified)
    )

    def state(key: str) -> tuple[str, str]:
        if wrong[key]:
            return "wrong", f"{wrong[key]} to correct"
        if needed[key]:
            return "open", f"{needed[key]} needed"
        if rows[key]:
            return "open", "Part 2 to write"
        return ("done", "done") if key in reading.used else ("unused", "not used")

    return {section.key: state(section.key) for section in layout}
