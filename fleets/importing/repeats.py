"""Serial numbers that are on more than one row."""

import math

from fleets.importing.options import Options
from fleets.importing.reading import Numbered, Reading, Record, row_key


def one_row_each(numbered: Numbered, header: str, options: Options, reading: Reading) -> Numbered:
    """Keep one row of each serial, as `options.repeats` says, or ask."""
    serials = [(record.get("serial") or f" {id(record)}").casefold() for _, record in numbered]
    listed = set(serials)
    near = {serial for serial in serials if serial[0] == "0" and serial.lstrip("0") in listed}
    if len(listed) == len(numbered) and not near:
        return numbered
    groups: dict[str, Numbered] = {}
    for serial, row in zip(serials, numbered, strict=True):
        groups.setdefault(serial, []).append(row)
    for serial in filter(near.__contains__, groups):
        cause = "Another serial differs only by leading zeros. They count as two airplanes."
        reading.note(cause, groups[serial][0][0], header, serial)
    if len(groups) == len(numbered):
        return numbered
    repeated = {serial: group for serial, group in groups.items() if group[1:]}
    rule = reading.ask(
        "repeats",
        "Some serial numbers are on more than one row. Which row of each is to be kept?",
        {"highest": "The one with the highest age", "first": "The first", "last": "The last"},
        given=options.repeats,
        seen=repeated,
    )
    if rule is None:
        for number, record in (row for group in repeated.values() for row in group):
            reading.error("Duplicate serial number.", number, header, record["serial"])
        return numbered
    return [_keep(group, rule, header, reading) for group in groups.values()]


def _keep(group: Numbered, rule: str, header: str, reading: Reading) -> tuple[int, Record]:
    if len(group) == 1:
        return group[0]
    kept = max(group, key=_age) if rule == "highest" else group[0 if rule == "first" else -1]
    for number, record in group:
        if record is kept[1]:
            continue
        reading.left_out[row_key(number)] = "A repeated serial"
        if record.get("finding") == "cracked" != kept[1].get("finding"):
            cause = "Leaving out this repeated row would lose a crack. Make the rows into one."
            reading.error(cause, number, header, record["serial"])
        elif record.get("model") != kept[1].get("model"):
            cause = "Left out as a repeated serial, but its model differs from the row kept."
            reading.note(cause, number, header, record["serial"])
        else:
            reading.note("A repeated serial, so left out.", number, header, record["serial"])
        if record.get("retired") != kept[1].get("retired"):
            state = "retired" if kept[1].get("retired") else "in service"
            cause = f"The rows of this serial disagree on retirement. It counts as {state}."
            reading.note(cause, number, header, record["serial"])
    _first_crack(group, kept, header, reading)
    return kept


def _first_crack(group: Numbered, kept: tuple[int, Record], header: str, reading: Reading) -> None:
    """A crack dates from when it was first found, as it does when findings are merged."""
    cracks = [record for _, record in group if record.get("finding") == "cracked"]
    if kept[1].get("finding") == "cracked":
        first = min(cracks, key=lambda record: record.get("finding_age", math.inf))
        if first.get("finding_age") != kept[1].get("finding_age"):
            kept[1].pop("growth", None)
            kept[1].update({key: first[key] for key in ("finding_age", "growth") if key in first})
            cause = "Cracked in several rows. The lowest age at inspection is kept."
            reading.note(cause, kept[0], header, first["serial"])
        _last_clean([record for _, record in group], kept[1])


def _last_clean(records: list[Record], crack: Record) -> None:
    """An earlier row that found the airplane clean dates the crack from below."""
    ages = [
        r.get("finding_age" if r.get("finding") == "clean" else "last_clean_age") for r in records
    ]
    if "finding_age" in crack:
        crack.pop("last_clean_age", None)
        if before := [age for age in ages if age is not None and age < crack["finding_age"]]:
            crack["last_clean_age"] = max(before)


def _age(row: tuple[int, Record]) -> list[float]:
    return [row[1].get(name, -1) for name in ("hours", "cycles", "finding_age", "retired")]
