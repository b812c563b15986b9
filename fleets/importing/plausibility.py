"""Values set against each other, against the rest of the fleet, and against an earlier list."""

import statistics
from collections import Counter
from collections.abc import Mapping

from fleets.importing.reading import Numbered, Reading, Record

# Wider than any transport airplane's use. They draw a note, and never change a value.
MOST_A_DAY = {"hours": 24, "cycles": 30}
SHORTEST_FLIGHT, LONGEST_FLIGHT = 0.3, 20.0
FEWEST_HOURS_A_YEAR = 30
_LEAST_CYCLES = 100  # below this, test and ferry flights decide the ratio
_EPOCHS = ("1970-01-01", "1969-12-31")
_ROUND_DAYS = ("1980-01-01", "1990-01-01", "2000-01-01", "2001-01-01")


def check_flight_lengths(numbered: Numbered, reading: Reading) -> None:
    """Hours ÷ cycles is the length of a flight, which differs little within a fleet."""
    lengths = [
        (number, record["hours"] / cycles)
        for number, record in numbered
        if (cycles := record.get("cycles", 0)) >= _LEAST_CYCLES and record.get("hours", 0) > 0
    ]
    usual = statistics.median([length for _, length in lengths[:: len(lengths) // 999 + 1]] or [1])
    if SHORTEST_FLIGHT <= usual < 0.7:
        reading.note("Most airplanes have far more cycles than hours. Are the columns swapped?")
    for number, length in lengths:
        if usual / 1.5 < length < usual * 1.5 and SHORTEST_FLIGHT <= length <= LONGEST_FLIGHT:
            continue
        if len(lengths) > 2 and 1 / 1.5 < length * usual < 1.5 and (length < 1) != (usual < 1):
            cause = "Hours and cycles look swapped, going by the other airplanes."
        elif not SHORTEST_FLIGHT <= length <= LONGEST_FLIGHT:
            cause = "The ratio of hours to cycles is not that of real flights. Check both."
        elif len(lengths) > 4 and not usual / 5 < length < usual * 5:
            cause = "The ratio of hours to cycles is far from the other airplanes'. Check both."
        else:
            continue
        reading.note(cause, number, value=f"{length:.2f} hours a flight")


def check_utilization(number: int, record: Record, days: int, reading: Reading) -> None:
    """`days` is the longest that the airplane can have been flying."""
    hours = record.get("hours", 0)
    if hours > MOST_A_DAY["hours"] * days:
        reading.note("More flight hours than have passed since delivery. Check both.", number)
    if record.get("cycles", 0) > MOST_A_DAY["cycles"] * days:
        reading.note("More flight cycles than can be flown since delivery. Check both.", number)
    elif days > 1500 and 0 < hours < FEWEST_HOURS_A_YEAR * days / 365:
        cause = "Very few hours for the years since delivery. Are they totals since new?"
        reading.note(cause, number)


def check_placeholders(numbered: Numbered, header: str | None, reading: Reading) -> None:
    """The day from which computers count is suspect even once, and a round one if it repeats."""
    dated = Counter(record.get("delivered") for _, record in numbered)
    often = max(2, len(numbered) // 20)
    suspect = {day for day in _EPOCHS if dated[day]} | {d for d in _ROUND_DAYS if dated[d] > often}
    for number, record in numbered if suspect else ():
        if record.get("delivered") in suspect:
            cause = "This date may be a placeholder for one that is not known."
            reading.note(cause, number, header, record["delivered"])


def against_earlier(
    before: Mapping[str, Record], after: Mapping[str, Record], days: int | None
) -> dict[str, list[str]]:
    """The serials that `vanished`, grew `younger`, or aged `faster` than `days` allow."""
    found: dict[str, list[str]] = {"vanished": [], "younger": [], "faster": []}
    for serial, old in before.items():
        if (new := after.get(serial)) is None:
            found["vanished"].append(old["serial"])
            continue
        estimated = (*old.get("estimated", ()), *new.get("estimated", ()))
        gains = {
            u: new[u] - old[u] for u in MOST_A_DAY if u in old and u in new and u not in estimated
        }
        if any(gain < 0 for gain in gains.values()):
            found["younger"].append(new["serial"])
        elif days and any(gain > MOST_A_DAY[unit] * (days + 1) > 0 for unit, gain in gains.items()):
            found["faster"].append(new["serial"])
    return found
