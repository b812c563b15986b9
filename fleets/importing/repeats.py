"""Serial numbers that are on more than one row."""

from fleets.importing.options import Options
from fleets.importing.reading import Reading, Record


def one_row_each(
    numbered: list[tuple[int, Record]], header: str, options: Options, reading: Reading
) -> list[tuple[int, Record]]:
    """Keep one row of each serial, as `options.repeats` says, or ask."""
    groups: dict[str, list[tuple[int, Record]]] = {}
    for number, record in numbered:
        groups.setdefault(record.get("serial", f" {number}").casefold(), []).append(
            (number, record)
        )
    _note_near_repeats(groups, header, reading)
    if len(groups) == len(numbered):
        return numbered
    if options.repeats is None:
        _ask_about_repeats([group for group in groups.values() if group[1:]], header, reading)
        return numbered
    return [_keep(group, options.repeats, header, reading) for group in groups.values()]


def _note_near_repeats(
    groups: dict[str, list[tuple[int, Record]]], header: str, reading: Reading
) -> None:
    for serial, group in groups.items():
        if serial.startswith("0") and serial.lstrip("0") in groups:
            cause = "Another serial differs only by leading zeros. They count as two airplanes."
            reading.note(cause, group[0][0], header, serial)


def _ask_about_repeats(
    repeated: list[list[tuple[int, Record]]], header: str, reading: Reading
) -> None:
    for group in repeated:
        for number, record in group:
            reading.error("Duplicate serial number.", number, header, record["serial"])
    reading.ask(
        "repeats",
        "Some serial numbers are on more than one row. Which row of each is to be kept?",
        {"highest": "The one with the highest age", "first": "The first", "last": "The last"},
    )


def _keep(
    group: list[tuple[int, Record]], rule: str, header: str, reading: Reading
) -> tuple[int, Record]:
    if len(group) == 1:
        return group[0]
    kept = max(group, key=_age) if rule == "highest" else group[0 if rule == "first" else -1]
    for number, record in group:
        if number == kept[0]:
            continue
        if record.get("finding") == "cracked" != kept[1].get("finding"):
            cause = "Leaving out this repeated row would lose a crack. Make the rows into one."
            reading.error(cause, number, header, record["serial"])
        elif record.get("model") != kept[1].get("model"):
            cause = "Left out as a repeated serial, but its model differs from the row kept."
            reading.note(cause, number, header, record["serial"])
        else:
            reading.note("A repeated serial, so left out.", number, header, record["serial"])
    return kept


def _age(row: tuple[int, Record]) -> list[float]:
    return [row[1].get(name, -1) for name in ("hours", "cycles", "finding_age")]
