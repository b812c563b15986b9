"""The demo's analysis files."""

import json
from datetime import date, timedelta
from importlib.resources import files
from typing import Any

from django.utils import timezone

from analyses.record.dotted_paths import Document

_DATES = ("as_of", "delivered", "date")
_ROWS = {
    "condition": "The earliest event that operators report, and so can be counted.",
    "frequency": "The events show no trend with age.",
    "conditional_probability": "Each link is a judgment, agreed with the manufacturer.",
    "utilization": "Last year's flying goes on, and no more airplanes are built.",
    "control_fleet_risk": "The times are the manufacturer's, and the work is spread evenly.",
    "dah": "The manufacturer gave the events and the flight hours.",
}
_SAME = dict.fromkeys(("outcomes", "airplanes"), "condition") | dict.fromkeys(
    ("fleet_size", "time", "exposed_occupants"), "utilization"
)


def stored(name: str) -> Document:
    return json.loads((files(__package__) / f"{name}.json").read_text(encoding="utf-8"))


def as_of_today(document: Document) -> Document:
    """The same airplanes at the same ages, on the day that is being played."""
    return _moved(document, timezone.localdate() - date.fromisoformat(document["as_of"]))


def _moved(part: Any, shift: timedelta, key: str = "") -> Any:
    if isinstance(part, dict):
        return {name: _moved(value, shift, name) for name, value in part.items()}
    if isinstance(part, list):
        return [_moved(each, shift) for each in part]
    return (date.fromisoformat(part) + shift).isoformat() if key in _DATES else part


def constant_rate(
    *, model: str, airplanes: int, events: int, chain: dict[str, float], **parts: Any
) -> Document:
    """A short analysis of a fleet that has flown 14,400 hours an airplane."""
    rows = dict(_ROWS)
    if "interim_action" in parts:
        rows["interim_action"] = "The manufacturer's trials show what the inspection misses."
    if "control_program" not in parts:
        del rows["control_fleet_risk"]
    part2 = {key: {"assumptions": text, "confidence": "medium"} for key, text in rows.items()}
    summary = {"airplanes_now": airplanes, "average_airplanes": airplanes * 0.7, "life_days": 7_300}
    links = [{"name": name, "p": p} for name, p in chain.items()]
    return {
        "format": "taram-analysis/1",
        "method": "constant_rate",
        "as_of": timezone.localdate().isoformat(),
        "frequency": {"unit": "hours", "events": events, "exposure": airplanes * 14_400},
        "outcomes": [{"name": "Uncontrolled crash", "fir": 0.68, "chain": links}],
        "observed_outcomes": 0,
        "subfleets": [
            {"name": model, "exposed_occupants": 140, "hours_per_day": 8, "summary": summary}
        ],
        "part2": part2 | {key: {"same_as": row} for key, row in _SAME.items()},
        "part2_sources": [{"title": "Invented for the demo"}],
        **parts,
    }
