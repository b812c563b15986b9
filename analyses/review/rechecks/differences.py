"""Which of two engines' results differ in a way that bears on a decision."""

from collections.abc import Iterable
from typing import TypedDict

from analyses.engine.results import Results, Verdict, figure
from analyses.engine.results.time_limits import TIME_LIMITS, figure_for

# A time is found by iteration, so its last digits say nothing.
_TOLERANCE = 1e-6


class Difference(TypedDict):
    """One of the two is None where that engine gives no such value."""

    label: str
    then: Verdict | None
    now: Verdict | None


def between(then: Results, now: Results) -> list[Difference]:
    old, new = ({row["key"]: row for row in each["verdicts"]} for each in (then, now))
    return [
        Difference(label=row["label"], then=old.get(key), now=new.get(key))
        for key, row in (old | new).items()
        if (_is_shorter if key in TIME_LIMITS else _has_turned)(old.get(key), new.get(key))
    ]


def in_words(difference: Difference) -> str:
    then, now = difference["then"], difference["now"]
    return f"{difference['label']}: was {_told(then, now)}; now {_told(now, then)}"


def in_short(difference: Difference) -> str:
    now = difference["now"]
    if now and now["key"] in TIME_LIMITS:
        return "shorter"
    return (now and now["side"]) or "not judged"


def now_above(differences: Iterable[Difference]) -> list[Verdict]:
    return [row for each in differences if (row := each["now"]) and row["side"] == "above"]


def _has_turned(then: Verdict | None, now: Verdict | None) -> bool:
    """A value that is judged for the first time counts only if it is above."""
    before, after = (row["side"] if row else None for row in (then, now))
    return before != after and (before is not None or after == "above")


def _is_shorter(then: Verdict | None, now: Verdict | None) -> bool:
    """No value means that nothing limits the time."""
    if then is None or now is None or now["value"] is None:
        return False
    return then["value"] is None or now["value"] < then["value"] * (1 - _TOLERANCE)


def _told(row: Verdict | None, other: Verdict | None) -> str:
    if row is None or row["value"] is None:
        return "not given"
    if row["side"] and row["guideline"]:
        value = figure(row["value"], row["guideline"])
        return f"{value} {row['unit']}, {row['side']} {figure(row['guideline'])}"
    return (
        f"{figure_for(row['key'], row['value'], other['value'] if other else None)} {row['unit']}"
    )
