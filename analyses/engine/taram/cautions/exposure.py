"""Defaults and entries that leave a fleet with less flying ahead than it may have (6.6, 6.8.2)."""

import numpy as np

from analyses.engine.arrays import first
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.errors import Path, dotted
from analyses.engine.results import in_full, notice
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.schema.fleets import Retirement
from analyses.engine.taram.subfleets.base import ScheduledFleet

LATER_RETIREMENT = 43.0  # years, as in example C.2
_YEARS_NOT_DAYS, _SHORT_LIFE = 60, 10 * DAYS_PER_YEAR


def cautions(doubt: Doubt) -> Notices:
    lists = [fleet for fleet in doubt.sheet.fleets if isinstance(fleet, ScheduledFleet)]
    yield from _default_retirement(doubt, lists)
    yield from _little_used(doubt, lists)
    yield from _short_life(doubt)
    if grown := as_growing(doubt):
        doubt.open["the fleet grows until mid-life"] = (next(iter(grown)),), grown


def as_growing(doubt: Doubt, only: str = "") -> dict[str, object]:
    """In place of a growing summary, a fleet of that average which grows for half its life."""
    values: dict[str, object] = {}
    for fleet in doubt.sheet.fleets:
        summary, path = fleet.subfleet.summary, dotted(fleet.path)
        is_growing = summary and summary.average_airplanes > summary.airplanes_now
        if summary and is_growing and only in ("", f"{path}.summary"):
            now, days = summary.airplanes_now, summary.life_days
            points = [(0.0, now), (days / 2, 2 * summary.average_airplanes - now / 2), (days, 0.0)]
            values |= {f"{path}.summary": None, f"{path}.size_by_day": points}
    return values


def _default_retirement(doubt: Doubt, lists: list[ScheduledFleet]) -> Notices:
    values = {}
    for fleet in lists:
        limits = fleet.subfleet.retirement or Retirement()
        if "years" in limits.model_fields_set or limits.ignore_years:
            continue
        has_own = limits.cycles or limits.hours or limits.lov_cycles or limits.lov_hours
        years = 2 * limits.years if has_own else LATER_RETIREMENT
        values[dotted((*fleet.path, "retirement"))] = limits.model_copy(update={"years": years})
    path = (next(iter(values), ""), "years")
    if values and (reversal := doubt.unsaid("airplanes fly past 35 years", path, values)):
        yield notice(
            "default_retirement",
            path,
            "6.8.2.2",
            "No retirement age is entered, so every airplane retires by 35 years. Enter the age "
            "that this fleet will reach."
            + reversal.told(f"Flown to its other limits, or else to {LATER_RETIREMENT:g} years"),
            reversal.keys,
        )


def _little_used(doubt: Doubt, lists: list[ScheduledFleet]) -> Notices:
    """Airplanes that are parked, or forecast to fly less than half as much as they have."""
    listed, named = doubt.sheet.listed, []
    for fleet in lists:
        own, columns, slow = fleet.listed, {}, np.zeros(len(fleet.listed.rows), dtype=bool)
        days = np.where(own.column("days") > DAYS_PER_YEAR, own.column("days"), np.nan)
        for unit in ("hours", "cycles"):
            key = f"{unit}_per_day"
            past, entered = own.column(unit) / days, own.column(key)
            usual = first(getattr(fleet.subfleet, key), np.nan)
            ahead = np.where(np.isnan(entered), usual, entered)
            low = (ahead < past / 2) | (ahead == 0)
            if low.any():
                columns[key], slow = np.where(low, past, entered), slow | low
        if slow.any():
            listed[doubt.sheet.fleets.index(fleet)] = own.with_columns(columns)
            named.append((fleet, fleet.schedule().named(slow)))
    if named and (
        reversal := doubt.with_mtcp(Assessment(doubt.analysis, doubt.sheet.life, listed))
    ):
        yield notice(
            "little_used",
            (*named[0][0].path, "airplanes"),
            "6.6",
            "Parked, or taken to fly less than half as much as so far: "
            f"{'; '.join(name for _, name in named)}." + reversal.told("At their past utilization"),
            reversal.keys,
        )


def _short_life(doubt: Doubt) -> Notices:
    for fleet in doubt.sheet.fleets:
        summary, points = fleet.subfleet.summary, fleet.subfleet.size_by_day
        if summary and summary.life_days <= _YEARS_NOT_DAYS:
            path: Path = (*fleet.path, "summary", "life_days")
            value: object = summary.life_days * DAYS_PER_YEAR
            words = f"has {in_full(summary.life_days)} days left to fly.", "If that is years"
        elif points and points[-1][0] < _SHORT_LIFE and points[-1][1] >= max(n for _, n in points):
            path, (day, size) = (*fleet.path, "size_by_day"), points[-1]
            value = [*points, (day + _SHORT_LIFE, 0.0)]
            words = (
                f"stops flying on day {in_full(day)}, with {in_full(size)} airplanes in service.",
                "If they retired over ten more years",
            )
        else:
            continue
        if reversal := doubt.under({dotted(path): value}):
            message = f"“{fleet.name}” {words[0]}" + reversal.told(words[1])
            yield notice("short_life", path, "6.8.2.1", message, reversal.keys)
