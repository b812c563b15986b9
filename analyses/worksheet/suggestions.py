"""Utilization that is suggested from the airplane list beside it. Nothing is filled in unasked."""

from collections.abc import Mapping
from functools import lru_cache

from analyses.engine import InputError
from analyses.engine.utilization import average_of
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from taram_site.numbers import show_number

Suggestion = dict[str, str]
# A typed value within this share of the list's is not remarked on.
_CLOSE = 0.1


def suggestions(document: Document, sources: Mapping[str, rosters.Source]) -> dict[str, Suggestion]:
    """By field: the `text` to fill in, its `basis`, and the `source` in Part 2 that cites it."""
    found = {}
    for path, source in sources.items():
        owner = path.removesuffix(".airplanes")
        units, row = {"hours_per_day": "hours", "cycles_per_day": "cycles"}, "utilization"
        if document["method"] == "caam":
            inherited = dotted_paths.get(document, "simulation.list_unit") or "cycles"
            unit = dotted_paths.get(document, f"{owner}.list_unit") or inherited
            units, row = {"cycles_per_day": unit}, "suspect_parts"
        for key, unit in units.items():
            name = f"{owner}.{key}"
            rate, basis = _average(path, source, unit)
            if rate and abs((dotted_paths.get(document, name) or 0) - rate) > _CLOSE * rate:
                cited = f"part2.{row}.source"
                found[name] = {"text": show_number(rate), "basis": basis, "source": cited}
    return found


@lru_cache(maxsize=256)
def _average(path: str, source: rosters.Source, unit: str) -> tuple[float, str]:
    try:
        average = average_of(rosters.checked_roster(path, source), unit, source.snapshot.as_of)
    except InputError:  # The worksheet reports it at the list.
        average = None
    if average is None:
        return 0, ""
    basis = f"Mean {unit} per day of the {average.airplanes:,} flying in {source.snapshot}"
    if average.from_totals:
        basis += f", {average.from_totals:,} of them by total {unit} over days since delivery"
    return float(f"{average.per_day:.3g}"), f"{basis}."
