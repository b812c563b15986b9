"""Matching findings to airplanes, fixing their ages, and joining them to the earlier ones."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fleets.record.snapshots import Record
from taram_site.wording import named


@dataclass
class Remarks:
    """An error stops an import, a warning deserves a look, and a note says what will happen."""

    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class Findings:
    """By serial, with ages in `unit`. `pinned` are those whose age was taken from a list."""

    rows: dict[str, Record]
    unit: str
    pinned: set[str] = field(default_factory=set)


def matched(
    rows: Mapping[str, Record], serials: Sequence[str], remarks: Remarks
) -> dict[str, Record]:
    """The findings under the list's spelling of each serial. Only case may differ."""
    spelling = {serial.casefold(): serial for serial in serials}
    if strays := [serial for serial in rows if serial.casefold() not in spelling]:
        bare = {key.lstrip("0"): serial for key, serial in spelling.items()}
        hints = [
            f"{serial}, perhaps the list's {near}" if near else serial
            for serial in strays
            for near in [bare.get(serial.casefold().lstrip("0"))]
        ]
        remarks.errors.append(
            f"The fleet list lacks {named(hints)} with findings. Correct the serials, or add the "
            "airplanes to the list first, even if retired, so that their findings count."
        )
    return {spelling.get(serial.casefold(), serial): dict(row) for serial, row in rows.items()}


def age_of(airplane: Record, unit: str, as_of: datetime.date) -> float | None:
    """The age that a list of the date `as_of` gives this airplane."""
    if unit != "days":
        return airplane.get(unit)
    if not airplane.get("delivered"):
        return None
    return max((as_of - datetime.date.fromisoformat(airplane["delivered"])).days, 0)


def pin(
    findings: Findings, airplanes: Mapping[str, Record], as_of: datetime.date, remarks: Remarks
) -> None:
    """Give findings without an age the age in this list, so a later list cannot move them."""
    fixed = []
    for serial, row in findings.rows.items():
        if row.get("finding_age") is None:
            age = age_of(airplanes.get(serial, {}), findings.unit, as_of)
            if age is not None:
                findings.rows[serial] = _with_last_clean(row | {"finding_age": age})
                fixed.append(serial)
    findings.pinned.update(fixed)
    if fixed:
        remarks.warnings.append(
            f"No age at inspection is given for {named(fixed)}. Each is fixed at the airplane's "
            f"{findings.unit} in the list of {as_of}, and will not move with later lists."
        )


def joined(earlier: Findings, new: Findings, replaces: bool, remarks: Remarks) -> Findings:
    """The findings after a file is taken in. No file ever removes a crack."""
    comparable = earlier.unit == new.unit
    if not comparable and not replaces:
        remarks.errors.append(
            f"The earlier findings are in {earlier.unit}, and these in {new.unit}. "
            "Use the same unit, or replace the earlier findings with a complete file."
        )
    kept = {} if replaces else dict(earlier.rows)
    result = Findings(kept, new.unit, earlier.pinned & kept.keys())
    overruled, repeated = [], []
    for serial, row in new.rows.items():
        old = earlier.rows.get(serial) if comparable else None
        result.pinned.discard(serial)
        if old and _stands(old, row, replaces, serial in earlier.pinned):
            result.rows[serial] = _with_last_clean(old | _growth(row), row)
            result.pinned |= {serial} & earlier.pinned
            if any(old.get(key) != row[key] for key in row.keys() & {"finding", "finding_age"}):
                overruled.append(serial)
            elif "finding_age" not in row:
                repeated.append(serial)
        elif old and not replaces:
            result.rows[serial] = _with_last_clean(_growth(old) | row, old)
        else:
            result.rows[serial] = row
    if repeated:
        remarks.notes.append(
            f"The file repeats the finding on {named(repeated)} with no age, so each keeps its "
            "earlier age. To record a new inspection, give the age at it."
        )
    if overruled:
        remarks.warnings.append(
            f"The earlier finding stands for {named(overruled)}: a crack counts at the age when "
            "it was first found, even after repair, and a clean result at its latest inspection. "
            "If the earlier finding was wrong, the ASE can correct it on the fleet's page."
        )
    _check_cracks(earlier, result, comparable, remarks)
    return result


def _stands(old: Record, new: Record, replaces: bool, pinned: bool) -> bool:
    """Whether the earlier finding is kept in place of the new one."""
    same = old.get("finding") == new["finding"]
    if same and "finding_age" not in new:
        return True  # Listing a result again is no new inspection.
    if replaces:
        return False
    if not same:
        return _is_crack(old)
    if pinned or old.get("finding_age") is None:
        return _is_crack(old) and new["finding_age"] > old.get("finding_age", float("inf"))
    later = new["finding_age"] > old["finding_age"]
    return later if _is_crack(old) else not later


def _check_cracks(earlier: Findings, now: Findings, comparable: bool, remarks: Remarks) -> None:
    cracks = {serial: row for serial, row in earlier.rows.items() if _is_crack(row)}
    if lost := [serial for serial in cracks if not _is_crack(now.rows.get(serial, {}))]:
        remarks.errors.append(
            f"This would lose the crack found earlier on {named(lost)}. Add to the earlier "
            "findings instead. If a crack was recorded in error, the ASE corrects it with a reason."
        )
    elif comparable and (moved := [s for s, row in cracks.items() if _moved(row, now.rows[s])]):
        remarks.warnings.append(f"The age or growth of the crack changes on {named(moved)}.")


def _moved(old: Record, new: Record) -> bool:
    return any(old.get(key) != new.get(key) for key in ("finding_age", "growth"))


def _with_last_clean(row: Record, *others: Record) -> Record:
    """A crack keeps the latest clean inspection before it, from whichever report gave one."""
    if not _is_crack(row):
        return row
    ages = (r.get("last_clean_age" if _is_crack(r) else "finding_age") for r in (row, *others))
    found = row.get("finding_age")
    before = [age for age in ages if age is not None and (found is None or age < found)]
    rest = {key: value for key, value in row.items() if key != "last_clean_age"}
    return rest | {"last_clean_age": max(before)} if before else rest


def _is_crack(row: Record) -> bool:
    return row.get("finding") == "cracked"


def _growth(row: Record) -> Record:
    return {"growth": row["growth"]} if "growth" in row else {}
