"""Historical hazard ratios from AC 39-8A (draft) appendix D, for service from 1982 to 2012.

Each ratio is recomputed from its event counts, and takes in every higher level (D.3.1). Where the
appendix prints an asterisk, or no event reached the level, there is no ratio (D.3.2). The engine
reads this module, so it must not import Django.
"""

import re
from typing import NamedTuple

LEVELS = (3, 4, 5)
ENGINES = {"TP": "turboprop", "LB": "low-bypass turbofan", "HB": "high-bypass turbofan",
           "P": "propeller system"}  # fmt: skip
_PERIODS = {0: "1982-2012", 1: "1982-1991", 2: "1992-2000", 3: "2001-2012", 23: "1992-2012"}
CAUTION = (
    "A historical ratio depends on the installation. Read the event summaries in the CAAM reports "
    "before applying one (AC 39-8A C.3.2.1 and D.3.3)."
)


class HistoricalRatio(NamedTuple):
    condition: str
    engine: str
    period: str
    table: str
    total_events: int
    counts: tuple[int, ...]  # events at exactly level 3, 4 and 5
    printed: tuple[float | None, ...]  # the appendix's rounded ratios; None for an asterisk
    note: str = ""

    @property
    def label(self) -> str:
        return f"{self.condition}, {self.engine}, {self.period}"

    @property
    def key(self) -> str:
        """What an analysis file's `hazard_library` holds."""
        return re.sub(r"[^a-z0-9]+", "-", self.label.lower())

    @property
    def citation(self) -> str:
        return f"AC 39-8A (draft), appendix D, table {self.table}"

    def events_at_or_above(self, level: int) -> int:
        return sum(self.counts[level - 3 :])

    def ratio(self, level: int) -> float | None:
        events = self.events_at_or_above(level)
        if not events or self.printed[level - 3] is None:
            return None
        return events / self.total_events

    @property
    def assumes_level_4(self) -> bool:
        """No event reached level 4, so the next at level 3 is taken to (C.3.2.2)."""
        return self.ratio(3) is not None and not self.events_at_or_above(4)

    def fraction(self, level: int) -> tuple[int, int] | None:
        """What an analysis uses: the appendix's ratio, or the assumed one of level 4."""
        if level == 4 and self.assumes_level_4:
            return self.counts[0], self.total_events * (self.counts[0] + 1)
        if self.ratio(level) is None:
            return None
        return self.events_at_or_above(level), self.total_events

    @property
    def assumed_level_4(self) -> float | None:
        fraction = self.fraction(4) if self.assumes_level_4 else None
        return fraction and fraction[0] / fraction[1]

    @property
    def ratios(self) -> dict[str, float | None]:
        return {f"level_{level}": self.ratio(level) for level in LEVELS}


_REASSEMBLED = "Counts reassembled from a scrambled table; they give its printed ratios."
_NOTES = {
    ("D-14", "TP", 13): "Four of the level 3 and 4 events are from 1982-1991, for which the "
    "appendix gives no total, so the ratios lean high.",
    ("D-9", "HB", 83): "The level 3 ratio is illegible in our copy; its counts give 0.08.",
}

# (table, condition): rows of engine, period, total events, events at levels 3 to 5, printed ratios.
# Trailing zero counts and trailing asterisks are left off.
_Row = tuple[str, int, int, tuple[int, ...], tuple[float, ...]]
_TABLES: dict[tuple[str, str], list[_Row]] = {
    ("D-1", "Uncontained disk, fan"): [
        ("LB", 0, 8, (2, 1), (0.375, 0.125)), ("HB", 0, 6, (2, 1, 2), (0.833, 0.5, 0.333))],
    ("D-1", "Uncontained disk, LPC"): [("TP", 0, 8, (1,), (0.125,)), ("HB", 0, 1, (), ())],
    ("D-1", "Uncontained disk, HPC or IPC"): [
        ("TP", 0, 3, (), ()), ("LB", 0, 13, (5, 3, 1), (0.692, 0.308, 0.077)),
        ("HB", 0, 15, (5,), (0.333,))],
    ("D-1", "Uncontained disk, HPT or IPT"): [
        ("TP", 0, 19, (2, 2), (0.211, 0.105)), ("HB", 0, 14, (4, 2), (0.429, 0.143))],
    ("D-32", "Uncontained disk, LPT"): [
        ("TP", 0, 6, (), ()), ("LB", 0, 8, (4,), (0.5,)), ("HB", 0, 25, (7,), (0.28,))],
    ("D-3", "Uncontained blade, fan"): [
        ("LB", 0, 34, (3, 0, 1), (0.118, 0.029, 0.029)), ("HB", 0, 141, (3, 1), (0.028, 0.007))],
    ("D-3", "Uncontained blade platform"): [("LB", 0, 1, (), ()), ("HB", 0, 4, (), ())],
    ("D-4", "Uncontained blade, LPC"): [("LB", 0, 9, (), ())],
    ("D-4", "Uncontained blade, HPC"): [
        ("TP", 0, 1, (), ()), ("LB", 0, 4, (), ()), ("HB", 0, 1, (), ())],
    ("D-6", "Uncontained blade, HPT or IPT"): [("LB", 0, 5, (), ()), ("HB", 0, 5, (), ())],
    ("D-6", "Uncontained blade, LPT"): [
        ("TP", 0, 10, (0, 1), (0.1, 0.1)), ("LB", 0, 48, (7,), (0.146,)),
        ("HB", 0, 111, (1,), (0.009,))],
    ("D-7", "Uncontained other part, fan"): [("HB", 0, 8, (2,), (0.25,))],
    ("D-7", "Uncontained other part, HPC"): [
        ("LB", 0, 6, (1,), (0.167,)), ("HB", 0, 3, (0, 1), (0.333, 0.333))],
    ("D-8", "Uncontained other part, HPT"): [("TP", 0, 3, (), ()), ("HB", 0, 8, (1,), (0.125,))],
    ("D-8", "Uncontained other part, LPT or PT"): [("HB", 0, 7, (2,), (0.286,))],
    ("D-9", "Under-cowl fire"): [
        ("LB", 1, 18, (1,), (0.06,)), ("HB", 1, 88, (3,), (0.03,)), ("LB", 2, 11, (), ()),
        ("HB", 2, 87, (4,), (0.05,)), ("TP", 3, 93, (), ()), ("LB", 3, 18, (), ()),
        ("HB", 3, 83, (7,), (0.08,))],
    ("D-10", "Tailpipe fire"): [
        ("TP", 2, 11, (4,), ()), ("HB", 2, 218, (1,), (0.005,)), ("TP", 3, 29, (), ()),
        ("LB", 3, 54, (), ()), ("HB", 3, 386, (21,), (0.05,))],
    ("D-11", "Case rupture"): [
        ("TP", 0, 12, (), ()), ("LB", 0, 27, (2, 1, 1), (0.148, 0.074, 0.037)),
        ("HB", 0, 19, (2,), (0.105,))],
    ("D-12", "Case burnthrough"): [
        ("TP", 0, 13, (2,), (0.154,)), ("LB", 0, 12, (), ()), ("HB", 0, 92, (1,), (0.011,))],
    ("D-13", "Multiple engines, fuel contamination"): [("HB", 23, 11, (0, 1), (0.091, 0.091))],
    ("D-13", "Multiple engines, fuel mismanagement"): [
        ("LB", 23, 2, (0, 1), (0.5, 0.5)), ("HB", 23, 20, (3,), (0.15,))],
    ("D-13", "Multiple engines, fuel exhaustion"): [
        ("TP", 23, 7, (0, 5, 2), (1, 1, 0.286)), ("LB", 23, 5, (0, 3, 2), (1, 1, 0.4)),
        ("HB", 23, 8, (0, 8), (1, 1))],
    ("D-14", "Multiple engines, environmental"): [
        ("TP", 0, 13, (5, 3, 2), (0.769, 0.385, 0.154)),
        ("LB", 0, 34, (8, 2, 1), (0.324, 0.088, 0.029)),
        ("HB", 0, 133, (14, 8, 1), (0.173, 0.068, 0.008))],
    ("D-14", "Multiple engines, maintenance"): [
        ("TP", 23, 1, (0, 0, 1), (1, 1, 1)), ("LB", 23, 2, (1, 1), (1, 0.5)),
        ("HB", 23, 9, (2, 4), (0.667, 0.444))],
    ("D-14", "Multiple engines, other or unknown"): [
        ("TP", 23, 10, (2, 5), (0.7, 0.5)), ("LB", 23, 17, (8, 1, 4), (0.765, 0.294, 0.235)),
        ("HB", 23, 77, (12, 5, 1), (0.234, 0.078, 0.013))],
    ("D-15", "Engine or pylon separation"): [
        ("TP", 0, 2, (), ()), ("LB", 0, 10, (1, 3, 1), (0.5, 0.4, 0.1)),
        ("HB", 0, 6, (2, 2, 1), (0.833, 0.5, 0.167))],
    ("D-16", "Cowl separation"): [
        ("TP", 0, 9, (), ()), ("LB", 0, 72, (1,), (0.014,)), ("HB", 0, 291, (4,), (0.014,))],
    ("D-17", "Reverser deployment or beta in flight"): [
        ("LB", 1, 15, (1, 1), ()), ("HB", 1, 20, (5, 0, 1), ()), ("TP", 2, 5, (1, 2, 2), ()),
        ("LB", 2, 3, (), ()), ("HB", 2, 13, (2, 0, 1), (0.23, 0.08, 0.08)), ("HB", 3, 6, (), ())],
    ("D-18", "Fuel leak"): [("TP", 2, 72, (3,), (0.04,)), ("HB", 2, 2765, (12,), (0.004,))],
    ("D-19", "Propeller separation"): [("P", 23, 93, (19, 1, 1), (0.226, 0.022, 0.011))],
    ("D-19", "Autofeather or pitch lock"): [("P", 23, 179, (5,), (0.028,))],
}  # fmt: skip


def _entry(table: str, condition: str, row: _Row) -> HistoricalRatio:
    engine, period, total, counts, printed = row
    usual = _REASSEMBLED if printed and table in ("D-9", "D-11", "D-12", "D-18") else ""
    return HistoricalRatio(
        condition,
        ENGINES[engine],
        _PERIODS[period],
        table,
        total,
        (*counts, 0, 0, 0)[:3],
        (*printed, None, None, None)[:3],
        _NOTES.get((table, engine, total), usual),
    )


LIBRARY = tuple(_entry(*title, row) for title, rows in _TABLES.items() for row in rows)
BY_KEY = {entry.key: entry for entry in LIBRARY}

# What of appendix D is not in the library, and why.
LEFT_OUT = (
    ("Rows for one CAAM report, where the table has a combined row", "The combined row is given"),
    ("Rows with no events, or with no total", "They give no ratio"),
    ("D-4, LPC blade, high-bypass turbofan", "The combined total is missing"),
    ("D-6, HPT or IPT blade, turboprop", "The combined total is 0, but its periods add up to 7"),
    ("D-9, turboprop before 2001, and strut or pylon fires", "Counts or ratios cannot be read"),
    ("D-18, 2001-2012", "The counts cannot be matched to their rows"),
    ("D-20, APU", "The counts cannot be matched to their rows"),
    ("D-5 and D-22, crew response and crew error", "Base events are under-reported: no ratios"),
)
